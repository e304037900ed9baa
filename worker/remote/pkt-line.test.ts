import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodePackets, FLUSH, PacketReader } from './pkt-line.ts';

test('lines are read back, wherever the chunks of the stream end', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.string().map((text) => `-${text}`)),
      fc.array(fc.nat(20)),
      async (lines, lengths) => {
        let rest = encodePackets([...lines, FLUSH]);
        const chunks = lengths.map((length) => {
          const chunk = rest.subarray(0, length);
          rest = rest.subarray(length);
          return chunk;
        });
        const reader = PacketReader.of(...chunks, rest);
        expect(await reader.readSection()).toEqual(lines);
        await expect(reader.read()).rejects.toMatchObject({ code: 'connection-lost' });
      },
    ),
    { seed: 1 },
  ));
