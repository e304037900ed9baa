export interface Word {
  readonly kind: 'word';
  /** With its quotes removed. */
  readonly text: string;
  /** Whether bash would take it for just that text: it holds no variable, glob, brace list, `~` or open quote. */
  readonly isLiteral: boolean;
  /** Where it starts in the line. */
  readonly start: number;
  readonly end: number;
}

export interface Operator {
  readonly kind: 'operator';
  readonly text: string;
}

export type Token = Word | Operator;

const GAP = /(?:[ \t\r]|\\\n)*(?:#.*)?/y;
const OPERATOR = /&&|\|\||\d*[<>]+&?|[|;&\n()]/y;
const PIECE = /\$'((?:[^'\\]|\\.)*)('?)|'([^']*)('?)|"((?:[^"\\]|\\.)*)("?)|\\(.?)|([^ \t\r\n&|;<>()])/sy;
/** What bash expands, outside quotes. `HEAD~1` and `HEAD@{1}` are safe. */
const EXPANDED = /[$`*?[]|(^|[=:])~|\{[^{]*(,|\.\.)|\{[^}]*\{/;
const ESCAPE = /\\(u[\da-f]{4}|.)/gs;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', '\\': '\\' };

function matchAt(pattern: RegExp, line: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(line);
}

/** Splits a line into words and operators, well enough to complete it, and to tell whether it needs bash. */
export function tokenize(line: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; ;) {
    at += matchAt(GAP, line, at)?.[0].length ?? 0;
    if (at >= line.length) return tokens;
    const operator = matchAt(OPERATOR, line, at)?.[0];
    const token: Token = operator ? { kind: 'operator', text: operator } : readWord(line, at);
    tokens.push(token);
    at = token.kind === 'word' ? token.end : at + token.text.length;
  }
}

function readWord(line: string, start: number): Word {
  let text = '';
  let unquoted = '';
  let isLiteral = true;
  let end = start;
  for (let piece; (piece = matchAt(PIECE, line, end)); end += piece[0].length) {
    const quoted = textOf(piece);
    const [, , dollarEnd, , singleEnd, double, doubleEnd, escaped, plain] = piece;
    const isOpen = (dollarEnd ?? singleEnd ?? doubleEnd ?? escaped) === '';
    if (isOpen || quoted === undefined || /[$`]/.test(double ?? '')) isLiteral = false;
    text += quoted ?? '';
    unquoted += plain ?? '_';
  }
  return { kind: 'word', text, isLiteral: isLiteral && !EXPANDED.test(unquoted), start, end };
}

function textOf([, dollar, , single, , double, , escaped, plain]: RegExpExecArray): string | undefined {
  if (dollar !== undefined) return interpretEscapes(dollar, { "'": "'" });
  return single ?? double?.replace(/\\([$`"\\])|\\\n/g, '$1') ?? escaped?.replace('\n', '') ?? plain;
}

/** Turns `\n`, `\t`, `\\` and `\u00e9` into characters. Undefined if the text holds any other escape. */
export function interpretEscapes(text: string, more: typeof ESCAPES = {}): string | undefined {
  let isKnown = true;
  const interpreted = text.replace(ESCAPE, (_all, name: string) => {
    const character =
      name.length > 1 ? String.fromCharCode(parseInt(name.slice(1), 16)) : (ESCAPES[name] ?? more[name]);
    isKnown &&= character !== undefined;
    return character ?? '';
  });
  return isKnown ? interpreted : undefined;
}

/** Writes a word so that the shell reads it back as it is, with nothing but visible characters. */
export function quote(word: string): string {
  const isSafe = /^[\p{L}\p{N}_@%+=:,./-][\p{L}\p{N}_@%+=:,./^~{}-]*$/u.test(word) && !EXPANDED.test(word);
  if (isSafe) return word;
  if (/^[^\p{C}']*$/u.test(word)) return `'${word}'`;
  const unit = (it: string): string => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const escaped = word
    .replace(/['\\]/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replaceAll('\t', '\\t')
    .replace(/\p{C}/gu, (it) => it.split('').map(unit).join(''));
  return `$'${escaped}'`;
}

/** The line that runs git with these words. */
export function gitLine(...words: readonly string[]): string {
  return ['git', ...words].map(quote).join(' ');
}
