import { compareTreeToIndex } from '../../diff/compare.ts';
import { oldPathOf, pairOf, type FilePair, type PairStatus } from '../../diff/pairs.ts';
import { configuredDetection, findRenames, type RenameOptions } from '../../diff/renames.ts';
import type { Index, IndexEntry } from '../../repository/index/index.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode, type Version } from '../../repository/objects/tree.ts';
import { byPath, type PathFilter } from '../../repository/objects/tree-walk.ts';
import type { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { configuredSubmoduleIgnore, submoduleDirt } from '../../repository/work-tree/submodules.ts';
import type { StatusOptions } from './options.ts';
import { isNotDownloaded } from '../../storage/promised.ts';
import type { Stat } from '../../storage/volume.ts';

export type StatusChangeKind = 'added' | 'modified' | 'deleted' | 'renamed' | 'copied' | 'type-changed';

/** How a submodule's work tree differs from the commit that the index has for it. */
export interface SubmoduleState {
  /** It is at another commit. */
  readonly newCommits: boolean;
  /** It has changes to tracked files. */
  readonly modified: boolean;
  /** It has untracked files. */
  readonly untracked: boolean;
}

export interface StatusChange {
  readonly path: string;
  /** How the index differs from HEAD. Undefined if it does not. */
  readonly staged: StatusChangeKind | undefined;
  /** How the file differs from the index. `added` is a path that was marked with `add --intent-to-add`. */
  readonly unstaged: StatusChangeKind | undefined;
  /** For a rename or a copy, the path that it came from. */
  readonly from?: string;
  /** For a rename or a copy, how much is the same, in percent. */
  readonly similarity?: number;
  /** What HEAD has, if anything. */
  readonly head: Version | undefined;
  /** What the index has, if anything. */
  readonly index: Version | undefined;
  /** Undefined if there is no file. */
  readonly workTreeMode: Mode | undefined;
  /** For a submodule that has unstaged changes. */
  readonly submodule?: SubmoduleState;
}

interface Subject {
  readonly repo: Repository;
  readonly index: Index;
  readonly workTree: WorkTree;
  readonly filter: PathFilter | undefined;
}

const KINDS: Partial<Record<PairStatus, StatusChangeKind>> = {
  A: 'added',
  C: 'copied',
  D: 'deleted',
  M: 'modified',
  R: 'renamed',
  T: 'type-changed',
};

/** The paths at which a tree, the index and the work tree are not all the same. Unmerged paths are left out. */
export function listChanges(subject: Subject, tree: Oid, options: StatusOptions): StatusChange[] {
  const { repo } = subject;
  const renames = renameOptionsOf(repo, options);
  const changes = new Map<string, StatusChange>();
  for (const pair of withRenames(repo, stagedPairs(subject, tree, options), renames)) {
    const head = modeAndId(pair.before);
    const index = modeAndId(pair.after);
    const sides = { head, index, workTreeMode: index?.mode };
    changes.set(pair.path, {
      path: pair.path,
      staged: KINDS[pair.status],
      unstaged: undefined,
      ...sides,
      ...originOf(pair),
    });
  }
  const recordUnstaged = (pair: FilePair, submodule?: SubmoduleState): void => {
    const { path } = pair;
    const index = modeAndId(pair.before);
    const known = changes.get(path) ?? { path, staged: undefined, head: index };
    const file = {
      unstaged: KINDS[pair.status],
      workTreeMode: pair.after?.mode,
      ...(submodule && { submodule }),
    };
    changes.set(path, { ...known, index, ...file, ...originOf(pair) });
  };
  for (const pair of withUnstagedRenames(subject, unstagedPairs(subject, options), renames))
    recordUnstaged(pair);
  for (const [entry, state] of changedSubmodules(subject, options))
    recordUnstaged(pairOf(entry, entry), state);
  return [...changes.values()].sort(byPath);
}

/**
 * As in git, the file at an unmerged path counts as new, so a deleted file may turn out to have been renamed to it.
 * That rename is not listed, and nor is the deletion. Any other file that was made from it is a copy.
 */
function withUnstagedRenames(
  subject: Subject,
  pairs: readonly FilePair[],
  options: RenameOptions,
): FilePair[] {
  const { repo, index, workTree, filter } = subject;
  const hasDeletion = pairs.some(({ status }) => status === 'D');
  const unmerged = new Set(hasDeletion ? index.unmergedPaths() : []);
  const newFiles = [...unmerged].flatMap((path) => {
    const stat = workTree.lstat(path);
    if (stat === undefined || stat.type === 'directory' || filter?.matches(path) === false) return [];
    return newFile(workTree, path, stat, workTree.modeOf(stat, index.stagesOf(path)[0]?.mode));
  });
  const all = [...pairs, ...newFiles].sort(byPath);
  const found = withRenames(repo, all, options);
  const renamedAway = new Set(found.filter(({ path }) => unmerged.has(path)).map(oldPathOf));
  const isSecondHeir = (pair: FilePair): boolean => pair.status === 'R' && renamedAway.has(oldPathOf(pair));
  return found
    .filter(({ path }) => !unmerged.has(path))
    .map((pair) => (isSecondHeir(pair) ? { ...pair, status: 'C' } : pair));
}

/** A status works offline, in a partial clone too. */
function withRenames(repo: Repository, pairs: readonly FilePair[], options: RenameOptions): FilePair[] {
  try {
    return findRenames(repo, pairs, options);
  } catch (error) {
    if (!isNotDownloaded(error)) throw error;
    repo.invocation.warn(`only exact renames are shown: ${error.message}`);
    return findRenames(repo, pairs, { ...options, threshold: 100 });
  }
}

/** How renames are looked for: as the options say, else `status.*`, else `diff.*`. */
export function renameOptionsOf({ config }: Repository, options: StatusOptions): RenameOptions {
  return {
    detect: options.detect ?? configuredDetection(config, 'status.renames'),
    threshold: options.renameThreshold,
    limit: config.int('status.renameLimit'),
  };
}

/** Unless told otherwise, a submodule's staged commit is shown whatever the config says, since it will be committed. */
function stagedPairs({ repo, index, filter }: Subject, tree: Oid, options: StatusOptions): FilePair[] {
  const ignoreSubmodules = options.ignoreSubmodules ?? 'dirty';
  return compareTreeToIndex(repo, tree, { index, paths: filter, ignoreSubmodules }).filter(
    (it) => it.status !== 'U',
  );
}

/**
 * How the work tree differs from the index. Only intent-to-add files are read, since only they can be the
 * result of a rename. Submodules that are checked out are left to `changedSubmodules`.
 */
function unstagedPairs({ repo, workTree, filter }: Subject, options: StatusOptions): FilePair[] {
  return workTree.unstagedChanges(filter).flatMap(({ entry, state, stat }): FilePair[] => {
    const { path } = entry;
    if (entry.mode === Mode.gitlink && !entry.intentToAdd) {
      const ignore = options.ignoreSubmodules ?? configuredSubmoduleIgnore(repo, path);
      if (state === 'modified' || (state === 'missing' && ignore === 'all')) return [];
    }
    if (stat === undefined || workTree.isGone(path)) return [pairOf(entry, undefined)];
    const mode = workTree.modeOf(stat, entry.mode);
    if (!entry.intentToAdd) return [pairOf(entry, { path, mode, oid: ZERO_OID })];
    return [newFile(workTree, path, stat, mode)];
  });
}

function newFile(workTree: WorkTree, path: string, stat: Stat, mode: Mode): FilePair {
  const oid = workTree.versionOf(path)?.oid ?? ZERO_OID;
  return pairOf(undefined, { path, mode, oid, read: () => workTree.readAsBlob(path, stat) });
}

function changedSubmodules(
  { repo, workTree, filter }: Subject,
  options: StatusOptions,
): [IndexEntry, SubmoduleState][] {
  const submodules = workTree.survey(filter).suspects.filter(({ mode }) => mode === Mode.gitlink);
  return submodules.flatMap((entry): [IndexEntry, SubmoduleState][] => {
    const { path } = entry;
    if (entry.intentToAdd) return [];
    if (filter?.matches(path, true) === false || workTree.lstat(path)?.type !== 'directory') return [];
    const ignore = options.ignoreSubmodules ?? configuredSubmoduleIgnore(repo, path) ?? 'none';
    if (ignore === 'all') return [];
    const hidesUntracked = ignore === 'none' && options.untracked === 'no';
    const dirt = submoduleDirt(repo, path, hidesUntracked ? 'untracked' : ignore);
    const submodule = { newCommits: workTree.stateOf(entry) === 'modified', ...dirt };
    return Object.values(submodule).includes(true) ? [[entry, submodule]] : [];
  });
}

function originOf({ status, before, score }: FilePair): Pick<StatusChange, 'from' | 'similarity'> {
  return status === 'R' || status === 'C' ? { from: before?.path, similarity: score } : {};
}

/** Just the mode and id, without whatever else an entry carries. */
function modeAndId(version: Version | undefined): Version | undefined {
  return version && { mode: version.mode, oid: version.oid };
}
