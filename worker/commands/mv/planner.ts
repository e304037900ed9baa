import type { Move } from '../../checkout/plan.ts';
import { Cone } from '../../repository/rules/cone.ts';
import { loadSparseRules, type SparseRules } from '../../checkout/sparse-rules.ts';
import type { ErrorCode } from '../../primitives/error-codes.ts';
import { fatal } from '../../primitives/errors.ts';
import { basename, dirname, isWithin, joinPath, leadingDirectories } from '../../primitives/path.ts';
import type { Index } from '../../repository/index/index.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { isSafePath, protectionOf } from '../../repository/work-tree/safe-path.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { lowerAscii } from '../../primitives/patterns/wildmatch.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { checkGitmodulesStaged } from '../../repository/work-tree/gitmodules.ts';
import type { MovedPath, MoveFileOptions } from './options.ts';

/** Why a move cannot be made, in git's words. */
const PROBLEMS = {
  'bad source': 'not-found',
  'can not move directory into itself': 'invalid-argument',
  'cannot move directory over file': 'already-exists',
  'source directory is empty': 'not-found',
  'not under version control': 'not-found',
  conflicted: 'unmerged-paths',
  'destination exists': 'already-exists',
  'destination exists in the index': 'already-exists',
  'Cannot overwrite': 'already-exists',
  'multiple sources for the same target': 'invalid-argument',
  'destination directory does not exist': 'not-found',
} as const satisfies Record<string, ErrorCode>;
type Problem = keyof typeof PROBLEMS;

/** Pairs each source with its destination, and checks all that could go wrong before anything moves. */
export class MovePlanner {
  readonly outsideSparse: string[] = [];
  readonly overwritten: string[] = [];
  private readonly workTree: WorkTree;
  private readonly sparse: SparseRules | undefined;
  private readonly queue: Move[] = [];
  private readonly targets = new Set<string>();

  constructor(
    private readonly repo: Repository,
    private readonly index: Index,
    private readonly options: MoveFileOptions,
    private readonly onCheck?: (move: MovedPath) => void,
  ) {
    this.workTree = new WorkTree(repo, index);
    this.sparse = loadSparseRules(repo);
  }

  plan(): Move[] {
    const moves: Move[] = [];
    this.queue.push(...this.requestedMoves());
    // A directory adds its files to the queue.
    for (const move of this.queue) {
      const { from, to } = move;
      this.onCheck?.(move);
      const isPresent = this.workTree.lstat(from) !== undefined;
      const known = this.outsideSparse.length;
      const problem = isPresent ? this.checkPresent(move) : this.checkAbsent(move);
      if (problem !== undefined && !this.options.skipErrors)
        throw fatal(PROBLEMS[problem], `${problem}, source=${from}, destination=${to}`, { paths: [from] });
      if (problem === undefined && this.outsideSparse.length === known)
        moves.push({ ...move, movesFile: move.movesFile && isPresent });
    }
    if (this.outsideSparse.length > 0 && !this.options.skipErrors) return [];
    const sources = new Set(moves.filter((move) => move.movesFile).map(({ from }) => from));
    const blocked = moves.filter((move) => !this.checkWay(move, sources));
    return moves.filter(({ to }) => !blocked.some((move) => isWithin(move.to, to)));
  }

  private requestedMoves(): Move[] {
    const { repo, options } = this;
    const sources = options.sources.map((source) => resolveUserPath(repo, source));
    const target = resolveUserPath(repo, options.destination);
    const isHidden = this.isHiddenDirectory(target);
    const entersSparseDirectory = isHidden || (this.sparse instanceof Cone && !this.sparse.includes(target));
    const move = (from: string, to: string): Move => ({
      from,
      to,
      movesFile: true,
      entersSparseDirectory,
    });
    if (target === '' || this.isDirectory(target) || isHidden)
      return sources.map((from) => move(from, joinPath(target, basename(from))));

    const [source, ...others] = sources;
    if (source === undefined) return [];
    const keepsSlash = options.destination.endsWith('/') && (others.length > 0 || !this.isDirectory(source));
    const to = keepsSlash ? `${target}/` : target;
    if (others.length > 0) throw fatal('not-found', `destination '${to}' is not a directory`);
    return [move(source, to)];
  }

