import type { PatchEvent } from '../../checkout/patches/events.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { GitError } from '../../primitives/errors.ts';
import type { ApplyOutcome } from '../apply.ts';
import type { PatchFitting } from '../apply/options.ts';
import type { MailOptions } from './mail.ts';

/** What holds for one call, and is not kept for the calls that go on after a stop. */
export interface AmResumeOptions {
  /** What becomes of a mail with no patch, such as a cover letter. By default it stops the series. */
  readonly empty?: 'stop' | 'drop' | 'keep';
  readonly committerDateIsAuthorDate?: boolean;
  /** Dates the commits now, and not as their mails are. */
  readonly ignoreDate?: boolean;
  /** Whether the commits are signed, or with which key. By default `commit.gpgSign`. */
  readonly sign?: boolean | string;
}

/** What is kept for the whole series. */
export interface AmSettings extends PatchFitting, MailOptions {
  /** Merges a patch that does not fit, with the blobs that it names. By default `am.threeWay`. */
  readonly threeWay?: boolean;
  readonly signoff?: boolean;
}

export interface AmOptions extends AmSettings, AmResumeOptions {
  /** Each is one mail, or a mailbox of several. */
  readonly mails: readonly (string | Uint8Array)[];
  /** Keeps the CR of each CRLF, for patches to files that have them. By default `am.keepCr`. */
  readonly keepCr?: boolean;
  /** With `mboxrd`, one `>` is taken off each line such as `>From `. */
  readonly format?: 'mbox' | 'mboxrd';
}

export interface AmStop {
  /** `unchanged` and `unmerged` answer a `continue` that came too early. */
  readonly reason: 'does-not-apply' | 'conflict' | 'empty' | 'bad-mail' | 'hook' | 'unchanged' | 'unmerged';
  /** Which mail it is, counted from 1. */
  readonly number: number;
  readonly total: number;
  readonly subject: string;
  /** What went wrong, for a person to read. */
  readonly message: string;
  readonly conflicts: readonly string[];
}

export interface AmOutcome {
  /** The commits that this call made, in order. */
  readonly commits: readonly Oid[];
  /** Undefined once the series is done. */
  readonly stop: AmStop | undefined;
}

/** What happens on the way through a series. */
export type AmEvent =
  | { readonly kind: 'applying' | 'dropping' | 'committing-empty'; readonly subject: string }
  | { readonly kind: 'patch'; readonly event: PatchEvent }
  | { readonly kind: 'patched'; readonly outcome: ApplyOutcome }
  | { readonly kind: 'failed'; readonly error: GitError }
  /** The files of the patch's base that HEAD lacks (`A`) or has otherwise (`M`). */
  | { readonly kind: 'base-built'; readonly differences: readonly { status: 'A' | 'M'; path: string }[] }
  | { readonly kind: 'merging' | 'already-applied' | 'first-commit' }
  | { readonly kind: 'merged'; readonly lines: readonly string[] };

export type AmListener = (event: AmEvent) => void;
