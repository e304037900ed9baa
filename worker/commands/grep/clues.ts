/**
 * Plain texts that a line must hold if it is to match: at least one from each of the lists. They are found far
 * quicker than a pattern is, and rule out nearly all lines.
 */
export type Clues = readonly (readonly string[])[];

/** A shorter text is in so many lines that looking for it saves nothing. */
const SHORTEST_CLUE = 2;
const MOST_ALTERNATIVES = 200;

/** In RE2's syntax: a set, a counted repeat, an escape, the opening of a group, or one character. */
const PIECES = /\[\^?\]?(?:\[:\^?[a-z]*:\]|\\.|[^\]])*\]|\{\d+(?:,\d*)?\}|\\.|\(\?:|./gsu;
/** What would take more reading to be sure of: flags, named groups, and escapes that may be longer than a letter. */
const UNUSUAL = /\(\?[^:]|\\[\dxpPQ]/;
const REPEAT = /^(?:[*+?]|\{\d.*)$/;
/** A printable ASCII character that is no operator, or an escaped one that is no letter or digit. */
const LITERAL = /^(?:(?![\\^$.*+?()[\]{}|])[ -~]|\\(?![\dA-Za-z])[ -~])$/;

export function cluesOfText(text: string): Clues {
  return text === '' ? [] : [[text]];
}

/** For a well-formed expression in RE2's syntax. */
export function cluesOfExpression(source: string): Clues {
  const pieces = source.match(PIECES) ?? [];
  const outsideSets = pieces.map((piece) => (piece.startsWith('[') ? '.' : piece)).join('');
  return UNUSUAL.test(outsideSets) ? [] : readGroup([...pieces].reverse());
}

/** For a line that matches any of several things. Each gives its best list. */
export function cluesOfAny(alternatives: readonly Clues[]): Clues {
  if (alternatives.length === 1) return alternatives[0] ?? [];
  const best = alternatives.map((clues) => bestFirst(clues)[0]);
  const texts = best.flatMap((list) => list ?? []);
  return best.includes(undefined) || texts.length === 0 || texts.length > MOST_ALTERNATIVES ? [] : [texts];
}

/** The longer a list's shortest text, the fewer lines are likely to hold one. */
export function bestFirst(clues: Clues): Clues {
  const shortest = (list: readonly string[]): number => Math.min(...list.map(({ length }) => length));
  return clues.toSorted((a, b) => shortest(b) - shortest(a));
}

/** Takes pieces off the end of `unread`, up to and with the parenthesis that closes the present group. */
function readGroup(unread: string[]): Clues {
  const branches: Clues[] = [];
  let branch: (readonly string[])[] = [];
  let run = '';
  const endRun = (): void => {
    if (run.length >= SHORTEST_CLUE) branch.push([run]);
    run = '';
  };
  for (let piece = unread.pop(); piece !== undefined && piece !== ')'; piece = unread.pop()) {
    const inner = piece.startsWith('(') ? readGroup(unread) : [];
    const isRepeated = REPEAT.test(unread.at(-1) ?? '');
    if (LITERAL.test(piece) && !isRepeated) run += piece.slice(-1);
    else endRun();
    if (!isRepeated) branch.push(...inner);
    if (piece === '|') {
      branches.push(branch);
      branch = [];
    }
  }
  endRun();
  return cluesOfAny([...branches, branch]);
}
