import { concatBytes } from '../primitives/bytes.ts';
import { decodeText } from '../primitives/text.ts';
import type { Terminal } from './cli.ts';

const NEWLINE = 0x0a;

/** A terminal's input: `pending`, then what `more` gives until that is undefined. */
export function inputFrom(
  pending: Uint8Array,
  more: () => Promise<Uint8Array | undefined> = () => Promise.resolve(undefined),
): Pick<Terminal, 'readLine' | 'readAll'> {
  return {
    async readLine() {
      while (!pending.includes(NEWLINE)) {
        const chunk = await more();
        if (chunk === undefined) break;
        pending = concatBytes([pending, chunk]);
      }
      if (pending.length === 0) return undefined;
      const end = pending.includes(NEWLINE) ? pending.indexOf(NEWLINE) : pending.length;
      const line = decodeText(pending.subarray(0, end));
      pending = pending.subarray(end + 1);
      return line;
    },
    async readAll() {
      const chunks = [pending];
      for (let chunk = await more(); chunk !== undefined; chunk = await more()) chunks.push(chunk);
      pending = new Uint8Array();
      return concatBytes(chunks);
    },
  };
}
