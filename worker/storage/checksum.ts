import { viewOf } from '../primitives/bytes.ts';

const SEED = 0x6a09e667;
const MULTIPLIER = 0x2c1b3c6d;

/**
 * A 32-bit check against accidents, not against forgery. Every byte that is stored or read passes through it, so
 * it takes four at a time, which a CRC by table does not. No step loses state, so one changed word always shows.
 */
export function checksumOf(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const { length } = bytes;
  let sum = SEED ^ length;
  let at = 0;
  for (; at + 4 <= length; at += 4) sum = mix(sum, view.getInt32(at, true));
  for (; at < length; at++) sum = mix(sum, view.getUint8(at));
  return sum;
}

function mix(sum: number, word: number): number {
  const product = Math.imul(sum ^ word, MULTIPLIER);
  return product ^ (product >>> 15);
}
