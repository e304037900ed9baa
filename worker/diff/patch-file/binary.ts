import { concatBytes, viewOf } from '../../primitives/bytes.ts';
import { inflateAt } from '../../repository/objects/zlib.ts';
import { contentOf } from '../../storage/files.ts';
import type { BinaryHunk } from './patched-file.ts';
import { corruptPatch, type PatchReader } from './reader.ts';

export const BASE_85 =
  '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~';
export const BYTES_A_LINE = 52;

/** Reads one direction of a `GIT binary patch`, up to its empty line. Undefined if none starts here. */
export function readBinaryHunk(reader: PatchReader): BinaryHunk | undefined {
  const [, method, size] = /^(literal|delta) (\d+)/.exec(reader.peek()) ?? [];
  if (method !== 'literal' && method !== 'delta') return undefined;
  const corrupt = (line: string): Error =>
    corruptPatch(`corrupt binary patch at line ${reader.number - 1}: ${line}`);
  reader.take();
  const parts: Uint8Array[] = [];
  for (let line = reader.takeBare(); line !== ''; line = reader.takeBare()) {
    const part = decodeLine(line);
    if (part === undefined) throw corrupt(line);
    parts.push(part);
  }
  const bytes = inflateAt(contentOf(concatBytes(parts)), 0, Number(size));
  if (bytes === undefined) throw corrupt('');
  return { method, bytes };
}

/** A line is a letter for its count of bytes, and then five digits for every four of them. */
function decodeLine(line: string): Uint8Array | undefined {
  const count = BASE_85.indexOf(line.charAt(0)) - 9;
  const groups = Math.ceil(count / 4);
  if (count < 1 || count > BYTES_A_LINE || line.length !== 1 + 5 * groups) return undefined;
  const bytes = new Uint8Array(4 * groups);
  const view = viewOf(bytes);
  for (let group = 0; group < groups; group++) {
    let value = 0;
    for (const letter of line.slice(1 + 5 * group, 6 + 5 * group)) {
      const digit = BASE_85.indexOf(letter);
      if (digit < 0) return undefined;
      value = value * 85 + digit;
    }
    if (value >= 2 ** 32) return undefined;
    view.setUint32(4 * group, value);
  }
  return bytes.subarray(0, count);
}
