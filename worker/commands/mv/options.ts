export interface MoveFileOptions {
  /** Tracked files, symlinks, submodules or directories. These are paths, not pathspecs. */
  readonly sources: readonly string[];
  /** The new name, or a directory to move the sources into. */
  readonly destination: string;
  /** Whether a file at the destination is overwritten. */
  readonly force?: boolean;
  /** Whether a source that cannot be moved is passed over. */
  readonly skipErrors?: boolean;
  /** Whether paths outside a sparse checkout may be sources and destinations. */
  readonly sparse?: boolean;
  /** Reports what would be moved, and changes nothing. */
  readonly dryRun?: boolean;
}

export interface MovedPath {
  readonly from: string;
  readonly to: string;
}
