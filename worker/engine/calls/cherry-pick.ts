import {
  cherryPick,
  continueCherryPick,
  skipCherryPick,
  abortCherryPick,
  quitCherryPick,
  type CherryPickOptions,
  type SequenceOutcome,
} from '../../commands/cherry-pick.ts';
import { changesRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface CherryPickCommands {
  /** Makes the changes of some commits again on the current branch. It stops at the first that conflicts. */
  start(options: CherryPickOptions & CallOptions): Promise<SequenceOutcome>;
  /** Commits the resolved and staged conflicts, and goes on. */
  continue(options?: CallOptions): Promise<SequenceOutcome>;
  /** Leaves out the commit that has stopped, and goes on. */
  skip(options?: CallOptions): Promise<SequenceOutcome>;
  /** Goes back to before the first commit was picked. */
  abort(options?: CallOptions): Promise<void>;
  /** Forgets it, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
}

export default {
  start: changesRepository(cherryPick),
  continue: changesRepository(continueCherryPick),
  skip: changesRepository(skipCherryPick),
  abort: changesRepository(abortCherryPick),
  quit: changesRepository(quitCherryPick),
} satisfies CallsOf<CherryPickCommands>;

export type { CherryPickOptions, SequenceOutcome, SequenceStop } from '../../commands/cherry-pick.ts';
