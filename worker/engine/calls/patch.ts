import { apply, type ApplyOutcome } from '../../commands/apply.ts';
import type { ApplyOptions } from '../../commands/apply/options.ts';
import { changesRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface PatchCommands {
  /** Applies a diff to the files, the index or both. If any part does not apply, nothing is changed. */
  apply(options: ApplyOptions & CallOptions): Promise<ApplyOutcome>;
}

export default {
  apply: changesRepository(apply),
} satisfies CallsOf<PatchCommands>;

export type { WhitespaceError } from '../../checkout/patches/events.ts';
export type { AppliedFile, ApplyOutcome } from '../../commands/apply.ts';
export type { ApplyOptions } from '../../commands/apply/options.ts';
