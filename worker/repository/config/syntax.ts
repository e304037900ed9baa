import { fatal, refusal, type GitError } from '../../primitives/errors.ts';
import { isUtf16, UTF16_HINT } from '../rules/saved-text.ts';
import { decodeText } from '../../primitives/text.ts';

/** Where settings came from, as `git config --show-origin` names it. */
export interface ConfigOrigin {
  readonly type: 'file' | 'blob' | 'standard input' | 'command line';
  readonly name: string;
}

interface Span {
  readonly start: number;
  readonly end: number;
}

export interface HeaderToken extends Span {
  readonly kind: 'header';
  /** `section` or `section.subsection`, as it begins the keys below it. */
  readonly name: string;
  /** Whether the subsection is quoted, and so keeps its case. */
  readonly quoted: boolean;
}

/** A variable, from its name to the end of its last line. */
export interface VariableToken extends Span {
  readonly kind: 'variable';
  readonly key: string;
  readonly value: string | null;
  readonly line: number;
}

export type ConfigToken = HeaderToken | VariableToken | (Span & { readonly kind: 'comment' });

const BLANKS = /[ \t\r\n]*/y;
const COMMENT = /[#;][^\n]*\n?/y;
const HEADER = /\[(?:([A-Za-z0-9.-]+)\]|([A-Za-z0-9.-]*)[ \t\r]+"((?:[^"\\\n]|\\[^\n])*)"\])/y;
const NAME = /([A-Za-z][A-Za-z0-9-]*)[ \t]*(=|\r?\n|$)/y;
/** A backslash before one of five characters, or at the end of a line to join the next one to it. */
const ESCAPE = String.raw`\\(?:[ntb"\\]|\r?\n|$)`;
/** A value is made of blanks, plain text, escapes and quoted text. The group is a closing quote, or empty for none. */
const VALUE_PIECE = new RegExp(
  String.raw`[ \t\r]+|[^ \t\r\n"\\#;]+|${ESCAPE}|"[^"\\\n]*(?:${ESCAPE}[^"\\\n]*)*("?)`,
  'y',
);
const VALUE_END = /(?:[#;][^\n]*)?(?:\n|$)/y;
/** What the marks in a value stand for. Quotes, and a backslash at the end of a line, stand for nothing. */
const MEANINGS: Readonly<Record<string, string>> = {
  '\\n': '\n',
  '\\t': '\t',
  '\\b': '\b',
  '\\"': '"',
  '\\\\': '\\',
};
const MARKS = new RegExp(`${ESCAPE}|"`, 'g');

/** The headers, variables and comments of a config file, with their places in `text`. */
export function scanConfig(text: string, origin: ConfigOrigin): ConfigToken[] {
  const tokens: ConfigToken[] = [];
  const lineAt = lineCounter(text);
  let at = text.startsWith('\ufeff') ? 1 : 0;
  let section = '';
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };

  for (take(BLANKS); at < text.length; take(BLANKS)) {
    const start = at;
    if (take(COMMENT)) {
      tokens.push({ kind: 'comment', start, end: at });
      continue;
    }
    const header = take(HEADER);
    if (header) {
      const [, plain, before = '', subsection] = header;
      const name = plain?.toLowerCase() ?? `${before.toLowerCase()}.${subsection?.replace(/\\(.)/gs, '$1')}`;
      tokens.push({ kind: 'header', start, end: at, name, quoted: subsection !== undefined });
      section = `${name}.`;
      continue;
    }
    const [, name, separator] = take(NAME) ?? [];
    if (name === undefined) throw badLine(lineAt(start), origin);
    const { value, end } = separator === '=' ? scanValue(text, at) : { value: null, end: at };
    const line = lineAt(end - 1);
    if (value === undefined) throw badLine(line, origin);
    tokens.push({ kind: 'variable', start, end, key: section + name.toLowerCase(), value, line });
    at = end;
  }
  return tokens;
}

/** The text of a config file. Git rejects UTF-16 as a bad first line; the hint says why. */
export function configText(bytes: Uint8Array, origin: ConfigOrigin): string {
  if (!isUtf16(bytes)) return decodeText(bytes);
  const { stderr } = badLine(1, origin);
  throw fatal('invalid-encoding', `${origin.name || origin.type} is saved as UTF-16`, {
    stderr,
    hint: UTF16_HINT,
  });
}

/** Reads from behind `=` to the end of the line. The value is undefined if it is malformed. */
function scanValue(text: string, start: number): { value: string | undefined; end: number } {
  const pieces: string[] = [];
  let at = start;
  let isQuoteOpen = false;
  VALUE_PIECE.lastIndex = start;
  for (let match = VALUE_PIECE.exec(text); match; match = VALUE_PIECE.exec(text)) {
    pieces.push(match[0]);
    isQuoteOpen = match[1] === '';
    at = VALUE_PIECE.lastIndex;
  }
  VALUE_END.lastIndex = at;
  if (isQuoteOpen || !VALUE_END.test(text)) return { value: undefined, end: Math.min(at + 1, text.length) };
  return { value: valueOf(pieces), end: VALUE_END.lastIndex };
}

/** Outside quotes, the blanks around a value are dropped, and each one inside it is a space. A NUL ends it. */
function valueOf(pieces: readonly string[]): string {
  const isBlank = (piece: string): boolean => /^[ \t\r]/.test(piece);
  const meanings = pieces.map((piece) =>
    isBlank(piece) ? ' '.repeat(piece.length) : piece.replace(MARKS, (mark) => MEANINGS[mark] ?? ''),
  );
  const first = pieces.findIndex((piece, at) => !isBlank(piece) && meanings[at] !== '');
  const last = pieces.findLastIndex((piece) => !isBlank(piece));
  const value = first < 0 ? '' : meanings.slice(first, last + 1).join('');
  return value.split('\0', 1).join('');
}

/** Gives the line number of offsets that never decrease. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let newline = text.indexOf('\n');
  return (offset) => {
    for (; newline >= 0 && newline < offset; line++) newline = text.indexOf('\n', newline + 1);
    return line;
  };
}

export function describeOrigin({ type, name }: ConfigOrigin): string {
  return name === '' ? type : `${type} ${name}`;
}

function badLine(line: number, origin: ConfigOrigin): GitError {
  return fatal('invalid-config', `bad config line ${line} in ${describeOrigin(origin)}`);
}

export interface KeyParts {
  readonly section: string;
  readonly subsection: string | undefined;
  readonly name: string;
}

export function splitKey(key: string): KeyParts {
  const first = key.indexOf('.');
  const last = key.lastIndexOf('.');
  return {
    section: key.slice(0, Math.max(first, 0)),
    subsection: first < last ? key.slice(first + 1, last) : undefined,
    name: key.slice(last + 1),
  };
}

/** A key as entries hold it: in lower case, but for its subsection. */
export function canonicalKey(key: string): string {
  const first = key.indexOf('.');
  const last = key.lastIndexOf('.');
  if (first === last) return key.toLowerCase();
  return key.slice(0, first).toLowerCase() + key.slice(first, last) + key.slice(last).toLowerCase();
}

/** The canonical form of a key that a user gave, or git's error for it. */
export function checkKey(key: string): string {
  const { section, subsection, name } = splitKey(key);
  if (key.lastIndexOf('.') <= 0) {
    throw refusal('invalid-name', `key does not contain a section: ${key}`, { exitCode: 2 });
  }
  if (name === '')
    throw refusal('invalid-name', `key does not contain variable name: ${key}`, { exitCode: 2 });
  const validSection = /^[A-Za-z0-9-]*$/.test(section);
  if (validSection && subsection?.includes('\n'))
    throw refusal('invalid-name', `invalid key (newline): ${key}`);
  if (!validSection || !/^[A-Za-z][A-Za-z0-9-]*$/.test(name) || key.includes('\0')) {
    throw refusal('invalid-name', `invalid key: ${key}`);
  }
  return canonicalKey(key);
}
