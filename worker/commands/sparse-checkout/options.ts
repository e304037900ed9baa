export interface SparseModeOptions {
  /** Whether paths are directories rather than patterns. A sparse checkout keeps its mode, and a new one is a cone. */
  readonly cone?: boolean;
  /** Whether the index file lists a directory outside the cone as one entry. It sets `index.sparse`. */
  readonly sparseIndex?: boolean;
}

export interface SparseAddOptions {
  /** Directories in cone mode, and otherwise patterns as in `.gitignore`. */
  readonly paths: readonly string[];
  /** Whether to take a directory as it is, though it looks like a pattern or names a file. */
  readonly skipChecks?: boolean;
}

export interface SparseSetOptions extends SparseAddOptions, SparseModeOptions {}
