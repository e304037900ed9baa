import { formatPatches } from '../../commandline/output/mail/series.ts';
import { apply, type ApplyOutcome } from '../../commands/apply.ts';
import type { ApplyOptions } from '../../commands/apply/options.ts';
import type { FormatPatchOptions, PatchMail } from '../../commands/format-patch.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface PatchCommands {
  /** Applies a diff to the files, the index or both. If any part does not apply, nothing is changed. */
  apply(options: ApplyOptions & CallOptions): Promise<ApplyOutcome>;
  /** A mail for each commit, as `git format-patch` writes them. It gives their bytes, and writes no file. */
  format(options: FormatPatchOptions & CallOptions): Promise<PatchMail[]>;
}

export default {
  apply: changesRepository(apply),
  format: readsRepository(formatPatches),
} satisfies CallsOf<PatchCommands>;

export type { WhitespaceError } from '../../checkout/patches/events.ts';
export type { AppliedFile, ApplyOutcome } from '../../commands/apply.ts';
export type { FormatPatchOptions, PatchMail } from '../../commands/format-patch.ts';
export type { ApplyOptions, WhitespaceAction } from '../../commands/apply/options.ts';
export type { WhitespaceProblem } from '../../diff/whitespace.ts';
export type { PatchTarget } from '../../checkout/patches/targets.ts';
