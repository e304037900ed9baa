import { expect, test } from 'vitest';
import { Random } from '../../../e2e/random/random.ts';
import { encodeDelta } from './delta-writer.ts';
import { applyDelta } from './pack.ts';

function noise(random: Random, length: number, alphabet = 256) {
  return Buffer.from(Uint8Array.from({ length }, () => random.between(0, alphabet - 1)));
}

function roundTrip(base: Buffer, target: Buffer) {
  const delta = encodeDelta(base, target);
  expect(target.equals(applyDelta(base, delta, 0))).toBe(true);
  return delta.length;
}

test('a delta gives its target, and costs little more than what is new', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const alphabet = random.pick([1, 2, 256, 256]);
    const base = noise(random, random.pick([0, 1, 15, 16, 17, 300, 5000]), alphabet);
    let fresh = 0;
    const parts = random.times(0, 8, () => {
      const start = random.between(0, base.length);
      if (random.chance(0.7))
        return base.subarray(random.chance(0.2) ? 0 : start, start + random.between(0, 3000));
      const added = noise(random, random.between(1, 300), alphabet);
      fresh += added.length;
      return added;
    });
    const size = roundTrip(base, Buffer.concat(parts));
    if (alphabet === 256) expect(size, `seed ${seed}`).toBeLessThanOrEqual(fresh + 40 * parts.length + 4);
  }
});

test('a copy may be longer, and start later, than three bytes can say', () => {
  const base = Buffer.alloc(2 ** 24 + 70_000, noise(new Random(1), 65_537));
  expect(roundTrip(base, Buffer.concat([base, Buffer.from('end')]))).toBeLessThan(40);
  expect(roundTrip(base, base.subarray(0, 65_536))).toBeLessThan(20);
});
