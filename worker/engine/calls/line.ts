import type { ApplyHunksOutcome } from '../../commands/hunk.ts';
import {
  discardLines,
  stageLines,
  unstageLines,
  type LineOptions,
  type StageLinesOptions,
} from '../../commands/line.ts';
import { changesRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

/** Each call takes files as they were listed. If one has changed since, nothing is applied. */
export interface LineCommands {
  /** Stages some lines of the difference between the index and the work tree, or unsaved text. The file may be untracked. */
  stage(options: StageLinesOptions & CallOptions): Promise<ApplyHunksOutcome>;
  /** Takes back, in the index, some lines of its difference from HEAD. */
  unstage(options: LineOptions & CallOptions): Promise<ApplyHunksOutcome>;
  /** Takes back, in the work tree, some lines of its difference from the index. */
  discard(options: LineOptions & CallOptions): Promise<ApplyHunksOutcome>;
}

export default {
  stage: changesRepository(stageLines),
  unstage: changesRepository(unstageLines),
  discard: changesRepository(discardLines),
} satisfies CallsOf<LineCommands>;

export type { LineOptions, StageLinesOptions } from '../../commands/line.ts';
export type { ChosenLines, LinesToStage } from '../../commands/line/sides.ts';
