import { fatal, type GitError } from '../../primitives/errors.ts';
import { limitExceeded, LIMITS } from '../../primitives/limits.ts';
import { dirname, joinPath, leadingDirectories } from '../../primitives/path.ts';
import { makeDirectories } from '../files.ts';
import type { TreeVolume } from '../tree-volume.ts';
import type { Entry } from './entry.ts';

/** Absolute, on a drive, with a NUL, or going up, by either system's separator. */
const ESCAPES = /^([/\\]|[a-z]:[/\\])|\0|(^|[/\\])\.\.([/\\]|$)/i;

/**
 * Gives entries from outside normal paths. It refuses one that would leave the directory, be written through a
 * symlink, or overwrite another.
 */
export function checkEntries(entries: readonly Entry[]): Entry[] {
  const checked = new Map<string, Entry>();
  for (const entry of entries) {
    if (ESCAPES.test(entry.path)) throw unsafe(entry.path, 'it leads out of the directory');
    const names = entry.path.split('/').filter((name) => name !== '' && name !== '.');
    if (names.length > LIMITS.treeDepth) throw limitExceeded('the depth of a path', LIMITS.treeDepth);
    const path = names.join('/');
    const earlier = checked.get(path);
    if (entry.type === 'directory' && (path === '' || earlier?.type === 'directory')) continue;
    if (path === '') throw unsafe(entry.path, 'it has no name');
    if (earlier) throw unsafe(path, 'it is there twice');
    checked.set(path, { ...entry, path });
  }
  for (const path of checked.keys()) {
    for (const directory of leadingDirectories(path)) {
      const type = checked.get(directory)?.type ?? 'directory';
      if (type !== 'directory') throw unsafe(path, `'${directory}' is a ${type}`);
    }
  }
  return [...checked.values()];
}

/** The names directly in the directory that the entries fill. */
export function topNames(entries: readonly Entry[]): string[] {
  return [...new Set(entries.map(({ path }) => path.split('/', 1).join('')))];
}

/** Writes checked entries below a directory, which must have none of their names. */
export function placeEntries(volume: TreeVolume, directory: string, entries: readonly Entry[]): void {
  const taken = topNames(entries).filter((name) => volume.lstat(joinPath(directory, name)));
  if (taken.length > 0) {
    throw fatal('already-exists', `'${directory}' already holds ${taken.join(', ')}`, {
      paths: taken,
      hint: 'Nothing was imported. Choose another directory.',
    });
  }
  makeDirectories(volume, directory);
  for (const entry of entries) {
    const path = joinPath(directory, entry.path);
    makeDirectories(volume, entry.type === 'directory' ? path : dirname(path));
    if (entry.type === 'file') volume.writeFile(path, entry.bytes);
    if (entry.type === 'symlink') volume.symlink(entry.target, path);
    const mode = entry.type === 'symlink' ? undefined : entry.mode;
    volume.setAttributes(path, false, { mode, mtimeMs: entry.mtimeMs });
  }
}

function unsafe(path: string, reason: string): GitError {
  return fatal('unsafe-path', `cannot import '${path}': ${reason}`, { paths: [path] });
}
