import type { FileSystemPromises } from '../../client/index.ts';
import { unlessMissing } from '../files.ts';
import { resolvePath } from '../paths.ts';
import type { Word } from './words.ts';

const GLOB_PIECE = /\\(.)|\[([!^]?)((?:\\.|[^\\])(?:\\.|[^\]\\])*)\]|(.)/gsu;

/** One character of a pattern, or a star. */
type Piece = '*' | ((character: string) => boolean);

/** The paths that a word matches, in order, or the word itself if it matches none. */
export async function expand(fs: FileSystemPromises, cwd: string, word: Word): Promise<string[]> {
  const segments = word.pattern.split('/');
  if (!segments.some(hasWildcard)) return [word.text];

  let found = [''];
  for (const [at, segment] of segments.entries()) {
    const slash = at < segments.length - 1 ? '/' : '';
    const within = async (prefix: string): Promise<string[]> => {
      const path = resolvePath(cwd, prefix);
      const names = await unlessMissing(fs.readdir(path));
      if (names === undefined) return [];
      const literal = segment.replace(/\\(.)/gsu, '$1');
      const chosen = ['', '.', '..'].includes(literal) ? [literal] : names.filter(matcher(segment)).sort();
      return chosen.map((name) => prefix + name + slash);
    };
    found = (await Promise.all(found.map(within))).flat();
  }
  return found.length > 0 ? found : [word.text];
}

function hasWildcard(segment: string): boolean {
  return /[*?[]/.test(segment.replace(/\\./gsu, ''));
}

function matcher(segment: string): (name: string) => boolean {
  const pieces = [...segment.matchAll(GLOB_PIECE)].map(([, escaped, negated, set, plain]): Piece => {
    if (set !== undefined) return (it) => isInSet(set, it) === (negated === '');
    if (plain === '*') return '*';
    return (it) => plain === '?' || it === (escaped ?? plain);
  });
  const wantsHidden = /^\\?\./.test(segment);
  return (name) => (wantsHidden || !name.startsWith('.')) && matches(pieces, [...name]);
}

function isInSet(set: string, character: string): boolean {
  const ranges = [...set.matchAll(/\\?(.)(?:-\\?(.))?/gsu)];
  return ranges.some(([, low = '', high = low]) => low <= character && character <= high);
}

/** Follows every way through the pattern at once, so that no pattern takes long. */
function matches(pieces: readonly Piece[], characters: readonly string[]): boolean {
  let reached = [true, ...characters.map(() => false)];
  for (const piece of pieces) {
    const before = reached;
    const first = before.indexOf(true);
    if (first < 0) return false;
    reached = before.map((_, at) =>
      piece === '*' ? at >= first : before[at - 1] === true && piece(characters[at - 1] ?? ''),
    );
  }
  return reached.at(-1) === true;
}
