import { deflateSync, type DeflateOptions } from 'fflate';
import { concatBytes } from '../../primitives/bytes.ts';
import { limitExceeded } from '../../primitives/limits.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Entry } from './entry.ts';
import { crc32, Extra, FILE_TYPES, Method, Signature, toDosTime, UNIX } from './zip-format.ts';

const VERSION = 20;
const VERSION_64 = 45;
const UTF8_NAME = 0x800;
const MOST_16 = 0xffff;
const MOST_32 = 0xffffffff;
/** Git's objects are deflated already. */
const DEFLATED = /(^|\/)objects\/([0-9a-f]{2}\/[0-9a-f]{38}|pack\/[^/]*\.pack)$/;

/** How hard to compress, from 0 to 9. */
export type Level = NonNullable<DeflateOptions['level']>;

type Field = readonly [bytes: 1 | 2 | 4 | 8, value: number];

/** Packs entries into a zip, with their modes and symlinks as Info-ZIP has them. */
export function writeZip(entries: Iterable<Entry>): Blob {
  const zip = new ZipWriter();
  for (const entry of entries) zip.add(entry);
  return zip.finish();
}

/** The same, an entry at a time. */
export class ZipWriter {
  private readonly parts: Uint8Array[] = [];
  private readonly directory: Uint8Array[] = [];
  private offset = 0;

  constructor(private readonly level: Level = 3) {}

  add(entry: Entry): void {
    const { local, data, central } = encodeEntry(entry, this.offset, this.level);
    this.parts.push(local, data);
    this.directory.push(central);
    this.offset += local.length + data.length;
    if (this.offset >= MOST_32) throw limitExceeded("a zip's size in bytes", MOST_32);
  }

  finish(comment = ''): Blob {
    const central = concatBytes(this.directory);
    const end = ending(this.directory.length, central.length, this.offset, encodeText(comment));
    return new Blob([...this.parts, central, end] as Uint8Array<ArrayBuffer>[], { type: 'application/zip' });
  }
}

function encodeEntry(
  entry: Entry,
  offset: number,
  level: Level,
): Record<'local' | 'data' | 'central', Uint8Array> {
  const { type, path, mode = 0o644, mtimeMs = Date.now() } = entry;
  const name = encodeText(type === 'directory' ? `${path}/` : path);
  if (name.length > MOST_16) throw limitExceeded('the length of a path in a zip', MOST_16);
  const bytes = type === 'file' ? entry.bytes : encodeText(type === 'symlink' ? entry.target : '');
  const deflated = type === 'file' && !DEFLATED.test(path) ? deflateSync(bytes, { level }) : bytes;
  const data = deflated.length < bytes.length ? deflated : bytes;
  const extra = fields([2, Extra.timestamp], [2, 5], [1, 1], [4, Math.max(Math.floor(mtimeMs / 1000), 0)]);
  const shared = fields(
    [2, VERSION],
    [2, path.isWellFormed() ? UTF8_NAME : 0],
    [2, data === bytes ? Method.stored : Method.deflated],
    [4, toDosTime(mtimeMs)],
    [4, crc32(bytes)],
    [4, data.length],
    [4, bytes.length],
    [2, name.length],
    [2, extra.length],
  );
  const madeBy = fields([4, Signature.central], [1, VERSION], [1, UNIX]);
  const attributes = fields([2, 0], [2, 0], [2, 0], [2, 0], [2, FILE_TYPES[type] | mode], [4, offset]);
  return {
    local: concatBytes([fields([4, Signature.local]), shared, name, extra]),
    data,
    central: concatBytes([madeBy, shared, attributes, name, extra]),
  };
}

/** The records that say where the central directory is. A count beyond 16 bits needs those of Zip64 too. */
function ending(count: number, size: number, start: number, comment: Uint8Array): Uint8Array {
  const short = Math.min(count, MOST_16);
  const end = concatBytes([
    fields([4, Signature.end], [4, 0], [2, short], [2, short], [4, size], [4, start], [2, comment.length]),
    comment,
  ]);
  if (count < MOST_16) return end;
  return concatBytes([
    fields([4, Signature.end64], [8, 44], [2, VERSION_64], [2, VERSION_64], [8, 0]),
    fields([8, count], [8, count], [8, size], [8, start]),
    fields([4, Signature.locator64], [4, 0], [8, start + size], [4, 1]),
    end,
  ]);
}

/** Little-endian numbers, end to end. */
function fields(...list: Field[]): Uint8Array {
  const bytes: number[] = [];
  for (const [size, value] of list) {
    for (let at = 0; at < size; at++) bytes.push(Math.floor(value / 256 ** at) % 256);
  }
  return Uint8Array.from(bytes);
}
