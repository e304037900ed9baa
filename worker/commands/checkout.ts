import { requireTarget } from '../checkout/target.ts';
import type { Repository } from '../repository/repository.ts';
import { restorePaths, runHookAfterRestore, type PathOptions, type RestoreOutcome } from './restore.ts';
import {
  carryOut,
  resolveMove,
  runPostCheckoutHook,
  type MoveOptions,
  type SwitchOutcome,
  type ToBranch,
  type ToCommit,
  type ToNewBranch,
  type ToOrphan,
} from './switch.ts';

export interface ToTarget extends Pick<ToBranch, 'guess'> {
  /** A branch to switch to, or any other revision to detach HEAD at. */
  readonly target: string;
}

export interface ToOrphanWithFiles extends ToOrphan {
  /** The commit whose files are staged for the first commit. By default HEAD. */
  readonly startPoint?: string;
}

export type CheckoutOptions = (ToTarget | ToNewBranch | ToCommit | ToOrphanWithFiles) & MoveOptions;

/**
 * Like `switch`, but it detaches HEAD at whatever is not a branch, and does not refuse during a merge or a
 * rebase.
 */
export async function checkout(repo: Repository, options: CheckoutOptions): Promise<SwitchOutcome> {
  const destination = 'target' in options ? { ...options, branch: options.target } : options;
  const outcome = await carryOut(repo, resolveMove(repo, destination, 'checkout'), options);
  await runPostCheckoutHook(repo, outcome.from.commit, outcome.to.commit, true);
  return outcome;
}

/** Overwrites files from the index, or files and index from a commit. It removes none, unless `overlay` is off. */
export async function checkoutPaths(repo: Repository, options: PathOptions): Promise<RestoreOutcome> {
  const source = options.source === undefined ? undefined : requireTarget(repo, options.source);
  const outcome = await restorePaths(repo, source, { ...options, staged: true, worktree: true });
  await runHookAfterRestore(repo);
  return outcome;
}
