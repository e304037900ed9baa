import {
  listHunks,
  applyHunks,
  type ApplyHunksOptions,
  type ApplyHunksOutcome,
  type HunkListing,
  type ListHunksOptions,
} from '../../commands/hunk.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface HunkCommands {
  /** The hunks that could be staged or restored one by one. */
  list(options: ListHunksOptions & CallOptions): Promise<HunkListing>;
  /** Stages or restores some hunks. If a file has changed since it was listed, or a hunk does not apply, none is. */
  apply(options: ApplyHunksOptions & CallOptions): Promise<ApplyHunksOutcome>;
}

export default {
  list: readsRepository(listHunks),
  apply: changesRepository(applyHunks),
} satisfies CallsOf<HunkCommands>;

export type {
  ApplyHunksOptions,
  ApplyHunksOutcome,
  HunkListing,
  ListedHunk,
  ListHunksOptions,
} from '../../commands/hunk.ts';
