import { Inflate } from 'fflate';
import { viewOf } from '../../primitives/bytes.ts';
import { fatal, type GitError } from '../../primitives/errors.ts';
import { limitExceeded, LIMITS } from '../../primitives/limits.ts';
import { decodeText } from '../../primitives/text.ts';
import type { Entry } from './entry.ts';
import { crc32, Extra, FILE_TYPES, fromDosTime, Method, Signature, UNIX } from './zip-format.ts';

const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const CENTRAL_BYTES = 46;
const LOCAL_BYTES = 30;
const ENCRYPTED = 0x1;
const IN_ZIP64 = 0xffffffff;
const FILE_TYPE_BITS = 0o170000;
const MACOS = 19;
/** Inflating goes in steps, so that an entry which lies about its size is found out early. */
const STEP_BYTES = 16 * 1024;
/** An archive that unpacks to less than this does no harm, however small it is. */
const HARMLESS_BYTES = 64 * 1024 * 1024;
/** The upper half of code page 437, in which names are that are not in UTF-8. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** An entry as the central directory describes it. */
interface Member {
  readonly name: string;
  /** Its `st_mode`, or 0 if it was made on a system without one. */
  readonly unixMode: number;
  readonly mtimeMs: number;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  /** Where its local header starts, and where its data starts and ends. */
  readonly offset: number;
  readonly start: number;
  readonly end: number;
}

/** Unpacks a zip. All limits are checked before anything is inflated. Paths are not checked. */
export function readZip(zip: Uint8Array): Entry[] {
  const members = readDirectory(zip);
  checkSizes(members, zip.length);
  return members.map((member) => toEntry(member, contentOf(member, zip)));
}

function readDirectory(zip: Uint8Array): Member[] {
  try {
    const { count, start } = findDirectory(viewOf(zip));
    if (count > LIMITS.entries) throw limitExceeded('the number of entries in the zip', LIMITS.entries);
    const members: Member[] = [];
    for (let at = start; members.length < count;) {
      const { member, next } = readMember(zip, at);
      members.push(member);
      at = next;
    }
    return members;
  } catch (error) {
    throw error instanceof RangeError ? corrupt('it points beyond its own end') : error;
  }
}

function findDirectory(view: DataView): { count: number; start: number } {
  // A comment of up to 64 KB may follow the last record.
  const earliest = Math.max(view.byteLength - END_BYTES - 0xffff, 0);
  let end = view.byteLength - END_BYTES;
  while (end >= earliest && view.getUint32(end, true) !== Signature.end) end--;
  if (end < earliest) throw corrupt('it is not a zip, or its end is missing');
  if (view.getUint16(end + 4, true) % 0xffff !== 0) throw unsupported('it is split into several files');
  if (end < LOCATOR_BYTES || view.getUint32(end - LOCATOR_BYTES, true) !== Signature.locator64) {
    return { count: view.getUint16(end + 10, true), start: view.getUint32(end + 16, true) };
  }
  const end64 = uint64(view, end - LOCATOR_BYTES + 8);
  if (view.getUint32(end64, true) !== Signature.end64) throw corrupt('its Zip64 record is missing');
  return { count: uint64(view, end64 + 32), start: uint64(view, end64 + 48) };
}

