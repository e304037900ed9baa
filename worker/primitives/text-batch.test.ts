import { expect, test } from 'vitest';
import { Random } from '../../e2e/random/random.ts';
import { TextBatch } from './text-batch.ts';
import { decodeText } from './text.ts';

test('a batch gives the strings that its runs give one by one, whatever their bytes', () => {
  const awkward = [
    0, 0x0a, 0x1f, 0x22, 0x2c, 0x5c, 0x5d, 0x75, 0x7f, 0xa9, 0xc3, 0xe2, 0xef, 0xbb, 0xbf, 0xff,
  ];
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    // The last batch outgrows its buffer.
    const count = seed === 39 ? 5000 : seed;
    const runs = random.times(count, count, () =>
      Buffer.from(random.times(0, 6, () => random.pick(awkward))),
    );
    const batch = new TextBatch(0);
    for (const run of runs) {
      batch.addText(Buffer.concat([Buffer.of(0x22), run, Buffer.of(0xa9)]), 1, 1 + run.length);
      batch.addHex(run, 0, run.length);
    }
    expect(batch.strings(), `seed ${seed}`).toEqual(
      runs.flatMap((run) => [decodeText(run), run.toString('hex')]),
    );
  }
});
