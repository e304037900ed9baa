import { fatal, type GitError } from '../primitives/errors.ts';
import { checkPathDepth } from '../primitives/limits.ts';
import { leadingDirectories } from '../primitives/path.ts';
import {
  indexEntry,
  type Conflict,
  type Index,
  type IndexEntry,
  type Stage,
} from '../repository/index/index.ts';
import { diffTreeToIndex } from '../repository/index/trees.ts';
import type { Repository } from '../repository/repository.ts';
import { refreshIndex } from '../repository/work-tree/refresh.ts';
import { isSafePath, protectionOf } from '../repository/work-tree/safe-path.ts';
import { isRegular, Mode, type Version } from '../repository/objects/tree.ts';
import { Stager, Unstageable } from '../repository/work-tree/stager.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { listingPathspec } from './ls-files.ts';

/** What an edit of the index is allowed to do. */
export interface Allowances {
  readonly add?: boolean;
  readonly remove?: boolean;
  /** A file may take the place of a directory, and the reverse. */
  readonly replace?: boolean;
  /** No blob is written. */
  readonly infoOnly?: boolean;
  readonly ignoreSkipWorktreeEntries?: boolean;
}

/** What a refresh passes over. */
export interface RefreshOptions {
  /** Whether files that are assumed unchanged are looked at too. */
  readonly really?: boolean;
  readonly ignoreSubmodules?: boolean;
  readonly ignoreUnmerged?: boolean;
  readonly ignoreMissing?: boolean;
  /** Whether all files that differ are passed over. */
  readonly ignoreChanged?: boolean;
}

export interface UnrefreshedPath {
  readonly path: string;
  readonly needs: 'merge' | 'update';
}

/** The edits of git-update-index(1), one path at a time. Nothing is stored before `save`. */
export class IndexEditor {
  private readonly index: Index;
  private readonly stagers = new Map<boolean, Stager>();

  constructor(private readonly repo: Repository) {
    repo.checkIndexUnlocked();
    this.index = repo.readIndex();
  }

  isValidPath(path: string, mode: Mode = Mode.file): boolean {
    return isSafePath(path, mode, protectionOf(this.repo.config));
  }

  /** Makes a path's entry what the work tree has. */
  update(path: string, allowed: Allowances): void {
    const { index } = this;
    const stager = this.stager(allowed.infoOnly ?? false);
    const { workTree } = stager;
    const failure = (...problems: string[]): GitError => failed(problems, `Unable to process path ${path}`);
    if (leadingDirectories(path).some((above) => workTree.lstat(above)?.type === 'symlink'))
      throw failure(`'${path}' is beyond a symbolic link`);
    const entry = index.get(path);
    if (entry?.skipWorktree) {
      if (allowed.remove && !allowed.ignoreSkipWorktreeEntries) index.remove(path);
      return;
    }

    const type = workTree.lstat(path)?.type;
    if (type === undefined || (type === 'directory' && entry !== undefined && entry.mode !== Mode.gitlink)) {
      if (!allowed.remove) throw failure(`${path}: does not exist and --remove not passed`);
      return index.remove(path);
    }
    if (type === 'directory' && entry === undefined && index.hasUnder(path))
      throw failure(`${path}: is a directory - add individual files instead`);
    if (type === 'directory' && workTree.gitlinkHead(path) === undefined) {
      if (entry !== undefined) return;
      throw failure(`${path}: is a directory - add files inside instead`);
    }
    if (entry?.assumeUnchanged) return;
    const problems = this.problemsWithAdding(path, allowed);
    if (problems.length > 0) throw failure(...problems);
    try {
      stager.stage(path);
    } catch (error) {
      throw error instanceof Unstageable ? failure(...error.problems) : error;
    }
  }

