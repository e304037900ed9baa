import type { SubmoduleIgnore } from '../../repository/work-tree/submodules.ts';

/** `normal` names a directory that holds nothing tracked once, and `all` each file in it. */
export type UntrackedMode = 'no' | 'normal' | 'all';

export interface StatusOptions {
  /** Pathspecs. Only the paths that match are reported. */
  readonly paths?: readonly string[];
  /** By default `status.showUntrackedFiles`, or else `normal`. */
  readonly untracked?: UntrackedMode;
  /** Whether ignored paths are listed: as untracked ones are, or just those that a pattern names. */
  readonly ignored?: 'no' | 'traditional' | 'matching';
  /** Which changes to submodules go unnoticed. By default what the config says of each. */
  readonly ignoreSubmodules?: SubmoduleIgnore;
  /** What is looked for among new files. By default `status.renames`, `diff.renames`, or else `renames`. */
  readonly detect?: 'none' | 'renames' | 'copies';
  /** How much of a file, in percent, must be the same for a rename. By default 50. */
  readonly renameThreshold?: number;
}
