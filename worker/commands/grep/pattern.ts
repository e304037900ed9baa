import { RE2JS } from 're2js';
import { fatal } from '../../primitives/errors.ts';
import { literalRegex } from '../../primitives/patterns/posix-regex.ts';
import { cluesOfExpression, cluesOfText, type Clues } from './clues.ts';
import type { MatchRange, PatternOptions } from './options.ts';
import { toRe2Syntax } from './posix-syntax.ts';

// Nothing can interrupt a match of JavaScript's own engine, and `(a*)*b` takes it for ever. So that engine gets only
// plain text, and all else goes to RE2, whose time grows in step with the length of the line.

export interface Pattern {
  readonly clues: Clues;
  /** False if no line of a text matches. It spares splitting the text. */
  mayBeIn(text: string): boolean;
  isIn(line: string): boolean;
  /** The first match that starts at `from` or later. */
  find(line: string, from: number): MatchRange | undefined;
}

const OPERATOR = /[\\^$.*+?()[\]{}|]/;
/** What means the ends of the line in a line, and something else in a whole text. */
const OF_WHOLE_TEXT = /\\[Az]|\(\?\w*-/;
const NEEDS_BACKTRACKING = /^(?:[^\\]|\\.)*?(?:\\[1-9kgK]|\(\?<?[=!])/s;
/** RE2's preface, and its quote of the translated pattern, which is not what the user wrote. */
const AROUND_REASON = /^error parsing regexp: |: `.*`$/gs;
const WORD_CHARACTER = /\w/;

export function compilePattern(source: string, options: PatternOptions): Pattern {
  const isPlain = options.kind === 'fixed' || !OPERATOR.test(source);
  const pattern = isPlain ? plainText(source, options) : expression(source, options);
  return options.wholeWords ? asWholeWords(pattern) : pattern;
}

function plainText(source: string, { ignoreCase }: PatternOptions): Pattern {
  const regex = literalRegex(source, ignoreCase ? 'gi' : 'g');
  const find: Pattern['find'] = (line, from) => {
    regex.lastIndex = from;
    const match = regex.exec(line);
    return match ? { start: match.index, end: regex.lastIndex } : undefined;
  };
  const isIn = (text: string): boolean => find(text, 0) !== undefined;
  return { clues: cluesOfText(source), mayBeIn: isIn, isIn, find };
}

function expression(source: string, { kind = 'basic', ignoreCase }: PatternOptions): Pattern {
  const flags = RE2JS.MULTILINE | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
  let regex: RE2JS;
  try {
    regex =
      kind === 'perl'
        ? RE2JS.compile(source, flags)
        : RE2JS.compile(toRe2Syntax(source, kind === 'basic'), flags | RE2JS.LONGEST_MATCH);
  } catch (cause) {
    if (NEEDS_BACKTRACKING.test(source))
      throw fatal('unsupported', `'${source}': back-references and lookaround are not supported`, { cause });
    const reason = cause instanceof Error ? cause.message.replace(AROUND_REASON, '') : String(cause);
    throw fatal('invalid-argument', `'${source}': ${reason}`, {
      cause,
      hint: 'To search for it as plain text, use `-F`, or the kind `fixed`.',
    });
  }
  const needsLines = OF_WHOLE_TEXT.test(source);
  return {
    clues: cluesOfExpression(regex.pattern()),
    mayBeIn: (text) => needsLines || regex.test(text),
    isIn: (line) => regex.test(line),
    find(line, from) {
      const matcher = regex.matcher(line);
      return matcher.find(from) ? { start: matcher.start(), end: matcher.end() } : undefined;
    },
  };
}

function asWholeWords(pattern: Pattern): Pattern {
  const find: Pattern['find'] = (line, from) => {
    const isWordAt = (at: number): boolean => WORD_CHARACTER.test(line.charAt(at));
    for (let at = from; at < line.length;) {
      const match = pattern.find(line, at);
      if (match === undefined) break;
      if (match.end > match.start && !isWordAt(match.start - 1) && !isWordAt(match.end)) return match;
      at = match.start + 1;
      while (isWordAt(at - 1)) at++;
    }
    return undefined;
  };
  return {
    clues: pattern.clues,
    mayBeIn: pattern.mayBeIn,
    isIn: (line) => pattern.isIn(line) && find(line, 0) !== undefined,
    find,
  };
}
