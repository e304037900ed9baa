import { zlibSync } from 'fflate';
import { BASE_85, BYTES_A_LINE } from '../../../diff/patch-file/binary.ts';
import type { TextPair } from '../../../libgit2/diff.ts';
import { viewOf } from '../../../primitives/bytes.ts';

/** A patch for a binary file that `git apply` takes: the new content, and then the old for reversing it. */
export function binaryPatch({ before, after }: TextPair): string {
  return `GIT binary patch\n${literal(after)}\n${literal(before)}\n`;
}

/** Each line starts with a letter for its count of bytes, and has them in base 85. */
function literal(bytes: Uint8Array): string {
  const deflated = zlibSync(bytes);
  let out = `literal ${bytes.length}\n`;
  for (let start = 0; start < deflated.length; start += BYTES_A_LINE) {
    const part = deflated.subarray(start, start + BYTES_A_LINE);
    const padded = new Uint8Array(BYTES_A_LINE);
    padded.set(part);
    out += BASE_85.charAt(9 + part.length);
    for (let at = 0; at < part.length; at += 4) {
      const value = viewOf(padded).getUint32(at);
      for (let power = 4; power >= 0; power--) out += BASE_85.charAt(Math.floor(value / 85 ** power) % 85);
    }
    out += '\n';
  }
  return out;
}
