import type { Oid } from './objects/oid.ts';

/**
 * Something that a command has to say along the way, and that is no plain warning. It is data: the words are in
 * `commandline/output/remarks.ts`, for the terminal and for `onWarning` alike.
 */
export type Remark =
  /** What to do next, after an error that had no place for its hint. */
  | { readonly kind: 'advice'; readonly hint: string }
  /** A short id fits several objects. Each candidate is its abbreviated id and what it is. */
  | { readonly kind: 'ambiguous-id'; readonly id: string; readonly candidates: readonly string[] }
  | { readonly kind: 'attribute-macro-misplaced'; readonly text: string; readonly place: string }
  | { readonly kind: 'attribute-name-invalid'; readonly name: string; readonly place: string }
  | { readonly kind: 'autostash-applied' }
  /** The autostash went onto the stash list, since it conflicted or since nobody is left to apply it. */
  | { readonly kind: 'autostash-kept'; readonly reason: 'conflicted' | 'abandoned' }
  /** A rebase left out a commit whose change is upstream. */
  | { readonly kind: 'commit-already-upstream'; readonly commit: Oid; readonly subject: string }
  /** A rebase did not even list some commits, whose changes are upstream. */
  | { readonly kind: 'commits-skipped' }
  | {
      readonly kind: 'git-directory-absorbed';
      readonly path: string;
      readonly from: string;
      readonly to: string;
    }
  | { readonly kind: 'index-not-unstashed' }
  /** The text of a merge's message that must be heard although the rest is not, as for a binary file. */
  | { readonly kind: 'merge-warning'; readonly text: string }
  | { readonly kind: 'message-not-utf8' }
  | { readonly kind: 'nested-tag'; readonly name: string; readonly target: string | undefined }
  | { readonly kind: 'path-ignored'; readonly path: string }
  /** What a hook or another process printed during a typed call. */
  | { readonly kind: 'program-output'; readonly text: string }
  | { readonly kind: 'ref-named-like-id' }
  /** A refusal that does not end the command. */
  | { readonly kind: 'refusal-survived'; readonly message: string; readonly hint?: string }
  /** A line from a remote or its hooks, with no control character left in it. */
  | { readonly kind: 'remote-line'; readonly text: string }
  | { readonly kind: 'sparse-rules-unapplied' };
