import { refusal } from '../primitives/errors.ts';
import { basename, resolvePath } from '../primitives/path.ts';
import { compareText, encodeText } from '../primitives/text.ts';
import type { Invocation } from '../repository/invocation.ts';
import { hashObject } from '../repository/objects/oid.ts';
import { Mode, sameVersion } from '../repository/objects/tree.ts';
import type { Stat } from '../storage/volume.ts';
import { pairOf, type FilePair, type Side } from './pairs.ts';

const NOTHING = '/dev/null';

/** Compares two files or directories that no repository need know. `-` stands for `stdin`. */
export function compareFiles(
  { volume, cwd }: Invocation,
  from: string,
  to: string,
  stdin?: Uint8Array,
): FilePair[] {
  const statOf = (path: string | undefined): Stat | undefined =>
    path === undefined || path === '-' ? undefined : volume.lstat(resolvePath(cwd, path));
  const isDirectory = (path: string | undefined): path is string => statOf(path)?.type === 'directory';
  const inside = (directory: string, name: string): string => `${directory.replace(/\/$/, '')}/${name}`;
  const namesIn = (path: string | undefined): string[] =>
    isDirectory(path) ? [...(volume.list(resolvePath(cwd, path))?.keys() ?? [])] : [];

  function sideAt(path: string | undefined): Side | undefined {
    const stat = statOf(path);
    if (path === undefined || stat?.type === 'directory') return undefined;
    if (stat === undefined && path !== '-') throw refusal('not-found', `Could not access '${path}'`);
    const sideOf = (mode: Mode, bytes: Uint8Array = new Uint8Array()): Side => ({
      path,
      mode,
      oid: hashObject('blob', bytes),
      read: () => bytes,
    });
    if (stat === undefined) return sideOf(Mode.file, stdin);
    const absolute = resolvePath(cwd, path);
    if (stat.type === 'symlink') return sideOf(Mode.symlink, encodeText(volume.readlink(absolute)));
    return sideOf(stat.mode & 0o100 ? Mode.executable : Mode.file, volume.readFile(absolute));
  }

  function compare(old: string | undefined, current: string | undefined): FilePair[] {
    const before = sideAt(old);
    const after = sideAt(current);
    const olds = new Set(namesIn(old));
    const news = new Set(namesIn(current));
    const below = [...new Set([...olds, ...news])]
      .sort(compareText)
      .flatMap((name) =>
        compare(
          old && olds.has(name) ? inside(old, name) : undefined,
          current && news.has(name) ? inside(current, name) : undefined,
        ),
      );
    return sameVersion(before, after) ? below : [pairOf(before, after), ...below];
  }

  // A file is compared with its namesake in a directory.
  if (isDirectory(from) && !isDirectory(to) && to !== '-') from = inside(from, basename(to));
  else if (isDirectory(to) && !isDirectory(from) && from !== '-') to = inside(to, basename(from));
  return compare(from === NOTHING ? undefined : from, to === NOTHING ? undefined : to);
}
