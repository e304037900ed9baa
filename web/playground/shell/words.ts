/** A line that the shell cannot run. It is `unfinished` if more input could mend it. */
export class ShellSyntaxError extends Error {
  constructor(
    message: string,
    readonly unfinished = false,
  ) {
    super(message);
  }
}

export interface Word {
  readonly kind: 'word';
  /** With its quotes removed. */
  readonly text: string;
  /** The same with a backslash before each quoted character, for globs. */
  readonly pattern: string;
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
const OPERATOR = /&&|\|\||2>&1|2?>>?|<<|[<|;&\n()]/y;
const PIECE = /\$'((?:[^'\\]|\\.)*)('?)|'([^']*)('?)|"((?:[^"\\]|\\.)*)("?)|\\(.?)|([^ \t\r\n&|;<>()])/sy;
const SUBSTITUTION = /^(`|\$[({A-Za-z_?])/;
const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', e: '\x1b', n: '\n', r: '\r', t: '\t' };

function matchAt(pattern: RegExp, line: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(line);
}

/** Splits a line as a POSIX shell does. With `lenient`, as for completion, a quote may be left open. */
export function tokenize(line: string, lenient = false): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; ;) {
    at += matchAt(GAP, line, at)?.[0].length ?? 0;
    if (at >= line.length) return tokens;
    const operator = matchAt(OPERATOR, line, at)?.[0];
    const token: Token = operator ? { kind: 'operator', text: operator } : readWord(line, at, lenient);
    tokens.push(token);
    at = token.kind === 'word' ? token.end : at + token.text.length;
  }
}

function readWord(line: string, start: number, lenient: boolean): Word {
  let text = '';
  let pattern = '';
  let end = start;
  for (let piece; (piece = matchAt(PIECE, line, end)); end += piece[0].length) {
    const [, dollar, dollarEnd, single, singleEnd, double, doubleEnd, escaped, plain] = piece;
    if (!lenient) {
      if ((dollarEnd ?? singleEnd ?? doubleEnd) === '')
        throw new ShellSyntaxError('a quote is not closed', true);
      if (escaped === '') throw new ShellSyntaxError('the line ends with a backslash', true);
      if (plain !== undefined) refuseSubstitution(line.slice(end, end + 2));
      for (const [found] of double?.matchAll(/\\.|`|\$[^\\]/gs) ?? []) refuseSubstitution(found);
    }
    const quoted =
      (dollar &&
        interpretEscapes(dollar.replace(/\\(.)/gs, (all, it: string) => (`'"`.includes(it) ? it : all)))) ??
      single ??
      double?.replace(/\\([$`"\\])|\\\n/g, '$1') ??
      escaped?.replace('\n', '') ??
      '';
    text += plain ?? quoted;
    pattern += plain ?? quoted.replace(/[^/]/gu, '\\$&');
  }
  return { kind: 'word', text, pattern, start, end };
}

function refuseSubstitution(text: string): void {
  if (!SUBSTITUTION.test(text)) return;
  throw new ShellSyntaxError(`this shell does not expand ${text[0]}. To keep it as text, use single quotes`);
}

/** Turns `\n`, `\t`, `\x1b` and their like into characters, as `echo -e` and `$'…'` do. */
export function interpretEscapes(text: string): string {
  return text.replace(
    /\\(?:x([\da-f]{1,2})|u([\da-f]{4})|0([0-7]{0,3})|(.))/gi,
    (all, ...groups: string[]) => {
      const [byte, unit, octal, letter = ''] = groups;
      const hex = byte ?? unit;
      if (hex !== undefined) return String.fromCharCode(parseInt(hex, 16));
      if (octal !== undefined) return String.fromCharCode(parseInt(`0${octal}`, 8));
      return letter === '\\' ? letter : (ESCAPES[letter] ?? all);
    },
  );
}

/** Writes a word so that the shell reads it back as it is, with nothing but visible characters. */
export function quote(word: string): string {
  if (/^[\p{L}\p{N}_@%+=:,./-][\p{L}\p{N}_@%+=:,./^~{}-]*$/u.test(word)) return word;
  if (/^[^\p{C}']*$/u.test(word)) return `'${word}'`;
  const unit = (it: string): string => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const escaped = word.replace(/['\\]/g, '\\$&').replace(/\p{C}/gu, (it) => it.split('').map(unit).join(''));
  return `$'${escaped}'`;
}

/** The line that runs git with these words. */
export function gitLine(...words: readonly string[]): string {
  return ['git', ...words].map(quote).join(' ');
}