  private checkAbsent(move: Move): Problem | undefined {
    const { from, to } = move;
    if (this.isHiddenDirectory(from)) return this.checkDirectory(move);
    if (!this.index.get(from)?.skipWorktree) return 'bad source';
    if (!this.options.sparse) {
      this.outsideSparse.push(from);
      return undefined;
    }
    const isTaken = this.index.has(to) || this.workTree.lstat(to) !== undefined;
    return isTaken && !this.options.force ? 'destination exists' : undefined;
  }

  private checkPresent(move: Move): Problem | undefined {
    const { index, options } = this;
    const { from, to } = move;
    if (from === '') return 'bad source';
    if (isWithin(from, to)) return 'can not move directory into itself';
    const occupant = this.workTree.lstat(to);
    if (this.isDirectory(from))
      return occupant ? 'cannot move directory over file' : this.checkDirectory(move);
    if (!index.has(from)) return 'not under version control';
    if (index.get(from) === undefined) return 'conflicted';
    const onlyCaseDiffers =
      this.repo.config.bool('core.ignoreCase') &&
      lowerAscii(from) === lowerAscii(to) &&
      this.workTree.isSameFile(from, to);
    if (occupant !== undefined && !onlyCaseDiffers) {
      if (!options.force) return 'destination exists';
      if (occupant.type !== 'file' && occupant.type !== 'symlink') return 'Cannot overwrite';
      this.overwritten.push(to);
    }
    if (this.targets.has(to)) return 'multiple sources for the same target';
    if (to.endsWith('/')) return 'destination directory does not exist';
    if (options.sparse && occupant === undefined && index.get(to)?.skipWorktree) {
      if (!options.force) return 'destination exists in the index';
      this.overwritten.push(to);
    }
    if (!options.sparse)
      this.outsideSparse.push(...[from, to].filter((path) => this.sparse?.includes(path) === false));
    this.targets.add(to);
    return undefined;
  }

  private checkDirectory({ from, to, entersSparseDirectory }: Move): Problem | undefined {
    const { repo, index } = this;
    const own = index.get(from);
    if (own !== undefined) {
      if (own.mode !== Mode.gitlink)
        throw fatal('invalid-argument', `Directory ${from} is in index and no submodule?`);
      checkGitmodulesStaged(repo, index, 'Please');
      return undefined;
    }
    const entries = index.under(from);
    for (const { path } of entries)
      this.queue.push({
        from: path,
        to: to + path.slice(from.length),
        movesFile: false,
        entersSparseDirectory,
      });
    return entries.length === 0 ? 'source directory is empty' : undefined;
  }

  /**
   * Checks that the destination can be reached. Git learns that only by trying, with some files moved already.
   * False for a move that is to be passed over.
   */
  private checkWay(
    { from, to, movesFile, entersSparseDirectory }: Move,
    sources: ReadonlySet<string>,
  ): boolean {
    const mode = this.index.get(from)?.mode ?? Mode.file;
    if (!isSafePath(to, mode, protectionOf(this.repo.config)))
      throw fatal('unsafe-path', `invalid path '${to}'`, { paths: [to] });
    if (!movesFile || this.options.dryRun) return true;
    const types = leadingDirectories(to).map((path) => this.workTree.lstat(path)?.type ?? 'directory');
    if (types.includes('symlink'))
      throw fatal('unsafe-path', `'${to}' is beyond a symbolic link`, { paths: [to] });
    const goesWithOther = leadingDirectories(from).some((above) => sources.has(above));
    const hasPlace = entersSparseDirectory || this.isDirectory(dirname(to));
    const isBlocked = types.some((type) => type !== 'directory');
    if (!isBlocked && hasPlace && !goesWithOther) return true;
    if (this.options.skipErrors) return false;
    const reason = isBlocked ? 'Not a directory' : 'No such file or directory';
    throw fatal('not-found', `renaming '${from}' failed: ${reason}`, { paths: [from] });
  }

  private isDirectory(path: string): boolean {
    return this.workTree.list(path) !== undefined;
  }

  private isHiddenDirectory(path: string): boolean {
    const entries = path === '' || this.workTree.lstat(path) !== undefined ? [] : this.index.under(path);
    return entries.length > 0 && entries.every((entry) => entry.skipWorktree);
  }
}
