import { refusal, type GitError } from '../primitives/errors.ts';
import type { ErrorCode } from '../primitives/error-codes.ts';
import { leadingDirectories } from '../primitives/path.ts';
import { joinLines } from '../primitives/text.ts';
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
  // A copy, as a leaf that a sparse checkout hides must not count as a match.
  const filter = new Pathspec(repo, request.pathspec.items);
  const leaves = request.tree === undefined ? [] : listLeaves(repo.objects, request.tree, filter);
  for (const leaf of leaves) planner.fromTree(leaf.path, leaf);
  const inTree = new Set(leaves.map(({ path }) => path));
  const treeDirectories = new Set(leaves.flatMap(({ path }) => leadingDirectories(path)));
  // What has to make way for the tree's files is gone before anything is matched.
  const isDisplaced = ({ path, stage }: IndexEntry): boolean =>
    (stage === 0 && treeDirectories.has(path)) || leadingDirectories(path).some((above) => inTree.has(above));
  let previous: string | undefined;
  for (const entry of request.tree !== undefined && request.overlay ? [] : index.entries) {
    if (entry.path === previous || inTree.has(entry.path) || (leaves.length > 0 && isDisplaced(entry)))
      continue;
    previous = entry.path;
    if (entry.skipWorktree && !request.ignoreSkipWorktree) continue;
    if (planner.matches(entry.path, entry.mode)) planner.fromIndex(entry.path);
  }
  return planner.finish();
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

  /** A path that the index has, and the tree, if there is one, lacks. */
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

  /** A file that is already right is not touched. */
  private fromIndexEntry(path: string): void {
    const entry = this.index.get(path);
    if (entry === undefined || !this.request.worktree) return;
    if (!this.workTree.isUntouched(entry)) this.changes.push({ path, file: entry });
    else if (entry.mode === Mode.gitlink) this.submodules.push(entry);
  }

  private fromConflict(path: string, conflict: Conflict): void {
    const { unmerged, ignoreUnmerged, overlay, worktree, tree, staged } = this.request;
    const [, ours, theirs] = conflict;
    const problem = (text: string): void =>
      void this.problems.push({ path, message: `path '${path}' ${text}` });
    if (ignoreUnmerged) this.ignored.push(path);
    if (unmerged === 'ours' || unmerged === 'theirs') {
      const side = unmerged === 'ours' ? ours : theirs;
      if (side === undefined && overlay)
        return problem(`does not have ${unmerged === 'ours' ? 'our' : 'their'} version`);
      if (worktree) this.changes.push({ path, file: tree === undefined ? (side ?? 'remove') : 'remove' });
    } else if (unmerged === 'merge') {
      if (ours === undefined || theirs === undefined) return problem('does not have all necessary versions');
      return void this.remerge.set(path, conflict);
    } else if (!ignoreUnmerged) {
      return problem('is unmerged');
    }
    if (tree !== undefined && staged) this.changes.push({ path, index: 'remove' });
  }
}

/** An exclusion need not match, unless there was nothing at all to exclude from. */
function unmatchedWords(pathspec: Pathspec, matchedAny: boolean): string[] {
  if (matchedAny || pathspec.items.some((item) => pathspec.matchOf(item))) return pathspec.unmatched();
  const implied = pathspec.items.every((item) => item.magic.has('exclude')) ? ['.'] : [];
  return [...pathspec.items.map((item) => item.original), ...implied];
}

function listing(code: ErrorCode, problems: readonly Problem[]): GitError {
  return refusal(code, problems.map(({ message }) => message).join('\n'), {
    paths: problems.map(({ path }) => path),
    stderr: joinLines(problems.map(({ message }) => `error: ${message}`)),
  });
}
