import { joinPath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { holdsRepository } from '../repository/location.ts';
import { IgnoreRules } from '../repository/rules/ignore.ts';
import { parsePathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { listUntracked } from '../repository/work-tree/untracked.ts';
import { VolumeError } from '../storage/volume.ts';

export interface CleanOptions {
  /** Pathspecs to clean. By default the current directory. An empty list removes nothing. */
  readonly paths?: readonly string[];
  /** Whether untracked directories go too. They always do where `paths` match them. */
  readonly directories?: boolean;
  /** What becomes of ignored files: they are kept, as by default, or removed too, or the only ones removed. */
  readonly ignored?: 'keep' | 'remove' | 'only';
  /** More patterns of files to ignore. They count even where ignored files are removed too. */
  readonly exclude?: readonly string[];
  /** Whether untracked repositories go too. */
  readonly repositories?: boolean;
  /** Reports what would be removed, and changes nothing. */
  readonly dryRun?: boolean;
}

export interface CleanedPath {
  /** A directory that was to go as a whole ends in a slash. */
  readonly path: string;
  /** Repositories and the current directory are spared, and so are the directories around them. */
  readonly result: 'removed' | 'repository' | 'current-directory' | 'failed';
  /** For `failed`, what the system said. */
  readonly reason?: string;
}

export interface CleanOutcome {
  /** What was removed, and what could not be. */
  readonly paths: readonly CleanedPath[];
}

/** Removes untracked files from the work tree. */
export function clean(repo: Repository, options: CleanOptions = {}): CleanOutcome {
  return { paths: removeUntracked(repo, findCleanable(repo, options), options) };
}

/** The files and whole directories that `clean` is about, in order. */
export function findCleanable(repo: Repository, options: CleanOptions): string[] {
  const { paths = [], ignored = 'keep' } = options;
  const root = repo.requireWorkTree();
  const index = repo.readIndex();
  const filter = parsePathspec(repo, paths.length > 0 || repo.prefix === '' ? paths : ['.']);
  const rules = new IgnoreRules(repo, { index, standard: ignored !== 'remove', patterns: options.exclude });
  const entersDirectories = options.directories === true || paths.length > 0;
  const found = listUntracked(repo, index, {
    filter,
    rules,
    wholeDirectories: true,
    emptyDirectories: true,
    ignored: ignored === 'only' ? 'traditional' : 'no',
  });

  const isRepository = (path: string): boolean => holdsRepository(repo.volume, joinPath(root, path));
  /** What can go of a directory that holds something ignored. Undefined if it holds nothing of the kind. */
  const unignoredParts = (directory: string): string[] | undefined => {
    if (isRepository(directory)) return undefined;
    let isWhole = true;
    const parts = [...(repo.volume.list(joinPath(root, directory)) ?? [])].flatMap(([name, { type }]) => {
      const path = `${directory}/${name}`;
      const isDirectory = type === 'directory';
      const isSpared = rules.isIgnored(path, isDirectory) || !filter.matches(path, isDirectory);
      let inner: string[] | undefined;
      if (isSpared) inner = [];
      else if (isDirectory) inner = unignoredParts(path);
      if (inner !== undefined) isWhole = false;
      return inner ?? (isDirectory ? `${path}/` : path);
    });
    return isWhole ? undefined : parts;
  };

  const candidates = (ignored === 'only' ? found.ignored : found.untracked).flatMap((path) => {
    if (!path.endsWith('/')) return path;
    if (!entersDirectories || index.has(path.slice(0, -1))) return [];
    return ignored === 'only' ? path : (unignoredParts(path.slice(0, -1)) ?? path);
  });
  return candidates
    .filter((path) => options.repositories || !path.endsWith('/') || !isRepository(path.slice(0, -1)))
    .sort(compareText);
}

/** Removes what `findCleanable` gave, or some of it. */
export function removeUntracked(
  repo: Repository,
  paths: readonly string[],
  options: CleanOptions,
): CleanedPath[] {
  const { volume } = repo;
  const root = repo.requireWorkTree();
  const report: CleanedPath[] = [];

  const attempt = (path: string, act: () => void): boolean => {
    try {
      if (!options.dryRun) act();
      return true;
    } catch (error) {
      if (!(error instanceof VolumeError)) throw error;
      return spare({ path, result: 'failed', reason: error.reason });
    }
  };
  const spare = (outcome: CleanedPath): false => {
    report.push(outcome);
    return false;
  };
  /** Removes a file or directory, and gives true if all of it is gone. If not, it reports the parts that are. */
  const remove = (shown: string): boolean => {
    const path = shown.replace(/\/$/, '');
    const absolute = joinPath(root, path);
    if (volume.lstat(absolute)?.type !== 'directory') return attempt(shown, () => volume.unlink(absolute));
    if (absolute === repo.gitDir || (!options.repositories && holdsRepository(volume, absolute)))
      return spare({ path: shown, result: 'repository' });
    const children = [...(volume.list(absolute)?.keys() ?? [])]
      .sort(compareText)
      .map((name) => `${path}/${name}`);
    const gone = children.filter(remove);
    if (gone.length === children.length) {
      if (path === repo.prefix) spare({ path: shown, result: 'current-directory' });
      else if (attempt(shown, () => volume.rmdir(absolute))) return true;
    }
    for (const child of gone) report.push({ path: child, result: 'removed' });
    return false;
  };

  for (const path of paths) if (remove(path)) report.push({ path, result: 'removed' });
  return report;
}
