import type { Repository } from '../repository/repository.ts';
import { headless } from './combining/frontend.ts';
import { SequenceRun, type SequenceOutcome } from './sequence/run.ts';
import type { PickOnlyOptions, SequenceOptions } from './sequence/state.ts';

export type { SequenceOutcome } from './sequence/run.ts';
export type { SequenceStop } from './sequence/step.ts';

export interface CherryPickOptions extends SequenceOptions, PickOnlyOptions {
  /** Commits, which are taken in the order given, or ranges such as `main..topic`, which are taken oldest first. */
  readonly commits: readonly string[];
}

const runIn = (repo: Repository): SequenceRun => new SequenceRun(repo, 'cherry-pick', headless);

/** Makes the changes of some commits again on the current branch. It stops at the first that conflicts. */
export function cherryPick(repo: Repository, options: CherryPickOptions): Promise<SequenceOutcome> {
  return runIn(repo).start(options.commits, options);
}

/** Commits the resolved and staged conflicts, and picks the rest. */
export function continueCherryPick(repo: Repository): Promise<SequenceOutcome> {
  return runIn(repo).continue();
}

/** Leaves out the commit that has stopped, and picks the rest. */
export function skipCherryPick(repo: Repository): Promise<SequenceOutcome> {
  return runIn(repo).skip();
}

/** Goes back to before the first commit was picked. */
export function abortCherryPick(repo: Repository): Promise<void> {
  return runIn(repo).abort();
}

/** Forgets the rest, and leaves HEAD, the index and the work tree as they are. */
export function quitCherryPick(repo: Repository): void {
  runIn(repo).quit();
}
