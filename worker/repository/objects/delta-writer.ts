import { concatBytes } from '../../primitives/bytes.ts';
import { encodeSize } from './pack-writer.ts';

// The deltas of gitformat-pack(5). libgit2 finds them among the objects of a pack, but takes no base from outside it.

/** The base is looked up in blocks of this size. A shorter match would save nothing. */
const BLOCK = 16;
const MULTIPLIER = 0x01000193;
/** What the oldest byte of a block has been multiplied by. */
const OLDEST_FACTOR = Array.from({ length: BLOCK - 1 }).reduce<number>((it) => Math.imul(it, MULTIPLIER), 1);
/** Of the blocks with one hash, this many are compared. */
const MOST_TRIES = 16;
/** A match of this length is taken without a look at the others. */
const LONG_ENOUGH = 4096;
const LONGEST_INSERT = 0x7f;
const LONGEST_COPY = 0xffffff;

interface Match {
  readonly inBase: number;
  readonly inTarget: number;
  readonly length: number;
}

/** Instructions that make `target` out of `base`. */
export function encodeDelta(base: Uint8Array, target: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [Uint8Array.of(...encodeSize(base.length), ...encodeSize(target.length))];
  let covered = 0;
  const insertUpTo = (end: number): void => {
    while (covered < end) {
      const bytes = target.subarray(covered, Math.min(end, covered + LONGEST_INSERT));
      parts.push(Uint8Array.of(bytes.length), bytes);
      covered += bytes.length;
    }
  };
  for (const { inBase, inTarget, length } of findMatches(base, target)) {
    insertUpTo(inTarget);
    for (let done = 0; done < length; done += LONGEST_COPY) {
      parts.push(encodeCopy(inBase + done, Math.min(length - done, LONGEST_COPY)));
    }
    covered += length;
  }
  insertUpTo(target.length);
  return concatBytes(parts);
}

/** Runs of `target` that `base` has too, in order and apart. Most edits leave the start and the end as they were. */
function* findMatches(base: Uint8Array, target: Uint8Array): Generator<Match> {
  const head = lengthAhead(base, 0, target, 0, target.length);
  const tail = lengthBehind(base, base.length, target, target.length, head);
  const end = target.length - tail;
  if (head > 0) yield { inBase: 0, inTarget: 0, length: head };
  if (end - head >= 2 * BLOCK) yield* new Blocks(base).matchesIn(target, head, end);
  if (tail > 0) yield { inBase: base.length - tail, inTarget: end, length: tail };
}

/** A base's blocks, by their hashes. They are counted from 1, so that 0 means none. */
class Blocks {
  private readonly first: Uint32Array;
  private readonly next: Uint32Array;
  private readonly shift: number;

  constructor(private readonly base: Uint8Array) {
    const count = Math.floor(base.length / BLOCK);
    this.shift = Math.clz32(count | 1);
    this.first = new Uint32Array(2 ** (32 - this.shift));
    this.next = new Uint32Array(count + 1);
    for (let block = count; block > 0; block--) {
      const slot = this.slotOf(hashAt(base, (block - 1) * BLOCK));
      this.next[block] = this.first[slot] ?? 0;
      this.first[slot] = block;
    }
  }

  *matchesIn(target: Uint8Array, start: number, end: number): Generator<Match> {
    let covered = start;
    let hash = hashAt(target, start);
    for (let at = start; at + BLOCK <= end;) {
      const found = this.longestMatch(hash, target, at, end);
      if (found === undefined) {
        const withoutOldest = hash - Math.imul(target[at] ?? 0, OLDEST_FACTOR);
        hash = (Math.imul(withoutOldest, MULTIPLIER) + (target[at + BLOCK] ?? 0)) | 0;
        at++;
        continue;
      }
      const earlier = lengthBehind(this.base, found.inBase, target, at, covered);
      yield { inBase: found.inBase - earlier, inTarget: at - earlier, length: found.length + earlier };
      at += found.length;
      covered = at;
      hash = hashAt(target, at);
    }
  }

  private longestMatch(hash: number, target: Uint8Array, inTarget: number, end: number): Match | undefined {
    let best: Match | undefined;
    let block = this.first[this.slotOf(hash)] ?? 0;
    for (let tries = 0; block !== 0 && tries < MOST_TRIES; tries++) {
      const inBase = (block - 1) * BLOCK;
      const length = lengthAhead(this.base, inBase, target, inTarget, end);
      if (length >= BLOCK && length > (best?.length ?? 0)) best = { inBase, inTarget, length };
      if (length >= LONG_ENOUGH) break;
      block = this.next[block] ?? 0;
    }
    return best;
  }

  private slotOf(hash: number): number {
    return Math.imul(hash, 0x9e3779b1) >>> this.shift;
  }
}

function hashAt(bytes: Uint8Array, start: number): number {
  let hash = 0;
  for (let at = start; at < start + BLOCK; at++) hash = (Math.imul(hash, MULTIPLIER) + (bytes[at] ?? 0)) | 0;
  return hash;
}

/** How many bytes are the same from two places on, up to `end` in the target. */
function lengthAhead(
  base: Uint8Array,
  inBase: number,
  target: Uint8Array,
  inTarget: number,
  end: number,
): number {
  const most = Math.min(base.length - inBase, end - inTarget);
  let length = 0;
  while (length < most && base[inBase + length] === target[inTarget + length]) length++;
  return length;
}

/** How many bytes are the same before two places, back to `start` in the target. */
function lengthBehind(
  base: Uint8Array,
  inBase: number,
  target: Uint8Array,
  inTarget: number,
  start: number,
): number {
  const most = Math.min(inBase, inTarget - start);
  let length = 0;
  while (length < most && base[inBase - length - 1] === target[inTarget - length - 1]) length++;
  return length;
}

/** Four bytes of offset and three of size, of which those that are zero are left out. A bit says which are there. */
function encodeCopy(offset: number, size: number): Uint8Array {
  const fields = [offset, offset >>> 8, offset >>> 16, offset >>> 24, size, size >>> 8, size >>> 16];
  const bytes = fields.map((field) => field & 0xff);
  const opcode = bytes.reduce((bits, byte, at) => (byte === 0 ? bits : bits | (1 << at)), 0x80);
  return Uint8Array.of(opcode, ...bytes.filter((byte) => byte !== 0));
}
