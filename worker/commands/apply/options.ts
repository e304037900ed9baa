import type { PatchTarget } from '../../checkout/patches/targets.ts';

/** What is done about added lines that break the rules of `core.whitespace`. */
export type WhitespaceAction = 'nowarn' | 'warn' | 'fix' | 'error' | 'error-all';

/** How a patch is read and fitted. */
export interface PatchFitting {
  /** How many leading directories are taken off each name. By default one, as for `a/` and `b/`. */
  readonly strip?: number;
  /** A directory to put before each name. */
  readonly directory?: string;
  /** Globs that choose the files. The first that matches decides. If any includes, a file that none matches is left out. */
  readonly filters?: readonly { readonly action: 'include' | 'exclude'; readonly pattern: string }[];
  /** How many lines of context on each side of a change must match. By default all. */
  readonly leastContext?: number;
  /** By default `apply.whitespace`, or else `warn`. */
  readonly whitespace?: WhitespaceAction;
  /** Whether context may differ in its amount of whitespace. By default `apply.ignoreWhitespace`. */
  readonly ignoreWhitespace?: boolean;
  /** Applies the hunks that fit, and leaves the others in `<file>.rej`. */
  readonly reject?: boolean;
}

export interface ApplyOptions extends PatchFitting {
  /** A unified diff, from git or not. Text around it is passed over. */
  readonly patch: string | Uint8Array;
  /** By default `worktree`, or with `threeWay`, `both`. */
  readonly target?: PatchTarget;
  /** Merges with the blobs that the patch names, where they are here. That may leave conflicts. */
  readonly threeWay?: boolean;
  /** Takes the patch back. */
  readonly reverse?: boolean;
  /** Only finds out whether it applies. */
  readonly check?: boolean;
  /** Marks new files as to be added later. */
  readonly intentToAdd?: boolean;
  /** For a patch that was made with no context. */
  readonly unidiffZero?: boolean;
  /** Counts the lines of each hunk afresh, for a patch that was edited by hand. */
  readonly recount?: boolean;
  /** Whether a text with no patch in it is accepted. */
  readonly allowEmpty?: boolean;
}
