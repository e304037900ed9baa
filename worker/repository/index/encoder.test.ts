import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Random } from '../../../e2e/random/random.ts';
import type { EncodedIndex } from './encoder.ts';
import { encodeIndex, encodeIndexAfter } from './format.ts';
import { Index, indexEntry } from './index.ts';
import { Mode } from '../objects/tree.ts';

test('an index that is encoded from its last version has the bytes of one that is encoded afresh', () => {
  const random = new Random(1);
  const path = () =>
    `dir${random.between(0, 30)}/${'é'.repeat(random.between(0, 9))}${random.between(0, 20)}`;
  const version = () => ({ mode: Mode.file, oid: String(random.between(0, 1e9)).padStart(40, 'a') });
  const index = new Index();
  for (let i = 0; i < 1500; i++) index.set(indexEntry(path(), version()));

  let last: EncodedIndex | undefined;
  for (let round = 0; round < 150; round++) {
    const existing = () => random.pick(index.entries).path;
    random.times(0, 2, () =>
      random.weighted<unknown>(
        [6, () => index.set({ ...indexEntry(existing(), version()), skipWorktree: random.chance(0.1) })],
        [1, () => index.set(indexEntry(path(), version()))],
        [1, () => index.remove(existing())],
        [1, () => index.setConflict(existing(), [version(), undefined, version()])],
        [0.3, () => (index.version = random.pick([2, 2, 2, 4] as const))],
      ),
    );
    last = encodeIndexAfter(last, index);
    const bytes = Buffer.from(last.bytes);
    expect(bytes.equals(encodeIndex(index)), `round ${round}`).toBe(true);
    expect(bytes.subarray(-20)).toEqual(createHash('sha1').update(bytes.subarray(0, -20)).digest());
  }
  expect(last?.checkpoints.length).toBeGreaterThan(2);
});
