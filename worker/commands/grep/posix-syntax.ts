/** A set in brackets, an escape, or one character. */
const PIECES = /\[\^?\]?(?:\[:[a-z]*:\]|[^\]])*\]|\\.|./gsu;
/** What is an operator behind a backslash in the basic syntax, and without one in the extended. */
const SWAPPED = /^\\?[(){}|+?]$/;
const REPEAT = /^(?:[*+?]|\{[\d,]*\})$/;
/** RE2's own classes hold only ASCII. In a UTF-8 locale, git's hold the letters of every script. */
const LETTERS = '\\p{L}\\p{Nl}\\p{Mc}';
const ALPHANUMERIC = `${LETTERS}\\p{Nd}`;
const CLASSES = new Map([
  ['[:alpha:]', LETTERS],
  ['[:alnum:]', ALPHANUMERIC],
  ['[:upper:]', '\\p{Lu}\\p{Lt}'],
  ['[:lower:]', '\\p{Ll}'],
  ['[:graph:]', '!-~\\x{a0}-\\x{10ffff}'],
  ['[:print:]', ' -~\\x{a0}-\\x{10ffff}'],
]);
const ESCAPES = new Map([
  ['\\<', '\\b'],
  ['\\>', '\\b'],
  ['\\`', '^'],
  ["\\'", '$'],
  ['\\w', `[${ALPHANUMERIC}_]`],
  ['\\W', `[^${ALPHANUMERIC}_]`],
  ['\\s', '[[:space:]]'],
  ['\\S', '[^[:space:]]'],
]);

/** Rewrites a POSIX expression, with GNU's additions, in the syntax of RE2. What is malformed stays so. */
export function toRe2Syntax(source: string, basic: boolean): string {
  const given = source.match(PIECES) ?? [];
  const pieces = joinIntervals(basic ? asExtended(given) : given);
  /** Each group that is open, with the items that it has so far. An item is what a repeat applies to. */
  const outer: string[][] = [];
  let items: string[] = [];
  let previous = '';
  for (const piece of pieces) {
    if (piece === '(') {
      outer.push(items);
      items = [];
    } else if (piece === ')' && outer.length > 0) {
      const group = `(?:${items.join('')})`;
      items = outer.pop() ?? [];
      items.push(group);
    } else if (REPEAT.test(piece)) {
      // To RE2, a repeat of a repeat is an error, or a lazy one.
      const item = items.pop() ?? '';
      items.push((REPEAT.test(previous) ? `(?:${item})` : item) + piece.replace('{,', '{0,'));
    } else {
      items.push(piece === ')' && !basic ? '\\)' : translate(piece));
    }
    previous = piece;
  }
  return [...outer, items].map((level) => level.join('')).join('(');
}

/** In the basic syntax, `^`, `$` and the repeats are plain characters where they make no sense as operators. */
function asExtended(pieces: readonly string[]): string[] {
  const result: string[] = [];
  for (const [at, piece] of pieces.entries()) {
    const last = result.at(-1) ?? '(';
    const startsBranch = last === '(' || last === '|';
    const endsBranch = ['\\)', '\\|'].includes(pieces[at + 1] ?? '\\)');
    let extended = piece;
    if (SWAPPED.test(piece)) extended = piece.length === 1 ? `\\${piece}` : piece.slice(1);
    const isPlain =
      (extended === '^' && !startsBranch) ||
      (extended === '$' && !endsBranch) ||
      (REPEAT.test(extended) && (startsBranch || last === '^'));
    result.push(isPlain ? `\\${extended}` : extended);
  }
  return result;
}

/** Makes one piece of each `{2,3}`. */
function joinIntervals(pieces: readonly string[]): string[] {
  const joined: string[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const end = pieces[at] === '{' ? pieces.indexOf('}', at) : at;
    const piece = pieces.slice(at, end + 1).join('');
    if (end < 0) throw new SyntaxError('Unmatched \\{');
    if (end > at && !/^\{(?:\d+|\d*,\d*)\}$/.test(piece)) throw new SyntaxError('Invalid content of \\{\\}');
    joined.push(piece);
    at = end;
  }
  return joined;
}

function translate(piece: string): string {
  // In a POSIX set, a backslash stands for itself.
  if (piece.startsWith('['))
    return piece
      .replaceAll('\\', '\\\\')
      .replace(/\[:[a-z]+:\]/g, (name, at: number) => (at > 0 && CLASSES.get(name)) || name);
  if (!piece.startsWith('\\') || /^\\[bB1-9]?$/.test(piece)) return piece;
  return ESCAPES.get(piece) ?? (/^\\[\\^$.*+?()[\]{}|]$/.test(piece) ? piece : piece.slice(1));
}
