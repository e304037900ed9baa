/**
 * Paths use `/`. A volume's paths are absolute. A repository's are relative to the top of its work tree,
 * with no `./` or trailing slash, and the top itself is the empty string.
 */

/** Joins two paths that are already normal. */
export function joinPath(directory: string, path: string): string {
  if (directory === '') return path;
  if (path === '') return directory;
  return directory === '/' ? `/${path}` : `${directory}/${path}`;
}

export function dirname(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash === 0 ? '/' : path.slice(0, Math.max(slash, 0));
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The absolute, normal path that `path` means from the directory `from`. Symlinks are not consulted. */
export function resolvePath(from: string, path: string): string {
  const parts: string[] = [];
  for (const part of (path.startsWith('/') ? path : `${from}/${path}`).split('/')) {
    if (part === '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return `/${parts.join('/')}`;
}

/** The way from the directory `from` to `to`, both absolute or both relative. Empty if they are the same. */
export function relativePath(from: string, to: string): string {
  const up = from.split('/').filter(Boolean);
  const down = to.split('/').filter(Boolean);
  let shared = 0;
  while (shared < up.length && up[shared] === down[shared]) shared++;
  return [...up.slice(shared).fill('..'), ...down.slice(shared)].join('/');
}

/** Whether `path` is `directory` or lies below it. */
export function isWithin(directory: string, path: string): boolean {
  if (directory === '' || directory === '/') return true;
  return path.startsWith(directory) && (path.length === directory.length || path[directory.length] === '/');
}

/** The directories that lead to a relative path, outermost first: `a` and `a/b` for `a/b/c`. */
export function leadingDirectories(path: string): string[] {
  const directories: string[] = [];
  for (let slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
    directories.push(path.slice(0, slash));
  }
  return directories;
}
