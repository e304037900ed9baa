import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { Random } from '../../e2e/random/random.ts';
import { WindowedContent } from './windows.ts';

const MIB = 1024 * 1024;
const bytes = new Uint8Array(randomBytes(10 * MIB + 5));

function counted() {
  const fetched: number[] = [];
  const content = new WindowedContent(bytes.length, (offset, length) => {
    fetched.push(length);
    return bytes.slice(offset, offset + length);
  });
  const check = (offset: number, length: number) =>
    expect(Buffer.compare(content.read(offset, length), bytes.subarray(offset, offset + length))).toBe(0);
  return { content, fetched, check };
}

test('reading from start to end takes ever longer fetches, and each byte once', () => {
  const { fetched, check } = counted();
  for (let offset = 0; offset < bytes.length; offset += 100_000) check(offset, 100_000);
  expect(fetched.map((length) => length / MIB).slice(0, 4)).toEqual([0.25, 1, 4, 4]);
  expect(fetched.reduce((sum, length) => sum + length)).toBe(bytes.length);
});

test('reading here and there fetches no byte twice', () => {
  const { fetched, check } = counted();
  const random = new Random(1);
  for (let count = 0; count < 300; count++)
    check(random.between(0, bytes.length), random.between(0, 300_000));
  expect(fetched.reduce((sum, length) => sum + length)).toBeLessThanOrEqual(bytes.length);
});

test('what has left the cache is fetched again, whatever it was fetched with before', () => {
  const { content, fetched, check } = counted();
  const random = new Random(2);
  for (let round = 0; round < 5; round++) {
    const start = random.between(0, bytes.length / 2);
    for (let offset = start; offset < bytes.length; offset += 200_000) check(offset, 300_000);
    content.uncache();
    fetched.length = 0;
    check(start + 2 * MIB, 1);
    expect(fetched).toEqual([MIB / 4]);
    content.uncache();
  }
});

test('a file that has shrunk gives what is left of it', () => {
  const left = bytes.subarray(0, 300_000);
  const content = new WindowedContent(bytes.length, (offset, length) => left.slice(offset, offset + length));
  expect(content.read(200_000, 400_000).length).toBe(100_000);
});
