/** A file, symlink or directory on its way into or out of a volume. */
export type Entry = {
  /** From the top of what is transferred. One that comes from outside may be anything. */
  readonly path: string;
  /** The permission bits. Undefined if the source has none. */
  readonly mode?: number | undefined;
  readonly mtimeMs?: number | undefined;
} & (
  | { readonly type: 'file'; readonly bytes: Uint8Array }
  | { readonly type: 'symlink'; readonly target: string }
  | { readonly type: 'directory' }
);
