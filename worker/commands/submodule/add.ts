import { fatal, refusal } from '../../primitives/errors.ts';
import { isWithin } from '../../primitives/path.ts';
import { storableUrl } from '../../remote/address.ts';
import { ConfigFile } from '../../repository/config/edit.ts';
import { isGitDir } from '../../repository/location.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { isSafePath, protectionOf } from '../../repository/work-tree/safe-path.ts';
import {
  GITMODULES,
  isActive,
  isSafeSubmoduleName,
  type Submodule,
} from '../../repository/submodules/submodules.ts';
import { submoduleDirectory, submoduleGitDir } from '../../repository/submodules/git-dirs.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { removeRecursively } from '../../storage/files.ts';
import { add } from '../add.ts';
import { checkout } from '../checkout.ts';
import { guessName } from '../clone/destination.ts';
import { concluded, populate } from './populate.ts';
import { Scope, type Observer, type SubmoduleOutcome } from './scope.ts';
import { isRelativeUrl, resolveSubmoduleUrl } from './urls.ts';

export interface AddSubmoduleOptions {
  /** An address or an absolute path, or with `./` or `../`, one that is relative to this repository's remote. */
  readonly url: string;
  /** Where it goes. By default, the last part of the URL. A repository that is there already is taken as it is. */
  readonly path?: string;
  /** What the settings call it. By default, its path. */
  readonly name?: string;
  /** The branch to check out, and for `update` with `remote` to follow. */
  readonly branch?: string;
  /** How many commits of history to get. By default, all. */
  readonly depth?: number;
  /** Whether to add an ignored path, and to use a repository that is still kept under this name. */
  readonly force?: boolean;
}

/** Clones a repository into the work tree, and stages it with its entry in `.gitmodules`. */
export async function addSubmodule(
  repo: Repository,
  options: AddSubmoduleOptions,
  observer?: Observer,
): Promise<SubmoduleOutcome> {
  const scope = new Scope(repo, observer);
  const path = resolveUserPath(repo, options.path ?? guessName(options.url));
  const submodule = { name: options.name ?? path, path };
  const url = sourceUrl(repo, options.url);
  checkPlace(repo, submodule, options.force);

  if (repo.volume.lstat(submoduleDirectory(repo, path)) === undefined) {
    await bringIn(scope, submodule, { ...options, url });
  } else {
    const inner = scope.open(path);
    if (inner === undefined)
      throw fatal('already-exists', `'${path}' already exists and is not a valid git repo`);
    if (inner.refs.head().oid === undefined)
      throw fatal('unborn-branch', `'${path}' does not have a commit checked out`);
    scope.report({ kind: 'adopted', path });
  }

  const key = (variable: string): string => `submodule.${submodule.name}.${variable}`;
  const gitmodules = new ConfigFile(repo.volume, `${repo.workTree}/${GITMODULES}`);
  gitmodules.set(key('path'), path);
  gitmodules.set(key('url'), storableUrl(repo.invocation, options.url));
  if (options.branch !== undefined) gitmodules.set(key('branch'), options.branch);
  const isCovered = repo.config.has('submodule.active') && isActive(repo, submodule);
  repo.editConfig((file) => {
    file.set(key('url'), storableUrl({ warn: () => undefined }, url));
    if (!isCovered) file.set(key('active'), 'true');
  });
  add(repo, { paths: [path, GITMODULES].map((it) => `:(top,literal)${it}`), force: true });
  return { events: scope.events };
}

function sourceUrl(repo: Repository, url: string): string {
  if (!isRelativeUrl(url) && !/^\/|:/.test(url)) {
    throw fatal('invalid-url', `repo URL: '${url}' must be absolute or begin with ./|../`);
  }
  if (isRelativeUrl(url) && repo.prefix !== '') {
    throw fatal('invalid-url', 'Relative path can only be used from the toplevel of the working tree');
  }
  return resolveSubmoduleUrl(repo, url);
}

function checkPlace(repo: Repository, { name, path }: Submodule, force = false): void {
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  if (!isSafePath(path, Mode.gitlink, protectionOf(repo.config)) || path.startsWith('-')) {
    throw fatal('unsafe-path', `invalid path '${path}'`, { paths: [path] });
  }
  if (!isSafeSubmoduleName(name)) throw fatal('unsafe-path', `'${name}' is not a valid submodule name`);
  const type = repo.volume.lstat(`${repo.workTree}/${GITMODULES}`)?.type;
  if (type === undefined ? index.get(GITMODULES) : type !== 'file') {
    throw fatal('not-found', 'please make sure that the .gitmodules file is in the working tree');
  }
  const taken = index.entries.find((entry) => isWithin(path, entry.path) || isWithin(entry.path, path));
  if (taken && !(force && taken.mode === Mode.gitlink && taken.path === path)) {
    throw fatal(
      'already-exists',
      `'${path}' already exists in the index${force ? ' and is not a submodule' : ''}`,
    );
  }
  if (
    !force &&
    add(repo, { paths: [`:(top,literal)${path}`], dryRun: true, ignoreMissing: true }).ignored.length > 0
  ) {
    const message = `The following paths are ignored by one of your .gitignore files:\n${path}`;
    throw refusal('ignored-path', message, {
      paths: [path],
      stderr: `${message}\n`,
      hint: 'Use --force to add it anyway.',
    });
  }
}

async function bringIn(
  scope: Scope,
  submodule: Submodule,
  { url, depth, branch, force }: AddSubmoduleOptions,
): Promise<void> {
  const { repo } = scope;
  const { name, path } = submodule;
  const gitDir = submoduleGitDir(repo, submodule);
  const isKept = isGitDir(repo.volume, gitDir);
  if (isKept && !force) {
    throw fatal('already-exists', `A git directory for '${name}' is found locally`, {
      hint: 'Use --force to take that repository again, or --name to clone under another name.',
    });
  }
  if (isKept) scope.report({ kind: 'reused', path });
  const inner = await populate(scope, submodule, {
    url,
    depth,
    singleBranch: depth && branch ? false : undefined,
  });
  const start =
    branch === undefined
      ? { target: 'HEAD' }
      : { create: branch, startPoint: `origin/${branch}`, replace: true };
  try {
    await checkout(inner, { ...start, localChanges: 'discard', recurseSubmodules: false });
  } catch (error) {
    for (const made of [submoduleDirectory(repo, path), ...(isKept ? [] : [gitDir])])
      removeRecursively(repo.volume, made);
    throw concluded(error, `unable to checkout submodule '${path}'`, path);
  }
}