  /** Enters a version, whatever the work tree has. `conclusion` is git's last line if that fails. */
  enter(path: string, version: Version, stage: Stage, allowed: Allowances, conclusion: string): void {
    const { index } = this;
    checkPathDepth(path);
    const problems = this.isValidPath(path, version.mode)
      ? this.problemsWithAdding(path, allowed)
      : [`Invalid path '${path}'`];
    if (problems.length > 0) throw failed(problems, conclusion);
    if (stage === 0) return index.set(indexEntry(path, version));
    const [base, ours, theirs] = ([1, 2, 3] as const).map((it) =>
      it === stage ? version : index.get(path, it),
    );
    index.setConflict(path, [base, ours, theirs] satisfies Conflict);
  }

  mark(path: string, bits: Partial<Pick<IndexEntry, 'assumeUnchanged' | 'skipWorktree'>>): void {
    const entry = this.index.get(path);
    if (entry === undefined) throw fatal('not-found', `Unable to mark file ${path}`);
    this.index.set({ ...entry, ...bits });
  }

  setExecutable(path: string, flip: string): void {
    const entry = this.index.get(path);
    if (entry === undefined || !isRegular(entry.mode))
      throw fatal('invalid-argument', `git update-index: cannot chmod ${flip} '${path}'`);
    this.index.set({ ...entry, mode: flip === '+x' ? Mode.executable : Mode.file });
  }

  /** Brings back a conflict that was resolved. */
  unresolve(path: string): void {
    const conflict = this.index.resolveUndo.get(path);
    if (conflict !== undefined && this.index.get(path) !== undefined) this.index.setConflict(path, conflict);
  }

  /** Notes which files are unchanged, and gives the others. */
  refresh(options: RefreshOptions): UnrefreshedPath[] {
    const { repo, index } = this;
    if (options.really) {
      const workTree = new WorkTree(repo, index);
      for (const entry of index.entries.filter((it) => it.assumeUnchanged))
        if (workTree.stateOf(entry) !== 'clean') index.set({ ...entry, assumeUnchanged: false });
    }
    const left: UnrefreshedPath[] = [];
    for (const { path, status } of refreshIndex(repo, index)) {
      if (options.ignoreSubmodules && index.get(path)?.mode === Mode.gitlink) continue;
      if (status === 'deleted' && options.ignoreMissing) continue;
      const isIgnored = status === 'unmerged' ? options.ignoreUnmerged : options.ignoreChanged;
      if (!isIgnored) left.push({ path, needs: status === 'unmerged' ? 'merge' : 'update' });
    }
    return left;
  }

  /** The merged paths whose entries differ from HEAD, among those that match. */
  stagedPaths(pathspecs: readonly string[]): string[] {
    const { repo } = this;
    const head = repo.objects.treeOf(repo.refs.resolve('HEAD'));
    const differences = diffTreeToIndex(repo.objects, head, this.index, listingPathspec(repo, pathspecs));
    return differences.filter(({ after }) => after?.stage === 0).map(({ path }) => path);
  }

  remove(path: string): void {
    this.index.remove(path);
  }

  forgetResolvedConflicts(): void {
    this.index.resolveUndo.clear();
  }

  setFormatVersion(version: number): void {
    if (version !== 2 && version !== 3 && version !== 4)
      throw fatal('invalid-argument', `index-version ${version} not in range: 2..4`);
    this.index.version = version;
  }

  save(): void {
    this.repo.writeIndex(this.index);
  }

  private problemsWithAdding(path: string, { add, replace }: Allowances): string[] {
    const { index } = this;
    if (index.has(path)) return [];
    const refusal = `${path}: cannot add to the index - missing --add option?`;
    const clashes =
      index.under(path).some(({ stage }) => stage === 0) ||
      leadingDirectories(path).some((it) => index.get(it));
    if (!add) return [refusal];
    return clashes && !replace ? [`'${path}' appears as both a file and as a directory`, refusal] : [];
  }

  private stager(dryRun: boolean): Stager {
    const stager = this.stagers.get(dryRun) ?? new Stager(this.repo, this.index, { dryRun });
    this.stagers.set(dryRun, stager);
    return stager;
  }
}

function failed(problems: readonly string[], conclusion: string): GitError {
  return fatal('invalid-argument', problems.join('\n'), { problems, conclusion });
}
