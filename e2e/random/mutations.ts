import { getHeapStatistics } from 'node:v8';
import { runInThisContext } from 'node:vm';
import { expect, test } from 'vitest';
import { GitError } from '../../worker/primitives/errors.ts';
import { decodeText, encodeText } from '../../worker/primitives/text.ts';
import { Random } from './random.ts';

const CASES = Number(process.env.FUZZ_CASES ?? 300);
const FIRST = Number(process.env.FUZZ_FIRST ?? 0);
/** Far above what any input needs, so that only a loop without end or a runaway gets there. */
const MOST_MILLISECONDS = 20_000;
const MOST_BYTES = 256 * 1024 * 1024;
const EDGES = [0, 1, 0x0a, 0x20, 0x2f, 0x7f, 0x80, 0xff];

/** A sample with a few of its bytes changed, dropped, repeated or taken from another. */
export function mutate(random: Random, samples: readonly Uint8Array[]): Uint8Array {
  let bytes = Buffer.from(random.pick(samples));
  for (let count = random.pick([1, 1, 2, 4]); count > 0; count--) {
    const start = random.between(0, bytes.length);
    const piece = bytes.subarray(start, start + random.pick([1, 1, 2, 4, 20]));
    const other = random.pick(samples);
    const replacement = random.weighted<Uint8Array>(
      [4, () => piece.map((byte) => byte ^ (1 << random.between(0, 7)))],
      [3, () => piece.map(() => random.pick(EDGES))],
      [1, () => piece.map(() => random.between(0, 255))],
      [2, () => new Uint8Array()],
      [2, () => other.subarray(random.between(0, other.length)).subarray(0, random.between(1, 12))],
      [1, () => Buffer.concat(new Array<Uint8Array>(random.pick([2, 3, 50, 12_000])).fill(piece))],
    );
    const end = random.chance(0.04) ? bytes.length : start + piece.length;
    bytes = Buffer.concat([bytes.subarray(0, start), replacement, bytes.subarray(end)]);
  }
  return new Uint8Array(bytes);
}

/** Declares a test that each mutation of the samples gives a result or a `GitError`, within the caps. A slow parser gets a `share` of the cases. */
export function fuzz(
  name: string,
  samples: () => readonly Uint8Array[],
  parse: (input: Uint8Array) => unknown,
  { share = 1 } = {},
) {
  const cases = Math.ceil(CASES * share);
  test(name, { timeout: MOST_MILLISECONDS * 3 + cases * 200 }, async () => {
    const originals = samples();
    for (const original of originals) await parse(original);
    let survivors = 0;
    for (let seed = FIRST; seed < FIRST + cases; seed++) {
      const input = mutate(new Random(seed), originals);
      const before = memoryInUse();
      try {
        await withinTime(() => parse(input));
        survivors++;
      } catch (error) {
        if (!(error instanceof GitError) || error.code === 'internal') {
          throw new Error(`seed ${seed}: ${JSON.stringify(decodeText(input.subarray(0, 200)))}`, {
            cause: error,
          });
        }
      }
      expect(memoryInUse() - before, `bytes taken by seed ${seed}`).toBeLessThan(MOST_BYTES);
    }
    // Mutations that all fail the first check would test nothing behind it.
    expect(survivors).toBeGreaterThan(cases / 100);
  });
}

export function fuzzText(
  name: string,
  samples: readonly string[],
  parse: (text: string) => unknown,
  { share = 1 } = {},
) {
  fuzz(
    name,
    () => samples.map(encodeText),
    (input) => parse(decodeText(input)),
    { share },
  );
}

/** The test runner cannot stop code that never yields, and a script's timeout can. */
function withinTime(work: () => unknown): unknown {
  Object.assign(globalThis, { fuzzedWork: work });
  return runInThisContext('fuzzedWork()', { timeout: MOST_MILLISECONDS });
}

function memoryInUse() {
  const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  return heap + buffers;
}
