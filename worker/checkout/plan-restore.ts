import { refusalFor, type GitError } from '../primitives/errors.ts';
import type { ErrorCode } from '../primitives/error-codes.ts';
import { leadingDirectories } from '../primitives/path.ts';
import type { Conflict, Index, IndexEntry } from '../repository/index/index.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { Pathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { Mode, sameVersion, type Version } from '../repository/objects/tree.ts';
import { byPath, listLeaves, type Leaf } from '../repository/objects/tree-walk.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import type { Change } from './plan.ts';

export interface RestoreRequest {
  readonly pathspec: Pathspec;
  /** Undefined to restore from the index. */
  readonly tree: Oid | undefined;
  readonly staged: boolean;
  readonly worktree: boolean;
  /** Whether paths that the source lacks are left alone, rather than removed. */
  readonly overlay: boolean;
  readonly unmerged: 'refuse' | 'ours' | 'theirs' | 'merge';
  readonly ignoreUnmerged: boolean;
  readonly ignoreSkipWorktree: boolean;
}

export interface RestorePlan {
  readonly changes: readonly Change[];
  /** The conflicts whose files are to be merged afresh. */
  readonly remerge: ReadonlyMap<string, Conflict>;
  /** The unmerged paths that `ignoreUnmerged` passed over. */
  readonly ignored: readonly string[];
  /** The submodules that are named, and whose directories are there already. */
  readonly submodules: readonly Leaf[];
}

interface Problem {
  readonly path: string;
  readonly message: string;
}

/** Plans to overwrite some paths. If one of them matches nothing or cannot be restored, none is. */
export function planRestore(repo: Repository, index: Index, request: RestoreRequest): RestorePlan {
  const planner = new RestorePlanner(repo, index, request);
  // The tree is filtered with a copy of the pathspec, so that a path hidden by a sparse checkout is no match.
  const filter = new Pathspec(repo, request.pathspec.items);
  const leaves = request.tree === undefined ? [] : listLeaves(repo.objects, request.tree, filter);
  for (const leaf of leaves) planner.fromTree(leaf.path, leaf);

  // In overlay mode, a path that the tree lacks is left alone.
  const onlyFromTree = request.tree !== undefined && request.overlay;
  if (onlyFromTree) return planner.finish();
  for (const entry of entriesBeside(index, leaves)) {
    if (entry.skipWorktree && !request.ignoreSkipWorktree) continue;
    if (planner.matches(entry.path, entry.mode)) planner.fromIndex(entry.path);
  }
  return planner.finish();
}

/** The index entries that the tree's files neither replace nor push out, one for each path. */
function entriesBeside(index: Index, leaves: readonly Leaf[]): IndexEntry[] {
  const treeFiles = new Set(leaves.map(({ path }) => path));
  const treeDirectories = new Set(leaves.flatMap(({ path }) => leadingDirectories(path)));
  const isReplaced = ({ path, stage }: IndexEntry): boolean => {
    if (treeFiles.has(path)) return true;
    if (stage === 0 && treeDirectories.has(path)) return true;
    return leadingDirectories(path).some((parent) => treeFiles.has(parent));
  };
  const entries: IndexEntry[] = [];
  for (const entry of index.entries) {
    if (entry.path === entries.at(-1)?.path) continue;
    if (leaves.length === 0 || !isReplaced(entry)) entries.push(entry);
  }
  return entries;
}

class RestorePlanner {
  private readonly workTree: WorkTree;
  private readonly changes: Change[] = [];
  private readonly remerge = new Map<string, Conflict>();
  private readonly ignored: string[] = [];
  private readonly submodules: Leaf[] = [];
  private readonly problems: Problem[] = [];
  private matchedAny = false;

  constructor(
    repo: Repository,
    private readonly index: Index,
    private readonly request: RestoreRequest,
  ) {
    this.workTree = new WorkTree(repo, index);
  }

  matches(path: string, mode: Mode): boolean {
    const matches = this.request.pathspec.matchesUnlessSpent(path, mode === Mode.gitlink);
    this.matchedAny ||= matches;
    return matches;
  }

  /** Decides on a path that the source tree has. */
  fromTree(path: string, version: Version): void {
    const entry = this.index.get(path);
    const isStaged = entry !== undefined && !entry.intentToAdd && sameVersion(entry, version);
    if (isStaged && entry.skipWorktree && !this.request.ignoreSkipWorktree) return;
    if (!this.matches(path, version.mode)) return;
    const conflict = this.request.unmerged === 'merge' ? this.conflictEver(path) : undefined;
    if (conflict !== undefined) this.fromConflict(path, conflict);
    else if (isStaged) this.fromIndexEntry(path);
    else this.change(path, version);
  }

