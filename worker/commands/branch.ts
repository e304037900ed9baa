export { createBranch, type CreateBranchOptions, type CreatedBranch } from './branch/create.ts';
export type { SubmoduleBranch } from './branch/submodules.ts';
export { deleteBranches, type DeleteBranchOptions, type DeletedBranch } from './branch/delete.ts';
export { listBranches, type Branch, type ListBranchOptions } from './branch/list.ts';
export { copyBranch, renameBranch, type MoveBranchOptions } from './branch/move.ts';
export {
  describeBranch,
  setUpstream,
  unsetUpstream,
  type BranchSettingOptions,
  type DescribeBranchOptions,
  type SetUpstreamOptions,
} from './branch/settings.ts';
