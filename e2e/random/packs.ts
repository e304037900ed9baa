import { deflateSync } from 'node:zlib';
import { checksum } from '../../worker/repository/objects/oid.ts';
import { Pack } from '../../worker/repository/objects/pack.ts';
import { contentOf } from '../../worker/storage/files.ts';

export const BLOB = 3;
export const TAG = 4;
export const OFFSET_DELTA = 6;

export interface PackEntry {
  kind: number;
  content: Uint8Array;
  /** The size that its header claims, if not the true one. */
  size?: number;
}

/** Seven bits a byte, lowest first. */
export function sizeBytes(size: number): number[] {
  return size < 128 ? [size] : [(size % 128) + 128, ...sizeBytes(Math.floor(size / 128))];
}

export function withChecksum(body: Uint8Array) {
  return Buffer.concat([body, checksum(body)]);
}

/** A pack as no tool would write it, with made-up ids. Each delta is on the entry before it, which must be short. */
export function handMadePack(entries: readonly PackEntry[]) {
  const start = Buffer.from('PACK\0\0\0\x02\0\0\0\0');
  start.writeUInt32BE(entries.length, 8);
  const parts = [start];
  const index = Buffer.alloc(1024 + entries.length * 24 + 40);
  const offsets: number[] = [];
  let offset = 12;
  entries.forEach(({ kind, content, size = content.length }, position) => {
    const header = [0x80 | (kind << 4) | (size % 16), ...sizeBytes(Math.floor(size / 16))];
    if (kind === OFFSET_DELTA) header.push(offset - (offsets.at(-1) ?? 0));
    const entry = Buffer.concat([Buffer.from(header), deflateSync(content)]);
    // In an index of version 1, each entry's offset and then its id, which here is its position from 1.
    index.writeUInt32BE(offset, 1024 + position * 24);
    index.writeUInt32BE(position + 1, 1024 + position * 24 + 20);
    parts.push(entry);
    offsets.push(offset);
    offset += entry.length;
  });
  for (let byte = 0; byte < 256; byte++) index.writeUInt32BE(entries.length, byte * 4);
  const data = withChecksum(Buffer.concat(parts));
  return {
    data,
    index,
    readLast: () => Pack.open(contentOf(data), contentOf(index)).read(offsets.at(-1) ?? 0),
  };
}
