import {
  getBisect,
  markBisect,
  nextBisect,
  resetBisect,
  type BisectMarkOptions,
  type BisectResetOptions,
  type BisectState,
} from '../../commands/bisect.ts';
import type { BisectStep, BisectTest } from '../../commands/bisect/plan-step.ts';
import { replayBisect, type BisectReplayOptions } from '../../commands/bisect/replay.ts';
import { startBisect, type BisectStartOptions } from '../../commands/bisect/start.ts';
import type { BisectVerdict } from '../../commands/bisect/state.ts';
import { fatal } from '../../primitives/errors.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';
import { unlessEmpty } from '../empty-selection.ts';

export interface BisectRunOptions {
  /** Judges a commit. No lock is held meanwhile, so it may read files and make any call. */
  readonly test: (step: BisectTest) => BisectVerdict | Promise<BisectVerdict>;
}

export interface BisectCommands {
  /** Begins a search for the first bad commit, in the place of any that is under way. */
  start(options?: BisectStartOptions & CallOptions): Promise<BisectStep>;
  /** Records a verdict, and checks out the next commit to test. */
  mark(options: BisectMarkOptions & CallOptions): Promise<BisectStep>;
  /** Checks out the commit that the marks call for, with no new verdict. */
  next(options?: CallOptions): Promise<BisectStep>;
  /** Tests and marks until the search ends. Each verdict is stored, and can be undone, by itself. */
  run(options: BisectRunOptions & CallOptions): Promise<BisectStep>;
  /** The bisection that is under way, with its log. */
  get(options?: CallOptions): Promise<BisectState | undefined>;
  /** Repeats the bisection in a log. */
  replay(options: BisectReplayOptions & CallOptions): Promise<BisectStep>;
  /** Ends the bisection, and goes back to where it began. */
  reset(options?: BisectResetOptions & CallOptions): Promise<{ wasBisecting: boolean }>;
}

export default {
  start: changesRepository(unlessEmpty('paths', startBisect, (): BisectStep => ({ status: 'no-suspects' }))),
  mark: changesRepository(markBisect),
  next: changesRepository((repo) => nextBisect(repo)),
  // The page carries `run` out, as a series of `mark` calls. Only its preview gets here.
  run: changesRepository(() => {
    throw fatal('unsupported', 'bisect.run cannot be previewed, as its test needs the files of each commit');
  }),
  get: readsRepository(getBisect),
  replay: changesRepository(replayBisect),
  reset: changesRepository(resetBisect),
} satisfies CallsOf<BisectCommands>;

export type { BisectMarkOptions, BisectResetOptions, BisectState } from '../../commands/bisect.ts';
export type { BisectStep, BisectTest } from '../../commands/bisect/plan-step.ts';
export type { BisectReplayOptions } from '../../commands/bisect/replay.ts';
export type { BisectStartOptions } from '../../commands/bisect/start.ts';
export type { BisectMarks, BisectTerms, BisectVerdict } from '../../commands/bisect/state.ts';
