import { dirname, joinPath } from '../../primitives/path.ts';
import type { Volume } from '../../storage/volume.ts';
import { isPerWorktree } from './names.ts';
import type { Repository } from '../repository.ts';
import { isStrayFile } from './strays.ts';

/** Where a loose ref is kept, or with `folder` set to `logs/`, its reflog. */
export function refPath(repo: Repository, ref: string, folder: '' | 'logs/' = ''): string {
  const [, worktree, name = ''] = /^(?:main-worktree|(worktrees\/[^/]+))\/(.+)$/.exec(ref) ?? [];
  if (isPerWorktree(name)) return `${joinPath(repo.commonDir, worktree ?? '')}/${folder}${name}`;
  return `${isPerWorktree(ref) ? repo.gitDir : repo.commonDir}/${folder}${ref}`;
}

/** The names of the loose refs, or of the reflogs, in a folder such as `refs/heads`. */
export function refFilesUnder(repo: Repository, parent: string, folder: '' | 'logs/' = ''): string[] {
  return [...new Set([repo.commonDir, repo.gitDir])].flatMap((root) =>
    filesUnder(repo.volume, `${root}/${folder}`, parent).filter(
      (ref) => !ref.endsWith('.lock') && refPath(repo, ref, folder) === `${root}/${folder}${ref}`,
    ),
  );
}

/** Removes a ref's file, and the folders that only it was in, but not those like `refs/heads`. */
export function removeRefFile(repo: Repository, ref: string, folder: '' | 'logs/' = ''): void {
  let path = refPath(repo, ref, folder);
  if ((repo.volume.lstat(path)?.type ?? 'directory') !== 'directory') repo.volume.unlink(path);
  // A ref of three parts, such as `refs/heads/main`, lies directly in a folder that stays.
  for (let depth = ref.split('/').length; depth > 3; depth--) {
    path = dirname(path);
    if (repo.volume.list(path)?.size === 0) repo.volume.rmdir(path);
  }
}

/** Clears away folders that hold no file, to make room for a ref of their name. False if one stays. */
export function removeEmptyFolders(volume: Volume, path: string): boolean {
  if (volume.lstat(path)?.type !== 'directory') return true;
  for (const name of [...(volume.list(path)?.keys() ?? [])]) removeEmptyFolders(volume, `${path}/${name}`);
  if (volume.list(path)?.size !== 0) return false;
  volume.rmdir(path);
  return true;
}

/** Clears the place of a ref or a reflog of folders that hold nothing but stray files. */
export function makeRoomForRef(volume: Volume, path: string): boolean {
  removeStrayFiles(volume, path);
  return removeEmptyFolders(volume, path);
}

function removeStrayFiles(volume: Volume, folder: string): void {
  if (volume.lstat(folder)?.type !== 'directory') return;
  for (const [name, { type }] of [...(volume.list(folder) ?? [])]) {
    const path = `${folder}/${name}`;
    if (type === 'directory') removeStrayFiles(volume, path);
    else if (isStrayFile(volume, path)) volume.unlink(path);
  }
}

function filesUnder(volume: Volume, root: string, parent: string): string[] {
  return [...(volume.list(root + parent) ?? [])].flatMap(([name, stat]) => {
    const path = `${parent}/${name}`;
    if (stat.type === 'directory') return filesUnder(volume, root, path);
    return isStrayFile(volume, root + path) ? [] : path;
  });
}
