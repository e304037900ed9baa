const SEED = 0x6a09e667;
const MULTIPLIER = 0x2c1b3c6d;

/**
 * A 32-bit check against accidents, not against forgery. Every byte that is stored or read passes through it, so
 * it takes four at a time, which a CRC by table does not. No step loses state, so one changed word always shows.
 */
export function checksumOf(bytes: Uint8Array): number {
  const { length } = bytes;
  // In a worker that has just started, an array of words is read many times as quickly as a `DataView`.
  // Its words are little-endian wherever a browser runs.
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, length >>> 2);
  return mixIn(mixIn(SEED ^ length, words), Int32Array.from(bytes.subarray(words.byteLength)));
}

function mixIn(sum: number, words: Int32Array): number {
  for (let at = 0; at < words.length; at++) {
    const product = Math.imul(sum ^ (words[at] as number), MULTIPLIER);
    sum = product ^ (product >>> 15);
  }
  return sum;
}