  /** Decides on a path that the index has, and that the source tree, if there is one, lacks. */
  fromIndex(path: string): void {
    const conflict =
      this.request.unmerged === 'merge' ? this.conflictEver(path) : this.index.conflictAt(path);
    if (conflict !== undefined) this.fromConflict(path, conflict);
    else if (this.request.tree !== undefined) this.change(path, 'remove');
    else this.fromIndexEntry(path);
  }

  finish(): RestorePlan {
    const unmatched = unmatchedWords(this.request.pathspec, this.matchedAny);
    if (unmatched.length > 0) {
      const describe = (path: string): Problem => ({
        path,
        message: `pathspec '${path}' did not match any file(s) known to git`,
      });
      throw listing('pathspec-no-match', unmatched.map(describe));
    }
    if (this.problems.length > 0) throw listing('unmerged-paths', this.problems);
    return {
      changes: this.changes.sort(byPath),
      remerge: this.remerge,
      ignored: this.ignored,
      submodules: this.submodules,
    };
  }

  /** The conflict at a path, even if it has since been resolved. */
  private conflictEver(path: string): Conflict | undefined {
    return this.index.conflictAt(path) ?? this.index.resolveUndo.get(path);
  }

  private change(path: string, content: Version | 'remove'): void {
    const { staged, worktree } = this.request;
    const isInPlace =
      content !== 'remove' &&
      content.mode === Mode.gitlink &&
      this.workTree.lstat(path)?.type === 'directory';
    if (isInPlace) this.submodules.push({ ...content, path });
    this.changes.push({
      path,
      index: staged ? content : undefined,
      file: worktree && !isInPlace ? content : undefined,
    });
  }

  /** Restores a file from its index entry. A file that is already right is not touched. */
  private fromIndexEntry(path: string): void {
    const entry = this.index.get(path);
    if (entry === undefined || !this.request.worktree) return;
    if (!this.workTree.isUntouched(entry)) this.changes.push({ path, file: entry });
    else if (entry.mode === Mode.gitlink) this.submodules.push(entry);
  }

  private fromConflict(path: string, conflict: Conflict): void {
    const { unmerged, ignoreUnmerged, worktree, tree, staged } = this.request;
    if (ignoreUnmerged) this.ignored.push(path);
    const problem = this.problemWith(conflict);
    if (problem !== undefined) {
      this.problems.push({ path, message: `path '${path}' ${problem}` });
      return;
    }
    if (unmerged === 'merge') {
      this.remerge.set(path, conflict);
      return;
    }
    if (unmerged !== 'refuse' && worktree) {
      // With a source tree, this path is one that the tree lacks, so neither side is wanted.
      const side = tree === undefined ? sideOf(conflict, unmerged) : undefined;
      this.changes.push({ path, file: side ?? 'remove' });
    }
    if (tree !== undefined && staged) this.changes.push({ path, index: 'remove' });
  }

  /** Why an unmerged path cannot be restored as asked, in git's words. Undefined if it can. */
  private problemWith(conflict: Conflict): string | undefined {
    const { unmerged, ignoreUnmerged, overlay } = this.request;
    const hasOurs = sideOf(conflict, 'ours') !== undefined;
    const hasTheirs = sideOf(conflict, 'theirs') !== undefined;
    if (unmerged === 'ours' && overlay && !hasOurs) return 'does not have our version';
    if (unmerged === 'theirs' && overlay && !hasTheirs) return 'does not have their version';
    if (unmerged === 'merge' && !(hasOurs && hasTheirs)) return 'does not have all necessary versions';
    if (unmerged === 'refuse' && !ignoreUnmerged) return 'is unmerged';
    return undefined;
  }
}

function sideOf([, ours, theirs]: Conflict, side: 'ours' | 'theirs'): Version | undefined {
  return side === 'ours' ? ours : theirs;
}

/** The pathspecs that matched nothing. One that excludes need not match, unless nothing at all did. */
function unmatchedWords(pathspec: Pathspec, matchedAny: boolean): string[] {
  if (matchedAny || pathspec.items.some((item) => pathspec.matchOf(item))) return pathspec.unmatched();
  const implied = pathspec.items.every((item) => item.magic.has('exclude')) ? ['.'] : [];
  return [...pathspec.items.map((item) => item.original), ...implied];
}

/** One error for several problems, a line each. */
function listing(code: ErrorCode, problems: readonly Problem[]): GitError {
  const messages = problems.map(({ message }) => message);
  return refusalFor(code, messages, { paths: problems.map(({ path }) => path) });
}
