import {
  abortAm,
  am,
  continueAm,
  currentPatch,
  quitAm,
  skipAm,
  type AmContinueOptions,
  type CurrentPatch,
} from '../../commands/am.ts';
import type { AmOptions, AmOutcome, AmResumeOptions } from '../../commands/am/options.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface AmCommands {
  /** Makes a commit of each mail's patch. It stops at the first that does not apply, and keeps those before it. */
  start(options: AmOptions & CallOptions): Promise<AmOutcome>;
  /** Commits what is staged for the mail that has stopped, and goes on. */
  continue(options?: AmContinueOptions & CallOptions): Promise<AmOutcome>;
  /** Leaves out the mail that has stopped, and goes on. */
  skip(options?: AmResumeOptions & CallOptions): Promise<AmOutcome>;
  /** Goes back to before the first mail. */
  abort(options?: CallOptions): Promise<void>;
  /** Forgets the series, and leaves HEAD, the index and the work tree as they are. */
  quit(options?: CallOptions): Promise<void>;
  /** The mail that has stopped, and its patch. */
  current(options?: CallOptions): Promise<CurrentPatch>;
}

export default {
  start: changesRepository(am),
  continue: changesRepository(continueAm),
  skip: changesRepository(skipAm),
  abort: changesRepository(abortAm),
  quit: changesRepository(quitAm),
  current: readsRepository(currentPatch),
} satisfies CallsOf<AmCommands>;

export type { AmContinueOptions, CurrentPatch } from '../../commands/am.ts';
export type { AmOptions, AmOutcome, AmResumeOptions, AmStop } from '../../commands/am/options.ts';
