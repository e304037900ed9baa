import { diffTreeToIndex } from '../repository/index/trees.ts';
import type { Index, IndexEntry } from '../repository/index/index.ts';
import { hashObject, type Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { Mode, sameVersion, type Version } from '../repository/objects/tree.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { submoduleDirt } from '../repository/work-tree/submodules.ts';
import { sideAt, submoduleIgnore, withoutIgnoredSubmodules, type CompareOptions } from './compare.ts';
import { inPathOrder, pairOf, type FilePair, type Side } from './pairs.ts';

/** What is not staged. An unmerged path gives a pair that says so, and then one for its file. */
export function compareIndexToWorkTree(repo: Repository, options: CompareOptions = {}): FilePair[] {
  const files = new Files(repo, options);
  const pairs: FilePair[] = [];
  let unmerged: string | undefined;
  for (const entry of files.entries) {
    const { path } = entry;
    const file = files.sideOf(entry);
    if (entry.stage !== 0 && path !== unmerged) {
      unmerged = path;
      pairs.push({ status: 'U', path, before: undefined, after: file });
    }
    if (file === entry || (entry.stage !== 0 && entry.stage !== (options.stage ?? 2))) continue;
    const before = file && entry.intentToAdd && !options.intendedAsEmpty ? undefined : sideAt(path, entry);
    if (differs(before, file, options)) pairs.push(pairOf(before, file));
  }
  return withoutIgnoredSubmodules(repo, pairs, options);
}

/** Staged and unstaged changes together. Files that the index lacks do not count. */
export function compareTreeToWorkTree(repo: Repository, tree: Oid, options: CompareOptions = {}): FilePair[] {
  const files = new Files(repo, options);
  const staged = new Map(
    diffTreeToIndex(repo.objects, tree, files.index, options.paths).map((it) => [it.path, it]),
  );
  const pairs: FilePair[] = [];
  files.entries.forEach((entry, at) => {
    const { path } = entry;
    if (files.entries[at - 1]?.path === path) return;
    const file = files.sideOf(entry);
    const before = staged.has(path) ? staged.get(path)?.before : entry;
    staged.delete(path);
    if (before !== file && differs(before, file, options)) pairs.push(pairOf(sideAt(path, before), file));
  });
  for (const { path, before, after } of staged.values())
    if (!sameVersion(before, after)) pairs.push(pairOf(sideAt(path, before), sideAt(path, after)));
  return withoutIgnoredSubmodules(repo, inPathOrder(pairs), options);
}

/** The work tree's files, for the entries of the index. */
class Files {
  readonly index: Index;
  /** Those whose files may differ. */
  readonly entries: readonly IndexEntry[];
  private readonly workTree: WorkTree;

  constructor(
    private readonly repo: Repository,
    private readonly options: CompareOptions,
  ) {
    const { index = repo.readIndex(), paths } = options;
    this.index = index;
    this.workTree = new WorkTree(repo, index);
    const changed = new Set(
      options.touched ? [] : this.workTree.unstagedChanges(paths).map(({ entry }) => entry),
    );
    this.entries = index.entries.filter((entry) => {
      const isSubmodule = entry.mode === Mode.gitlink;
      const mayDiffer = options.touched || entry.stage !== 0 || isSubmodule || changed.has(entry);
      return mayDiffer && (paths?.matches(entry.path, isSubmodule) ?? true);
    });
  }

  /** The entry itself if its file is unchanged, and undefined if that is gone. */
  sideOf(entry: IndexEntry): Side | undefined {
    const { workTree } = this;
    const { path } = entry;
    if (entry.skipWorktree || entry.assumeUnchanged) return entry;
    const stat = workTree.lstat(path);
    if (stat === undefined || stat.type === 'other') return undefined;
    if (stat.type === 'directory') return this.submoduleAt(entry);
    const isClean = this.options.touched
      ? workTree.isUntouched(entry)
      : workTree.stateOf(entry, stat) === 'clean';
    if (isClean && entry.stage === 0) return entry;
    const read = (): Uint8Array => workTree.readAsBlob(path, stat);
    const mode = workTree.modeOf(stat, entry.mode);
    // A file that refers to a blob tells its id. In a lazy clone, reading it would be a download.
    if (stat.blob !== undefined && !workTree.converter.changesOnAdd(path)) {
      return { path, mode, oid: stat.blob, read, isReference: true };
    }
    return { path, mode, oid: hashObject('blob', workTree.readAsBlob(path, stat, { store: true })), read };
  }

  private submoduleAt(entry: IndexEntry): Side | undefined {
    const { path } = entry;
    const oid = this.workTree.gitlinkHead(path);
    if (oid === undefined) return entry.mode === Mode.gitlink ? entry : undefined;
    const ignore = submoduleIgnore(this.repo, path, this.options);
    const dirt = submoduleDirt(this.repo, path, ignore);
    const isDirty = dirt.modified || dirt.untracked;
    if (oid === entry.oid) return isDirty ? { path, mode: Mode.gitlink, oid, dirt } : entry;
    return { path, mode: Mode.gitlink, oid, read: () => new Uint8Array(), ...(isDirty && { dirt }) };
  }
}

function differs(before: Version | undefined, after: Side | undefined, { touched }: CompareOptions): boolean {
  return (
    !sameVersion(before, after) ||
    after?.dirt !== undefined ||
    (touched === true && after?.read !== undefined)
  );
}
