export interface RegexOptions {
  /** POSIX's basic syntax, in which `( ) { } | + ?` are special only behind a backslash. */
  readonly basic?: boolean;
  /** JavaScript's flags. `s` lets a dot match a newline, and `m` lets `^` and `$` match at each line. */
  readonly flags?: string;
}

const CLASSES = new Map(
  Object.entries({
    alnum: 'A-Za-z0-9',
    alpha: 'A-Za-z',
    blank: ' \\t',
    cntrl: '\\x00-\\x1f\\x7f',
    digit: '0-9',
    graph: '!-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-/:-@\\[-`{-~',
    space: ' \\t-\\r',
    upper: 'A-Z',
    xdigit: '0-9A-Fa-f',
  }),
);
const PIECES = /\[\^?\]?(?:\[:[a-z]*:\]|[^\]])*\]|\\.|./gs;

/** A POSIX regular expression, extended unless told otherwise. Undefined if it is malformed. */
export function posixRegex(
  source: string,
  { basic = false, flags = 's' }: RegexOptions = {},
): RegExp | undefined {
  const translate = (piece: string, at: number): string => {
    if (piece.length > 1 && piece.startsWith('[')) return translateSet(piece);
    if (basic && /^\\?[(){}|+?]$/.test(piece)) return piece.length === 1 ? `\\${piece}` : piece.slice(1);
    if (basic && piece === '*' && at === 0) return '\\*';
    if (piece === '\\<' || piece === '\\>') return piece === '\\<' ? '\\b(?=\\w)' : '\\b(?<=\\w)';
    // Escapes such as `\d` and `\n` are JavaScript's alone.
    return /^\\[^\WbBsSwW1-9]$/.test(piece) ? piece.slice(1) : piece;
  };
  try {
    const regex = new RegExp(source.replace(PIECES, translate), flags);
    // One that is too large only says so when it is first used.
    ''.search(regex);
    return regex;
  } catch {
    return undefined;
  }
}

/** An expression that matches just a text. */
export function literalRegex(text: string, flags = ''): RegExp {
  return new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), flags);
}

/** In a POSIX set, a backslash and a leading `]` stand for themselves. */
function translateSet(set: string): string {
  const members = set.slice(1, -1).replace(/\[:([a-z]*):\]|[\\\]]/g, (piece, name: string | undefined) => {
    const range = name === undefined ? `\\${piece}` : CLASSES.get(name);
    if (range === undefined) throw new SyntaxError(`unknown class ${piece}`);
    return range;
  });
  return `[${members}]`;
}
