import { basename, dirname, joinPath, relativePath } from '../../primitives/path.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { repositoryAt } from '../../repository/discovery.ts';
import { holdsRepository } from '../../repository/location.ts';
import { diffTreeToIndex } from '../../repository/index/trees.ts';
import { IgnoreRules } from '../../repository/rules/ignore.ts';
import type { Invocation } from '../../repository/invocation.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { Repository } from '../../repository/repository.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { isRegular, Mode, sameVersion, type Version } from '../../repository/objects/tree.ts';
import { indexOf } from '../../repository/state/undoable.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { blobsOf } from '../../diff/expected.ts';

export interface LostWork {
  readonly path: string;
  /** Where the work is now. A path may lose both its staged and its unstaged version. */
  readonly kind: 'staged' | 'unstaged' | 'untracked' | 'ignored';
}

interface ChangedFile {
  readonly path: string;
  readonly change: string;
}

/** The work that is in no commit before a command, and nowhere after it. All paths are absolute. */
export function findLostWork(
  before: Invocation,
  after: Invocation,
  main: Repository | undefined,
  files: readonly ChangedFile[],
): LostWork[] {
  const owners = new Map<string, Repository | undefined>(main?.workTree ? [[main.workTree, main]] : []);
  const ownerOf = (directory: string): Repository | undefined => {
    if (!owners.has(directory)) {
      const own = holdsRepository(before.volume, directory) ? repositoryAt(before, directory) : undefined;
      const endsSearch = own?.workTree !== undefined || directory === '/';
      const owner = endsSearch ? own : ownerOf(dirname(directory));
      owners.set(directory, owner?.workTree ? owner : undefined);
    }
    return owners.get(directory);
  };

  // A submodule's or another worktree's files are judged by its own index and HEAD.
  const groups = new Map<Repository | undefined, ChangedFile[]>(main?.workTree ? [[main, []]] : []);
  for (const file of files) {
    // A `.git` file only says where the repository of a worktree or a submodule is.
    if (basename(file.path) === '.git') continue;
    const owner = ownerOf(dirname(file.path));
    if (!groups.get(owner)?.push(file)) groups.set(owner, [file]);
  }
  // A file that was moved is the very same node at another path.
  const arrived = new Set(files.map(({ path }) => after.volume.lstat(path)));
  const isGone = ({ path, change }: ChangedFile): boolean =>
    change !== 'added' && !arrived.has(before.volume.lstat(path));
  return [...groups].flatMap(([repo, changed]): LostWork[] => {
    const gone = changed.filter(isGone).map(({ path }) => path);
    return repo
      ? lostIn(repo, new Repository(after, repo), gone)
      : gone.map((path) => ({ path, kind: 'untracked' }));
  });
}

function lostIn(before: Repository, after: Repository, goneFiles: readonly string[]): LostWork[] {
  const top = before.requireWorkTree();
  const oldIndex = indexOf(before);
  const newIndex = indexOf(after);
  const oldFiles = new WorkTree(before, oldIndex);
  const newFiles = after.volume.list(top) && new WorkTree(after, newIndex);
  const ignore = new IgnoreRules(before, { index: oldIndex });
  const oldHead = before.objects.treeOf(before.refs.head().oid);
  const newTrees = keepingCommits(before, after).map((commit) => after.objects.treeOf(commit));
  let newlyStaged: Set<Oid> | undefined;
  const isStagedElsewhere = (oid: Oid): boolean => {
    newlyStaged ??= new Set(newIndex.entries.filter(({ path }) => !oldIndex.has(path)).map((it) => it.oid));
    return newlyStaged.has(oid);
  };

  const survives = (path: string, version: Version, base: Version | undefined): boolean =>
    sameVersion(version, lookUpPath(before.objects, oldHead, path)) ||
    newIndex.stagesOf(path).some((entry) => sameVersion(version, entry)) ||
    newTrees.some((tree) => sameVersion(version, lookUpPath(after.objects, tree, path))) ||
    sameVersion(version, newFiles?.versionOf(path)) ||
    isMergedInto(path, version, base);

  /** As by `switch --merge`: the file is left with changes, and the edit is among them. */
  function isMergedInto(path: string, version: Version, base: Version | undefined): boolean {
    const now = newFiles?.versionOf(path);
    const stat = newFiles?.lstat(path);
    if (!newFiles || !now || !stat || !base || sameVersion(now, newIndex.get(path))) return false;
    if (![version, base, now].every(({ mode }) => isRegular(mode))) return false;
    const old = oldFiles.lstat(path);
    const edited = before.objects.has(version.oid)
      ? before.objects.readBlob(version.oid)
      : old && oldFiles.readAsBlob(path, old);
    return (
      edited !== undefined &&
      carriesEdit(before.objects.readBlob(base.oid), edited, newFiles.readAsBlob(path, stat))
    );
  }

  const bases = (): Oid[] => blobsOf(goneFiles.map((file) => oldIndex.get(relativePath(top, file))));
  before.objects.promised.expect('bases', bases);
  const lost: LostWork[] = [];
  for (const { path } of diffTreeToIndex(before.objects, oldHead, oldIndex)) {
    const entry = oldIndex.get(path);
    if (entry === undefined || entry.intentToAdd || entry.mode === Mode.gitlink) continue;
    if (sameVersion(entry, newIndex.get(path)) || (!newIndex.has(path) && isStagedElsewhere(entry.oid)))
      continue;
    if (!survives(path, entry, lookUpPath(before.objects, oldHead, path)))
      lost.push({ path, kind: 'staged' });
  }
  for (const path of goneFiles.map((file) => relativePath(top, file))) {
    const entry = oldIndex.get(path);
    const version = entry && oldFiles.stateOf(entry) === 'clean' ? undefined : oldFiles.versionOf(path);
    if (version === undefined || survives(path, version, entry?.intentToAdd ? undefined : entry)) continue;
    if (oldIndex.has(path)) lost.push({ path, kind: 'unstaged' });
    else lost.push({ path, kind: ignore.isIgnored(path, false) ? 'ignored' : 'untracked' });
  }
  return lost.map(({ path, kind }) => ({ path: joinPath(top, path), kind }));
}

/** The commits in which a command may have put work away: its new HEAD, a new stash, an autostash. */
function keepingCommits(before: Repository, after: Repository): Oid[] {
  const stashes = ['refs/stash', 'MERGE_AUTOSTASH', 'rebase-merge/autostash'].flatMap((name) => {
    const stash = after.refs.resolve(name);
    return stash === undefined || stash === before.refs.resolve(name)
      ? []
      : [stash, ...after.objects.readCommit(stash).parents];
  });
  const head = after.refs.head().oid;
  return head === undefined ? stashes : [head, ...stashes];
}

/** Whether `result` has the lines that an edit added, or, if it only removed some, lacks those. */
function carriesEdit(base: Uint8Array, edited: Uint8Array, result: Uint8Array): boolean {
  const was = countLines(base);
  const is = countLines(edited);
  const ends = countLines(result);
  const more = (a: Map<string, number>, b: Map<string, number>): string[] =>
    [...a].filter(([line, count]) => count > (b.get(line) ?? 0)).map(([line]) => line);
  const added = more(is, was);
  const removed = more(was, is);
  const missing = new Set(more(is, ends));
  const surplus = new Set(more(ends, is));
  if (added.length > 0) return !added.some((line) => missing.has(line));
  return removed.length > 0 && !removed.some((line) => surplus.has(line));
}

function countLines(bytes: Uint8Array): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of splitLines(decodeText(bytes))) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}
