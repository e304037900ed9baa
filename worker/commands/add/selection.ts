import { loadSparseRules, type SparseRules } from '../../checkout/sparse-rules.ts';
import { fatal, type GitError } from '../../primitives/errors.ts';
import { leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import { IgnoreRules } from '../../repository/rules/ignore.ts';
import type { Index, IndexEntry } from '../../repository/index/index.ts';
import { Pathspec, type PathspecItem } from '../../repository/pathspec/pathspec.ts';
import { matchingEntries } from '../../repository/pathspec/entries.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { listUntracked } from '../../repository/work-tree/untracked.ts';
import type { WorkTree } from '../../repository/work-tree/work-tree.ts';
import type { AddOptions } from './options.ts';

interface NewPaths {
  readonly paths: string[];
  readonly ignored: string[];
  readonly outsideSparse: string[];
}

/** Works out which paths `add` is about, and refuses pathspecs that lead nowhere. */
export class Selection {
  private readonly sparse: SparseRules | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly index: Index,
    private readonly workTree: WorkTree,
    private readonly pathspec: Pathspec,
    private readonly options: AddOptions,
  ) {
    this.sparse = options.sparse ? undefined : loadSparseRules(repo);
    this.checkReachable();
  }

  /** False for a path outside the sparse checkout. */
  mayChange(path: string): boolean {
    return this.sparse?.includes(path) ?? true;
  }

  /** The index entries that the pathspec matches, less those that a sparse checkout hides. */
  changeableEntries(): IndexEntry[] {
    return matchingEntries(this.index, this.pathspec, (entry) => !this.isHidden(entry));
  }

  /** The untracked paths to add, and those that were asked for but are ignored or outside the sparse checkout. */
  findNewPaths(): NewPaths {
    const { repo, index, workTree, pathspec, options } = this;
    const wantsNew = (options.untracked ?? true) && !options.renormalize;
    const rules = new IgnoreRules(repo, { index, standard: wantsNew && !options.force });
    const found = wantsNew ? listUntracked(repo, index, { filter: pathspec, rules, workTree }).untracked : [];
    const paths = found.map((path) => path.replace(/\/$/, ''));
    const ignored = pathspec.items
      .flatMap((item) => this.ignoredOnTheWay(item, rules) ?? [])
      .sort(compareText);

    const outsideSparse: string[] = [];
    for (const item of this.unmatchedItems()) {
      const isPattern = item.magic.has('glob') || item.magic.has('icase');
      const path = item.pattern.replace(/\/$/, '');
      if (this.matchesHidden(item)) outsideSparse.push(item.original);
      else if (path === '' || (!isPattern && this.exists(item.pattern))) continue;
      else if (!options.ignoreMissing) throw noMatch(item);
      else if (rules.isIgnored(path, item.pattern.endsWith('/'))) ignored.push(item.pattern);
    }
    return {
      paths: paths.filter((path) => this.mayChange(path)),
      ignored: [...new Set(ignored)],
      outsideSparse: [...outsideSparse, ...paths.filter((path) => !this.mayChange(path))],
    };
  }

  /** Fails unless each pathspec matches a tracked path. Gives those that lie outside the sparse checkout. */
  checkAllTracked(): string[] {
    return this.unmatchedItems().map((item) => {
      if (this.matchesHidden(item) || !this.mayChange(item.pattern)) return item.original;
      throw noMatch(item);
    });
  }

  private unmatchedItems(): PathspecItem[] {
    const { index, pathspec } = this;
    const open = pathspec.unmatchedItems();
    // `add .` need not go through the index to learn that the top of the work tree is no mistake.
    if (open.every((item) => item.pattern === '') && !index.entries[0]?.skipWorktree) return [];
    // The result is not needed: the pathspec remembers which of its items have matched.
    matchingEntries(index, pathspec, (entry) => !entry.skipWorktree && this.mayChange(entry.path));
    return pathspec.unmatchedItems();
  }

  private isHidden(entry: IndexEntry): boolean {
    return !this.options.sparse && (entry.skipWorktree || !this.mayChange(entry.path));
  }

  private matchesHidden(item: PathspecItem): boolean {
    return matchingEntries(this.index, new Pathspec(this.repo, [item]), (it) => this.isHidden(it)).length > 0;
  }

  private exists(pattern: string): boolean {
    const stat = this.workTree.lstat(pattern.replace(/\/$/, ''));
    return pattern.endsWith('/') ? stat?.type === 'directory' : stat !== undefined;
  }

  /** The outermost ignored thing that a pathspec spells out. A directory counts even if it holds tracked files. */
  private ignoredOnTheWay(item: PathspecItem, rules: IgnoreRules): string | undefined {
    const literal = item.pattern.slice(0, item.literalLength);
    const isWhole = literal === item.pattern && literal !== '' && !literal.endsWith('/');
    return [...leadingDirectories(literal), ...(isWhole ? [literal] : [])].find((path) => {
      const stat = this.workTree.lstat(path);
      const isDirectory = stat?.type === 'directory';
      return stat && (isDirectory || !this.index.has(path)) && rules.isIgnored(path, isDirectory);
    });
  }

  /** Refuses pathspecs that lead through a symbolic link or into a submodule. */
  private checkReachable(): void {
    const isSubmodule = (path: string): boolean => this.index.stagesOf(path)[0]?.mode === Mode.gitlink;
    const enclosing = leadingDirectories(`${this.repo.prefix}/`).find(isSubmodule);
    for (const { original, pattern } of this.pathspec.items) {
      if (leadingDirectories(pattern).some((path) => this.workTree.lstat(path)?.type === 'symlink'))
        throw fatal('invalid-pathspec', `pathspec '${original}' is beyond a symbolic link`);
    }
    if (enclosing !== undefined) throw fatal('invalid-pathspec', `in unpopulated submodule '${enclosing}'`);
    for (const { original, pattern } of this.pathspec.items) {
      const submodule = leadingDirectories(pattern.replace(/\/$/, '')).find(isSubmodule);
      if (submodule !== undefined)
        throw fatal('invalid-pathspec', `Pathspec '${original}' is in submodule '${submodule}'`);
    }
  }
}

function noMatch({ original, pattern }: PathspecItem): GitError {
  return fatal('pathspec-no-match', `pathspec '${original}' did not match any files`, { paths: [pattern] });
}
