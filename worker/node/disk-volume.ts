import type { BigIntStats, Dirent } from 'node:fs';
import { LruCache } from '../primitives/lru.ts';
import { joinPath } from '../primitives/path.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import { contentOf } from '../storage/files.ts';
import { VolumeError, type Content, type Stamp, type Stat, type Volume } from '../storage/volume.ts';
import { WindowedContent } from '../storage/windows.ts';
import { equalBytes } from '../primitives/bytes.ts';

// This module is in engine.js too, where an import of Node's would trouble a browser's bundler.
const fs = process.getBuiltinModule('fs');
const { getSystemErrorMap } = process.getBuiltinModule('util');

const MIB = 1024 * 1024;
/** A file up to this size is read whole when it is opened. */
const WHOLE_BYTES = MIB;
/** A file changed this recently could change again and keep its stamp, on a disk with a coarse clock. */
const SETTLE_MS = 2000;

/** Where the system's words differ from Node's by more than a capital. */
const REASONS: Readonly<Record<string, string>> = {
  EEXIST: 'File exists',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  EBUSY: 'Device or resource busy',
  EXDEV: 'Invalid cross-device link',
  EIO: 'Input/output error',
};

interface OpenFile {
  readonly content: Content;
  readonly version: string;
  /** The bytes, for a file that was read whole. */
  readonly bytes: Uint8Array | undefined;
  /** Whether an equal `version` proves that the content is the same. */
  readonly settled: boolean;
}

/** The real file system. */
export class DiskVolume implements Volume {
  readonly exactStamps = false;
  private readonly opened = new LruCache<string, OpenFile>(
    256 * MIB,
    (file) => 1024 + (file.bytes?.length ?? 0),
  );

  lstat(path: string): Stat | undefined {
    const stats = unlessAbsent(path, () =>
      fs.lstatSync(native(path), { bigint: true, throwIfNoEntry: false }),
    );
    return stats && toStat(stats);
  }

  stat(path: string): Stat | undefined {
    const stats = statFollowing(path);
    return stats && toStat(stats);
  }

  list(path: string): ReadonlyMap<string, Stat> | undefined {
    const entries = unlessAbsent(path, () =>
      fs.readdirSync(native(path), { withFileTypes: true, encoding: 'buffer' }),
    );
    if (entries === undefined) return undefined;
    const listing = new Map<string, Stat>();
    for (const entry of entries) {
      const name = decodeText(entry.name);
      listing.set(name, new LazyStat(this, joinPath(path, name), typeOf(entry)));
    }
    return listing;
  }

  realpath(path: string): string | undefined {
    return unlessAbsent(path, () => decodeText(fs.realpathSync.native(native(path), 'buffer')));
  }

  readFile(path: string): Uint8Array | undefined {
    return unlessAbsent(path, () => plain(fs.readFileSync(native(path))));
  }

  open(path: string): Content | undefined {
    const stats = statFollowing(path);
    if (stats === undefined || stats.isDirectory()) return undefined;
    const version = versionOf(stats);
    const known = this.opened.get(path);
    if (known?.version === version && known.settled) return known.content;

    // Packs and their indexes are named for their content, so they never change in place.
    if (stats.size > WHOLE_BYTES && /\.(pack|idx)$/.test(path)) {
      const content = new WindowedContent(Number(stats.size), (offset, length) =>
        readPart(path, offset, length),
      );
      return this.opened.set(path, { content, version, bytes: undefined, settled: true }).content;
    }
    const settled = Date.now() - Number(stats.ctimeMs) > SETTLE_MS;
    const bytes = this.readFile(path);
    if (bytes === undefined) return undefined;
    const content = known?.bytes && equalBytes(known.bytes, bytes) ? known.content : contentOf(bytes);
    return this.opened.set(path, { content, version, bytes, settled }).content;
  }

  readlink(path: string): string {
    return attempt(path, () => decodeText(fs.readlinkSync(native(path), 'buffer')));
  }

