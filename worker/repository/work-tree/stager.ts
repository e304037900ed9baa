import { followedBy, GitError } from '../../primitives/errors.ts';
import { VolumeError } from '../../storage/volume.ts';
import { indexEntry, NO_STAMP, type Index } from '../index/index.ts';
import { EMPTY_BLOB } from '../objects/oid.ts';
import type { Repository } from '../repository.ts';
import { isSafePath, protectionOf, type Protection } from './safe-path.ts';
import { Mode, sameVersion, type Version } from '../objects/tree.ts';
import { byPath, type PathFilter } from '../objects/tree-walk.ts';
import { WorkTree } from './work-tree.ts';
import { BlobWriter } from '../objects/write.ts';

/** What staging did to a path in the index. */
export interface StagedPath {
  readonly path: string;
  readonly action: 'added' | 'removed';
}

export interface StageOptions {
  /** Records only that the path will be added. One that is tracked stays as it is. */
  readonly intentOnly?: boolean | undefined;
  /** Writes no blob. */
  readonly dryRun?: boolean | undefined;
  /** Reads even a file that seems unchanged. */
  readonly renormalize?: boolean | undefined;
}

/** One file cannot be staged. The others still may be. */
export class Unstageable extends GitError {
  constructor(
    code: GitError['code'],
    path: string,
    readonly problems: readonly string[],
  ) {
    super(code, problems.join('\n'), { paths: [path], problems });
  }

  /** This error as one that ends the command, with `fatal: <conclusion>` as its last line. */
  ending(conclusion: string): GitError {
    return followedBy(this, [`fatal: ${conclusion}`]);
  }
}

/** Copies what the work tree has into an index, which the caller then writes. */
export class Stager {
  readonly workTree: WorkTree;
  private readonly protection: Protection;
  private readonly assumesUnchanged: boolean;

  constructor(
    private readonly repo: Repository,
    private readonly index: Index,
    private readonly options: StageOptions = {},
  ) {
    this.workTree = new WorkTree(repo, index);
    this.protection = protectionOf(repo.config);
    this.assumesUnchanged = repo.config.bool('core.ignoreStat') ?? false;
  }

  /** The tracked paths that are edited, gone or unmerged, and what staging each would do. */
  pendingChanges(filter?: PathFilter): StagedPath[] {
    const edited = this.workTree.unstagedChanges(filter).map(({ entry }) => entry.path);
    const unmerged = this.index.unmergedPaths().filter((path) => filter?.matches(path) ?? true);
    const actionFor = (path: string): StagedPath['action'] =>
      this.workTree.isGone(path) ? 'removed' : 'added';
    return [...edited, ...unmerged].map((path) => ({ path, action: actionFor(path) })).sort(byPath);
  }

  /** Stages all that is pending, as `add --update` does. */
  stageTracked(filter?: PathFilter): void {
    for (const { path } of this.pendingChanges(filter)) this.update(path);
  }

  /** Stages a path's file, or its removal. */
  update(path: string): void {
    if (this.workTree.isGone(path)) this.index.remove(path);
    else this.stage(path);
  }

  /** Stages a file, symlink or nested repository that exists. False if the index already had that version. */
  stage(path: string): boolean {
    const { index, workTree, options } = this;
    const old = index.get(path);
    if (old && !options.renormalize && old.mode !== Mode.gitlink && workTree.isUntouched(old)) return false;
    const version = this.read(path);
    if (!isSafePath(path, version.mode, this.protection)) {
      const problems = [`invalid path '${path}'`, `unable to add '${path}' to index`];
      throw new Unstageable('unsafe-path', path, problems);
    }
    if (!options.intentOnly) {
      // A copy, since an equal stamp in the index may be marked as racy by its identity.
      const entry = indexEntry(path, version, { ...(workTree.lstat(path)?.stamp ?? NO_STAMP) });
      index.set(this.assumesUnchanged ? { ...entry, assumeUnchanged: true } : entry);
    } else if (old === undefined) {
      index.set({ ...indexEntry(path, version), intentToAdd: true });
    }
    return !sameVersion(old, version);
  }

  private read(path: string): Version {
    const { workTree, options } = this;
    const stat = workTree.lstat(path);
    if (options.intentOnly && stat && stat.type !== 'directory' && stat.type !== 'other')
      return { mode: workTree.modeOf(stat, this.index.stagesOf(path)[0]?.mode), oid: EMPTY_BLOB };
    let version: Version | undefined;
    try {
      const writer = options.dryRun ? undefined : new BlobWriter(this.repo.objects);
      version = workTree.versionOf(path, { writer, renormalize: options.renormalize });
    } catch (error) {
      if (!(error instanceof VolumeError) || error.path !== workTree.absolute(path)) throw error;
      const problems = [`open("${path}"): ${error.reason}`, `unable to index file '${path}'`];
      throw new Unstageable('file-system', path, problems);
    }
    if (version !== undefined) return options.intentOnly ? { mode: Mode.gitlink, oid: EMPTY_BLOB } : version;
    const problem =
      stat?.type === 'directory'
        ? `'${path}/' does not have a commit checked out`
        : `${path}: can only add regular files, symbolic links or git-directories`;
    throw new Unstageable('invalid-argument', path, [problem]);
  }
}
