import type { Repository } from '../../repository/repository.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { listEntries, listingPathspec } from '../ls-files.ts';
import { fatal } from '../../primitives/errors.ts';
import { leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import { IgnoreRules } from '../../repository/rules/ignore.ts';
import {
  indexEntry,
  NO_STAMP,
  type Index,
  type IndexEntry,
  type Stage,
} from '../../repository/index/index.ts';
import { Pathspec } from '../../repository/pathspec/pathspec.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { listLeaves } from '../../repository/objects/tree-walk.ts';
import { listUntracked } from '../../repository/work-tree/untracked.ts';

/** Which paths `git ls-files` lists. The kinds add up. */
export interface FileSelection {
  /** Pathspecs. By default the current directory. */
  readonly paths?: readonly string[];
  /** The entries of the index: all of them, or only the unmerged ones. */
  readonly entries?: 'all' | 'unmerged';
  readonly deleted?: boolean;
  readonly modified?: boolean;
  /** Untracked files. */
  readonly others?: boolean;
  /** Untracked files that are in the way of tracked ones. */
  readonly killed?: boolean;
  /** The sides of conflicts that have been resolved. */
  readonly resolveUndo?: boolean;
  /** Whether only what the rules ignore is listed. */
  readonly ignored?: boolean;
  /** The rules: the usual ones, patterns, files of patterns, and the name of such a file in each directory. */
  readonly excludeStandard?: boolean;
  readonly exclude?: readonly string[];
  readonly excludeFrom?: readonly string[];
  readonly excludePerDirectory?: string;
  /** Whether an untracked directory is named in place of its files. */
  readonly directory?: boolean;
  /** Whether that goes for empty ones too. It does by default. */
  readonly emptyDirectory?: boolean;
  /** A tree whose paths are listed too where the index lacks them. */
  readonly withTree?: string;
  readonly recurseSubmodules?: boolean;
}

export type FileState =
  'untracked' | 'killed' | 'cached' | 'skipped' | 'unmerged' | 'deleted' | 'modified' | 'resolved';

/** A path is listed once for each reason. */
export interface SelectedFile {
  readonly path: string;
  readonly state: FileState;
  /** Undefined for a file that is not tracked. */
  readonly entry?: IndexEntry;
}

export interface SelectedFiles {
  readonly files: readonly SelectedFile[];
  /** The pathspecs that match none of the files. */
  readonly unmatched: readonly string[];
}

/** Lists paths in git's order. `index` is only read. */
export function selectFiles(repo: Repository, index: Index, selection: FileSelection): SelectedFiles {
  const { paths = [], withTree } = selection;
  const pathspec = listingPathspec(repo, paths);
  const rules = new IgnoreRules(repo, {
    index,
    standard: selection.excludeStandard ?? false,
    patterns: selection.exclude,
    files: selection.excludeFrom,
    perDirectory: selection.excludePerDirectory,
  });
  const scope = { repo, index, pathspec, rules };
  const files = [
    ...untrackedFiles(scope, selection),
    ...trackedFiles(
      withTree === undefined ? scope : { ...scope, index: overlaid(repo, index, withTree) },
      selection,
    ),
    ...(selection.resolveUndo ? resolvedFiles(scope) : []),
  ];
  // A pathspec remembers what it has matched, and only what is listed is to count.
  const listed = new Pathspec(repo, pathspec.items);
  for (const { path, entry } of files) listed.match(path, entry?.mode === Mode.gitlink);
  return { files, unmatched: paths.length > 0 ? listed.unmatched() : [] };
}

interface Scope {
  readonly repo: Repository;
  readonly index: Index;
  readonly pathspec: Pathspec;
  readonly rules: IgnoreRules;
}

function untrackedFiles({ repo, index, pathspec, rules }: Scope, selection: FileSelection): SelectedFile[] {
  if (!selection.others && !selection.killed) return [];
  const found = listUntracked(repo, index, {
    filter: pathspec,
    rules,
    wholeDirectories: selection.directory,
    emptyDirectories: selection.emptyDirectory ?? true,
    ignored: selection.ignored ? 'traditional' : 'no',
  });
  const paths = selection.ignored ? found.ignored : found.untracked;
  const isInTheWay = (path: string): boolean =>
    index.hasUnder(path) || leadingDirectories(path).some((above) => index.has(above));
  const others = selection.others ? paths.filter((path) => !index.has(path.replace(/\/$/, ''))) : [];
  const killed = selection.killed ? paths.filter(isInTheWay) : [];
  return [
    ...others.map((path): SelectedFile => ({ path, state: 'untracked' })),
    ...killed.map((path): SelectedFile => ({ path, state: 'killed' })),
  ];
}

/** A copy of the index that also has a tree's other paths, at stage 1. */
function overlaid(repo: Repository, index: Index, name: string): Index {
  const oid = resolveRevision(repo, name, 'tree');
  const tree = oid && repo.objects.peel(oid, 'tree');
  if (tree === undefined)
    throw fatal('unknown-revision', oid ? `bad tree-ish ${name}` : `tree-ish ${name} not found.`);
  const copy = index.clone();
  for (const leaf of listLeaves(repo.objects, tree))
    if (!copy.has(leaf.path)) copy.setConflict(leaf.path, [leaf, undefined, undefined]);
  return copy;
}

function trackedFiles({ repo, index, pathspec, rules }: Scope, selection: FileSelection): SelectedFile[] {
  const { entries, deleted, modified } = selection;
  if (entries === undefined && !deleted && !modified) return [];
  let workTree: WorkTree | undefined;
  const files: SelectedFile[] = [];
  for (const entry of listEntries(repo, index, pathspec, selection)) {
    const { path } = entry;
    if (selection.ignored && !rules.isIgnored(path, entry.mode === Mode.gitlink)) continue;
    if (entries === 'all' || (entries === 'unmerged' && entry.stage !== 0))
      files.push({ path, state: stateInIndex(entry), entry });
    if (entry.skipWorktree || (!deleted && !modified)) continue;

    workTree ??= new WorkTree(repo, index);
    const state = workTree.stateOf(entry);
    const differs = state === 'missing' || (state !== 'clean' && !entry.assumeUnchanged);
    if (deleted && state === 'missing') files.push({ path, state: 'deleted', entry });
    if (modified && differs) files.push({ path, state: 'modified', entry });
  }
  return files;
}

function stateInIndex(entry: IndexEntry): FileState {
  if (entry.stage !== 0) return 'unmerged';
  return entry.skipWorktree ? 'skipped' : 'cached';
}

function resolvedFiles({ index, pathspec }: Scope): SelectedFile[] {
  const files: SelectedFile[] = [];
  for (const [path, conflict] of [...index.resolveUndo].sort(([a], [b]) => compareText(a, b))) {
    if (!pathspec.matches(path)) continue;
    conflict.forEach((version, at) => {
      if (version === undefined) return;
      files.push({ path, state: 'resolved', entry: indexEntry(path, version, NO_STAMP, (at + 1) as Stage) });
    });
  }
  return files;
}