function readMember(zip: Uint8Array, at: number): { member: Member; next: number } {
  const view = viewOf(zip);
  const uint16 = (offset: number): number => view.getUint16(offset, true);
  const uint32 = (offset: number): number => view.getUint32(offset, true);
  if (uint32(at) !== Signature.central) throw corrupt('its list of entries is damaged');
  const isUnix = [UNIX, MACOS].includes(view.getUint8(at + 5));
  const extrasStart = at + CENTRAL_BYTES + uint16(at + 28);
  const extrasEnd = extrasStart + uint16(at + 30);
  const name = decodeName(zip.subarray(at + CENTRAL_BYTES, extrasStart), isUnix);
  if (uint16(at + 8) & ENCRYPTED) throw unsupported(`'${name}' is encrypted`);

  const extras = new Map<number, number>();
  for (let extra = extrasStart; extra + 4 < extrasEnd; extra += 4 + uint16(extra + 2)) {
    extras.set(uint16(extra), extra + 4);
  }
  let wide = extras.get(Extra.zip64);
  const widened = (value: number): number =>
    value === IN_ZIP64 && wide !== undefined ? uint64(view, (wide += 8) - 8) : value;
  const size = widened(uint32(at + 24));
  const packedSize = widened(uint32(at + 20));
  const offset = widened(uint32(at + 42));
  if (uint32(offset) !== Signature.local) throw corrupt(`'${name}' is not where it is said to be`);
  const start = offset + LOCAL_BYTES + uint16(offset + 26) + uint16(offset + 28);
  const timestamp = extras.get(Extra.timestamp);
  const hasTimestamp = timestamp !== undefined && uint16(timestamp - 2) >= 5 && view.getUint8(timestamp) & 1;
  const member: Member = {
    name,
    unixMode: isUnix ? uint16(at + 40) : 0,
    mtimeMs: hasTimestamp ? uint32(timestamp + 1) * 1000 : fromDosTime(uint32(at + 12)),
    method: uint16(at + 10),
    crc: uint32(at + 16),
    size,
    offset,
    start,
    end: start + packedSize,
  };
  return { member, next: extrasEnd + uint16(at + 32) };
}

/** Some Windows tools part names with backslashes. On Unix a name is any bytes, as it is to git. */
function decodeName(bytes: Uint8Array, isUnix: boolean): string {
  const name = decodeText(bytes);
  if (isUnix) return name;
  const inCodePage = (byte: number): string => CP437[byte - 128] ?? String.fromCharCode(byte);
  return (name.isWellFormed() ? name : Array.from(bytes, inCodePage).join('')).replaceAll('\\', '/');
}

function checkSizes(members: readonly Member[], zipSize: number): void {
  let total = 0;
  let reached = 0;
  for (const { name, size, offset, end } of members.toSorted((a, b) => a.offset - b.offset)) {
    if (offset < reached) throw corrupt(`'${name}' overlaps another entry`);
    if (end > zipSize) throw corrupt(`'${name}' is cut short`);
    total += size;
    reached = end;
  }
  if (total > LIMITS.importBytes) throw limitExceeded("the zip's unpacked size in bytes", LIMITS.importBytes);
  if (total > Math.max(HARMLESS_BYTES, zipSize * LIMITS.zipRatio)) {
    throw limitExceeded("the ratio of the zip's unpacked size to its own", LIMITS.zipRatio);
  }
}

function contentOf(member: Member, zip: Uint8Array): Uint8Array {
  const { name, method, size, crc } = member;
  if (method !== Method.stored && method !== Method.deflated) {
    throw unsupported(`'${name}' is compressed with method ${method}, and only deflate can be read`);
  }
  const packed = zip.subarray(member.start, member.end);
  const bytes = method === Method.stored ? packed.slice() : inflate(packed, size);
  if (bytes?.length !== size || crc32(bytes) !== crc) throw corrupt(`'${name}' is damaged`);
  return bytes;
}

/** Undefined if the stream is damaged, or longer than `size`. */
function inflate(packed: Uint8Array, size: number): Uint8Array | undefined {
  const bytes = new Uint8Array(size);
  let length = 0;
  const stream = new Inflate((part) => {
    bytes.set(part, length);
    length += part.length;
  });
  try {
    for (let at = 0; at < packed.length; at += STEP_BYTES) {
      stream.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
    }
  } catch {
    return undefined;
  }
  return bytes.subarray(0, length);
}

function toEntry({ name, unixMode, mtimeMs }: Member, bytes: Uint8Array): Entry {
  const shared = { path: name.replace(/\/$/, ''), mode: unixMode & 0o777 || undefined, mtimeMs };
  const type = unixMode & FILE_TYPE_BITS;
  if (name.endsWith('/') || type === FILE_TYPES.directory) return { ...shared, type: 'directory' };
  if (type === FILE_TYPES.symlink) return { ...shared, type: 'symlink', target: decodeText(bytes) };
  return { ...shared, type: 'file', bytes };
}

function uint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

function corrupt(problem: string): GitError {
  return fatal('corrupt-archive', `the zip cannot be read: ${problem}`);
}

function unsupported(problem: string): GitError {
  return fatal('unsupported', `the zip cannot be read: ${problem}`, {
    hint: 'Unpack it with another tool, and import the folder.',
  });
}
