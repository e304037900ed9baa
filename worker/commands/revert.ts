import type { Repository } from '../repository/repository.ts';
import { headless } from './combining/frontend.ts';
import { SequenceRun, type SequenceOutcome } from './sequence/run.ts';
import type { RevertOnlyOptions, SequenceOptions } from './sequence/state.ts';

export interface RevertOptions extends SequenceOptions, RevertOnlyOptions {
  /** Commits, which are taken in the order given, or ranges such as `v1..main`, which are taken newest first. */
  readonly commits: readonly string[];
}

const runIn = (repo: Repository): SequenceRun => new SequenceRun(repo, 'revert', headless);

/** Takes the changes of some commits back, each in a new commit. It stops at the first that conflicts. */
export function revert(repo: Repository, options: RevertOptions): Promise<SequenceOutcome> {
  return runIn(repo).start(options.commits, options);
}

/** Commits the resolved and staged conflicts, and reverts the rest. */
export function continueRevert(repo: Repository): Promise<SequenceOutcome> {
  return runIn(repo).continue();
}

/** Leaves out the commit that has stopped, and reverts the rest. */
export function skipRevert(repo: Repository): Promise<SequenceOutcome> {
  return runIn(repo).skip();
}

/** Goes back to before the first commit was reverted. */
export function abortRevert(repo: Repository): Promise<void> {
  return runIn(repo).abort();
}

/** Forgets the rest, and leaves HEAD, the index and the work tree as they are. */
export function quitRevert(repo: Repository): void {
  runIn(repo).quit();
}
