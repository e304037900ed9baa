import { expect, test } from 'vitest';
import { Random } from '../../e2e/random/random.ts';
import { noise } from '../../e2e/storage/test-database.ts';
import { checksumOf } from './checksum.ts';

// The stores in e2e/fixtures hold the sums themselves.
test('a sum depends on every byte, and not on where the bytes lie in their buffer', () => {
  const bytes = noise(new Random(1), 20);
  for (let start = 0; start < 4; start++) {
    for (let end = start + 1; end <= bytes.length; end++) {
      const part = bytes.subarray(start, end);
      expect(checksumOf(part)).toBe(checksumOf(Uint8Array.from(part)));
      for (const at of part.keys())
        expect(checksumOf(part.with(at, part[at] ^ 1))).not.toBe(checksumOf(part));
    }
  }
});
