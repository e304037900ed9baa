/** `basic` and `extended` are POSIX's syntaxes. `perl` has `\d`, lazy repeats and the like. `fixed` is plain text. */
export type PatternKind = 'basic' | 'extended' | 'fixed' | 'perl';

export interface PatternOptions {
  /** `basic` by default, as in git. No kind has back-references or lookaround. */
  readonly kind?: PatternKind | undefined;
  readonly ignoreCase?: boolean | undefined;
  /** Whether a match must have no letter, digit or underscore on either side. */
  readonly wholeWords?: boolean | undefined;
}

/** Which files are searched. By default the tracked ones, as they are in the work tree. */
export interface GrepScope {
  /** Pathspecs. By default everything at or below the current directory. */
  readonly paths?: readonly string[] | undefined;
  /** Searches these commits, trees or blobs. */
  readonly revisions?: readonly string[] | undefined;
  /** Searches the index. */
  readonly staged?: boolean | undefined;
  /** Searches all files of the work tree that no ignore rule names, or with `all` even those. */
  readonly untracked?: boolean | 'all' | undefined;
  /** How many directories to go down from each of `paths`. */
  readonly maxDepth?: number | undefined;
}

export interface SearchOptions extends PatternOptions, GrepScope {
  /** Selects the lines that do not match. */
  readonly invert?: boolean | undefined;
  /** Leaves out a file unless each of the patterns matches somewhere in it. */
  readonly allMatch?: boolean | undefined;
  /** How many lines of context to give before and after each selected one. */
  readonly before?: number | undefined;
  readonly after?: number | undefined;
  /** Gives as context the line that begins each selected line's function, by the rule for a hunk's heading. */
  readonly showFunction?: boolean | undefined;
  /** Gives as context all of each selected line's function, with the comment above it. */
  readonly functionContext?: boolean | undefined;
  /** By default a binary file is counted, and its lines are not given. */
  readonly binary?: 'count' | 'text' | 'skip' | undefined;
  /** What to give: lines, only their count, only the files that have any, or only those that have none. */
  readonly report?: 'lines' | 'counts' | 'files' | 'files-without' | undefined;
  /** The most lines to select in one file. */
  readonly maxCount?: number | undefined;
  /** Ends the search after this many selected lines. With `files` and `files-without`, each file counts as one. */
  readonly limit?: number | undefined;
}

export interface GrepOptions extends SearchOptions {
  /** A line is selected if any of these matches. */
  readonly patterns: readonly string[];
  /** Patterns that must all match the line too. */
  readonly and?: readonly string[] | undefined;
  /** Patterns of which none may match the line. */
  readonly not?: readonly string[] | undefined;
}

/** Offsets into a line's `text`, as `slice` takes them. */
export interface MatchRange {
  readonly start: number;
  readonly end: number;
}

export interface GrepLine {
  /** From 1. */
  readonly number: number;
  /** Without its newline. A carriage return stays. */
  readonly text: string;
  /** Whether it is only given for being near a selected line. */
  readonly isContext: boolean;
  /** With `showFunction` or `functionContext`, set on a line of context that is given as the start of a function. */
  readonly isFunction?: boolean;
  /** Where the patterns match in it. Only the first can be empty, and is then the only one. */
  readonly ranges: readonly MatchRange[];
}

export interface GrepFile {
  /** From the top of the work tree, or of the revision. Empty if the revision is a blob. */
  readonly path: string;
  readonly revision: string | undefined;
  readonly binary: boolean;
  /** How many lines are selected. With the report `files`, counting stops at 1. */
  readonly count: number;
  readonly lines: readonly GrepLine[];
}

/** This stays on the page, as `CallOptions` do. */
export interface GrepListener {
  /** Hears of the outcome's files in batches as they are found, each file once and in order. */
  readonly onMatches?: (files: readonly GrepFile[]) => void;
}

export interface GrepOutcome {
  readonly files: readonly GrepFile[];
  /** Whether the search ended at its `limit`, so that there may be more. */
  readonly reachedLimit: boolean;
}
