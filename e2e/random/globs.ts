import type { Random } from './random.ts';

const NAMES = ['a', 'b', 'ab', 'A', 'a.b', 'ba', '1', '-', ']', 'é', '*', 'a b'];
const PIECES =
  String.raw`a b A . 1 é / / * * * ** **/ /** ? ? [ab] [!a] [^A] [a-c] [A-Z] []] [a-] [[:alpha:]] [[:upper:]1] [[:x:]] [/] [ \* \a \ [\]]`.split(
    ' ',
  );

/** A glob with a fair chance of matching a `randomPath`, now and then malformed. */
export function randomGlob(random: Random) {
  return random.times(1, 4, () => random.pick(PIECES)).join('');
}

export function randomPath(random: Random) {
  return random.times(1, 3, () => random.pick(NAMES)).join('/');
}
