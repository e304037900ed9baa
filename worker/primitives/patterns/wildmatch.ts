import { encodeText } from '../text.ts';

export interface GlobOptions {
  /** Whether only `**` matches a slash. */
  readonly pathname?: boolean;
  /** For ASCII letters only. */
  readonly ignoreCase?: boolean;
}

export type Matcher = (text: string) => boolean;

/** One byte, a table of the bytes that are allowed, or one of the three wildcards below. */
type Step = number | Uint8Array;
const STAR = -1;
/** `**` and a slash: any number of directories. */
const DIRECTORIES = -2;
/** A final `**`. */
const EVERYTHING = -3;

const SLASH = 47;
const NON_ASCII = /[^\0-\x7f]/;
const WILDCARD = /[*?[\\]/;
const ANY_BYTE = new Uint8Array(256).fill(1);
const ANY_BUT_SLASH = ANY_BYTE.with(SLASH, 0);

const CLASSES = new Map(
  Object.entries({
    alnum: /[A-Za-z0-9]/,
    alpha: /[A-Za-z]/,
    blank: /[ \t]/,
    cntrl: /[\0-\x1f\x7f]/,
    digit: /[0-9]/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: /[!-/:-@[-`{-~]/,
    space: /[ \t\n\r]/,
    upper: /[A-Z]/,
    xdigit: /[0-9A-Fa-f]/,
  }),
);

/** Whether a glob matches all of a text. As in git, `?` and `[...]` stand for one byte. */
export function wildmatch(pattern: string, text: string, options: GlobOptions = {}): boolean {
  return compileGlob(pattern, options)(text);
}

/** The length of the part of a pattern that has no wildcard or escape. */
export function literalLength(pattern: string): number {
  const at = pattern.search(WILDCARD);
  return at < 0 ? pattern.length : at;
}

export function lowerAscii(text: string): string {
  return NON_ASCII.test(text)
    ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
    : text.toLowerCase();
}

/** Prepares a glob for many texts. A malformed one matches nothing. */
export function compileGlob(
  pattern: string,
  { pathname = false, ignoreCase = false }: GlobOptions = {},
): Matcher {
  if (!ignoreCase && !WILDCARD.test(pattern)) return (text) => text === pattern;
  const steps = parseGlob(toByteString(pattern), pathname, ignoreCase);
  if (steps === undefined) return () => false;
  if (ignoreCase) return (text) => run(steps, toByteString(lowerAscii(text)), pathname);
  // Most texts fail on the plain letters at the end, as with `*.js`.
  const ending = /[\w.-]*$/.exec(pattern.slice(-32))?.[0] ?? '';
  return (text) => text.endsWith(ending) && run(steps, toByteString(text), pathname);
}

/** A string with one character for each byte. */
function toByteString(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  return Array.from(encodeText(text), (byte) => String.fromCharCode(byte)).join('');
}

function parseGlob(pattern: string, pathname: boolean, ignoreCase: boolean): Step[] | undefined {
  const steps: Step[] = [];
  for (let at = 0; at < pattern.length;) {
    const start = at;
    const char = pattern.charAt(at++);
    if (char === '*') {
      while (pattern[at] === '*') at++;
      const crossesSlashes = pathname && at - start > 1 && (start === 0 || pattern[start - 1] === '/');
      if (crossesSlashes && at === pattern.length) steps.push(EVERYTHING);
      else if (crossesSlashes && pattern[at] === '/') {
        steps.push(DIRECTORIES);
        at += 1;
      } else if (crossesSlashes && pattern.startsWith('\\/', at)) {
        steps.push(STAR, SLASH, DIRECTORIES);
        at += 2;
      } else steps.push(STAR);
    } else if (char === '[') {
      const set = parseSet(pattern, at, ignoreCase);
      if (set === undefined) return undefined;
      if (pathname) set.allowed[SLASH] = 0;
      steps.push(set.allowed);
      at = set.end;
    } else if (char === '\\') {
      if (at === pattern.length) return undefined;
      steps.push(pattern.charCodeAt(at++));
    } else if (char === '?') steps.push(pathname ? ANY_BUT_SLASH : ANY_BYTE);
    else steps.push((ignoreCase ? lowerAscii(char) : char).charCodeAt(0));
  }
  return steps;
}

/** Reads a `[...]` from behind its bracket. Ignoring case, git folds ranges and classes but not single letters. */
function parseSet(
  pattern: string,
  start: number,
  ignoreCase: boolean,
): { allowed: Uint8Array; end: number } | undefined {
  const allowed = new Uint8Array(256);
  const allowAll = (test: (byte: number) => boolean): void => {
    for (let byte = 0; byte < 256; byte++) {
      if (test(byte) || (ignoreCase && byte >= 97 && byte <= 122 && test(byte - 32))) allowed[byte] = 1;
    }
  };
  const negated = pattern[start] === '!' || pattern[start] === '^';
  const first = negated ? start + 1 : start;
  let at = first;
  const nextByte = (): number => pattern.charCodeAt((at += pattern[at] === '\\' ? 2 : 1) - 1);

  while (at === first || pattern[at] !== ']') {
    if (at >= pattern.length) return undefined;
    const close = pattern.startsWith('[:', at) ? pattern.indexOf(']', at) : -1;
    if (close > at + 2 && pattern[close - 1] === ':') {
      const members = CLASSES.get(pattern.slice(at + 2, close - 1));
      if (members === undefined) return undefined;
      allowAll((byte) => members.test(String.fromCharCode(byte)));
      at = close + 1;
      continue;
    }
    const low = nextByte();
    allowed[low] = 1;
    if (pattern[at] === '-' && pattern[at + 1] !== ']') {
      at++;
      const high = nextByte();
      allowAll((byte) => byte >= low && byte <= high);
    }
  }
  return { allowed: negated ? allowed.map((yes) => 1 - yes) : allowed, end: at + 1 };
}

/**
 * On a mismatch only the latest `*` takes more, and failing that the latest `**`. An earlier wildcard could
 * not do better, so the time is never exponential.
 */
function run(steps: readonly Step[], text: string, pathname: boolean): boolean {
  let next = 0;
  let at = 0;
  let afterStar = -1;
  let starEnd = 0;
  let afterDirectories = -1;
  let directoriesEnd = 0;
  for (;;) {
    const step = steps[next++];
    if (step === EVERYTHING || (step === undefined && at === text.length)) return true;
    if (step === STAR) {
      afterStar = next;
      starEnd = at;
    } else if (step === DIRECTORIES) {
      afterDirectories = next;
      directoriesEnd = at;
      afterStar = -1;
    } else if (
      at < text.length &&
      (typeof step === 'object' ? step[text.charCodeAt(at)] : step === text.charCodeAt(at))
    ) {
      if (pathname && step === SLASH) afterStar = -1;
      at++;
    } else if (afterStar >= 0 && starEnd < text.length && !(pathname && text.charCodeAt(starEnd) === SLASH)) {
      next = afterStar;
      at = ++starEnd;
    } else {
      directoriesEnd = text.indexOf('/', directoriesEnd) + 1;
      if (afterDirectories < 0 || directoriesEnd === 0) return false;
      next = afterDirectories;
      at = directoriesEnd;
      afterStar = -1;
    }
  }
}
