import type { SequenceOutcome } from '../../commands/cherry-pick.ts';
import {
  revert,
  continueRevert,
  skipRevert,
  abortRevert,
  quitRevert,
  type RevertOptions,
} from '../../commands/revert.ts';
import { changesRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface RevertCommands {
  /** Takes the changes of some commits back, each in a new commit. It stops at the first that conflicts. */
  start(options: RevertOptions & CallOptions): Promise<SequenceOutcome>;
  /** Commits the resolved and staged conflicts, and goes on. */
  continue(options?: CallOptions): Promise<SequenceOutcome>;
  /** Leaves out the commit that has stopped, and goes on. */
  skip(options?: CallOptions): Promise<SequenceOutcome>;
  /** Goes back to before the first commit was reverted. */
  abort(options?: CallOptions): Promise<void>;
  /** Forgets it, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
}

export default {
  start: changesRepository(revert),
  continue: changesRepository(continueRevert),
  skip: changesRepository(skipRevert),
  abort: changesRepository(abortRevert),
  quit: changesRepository(quitRevert),
} satisfies CallsOf<RevertCommands>;

export type { RevertOptions } from '../../commands/revert.ts';
