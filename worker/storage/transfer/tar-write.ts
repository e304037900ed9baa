import { concatBytes } from '../../primitives/bytes.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Entry } from './entry.ts';

// The format is POSIX's pax: ustar headers, with an extended header before any whose texts do not fit.

const BLOCK = 512;
const RECORD = 20 * BLOCK;
const NAME_BYTES = 100;
const PREFIX_BYTES = 155;
const SLASH = 0x2f;
const LATEST_TIME = 8 ** 11 - 1;
const TYPES = { file: '0', symlink: '2', directory: '5', extended: 'x', global: 'g' } as const;
/** Where each field of a header starts. */
const At = {
  name: 0,
  mode: 100,
  uid: 108,
  gid: 116,
  size: 124,
  time: 136,
  checksum: 148,
  type: 156,
  target: 157,
  magic: 257,
  version: 263,
  user: 265,
  group: 297,
  major: 329,
  minor: 337,
  prefix: 345,
} as const;

interface Header {
  readonly type: keyof typeof TYPES;
  readonly name: Uint8Array;
  readonly prefix?: Uint8Array;
  readonly target?: Uint8Array;
  readonly mode: number;
  readonly mtimeMs: number;
}

/** Packs entries into a tar, all owned by root. A comment goes into a global header. */
export function writeTar(entries: readonly Entry[], comment?: string): Uint8Array<ArrayBuffer> {
  const parts: Uint8Array[] = [];
  if (comment !== undefined) {
    const name = encodeText('pax_global_header');
    const header: Header = { type: 'global', name, mode: 0o666, mtimeMs: entries[0]?.mtimeMs ?? 0 };
    parts.push(...member(header, paxRecord('comment', encodeText(comment))));
  }
  for (const entry of entries) parts.push(...encodeEntry(entry));
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  // Two empty blocks end it.
  const whole = Math.ceil((size + 2 * BLOCK) / RECORD) * RECORD;
  return concatBytes([...parts, new Uint8Array(whole - size)]);
}

function encodeEntry(entry: Entry): Uint8Array[] {
  const { type, mode = 0o644, mtimeMs = 0 } = entry;
  const path = encodeText(type === 'directory' ? `${entry.path}/` : entry.path);
  const target = encodeText(type === 'symlink' ? entry.target : '');
  const split = splitPath(path);
  const records = [];
  if (split === undefined) records.push(paxRecord('path', path));
  if (target.length > NAME_BYTES) records.push(paxRecord('linkpath', target));

  const names = split ?? { name: path.subarray(0, NAME_BYTES) };
  const header = { type, mode, mtimeMs, ...names, target: target.subarray(0, NAME_BYTES) };
  const own = member(header, type === 'file' ? entry.bytes : new Uint8Array());
  if (records.length === 0) return own;
  const extended: Header = { type: 'extended', name: encodeText('pax_header'), mode: 0o666, mtimeMs };
  return [...member(extended, concatBytes(records)), ...own];
}

/** A path as the two fields of a header. Undefined if it does not fit. */
function splitPath(path: Uint8Array): Pick<Header, 'name' | 'prefix'> | undefined {
  if (path.length <= NAME_BYTES) return { name: path };
  const slash = path.lastIndexOf(SLASH, Math.min(PREFIX_BYTES, path.length - 2));
  const name = path.subarray(slash + 1);
  return slash > 0 && name.length <= NAME_BYTES ? { prefix: path.subarray(0, slash), name } : undefined;
}

/** A record starts with its length, which counts its own digits. */
function paxRecord(key: string, value: Uint8Array): Uint8Array {
  const rest = key.length + value.length + ' =\n'.length;
  const digits = String(rest + String(rest).length).length;
  return concatBytes([encodeText(`${rest + digits} ${key}=`), value, encodeText('\n')]);
}

/** A header, the data, and the padding to a whole block. */
function member(header: Header, data: Uint8Array): Uint8Array[] {
  const block = new Uint8Array(BLOCK);
  const putText = (at: number, text: string): void => block.set(encodeText(text), at);
  const putNumber = (at: number, value: number, digits = 7): void =>
    putText(at, value.toString(8).padStart(digits, '0'));
  block.set(header.name, At.name);
  block.set(header.prefix ?? [], At.prefix);
  block.set(header.target ?? [], At.target);
  putNumber(At.mode, header.mode);
  putNumber(At.size, data.length, 11);
  putNumber(At.time, Math.min(Math.max(Math.floor(header.mtimeMs / 1000), 0), LATEST_TIME), 11);
  for (const at of [At.uid, At.gid, At.major, At.minor]) putNumber(at, 0);
  for (const at of [At.user, At.group]) putText(at, 'root');
  putText(At.type, TYPES[header.type]);
  putText(At.magic, 'ustar');
  putText(At.version, '00');
  // The checksum counts its own eight bytes as spaces.
  putNumber(
    At.checksum,
    block.reduce((sum, byte) => sum + byte, 8 * 0x20),
  );
  return [block, data, new Uint8Array((BLOCK - (data.length % BLOCK)) % BLOCK)];
}
