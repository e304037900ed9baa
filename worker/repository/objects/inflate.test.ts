import * as fs from 'node:fs';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { deflateSync } from 'fflate';
import { expect, test } from 'vitest';
import { mutate } from '../../../e2e/random/mutations.ts';
import { Random } from '../../../e2e/random/random.ts';
import { inflateInto } from './inflate.ts';

const prose = fs.readFileSync(import.meta.filename);
const withChecksumRoom = (stream: Uint8Array) => Buffer.concat([stream, Buffer.alloc(4)]);

/** Text, noise, long runs, far matches, and bytes so uneven that their codes get as long as they may. */
function randomBytes(random: Random) {
  const of = (count: number, byte: () => number) => Buffer.from(Array.from({ length: count }, byte));
  const piece = () =>
    random.weighted<Buffer>(
      [3, () => prose.subarray(random.between(0, prose.length))],
      [2, () => of(random.pick([1, 300, 31_000]), () => random.between(0, 255))],
      [1, () => Buffer.alloc(random.between(1, 70_000), random.between(0, 255))],
      [1, () => of(40_000, () => Math.clz32(random.next() * 2 ** 32))],
    );
  return Buffer.concat(random.times(0, 4, piece));
}

function compress(random: Random, bytes: Uint8Array) {
  if (random.chance(0.2)) return deflateSync(bytes, { level: 1 });
  const strategy = random.pick([0, 0, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE]);
  return deflateRawSync(bytes, { level: random.between(0, 9), memLevel: random.between(1, 9), strategy });
}

test('what zlib and fflate compress comes back, whole or as far as there is room', () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const bytes = randomBytes(random);
    const stream = withChecksumRoom(compress(random, bytes));
    for (const room of [bytes.length, bytes.length + 1, random.between(0, bytes.length)]) {
      const out = Buffer.alloc(room);
      const written = Math.min(room, bytes.length);
      const ending = room < bytes.length ? 'full' : 'ended';
      const { read, ...result } = inflateInto(stream, out);
      expect(result, `seed ${seed}`).toEqual({ ending, written });
      if (ending === 'ended') expect(read, `seed ${seed}`).toBe(stream.length - 4);
      expect(out.compare(bytes, 0, written, 0, written), `seed ${seed}`).toBe(0);
    }
    const cut = stream.subarray(0, random.between(0, stream.length - 5));
    expect(inflateInto(cut, Buffer.alloc(bytes.length + 1)).ending, `seed ${seed}`).toBe('cut-short');
  }
});

test('a mutated stream that zlib accepts gives the same bytes, and no other one throws', () => {
  const samples = [0, constants.Z_FIXED].map((strategy) => deflateRawSync(prose, { strategy }));
  const out = Buffer.alloc(1_000_000);
  const endings = new Set<string>();
  for (let seed = 0; seed < 2000; seed++) {
    const stream = mutate(new Random(seed), samples);
    const { ending, written } = inflateInto(withChecksumRoom(stream), out);
    endings.add(ending);
    let expected: Buffer;
    try {
      expected = inflateRawSync(stream, { maxOutputLength: out.length });
    } catch {
      continue;
    }
    expect([ending, out.subarray(0, written).compare(expected)], `seed ${seed}`).toEqual(['ended', 0]);
  }
  expect([...endings]).toEqual(expect.arrayContaining(['ended', 'cut-short', 'damaged']));
});
