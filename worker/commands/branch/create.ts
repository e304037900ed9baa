import { planBranch, resolveStartPoint, writeBranch } from '../../checkout/new-branch.ts';
import type { Track, UpstreamSetup } from '../../checkout/tracking.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Repository } from '../../repository/repository.ts';
import { recursesByDefault } from '../../repository/submodules/submodules.ts';
import { checkFreeName } from './free-name.ts';
import { planSubmoduleBranches, type SubmoduleBranch } from './submodules.ts';

export interface CreateBranchOptions {
  readonly name: string;
  /** By default, HEAD. */
  readonly startPoint?: string;
  /** Moves a branch that exists, unless it is checked out. */
  readonly force?: boolean;
  /** Whether it gets an upstream. By default, `branch.autoSetupMerge` decides. */
  readonly track?: Track;
  /** Whether it gets a reflog whatever `core.logAllRefUpdates` says. */
  readonly createReflog?: boolean;
  /** Whether active submodules get the branch too, which `submodule.propagateBranches` must allow. By default `submodule.recurse`. */
  readonly recurseSubmodules?: boolean;
}

export interface CreatedBranch {
  readonly name: string;
  /** The commit that it is at. */
  readonly oid: string;
  /** The upstream that it was given. */
  readonly upstream: UpstreamSetup | undefined;
  /** The branches of the same name that were made in submodules. */
  readonly inSubmodules: readonly SubmoduleBranch[];
}

/** Creates a branch, and does not switch to it. */
export function createBranch(repo: Repository, options: CreateBranchOptions): CreatedBranch {
  const { startPoint = repo.refs.head().branch ?? 'HEAD', track } = options;
  const recurses = propagates(repo, options.recurseSubmodules);
  const name = checkFreeName(repo, options.name, options.force);
  const branch = planBranch(repo, name, startPoint, track);
  const startRef = recurses ? resolveStartPoint(repo, startPoint, false).ref : undefined;
  const createInSubmodules = recurses
    ? planSubmoduleBranches(repo, branch.commit, { ...options, name, startRef })
    : undefined;
  writeBranch(repo, branch, options);
  return { name, oid: branch.commit, upstream: branch.upstream, inSubmodules: createInSubmodules?.() ?? [] };
}

/** Whether the branch is made in the submodules too. */
function propagates(repo: Repository, asked: boolean | undefined): boolean {
  if (repo.config.bool('submodule.propagateBranches')) return asked ?? recursesByDefault(repo);
  if (!asked) return false;
  throw fatal(
    'invalid-config',
    'branch with --recurse-submodules can only be used if submodule.propagateBranches is enabled',
  );
}