  writeFile(path: string, bytes: Uint8Array, options: { mode?: number; exclusive?: boolean } = {}): void {
    const flag = options.exclusive ? 'wx' : 'w';
    attempt(path, () => fs.writeFileSync(native(path), bytes, { mode: options.mode ?? 0o666, flag }));
  }

  appendFile(path: string, bytes: Uint8Array): void {
    attempt(path, () => fs.appendFileSync(native(path), bytes));
  }

  symlink(target: string, path: string): void {
    attempt(path, () => fs.symlinkSync(native(target), native(path)));
  }

  mkdir(path: string): void {
    attempt(path, () => fs.mkdirSync(native(path)));
  }

  rmdir(path: string): void {
    attempt(path, () => fs.rmdirSync(native(path)));
  }

  unlink(path: string): void {
    attempt(path, () => fs.unlinkSync(native(path)));
  }

  rename(from: string, to: string): void {
    attempt(from, () => fs.renameSync(native(from), native(to)));
  }

  chmod(path: string, mode: number): void {
    attempt(path, () => fs.chmodSync(native(path), mode));
  }
}

/** A directory entry that costs a system call only when more than its type is wanted. */
class LazyStat implements Stat {
  private known: Stat | undefined;

  constructor(
    private readonly volume: Volume,
    private readonly path: string,
    readonly type: Stat['type'],
  ) {}

  get mode(): number {
    return this.load().mode;
  }

  get stamp(): Stamp {
    return this.load().stamp;
  }

  private load(): Stat {
    this.known ??= this.volume.lstat(this.path);
    if (this.known === undefined) throw new VolumeError('ENOENT', this.path);
    return this.known;
  }
}

function native(path: string): string | Buffer {
  return path.isWellFormed() ? path : Buffer.from(encodeText(path));
}

/** A Buffer's `slice` does not copy, so none may reach the engine. */
function plain(buffer: Buffer): Uint8Array {
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

function statFollowing(path: string): BigIntStats | undefined {
  return unlessAbsent(path, () => fs.statSync(native(path), { bigint: true, throwIfNoEntry: false }));
}

function versionOf(stats: BigIntStats): string {
  return `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
}

function readPart(path: string, offset: number, length: number): Uint8Array {
  return attempt(path, () => {
    const bytes = new Uint8Array(length);
    const descriptor = fs.openSync(native(path), 'r');
    try {
      return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, offset));
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

function typeOf(entry: Pick<Dirent, 'isFile' | 'isDirectory' | 'isSymbolicLink'>): Stat['type'] {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'directory';
  return entry.isSymbolicLink() ? 'symlink' : 'other';
}

function toStat(stats: BigIntStats): Stat {
  const low = (value: bigint): number => Number(BigInt.asUintN(32, value));
  const second = 1_000_000_000n;
  return {
    type: typeOf(stats),
    mode: Number(stats.mode) & 0o7777,
    stamp: {
      ctime: low(stats.ctimeNs / second),
      ctimeNanos: low(stats.ctimeNs % second),
      mtime: low(stats.mtimeNs / second),
      mtimeNanos: low(stats.mtimeNs % second),
      dev: low(stats.dev),
      ino: low(stats.ino),
      uid: low(stats.uid),
      gid: low(stats.gid),
      size: low(stats.size),
    },
  };
}

function attempt<T>(path: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw toVolumeError(error, path);
  }
}

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'ENAMETOOLONG']);

function unlessAbsent<T>(path: string, call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (ABSENT.has((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw toVolumeError(error, path);
  }
}

function toVolumeError(error: unknown, path: string): unknown {
  const { code, errno } = error as NodeJS.ErrnoException;
  if (code === 'ERR_INVALID_ARG_VALUE') return new VolumeError('EINVAL', path);
  if (code === undefined || errno === undefined) return error;
  const words = getSystemErrorMap().get(errno)?.[1] ?? code;
  return new VolumeError(code, path, REASONS[code] ?? words.charAt(0).toUpperCase() + words.slice(1));
}
