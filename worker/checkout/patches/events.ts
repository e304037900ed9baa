import type { PatchedFile } from '../../diff/patch-file/patched-file.ts';
import type { WhitespaceProblem } from '../../diff/whitespace.ts';

/** A line of a patch that breaks the rules of `core.whitespace`. */
export interface WhitespaceError {
  readonly path: string;
  /** Its line in the patch, counted from 1. */
  readonly line: number;
  readonly text: string;
  /** False for a line of context, which is checked only when errors are fixed. */
  readonly added: boolean;
  readonly problems: readonly WhitespaceProblem[];
}

/** What happens while a patch is tried. The command line prints these, and typed callers have the outcome. */
export type PatchEvent =
  | { readonly kind: 'checking' | 'skipped'; readonly file: PatchedFile }
  | { readonly kind: 'problem'; readonly text: string }
  /** `input` counts the patches that were given, from 0. */
  | { readonly kind: 'whitespace'; readonly error: WhitespaceError; readonly input: number }
  /** A hunk's old lines are nowhere. */
  | { readonly kind: 'not-found'; readonly text: string }
  | { readonly kind: 'moved'; readonly hunk: number; readonly line: number; readonly offset: number }
  | {
      readonly kind: 'context-reduced';
      readonly leading: number;
      readonly trailing: number;
      readonly line: number;
    }
  | { readonly kind: 'merging-additions' | 'not-merged' }
  | { readonly kind: 'merged'; readonly path: string; readonly conflicted: boolean };

export type PatchListener = (event: PatchEvent) => void;
