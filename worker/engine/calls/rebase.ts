import {
  planRebase,
  rebase,
  continueRebase,
  skipRebase,
  abortRebase,
  quitRebase,
  type RebaseAbortOutcome,
  type RebaseOptions,
  type RebaseOutcome,
  type RebasePlanOptions,
  type RebaseStep,
} from '../../commands/rebase.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface RebaseCommands {
  /** The steps that a rebase would take. Change them, and pass them to `start` as `steps`. */
  plan(options?: RebasePlanOptions & CallOptions): Promise<RebaseStep[]>;
  /** Makes a branch's commits again on a new base. It stops at the first that conflicts, or where a step says so. */
  start(options?: RebaseOptions & CallOptions): Promise<RebaseOutcome>;
  /** Commits the resolved and staged conflicts, and goes on. */
  continue(options?: CallOptions): Promise<RebaseOutcome>;
  /** Leaves out the commit that has stopped, and goes on. */
  skip(options?: CallOptions): Promise<RebaseOutcome>;
  /** Goes back to before the rebase. */
  abort(options?: CallOptions): Promise<RebaseAbortOutcome>;
  /** Forgets it, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
}

export default {
  plan: readsRepository(planRebase),
  start: changesRepository(rebase),
  continue: changesRepository(continueRebase),
  skip: changesRepository(skipRebase),
  abort: changesRepository(abortRebase),
  quit: changesRepository(quitRebase),
} satisfies CallsOf<RebaseCommands>;

export type {
  RebaseAbortOutcome,
  RebaseOptions,
  RebaseOutcome,
  RebasePlanOptions,
  RebaseStep,
  RebaseStop,
} from '../../commands/rebase.ts';
export type { Verb as RebaseVerb } from '../../commands/rebase/todo.ts';
