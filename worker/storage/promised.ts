/** The files of a lazy clone: references to blobs that have yet to be downloaded. */
import { fatal, GitError } from '../primitives/errors.ts';
import { isReference, type Directory, type TreeNode } from './nodes.ts';
import { nodesBelow } from './tree-diff.ts';
import type { PromisedFile } from './volume.ts';

export function isPromised(node: TreeNode): boolean {
  return node.type === 'file' && isReference(node.data) && node.data.promised !== undefined;
}

/** The promised files at or below a node. */
export function promisedFilesIn(node: TreeNode | undefined, path: string): PromisedFile[] {
  const files: PromisedFile[] = [];
  const add = (at: string, found: TreeNode): void => {
    if (found.type === 'directory' || !isReference(found.data) || !found.data.promised) return;
    files.push({ path: at, oid: found.data.oid, remote: found.data.promised.remote });
  };
  if (node?.type === 'directory') {
    for (const [at, found] of nodesBelow(node, path === '/' ? '' : path)) add(at, found);
  } else if (node) add(path, node);
  return files;
}

export function countPromised(root: Directory): { lazyFiles: number; lazyFilesIn: Record<string, number> } {
  const lazyFilesIn: Record<string, number> = {};
  let lazyFiles = 0;
  for (const [name, node] of root.entries) {
    const count = promisedFilesIn(node, `/${name}`).length;
    lazyFiles += count;
    if (count > 0 && node.type === 'directory') lazyFilesIn[`/${name}`] = count;
  }
  return { lazyFiles, lazyFilesIn };
}

const UNREACHED_HINT =
  'Try again when the remote can be reached. `git backfill` then gets all the rest, for work offline.';

export const DROPPED_HINT =
  'The remote answered, but has dropped this, as it may after a branch is deleted or a push is forced. Another clone may still have it, and can push it again. What is here can still be exported.';

/** `cause` is why the download failed, if one was tried. */
export function notDownloaded(what: string, cause?: GitError): GitError {
  const reason = cause ? `, and downloading it failed: ${cause.message}` : '';
  return fatal('not-downloaded', `${what} is not here yet${reason}`, {
    cause,
    hint: cause?.code === 'missing-object' ? DROPPED_HINT : UNREACHED_HINT,
  });
}

export function isNotDownloaded(error: unknown): error is GitError {
  return error instanceof GitError && error.code === 'not-downloaded';
}
