import { joinPath, leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import type { Stat } from '../../storage/volume.ts';
import { holdsRepository } from '../location.ts';
import { IgnoreRules } from '../rules/ignore.ts';
import type { Index } from '../index/index.ts';
import type { Repository } from '../repository.ts';
import { Mode } from '../objects/tree.ts';
import type { PathFilter } from '../objects/tree-walk.ts';
import { lowerAscii } from '../../primitives/patterns/wildmatch.ts';
import { WorkTree } from './work-tree.ts';

export interface UntrackedOptions {
  readonly filter?: PathFilter | undefined;
  /** By default git's standard rules. With `standard: false` in them, nothing is ignored. */
  readonly rules?: IgnoreRules;
  /** Whether a directory that holds nothing tracked is named once, and not file by file. */
  readonly wholeDirectories?: boolean;
  /** With `wholeDirectories`, whether one is named although it holds no file that is not ignored. */
  readonly emptyDirectories?: boolean;
  /**
   * Whether ignored paths are listed: `traditional` as untracked ones are, and `matching` just those that a
   * pattern names. By default ignored directories are not even entered.
   */
  readonly ignored?: 'no' | 'traditional' | 'matching';
  /** Saves listing directories again that the caller has listed. */
  readonly workTree?: WorkTree;
}

/** Paths in order. A directory ends in a slash, and a nested repository is always named as one. */
export interface Untracked {
  readonly untracked: string[];
  readonly ignored: string[];
}

/** Finds what the work tree has and the index has not. */
export function listUntracked(repo: Repository, index: Index, options: UntrackedOptions = {}): Untracked {
  const found: Untracked = { untracked: [], ignored: [] };
  new UntrackedWalk(repo, index, options).visitAll(found);
  return { untracked: found.untracked.sort(compareText), ignored: found.ignored.sort(compareText) };
}

class UntrackedWalk {
  private readonly workTree: WorkTree;
  private readonly rules: IgnoreRules;
  private readonly listsIgnored: boolean;
  private readonly ignoresCase: boolean;
  /** With `core.ignoreCase` on a disk, each tracked path and directory by its lower case. */
  private readonly folded: ReadonlyMap<string, string> | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly index: Index,
    private readonly options: UntrackedOptions,
  ) {
    this.workTree = options.workTree ?? new WorkTree(repo, index);
    this.rules = options.rules ?? new IgnoreRules(repo, { index });
    this.listsIgnored = (options.ignored ?? 'no') !== 'no';
    this.ignoresCase = repo.config.bool('core.ignoreCase') ?? false;
    if (this.ignoresCase && !repo.volume.exactStamps) {
      const paths = index.entries.flatMap(({ path }) => [...leadingDirectories(path), path]);
      this.folded = new Map(paths.map((path) => [lowerAscii(path), path]));
    }
  }

  visitAll(found: Untracked): void {
    for (const [path, stat] of this.workTree.survey(this.options.filter).unindexed)
      this.visit(path, stat, found);
  }

  private mayHoldFinds(directory: string): boolean {
    if (this.options.filter?.mayMatchUnder(directory) === false) return false;
    return this.listsIgnored || !this.rules.isIgnored(directory, true);
  }

  private visit(path: string, { type }: Stat, found: Untracked): void {
    if (type === 'other' || this.isDotGit(path)) return;
    const known = this.trackedSpelling(path);
    if (type !== 'directory') {
      if (!this.index.has(known)) this.visitFile(path, found);
      return;
    }
    if (this.index.stagesOf(known)[0]?.mode === Mode.gitlink || !this.mayHoldFinds(path)) return;
    if (this.index.hasUnder(known)) this.visitChildren(path, found);
    else this.visitDirectory(path, found);
  }

  /**
   * How the index spells a path under `core.ignoreCase`. That setting may come from another machine, so another
   * case counts only if it names the very same file.
   */
  private trackedSpelling(path: string): string {
    const other = this.folded?.get(lowerAscii(path));
    return other !== undefined && this.workTree.isSameFile(path, other) ? other : path;
  }

  private visitFile(path: string, found: Untracked): void {
    const ignored = this.rules.isIgnored(path, false);
    if ((this.listsIgnored || !ignored) && this.matches(path))
      found[ignored ? 'ignored' : 'untracked'].push(path);
  }

  /** Visits a directory that holds nothing tracked. */
  private visitDirectory(path: string, found: Untracked): void {
    const { wholeDirectories, emptyDirectories, ignored: mode } = this.options;
    const name = `${path}/`;
    const ignored = this.rules.isIgnored(path, true);
    const list = ignored ? found.ignored : found.untracked;
    if (ignored && mode === 'matching') {
      list.push(name);
    } else if (this.isNestedRepository(path)) {
      if (this.matches(name)) list.push(name);
    } else if (!wholeDirectories || !this.matches(name)) {
      this.visitChildren(path, found);
    } else if (emptyDirectories && (ignored || !this.listsIgnored)) {
      list.push(name);
    } else {
      this.summarize(path, found);
    }
  }

  /** Names a directory once, as untracked or ignored according to what it holds. */
  private summarize(path: string, found: Untracked): void {
    const { emptyDirectories, ignored: mode } = this.options;
    const name = `${path}/`;
    const inside: Untracked = { untracked: [], ignored: [] };
    this.visitChildren(path, inside, !this.listsIgnored);
    const isAllIgnored = inside.untracked.length === 0 && inside.ignored.length > 0;
    if (isAllIgnored && mode === 'traditional') {
      found.ignored.push(name);
      return;
    }
    if (inside.untracked.length > 0 || (emptyDirectories && !isAllIgnored)) found.untracked.push(name);
    for (const inner of inside.ignored) found.ignored.push(inner);
  }

  private visitChildren(directory: string, found: Untracked, stopAtFirst = false): void {
    for (const [name, stat] of this.workTree.list(directory) ?? []) {
      this.visit(joinPath(directory, name), stat, found);
      if (stopAtFirst && found.untracked.length > 0) return;
    }
  }

  private matches(path: string): boolean {
    return this.options.filter?.matches(path) ?? true;
  }

  private isDotGit(path: string): boolean {
    return (this.ignoresCase ? /(^|\/)\.git$/i : /(^|\/)\.git$/).test(path);
  }

  private isNestedRepository(path: string): boolean {
    const absolute = this.workTree.absolute(path);
    return (
      this.workTree.list(path)?.has('.git') === true &&
      `${absolute}/.git` !== this.repo.gitDir &&
      holdsRepository(this.repo.volume, absolute)
    );
  }
}
