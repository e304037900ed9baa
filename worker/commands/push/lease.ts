/** What a ref of the remote must hold for a push to overwrite it. */
export interface Lease {
  /** The remote's ref. By default, every ref that no other lease names. */
  readonly ref?: string;
  /** A revision, or the empty string if the ref must not exist. By default, what was last fetched from it. */
  readonly expect?: string;
}
