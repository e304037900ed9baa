/** Where a line is stopped. docs/shell.md lists these. */
export const LIMITS = {
  /** Commands in one line, and turns of one loop. */
  commands: 100_000,
  /** Words from one pair of braces. */
  braceWords: 10_000,
  /** Bytes that a line prints, and bytes in a pipe or a variable. */
  bytes: 16_000_000,
  /** Hooks and `!` aliases inside each other. */
  depth: 8,
  /** For a set-up script, and for any line that nobody could stop with Ctrl+C. */
  seconds: 60,
} as const;
