import { fatal } from '../../primitives/errors.ts';
import { dirname, joinPath, resolvePath } from '../../primitives/path.ts';
import { withoutCredentials } from '../../remote/address.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { removeRecursively } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';

/** Where a clone goes. */
export interface Destination {
  /** As it was given or guessed. */
  readonly name: string;
  readonly path: string;
  /** Removes what a failed clone has put there. A store rolls back by itself, but a disk does not. */
  clear(): void;
}

interface Request {
  readonly url: string;
  readonly dir?: string;
  readonly bare: boolean;
  readonly separateGitDir: string | undefined;
}

/** Refuses a place that holds anything. */
export function claimDestination({ volume, cwd }: Invocation, request: Request): Destination {
  const isBundle = volume.stat(resolvePath(cwd, request.url))?.type === 'file';
  const source = isBundle ? request.url.replace(/\.bundle$/, '') : request.url;
  const name = request.dir?.replace(/(?<=[^/])\/+$/, '') ?? guessName(source) + (request.bare ? '.git' : '');
  const claim = (given: string, what: string): (() => void) => {
    const path = resolvePath(cwd, given);
    if (volume.lstat(path) !== undefined && volume.list(path)?.size !== 0) {
      throw fatal(
        'directory-not-empty',
        `${what} path '${given}' already exists and is not an empty directory.`,
      );
    }
    return restorerOf(volume, path);
  };
  const restorers = [claim(name, 'destination')];
  if (request.separateGitDir !== undefined) restorers.push(claim(request.separateGitDir, 'repository'));
  return { name, path: resolvePath(cwd, name), clear: () => restorers.forEach((restore) => restore()) };
}

/** `project` for `https://example.com/team/project.git/`. */
export function guessName(url: string): string {
  const path = withoutCredentials(url)
    .replace(/^(https?:\/\/[^?#]*).*/is, '$1')
    .replace(/^[a-z]+:\/\//i, '')
    .replace(/(\/+\.git)?[/\s]*$/, '');
  const last = (path.includes('/') ? path : path.replace(/:\d+$/, '')).split(/[/:]/).at(-1) ?? '';
  const name = last
    .replace(/\.git$/, '')
    .replace(/[\0-\x20]+/g, ' ')
    .trim();
  if (name !== '') return name;
  throw fatal(
    'invalid-argument',
    'No directory name could be guessed.\nPlease specify a directory on the command line',
  );
}

/** Gives a function that makes a path as missing or as empty again as it is at this moment. */
function restorerOf(volume: Volume, path: string): () => void {
  const missing: string[] = [];
  for (let above = path; volume.lstat(above) === undefined; above = dirname(above)) missing.push(above);
  return () => {
    for (const name of [...(volume.list(path)?.keys() ?? [])])
      removeRecursively(volume, joinPath(path, name));
    for (const made of missing) if (volume.list(made)?.size === 0) volume.rmdir(made);
  };
}
