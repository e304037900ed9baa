import type { GitError } from '../primitives/errors.ts';
import { checksumOf } from './checksum.ts';
import { contentOf } from './files.ts';
import type { SegmentRecord } from './records.ts';
import type { Content } from './volume.ts';
import { WindowedContent } from './windows.ts';

/** Each block has a checksum of its own, so damage costs only the files in it. It divides a window. */
const BLOCK_BYTES = 32 * 1024;

/** Only workers have it, and the project's types are those of a page. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Hears of reads that fail, and gives the error to throw. */
export interface Witness {
  damaged(segment: Content, offset: number, length: number): GitError;
  /** Undefined if the Blob is to count as damaged. */
  unreadable(key: number, cause: unknown): GitError | undefined;
}

export function blockSums(bytes: Uint8Array): number[] {
  const sums: number[] = [];
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    sums.push(checksumOf(bytes.subarray(at, at + BLOCK_BYTES)));
  }
  return sums;
}

/** The bytes of a stored segment. None is handed out before its block has matched its checksum. */
export class Segment implements Content {
  readonly size: number;
  private readonly key: number;
  private readonly sums: readonly number[] | undefined;
  private readonly content: Content;
  private blob: Blob | undefined;
  /** Bytes that came with their record, until the first read checks them. */
  private unchecked: Uint8Array | undefined;
  private damagedBlocks: Set<number> | undefined;

  constructor(
    { key, sizes, sums, data }: SegmentRecord,
    private readonly witness: Witness,
  ) {
    this.key = key;
    this.sums = sums;
    this.size = sizes.reduce((sum, size) => sum + size, 0);
    if (data instanceof Blob) {
      this.blob = data;
      this.content = new WindowedContent(this.size, this.fetch.bind(this));
    } else {
      this.unchecked = data;
      this.content = contentOf(data);
    }
  }

  read(offset: number, length: number): Uint8Array {
    if (this.unchecked) this.check(this.unchecked, 0, this.size);
    this.unchecked = undefined;
    const bytes = this.content.read(offset, length);
    for (const block of this.damagedBlocks ?? []) {
      const start = block * BLOCK_BYTES;
      if (start < offset + length && offset < start + BLOCK_BYTES)
        throw this.witness.damaged(this, offset, length);
    }
    return bytes;
  }

  /** Gives back its room in the cache. */
  uncache(): void {
    if (this.content instanceof WindowedContent) this.content.uncache();
  }

  /** Forgets the Blob, since a browser keeps a removed one on its disk for as long as anyone can read it. */
  letGo(): void {
    this.blob = undefined;
  }

  /** Reads whole blocks, and gives the part that was asked for. */
  private fetch(offset: number, length: number): Uint8Array {
    const start = offset - (offset % BLOCK_BYTES);
    const end = Math.min(Math.ceil((offset + length) / BLOCK_BYTES) * BLOCK_BYTES, this.size);
    let bytes: Uint8Array;
    try {
      if (this.blob === undefined) throw new Error('its record has been removed');
      bytes = new Uint8Array(new FileReaderSync().readAsArrayBuffer(this.blob.slice(start, end)));
    } catch (cause) {
      throw this.witness.unreadable(this.key, cause) ?? this.witness.damaged(this, offset, length);
    }
    this.check(bytes, start, end);
    return bytes.subarray(offset - start, offset - start + length);
  }

  /** `bytes` should be those from `start` to `end`. */
  private check(bytes: Uint8Array, start: number, end: number): void {
    for (let at = start; at < end; at += BLOCK_BYTES) {
      const block = at / BLOCK_BYTES;
      const part = bytes.subarray(at - start, at - start + BLOCK_BYTES);
      const isWhole = part.length === Math.min(BLOCK_BYTES, end - at);
      if (isWhole && (this.sums === undefined || this.sums[block] === checksumOf(part))) continue;
      (this.damagedBlocks ??= new Set()).add(block);
    }
  }
}

/** Stands for the bytes of a chunk that no segment holds. */
export class LostSegment implements Content {
  /** The true size is lost too. Something that seemed empty might never be read, and so pass for whole. */
  readonly size = 1;

  constructor(private readonly witness: Witness) {}

  read(): never {
    throw this.witness.damaged(this, 0, this.size);
  }
}
