import { fatal } from '../../primitives/errors.ts';
import { dirname, isWithin, joinPath, relativePath, resolvePath } from '../../primitives/path.ts';
import { findRepository, isInsideGitDir } from '../../repository/discovery.ts';
import { gitfileTarget, isGitDir, movedTo } from '../../repository/location.ts';
import type { Invocation } from '../../repository/invocation.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';

export type PathFormat = 'absolute' | 'relative' | undefined;

/** Gives the answer as git words it, or none. */
type Query = (repo: Repository, format: PathFormat, value: string) => string | undefined;

/** The files of a git directory that all worktrees share, with their lock files. */
const SHARED_FILES = /^(config|gc\.pid|packed-refs|shallow)(\.lock)?$/;
/** The folders that they share, with all that is in them. */
const SHARED_FOLDERS =
  /^(branches|common|hooks|info|logs|lost-found|objects|refs|remotes|rr-cache|svn|worktrees)(\/|$)/;
/** What each worktree has for itself, although it lies in one of those folders. */
const OWN_PATHS =
  /^(info\/sparse-checkout$|logs\/HEAD(\.lock)?$|(logs\/)?refs\/(bisect|worktree|rewritten)(\/|$))/;

/** The questions that `rev-parse` answers about where things are, by name. */
export const PLACE_QUERIES: Readonly<Record<string, Query>> = {
  gitDir: (repo, format) =>
    inFormat(repo, format, repo.gitDir) ?? (repo.prefix === '' ? writtenGitDir(repo) : repo.gitDir),
  absoluteGitDir: (repo) => repo.gitDir,
  gitCommonDir: (repo, format) =>
    inFormat(repo, format, repo.commonDir) ?? pathInGitDir(repo, repo.commonDir, ''),
  gitPath: (repo, format, path) => {
    const [directory, rest] = relocated(repo, path);
    return inFormat(repo, format, resolvePath(directory, rest)) ?? pathInGitDir(repo, directory, rest);
  },
  showToplevel: (repo, format) => inFormat(repo, format, repo.requireWorkTree()) ?? repo.workTree,
  showSuperprojectWorkingTree: (repo, format) => {
    const top = superprojectOf(repo);
    return top && (inFormat(repo, format, top) ?? top);
  },
  showPrefix: ({ prefix }) => prefix && `${prefix}/`,
  showCdup: (repo) => (isInsideWorkTree(repo) ? repo.prefix.replace(/[^/]+\/?/g, '../') : repo.workTree),
  isInsideGitDir: (repo) => String(isInsideGitDir(repo)),
  isInsideWorkTree: (repo) => String(isInsideWorkTree(repo)),
  isBareRepository: (repo) => String(repo.isBare),
  isShallowRepository: (repo) => String(repo.volume.stat(`${repo.commonDir}/shallow`) !== undefined),
  showObjectFormat: () => 'sha1',
};

/** The git directory that a path is, or that a gitfile there names. */
export function resolveGitDir({ volume, cwd }: Invocation, word: string): string {
  const path = resolvePath(cwd, word);
  if (isGitDir(volume, path)) return word;
  const target = volume.stat(path)?.type === 'file' ? gitfileTarget(volume, path) : undefined;
  if (target !== undefined && isGitDir(volume, target)) return volume.realpath(target) ?? target;
  throw fatal('not-a-repository', `not a gitdir '${word}'`);
}

function currentDirectory({ volume, invocation: { cwd } }: Repository): string {
  return volume.realpath(cwd) ?? cwd;
}

function isInsideWorkTree(repo: Repository): boolean {
  return repo.workTree !== undefined && isWithin(repo.workTree, currentDirectory(repo));
}

function inFormat(repo: Repository, format: PathFormat, path: string): string | undefined {
  if (format !== 'relative') return format && path;
  return (relativePath(currentDirectory(repo), path) || '.').replace(/(^|\/)\.\.?$/, '$&/');
}

/** The git directory as git spells it from where it works: the top of the work tree, or the current directory. */
function writtenGitDir(repo: Repository): string {
  const { gitDir, workTree, invocation } = repo;
  const named = invocation.env.GIT_DIR;
  if (named !== undefined)
    return repo.prefix === '' && resolvePath(invocation.cwd, named) === gitDir ? named : gitDir;
  if (gitDir === currentDirectory(repo)) return '.';
  return workTree !== undefined && gitDir === joinPath(workTree, '.git') ? '.git' : gitDir;
}

function pathInGitDir(repo: Repository, directory: string, rest: string): string {
  const written = directory === repo.gitDir ? writtenGitDir(repo) : directory;
  const path = written === '.' && rest !== '' ? rest : joinPath(written, rest);
  return path.startsWith('/') ? path : repo.prefix.replace(/[^/]+\/?/g, '../') + path;
}

/** Where a path of the git directory really is, given worktrees and the settings that move parts of it. */
function relocated(repo: Repository, path: string): [directory: string, rest: string] {
  const { GIT_INDEX_FILE: index, GIT_OBJECT_DIRECTORY: objects } = repo.invocation.env;
  const moved = {
    objects,
    hooks: repo.config.get('core.hooksPath'),
    index: path === 'index' ? index : undefined,
  };
  for (const [name, place] of Object.entries(moved)) {
    if (place && isWithin(name, path)) return [place, path.slice(name.length + 1)];
  }
  const isShared = SHARED_FILES.test(path) || (SHARED_FOLDERS.test(path) && !OWN_PATHS.test(path));
  return [isShared ? repo.commonDir : repo.gitDir, path];
}

function superprojectOf(repo: Repository): string | undefined {
  const { workTree } = repo;
  if (workTree === undefined || workTree === '/' || !isInsideWorkTree(repo)) return undefined;
  const outer = findRepository(movedTo(repo.invocation, dirname(workTree)));
  if (outer?.workTree === undefined) return undefined;
  const [entry] = outer.readIndex().stagesOf(relativePath(outer.workTree, workTree));
  return entry?.mode === Mode.gitlink ? outer.workTree : undefined;
}
