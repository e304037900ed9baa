import { dirname, joinPath } from '../primitives/path.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import type { Content, Stamp, Volume } from './volume.ts';

const COPY_BYTES = 8 * 1024 * 1024;
const OWNER_MAY_WRITE = 0o200;

export function readText(volume: Volume, path: string): string | undefined {
  const bytes = volume.readFile(path);
  return bytes && decodeText(bytes);
}

/** Writes a text file, and the directories that lead to it. */
export function writeText(volume: Volume, path: string, text: string): void {
  makeDirectories(volume, dirname(path));
  volume.writeFile(path, encodeText(text));
}

/** Creates a file of bytes that need not all be in memory at once. */
export function writeContent(volume: Volume, path: string, content: Content, mode: number): void {
  if (volume.writeContent) return volume.writeContent(path, content, mode);
  if (content.size <= COPY_BYTES) return volume.writeFile(path, content.read(0, content.size), { mode });
  volume.writeFile(path, new Uint8Array(0), { mode: mode | OWNER_MAY_WRITE });
  for (let at = 0; at < content.size; at += COPY_BYTES) volume.appendFile(path, content.read(at, COPY_BYTES));
  volume.chmod(path, (volume.lstat(path)?.mode ?? mode) & mode);
}

export function isDirectory(volume: Volume, path: string): boolean {
  return volume.stat(path)?.type === 'directory';
}

export function makeDirectories(volume: Volume, path: string): void {
  if (isDirectory(volume, path)) return;
  makeDirectories(volume, dirname(path));
  volume.mkdir(path);
}

/** Removes whatever is at `path`, if anything is. Symlinks are not followed. */
export function removeRecursively(volume: Volume, path: string): void {
  const stat = volume.lstat(path);
  if (stat === undefined) return;
  if (stat.type !== 'directory') return volume.unlink(path);
  for (const name of [...(volume.list(path)?.keys() ?? [])]) removeRecursively(volume, joinPath(path, name));
  volume.rmdir(path);
}

export function sameStamp(a: Stamp, b: Stamp): boolean {
  return (
    a.ino === b.ino &&
    a.size === b.size &&
    a.mtime === b.mtime &&
    a.mtimeNanos === b.mtimeNanos &&
    a.ctime === b.ctime &&
    a.ctimeNanos === b.ctimeNanos
  );
}

export function contentOf(bytes: Uint8Array): Content {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Keeps what was made of a file, across commands, for as long as the file's content lives. */
export class ParsedFiles<T> {
  private readonly parsed = new WeakMap<Content, T>();

  read(volume: Volume, path: string, parse: (bytes: Uint8Array) => T): T | undefined {
    const content = volume.open(path);
    if (content === undefined) return undefined;
    const value = this.parsed.get(content) ?? parse(content.read(0, content.size));
    this.parsed.set(content, value);
    return value;
  }

  has(content: Content): boolean {
    return this.parsed.has(content);
  }

  /** Saves parsing a file that was just written from `value`. */
  remember(volume: Volume, path: string, value: T): void {
    const content = volume.open(path);
    if (content !== undefined) this.parsed.set(content, value);
  }
}
