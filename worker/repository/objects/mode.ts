// The page imports this file too, so it imports nothing.

/** What a path is, as git records it. */
export const Mode = {
  file: 0o100644,
  executable: 0o100755,
  symlink: 0o120000,
  gitlink: 0o160000,
  tree: 0o040000,
} as const;
export type Mode = (typeof Mode)[keyof typeof Mode];
