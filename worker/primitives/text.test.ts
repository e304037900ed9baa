import { expect, test } from 'vitest';
import { Random } from '../../e2e/random/random.ts';
import { decodeText, encodeText } from './text.ts';

test('among bytes that are not UTF-8, text stays text, and every byte comes back', () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = new Random(seed);
    const valid = [
      'a',
      '\0',
      '\x7f',
      '\x80',
      'é',
      '\u07ff',
      '\u0800',
      '\ufeff',
      '\uffff',
      '😀',
      '\u{10ffff}',
    ];
    const invalid = ['\udcff', '\udc80', '\udcc0\udc80', '\udced\udca0\udc80', '\udce2\udc82a'];
    const text = random.times(1, 9000, () => random.pick(random.chance(0.8) ? valid : invalid)).join('');
    expect(decodeText(encodeText(text)), `seed ${seed}`).toBe(text);
  }
});
