/** Names a mirror by its directory in the store. */
export interface MirrorOptions {
  readonly dir: string;
}

/** What a mirror carries, and when. */
export interface MirrorSettings extends MirrorOptions {
  /** With `work-tree`, each side keeps its own `.git`. By default `repository`, which includes it. */
  readonly contents?: 'repository' | 'work-tree' | undefined;
  /** Whether ignored files that only the folder has come in. By default `leave`: they are not even listed. */
  readonly ignored?: 'leave' | 'include' | undefined;
  /** Patterns, as in `.gitignore`, for paths of the work tree that never cross in either direction. */
  readonly exclude?: readonly string[] | undefined;
  /** What starts a sync, beside `git.mirror.sync`. By default all three. */
  readonly syncOn?: readonly ('command' | 'store-change' | 'folder-change')[] | undefined;
}

export interface ReadMirrorOptions extends MirrorOptions {
  /** From the top of the folder. */
  readonly path: string;
}

export interface ResolveMirrorOptions extends MirrorOptions {
  /** The `path` of each conflict to settle. */
  readonly paths: readonly string[];
  /** Whose version both sides get. `git undo` brings back the other. */
  readonly keep: 'store' | 'folder';
}

export interface StopMirrorOptions extends MirrorOptions {
  /** Drops what the mirror remembers, so that the next start is like a first one. No file is removed. */
  readonly forget?: boolean | undefined;
}

/** What one sync did, and what it left. Paths are from the top of the folder. */
export interface MirrorOutcome {
  readonly dir: string;
  /** The files and symlinks that were made, changed or removed in the store. `.git` stands for all that is in it. */
  readonly received: readonly string[];
  /** The same for the folder. */
  readonly sent: readonly string[];
  /** All that are open, and not only the new ones. */
  readonly conflicts: readonly MirrorConflict[];
  /** What could not cross. Each sync tries again. */
  readonly skipped: readonly SkippedPath[];
}

/** A path that changed on both sides. Each side keeps its own version until `git.mirror.resolve` is called. */
export interface MirrorConflict {
  readonly path: string;
  /** `repository` is a git directory, which is settled as a whole. */
  readonly kind: 'file' | 'repository';
  readonly store: 'added' | 'modified' | 'deleted';
  readonly folder: 'added' | 'modified' | 'deleted';
}

export interface SkippedPath {
  readonly path: string;
  readonly reason: 'name' | 'symlink' | 'mode' | 'locked' | 'busy' | 'in-the-way' | 'refused';
  /** The cause, for a person to read. */
  readonly message: string;
}
