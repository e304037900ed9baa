import { refusal, type GitError } from '../../primitives/errors.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import { IgnoreRules } from '../../repository/rules/ignore.ts';
import { diffTreeToIndex } from '../../repository/index/trees.ts';
import { writeLeaves, writeTree } from '../../repository/index/write-tree.ts';
import { indexEntry, type Index } from '../../repository/index/index.ts';
import { writeUnsignedCommit } from '../../repository/commits/new-commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { Repository } from '../../repository/repository.ts';
import { editTree } from '../../repository/objects/tree-edit.ts';
import { lookUpPath, type Leaf, type PathFilter } from '../../repository/objects/tree-walk.ts';
import { Mode, sameVersion, type Version } from '../../repository/objects/tree.ts';
import { listUntracked } from '../../repository/work-tree/untracked.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { BlobWriter } from '../../repository/objects/write.ts';

/** Which files that git does not track are stashed too. `all` includes the ignored ones. */
export type StashUntracked = 'no' | 'unignored' | 'all';

/** A failure that git's stash reports with no prefix. */
export function stashFailure(code: GitError['code'], message: string, before = ''): GitError {
  return refusal(code, message, { stderr: `${before}${message}\n` });
}

/** An index with conflicts can be neither stashed nor stashed onto. */
export function readMergedIndex(repo: Repository): Index {
  repo.requireWorkTree();
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const paths = index.unmergedPaths();
  if (paths.length === 0) return index;
  throw refusal('unmerged-paths', 'there are unmerged files', { paths, stderr: '' });
}

/** The local changes, stored as objects. Nothing else is written. */
export class Snapshot {
  readonly index: Index;
  readonly head: Oid;
  readonly headTree: Oid;
  /** The work tree's version of each path that has a staged or unstaged change. Undefined if the file is gone. */
  readonly files = new Map<string, Version | undefined>();
  readonly untracked: readonly Leaf[];
  /** The untracked directories, which go too if nothing is left in them. */
  readonly directories: readonly string[];
  private readonly workTree: WorkTree;

  constructor(
    private readonly repo: Repository,
    filter?: PathFilter,
    private readonly scope: StashUntracked = 'no',
  ) {
    this.index = readMergedIndex(repo);
    const head = repo.refs.resolve('HEAD');
    if (head === undefined) throw stashFailure('unborn-branch', 'You do not have the initial commit yet');
    this.head = head;
    this.headTree = repo.objects.treeOf(head);

    const workTree = new WorkTree(repo, this.index);
    this.workTree = workTree;
    const read = (path: string): Version | undefined =>
      workTree.versionOf(path, { writer: new BlobWriter(repo.objects) });
    for (const { path, after } of diffTreeToIndex(repo.objects, this.headTree, this.index, filter))
      this.files.set(path, after ?? read(path));
    for (const { entry } of workTree.unstagedChanges(filter)) this.files.set(entry.path, read(entry.path));

    const list = (wholeDirectories: boolean): string[] => {
      if (scope === 'no') return [];
      const rules = new IgnoreRules(repo, { standard: scope !== 'all', index: this.index });
      return listUntracked(repo, this.index, {
        filter,
        rules,
        workTree,
        wholeDirectories,
        emptyDirectories: true,
      }).untracked;
    };
    this.directories = list(true).filter((path) => path.endsWith('/'));
    this.untracked = list(false).flatMap((path) => {
      const version = path.endsWith('/') ? undefined : read(path);
      if (version === undefined) repo.invocation.warn({ kind: 'path-ignored', path });
      return version ? { path, ...version } : [];
    });
  }

  /** Whether there is nothing to stash. A submodule that is at another commit does not count. */
  get isEmpty(): boolean {
    const isSubmodule = (path: string): boolean =>
      this.index.get(path)?.mode === Mode.gitlink && this.files.get(path)?.mode === Mode.gitlink;
    return this.untracked.length === 0 && [...this.files.keys()].every(isSubmodule);
  }

  get indexTree(): Oid {
    return writeTree(this.repo.objects, this.index);
  }

  /**
   * The tree of the tracked files as they are in the work tree. As in git, a missing file keeps its staged
   * version if HEAD lacks it, or if a directory has taken its place.
   */
  filesTree(): Oid {
    const { objects } = this.repo;
    const intended = this.index.entries.find(
      ({ path, intentToAdd }) => intentToAdd && (!this.files.has(path) || this.files.get(path)),
    );
    if (intended !== undefined) {
      const cause = `error: Entry '${intended.path}' not uptodate. Cannot merge.\n`;
      throw stashFailure('would-lose-work', 'Cannot save the current worktree state', cause);
    }
    const isDirectoryNow = (path: string): boolean => this.workTree.lstat(path)?.type === 'directory';
    const isCommitted = (path: string): boolean =>
      (lookUpPath(objects, this.headTree, path)?.mode ?? Mode.tree) !== Mode.tree;
    return editTree(
      objects,
      this.indexTree,
      [...this.files].filter(([path, version]) => version ?? (isCommitted(path) && !isDirectoryNow(path))),
    );
  }

  /** An index in which everything that was stored is staged, so that a planner takes none of it for unsaved work. */
  indexOfFiles(): Index {
    const index = this.index.clone();
    for (const [path, version] of this.files) if (version === undefined) index.remove(path);
    for (const [path, version] of [
      ...this.files,
      ...this.untracked.map((leaf) => [leaf.path, leaf] as const),
    ]) {
      if (version && !sameVersion(index.get(path), version)) index.set(indexEntry(path, version));
    }
    return index;
  }

  /** Makes the stash's commits, with `tree` as its work tree. */
  commit(tree: Oid, message: string | undefined): { commit: Oid; message: string } {
    const repo = withStandInIdentity(this.repo);
    const branch = repo.refs.head().branch ?? '(no branch)';
    const place = `${branch}: ${repo.abbreviate(this.head)} ${subjectOf(repo.objects.readCommit(this.head).message)}`;
    const parents = [
      this.head,
      writeUnsignedCommit(repo, {
        tree: this.indexTree,
        parents: [this.head],
        message: `index on ${place}\n`,
      }).oid,
    ];
    if (this.scope !== 'no') {
      const files = writeLeaves(repo.objects, this.untracked);
      parents.push(
        writeUnsignedCommit(repo, { tree: files, parents: [], message: `untracked files on ${place}\n` }).oid,
      );
    }
    const title = message ? `On ${branch}: ${message}` : `WIP on ${place}`;
    return { commit: writeUnsignedCommit(repo, { tree, parents, message: title }).oid, message: title };
  }
}

/**
 * The repository with a fallback identity and signing turned off, since stashing must work with neither set up.
 */
function withStandInIdentity(repo: Repository): Repository {
  const { invocation } = repo;
  const standIn = [
    ['user.name', 'git stash'],
    ['user.email', invocation.env.EMAIL || 'git@stash'],
  ] as const;
  return new Repository({ ...invocation, defaults: [...standIn, ...invocation.defaults] }, repo);
}
