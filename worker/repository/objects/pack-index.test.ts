import { expect, test } from 'vitest';
import { Random } from '../../../e2e/random/random.ts';
import { PackIndex } from './pack-index.ts';

/** An index of version 1, in which each object's offset is its position. */
function indexOf(oids: string[]) {
  const word = (value: number) => value.toString(16).padStart(8, '0');
  const fanout = Array.from({ length: 256 }, (_, byte) =>
    word(oids.filter((oid) => parseInt(oid.slice(0, 2), 16) <= byte).length),
  );
  const entries = oids.map((oid, at) => word(at) + oid);
  return new PackIndex(Buffer.from([...fanout, ...entries, '0'.repeat(80)].join(''), 'hex'));
}

test.each([
  ['evenly spread', ['']],
  ['crowded at the ends of one first byte', ['7f0000', '7fffff', '7f']],
  ['alike in all but their last digits', ['0'.repeat(37), 'f'.repeat(37), 'abcdef0123']],
])('ids are found, and no others, if they are %s', (_name, starts) => {
  const random = new Random(1);
  const digits = () => random.times(40, 40, () => random.pick([...'0123456789abcdef'])).join('');
  const asked = [
    ...new Set(random.times(2000, 2000, () => (random.pick(starts) + digits()).slice(0, 40))),
  ].sort();
  const stored = asked.filter(() => random.chance(0.7));
  const index = indexOf(stored);
  expect(asked.map((oid) => index.find(oid) ?? -1)).toEqual(asked.map((oid) => stored.indexOf(oid)));
  for (const prefix of ['0', '7f', '7fffff', 'abc', 'ff'])
    expect(index.withPrefix(prefix)).toEqual(stored.filter((oid) => oid.startsWith(prefix)));
});
