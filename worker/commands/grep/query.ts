import { splitLines } from '../../primitives/text.ts';
import { cluesOfAny } from './clues.ts';
import type { MatchRange, PatternOptions } from './options.ts';
import { compilePattern, type Pattern } from './pattern.ts';
import { Sieve, type NumberedLine } from './sieve.ts';

/** A longer text is not tested as a whole, since nothing can pause that. */
const LONGEST_WHOLE = 64 * 1024;

/** Patterns, joined by `--and`, `--or` and `--not`. */
export type Expression =
  | string
  | { readonly not: Expression }
  | { readonly all: readonly Expression[] }
  | { readonly any: readonly Expression[] };

export type LineTest = Pick<Pattern, 'clues' | 'mayBeIn' | 'isIn'>;

/** An expression, ready to be put to lines. */
export class Query {
  /** A line matches if any of these does. */
  readonly alternatives: readonly LineTest[];
  private readonly patterns: Pattern[] = [];
  private readonly sieve: Sieve | undefined;

  constructor(
    alternatives: readonly Expression[],
    private readonly options: PatternOptions,
  ) {
    this.alternatives = alternatives.map((expression) => this.compile(expression));
    const clues = cluesOfAny(this.alternatives.map((test) => test.clues));
    this.sieve = clues.length > 0 ? new Sieve(clues, options.ignoreCase ?? false) : undefined;
  }

  /** The lines of a text that may match. No other does. */
  candidatesIn(text: string): Iterable<NumberedLine> {
    if (this.sieve) return this.sieve.linesOf(text);
    const mayMatch = text.length > LONGEST_WHOLE || this.alternatives.some((test) => test.mayBeIn(text));
    return mayMatch ? splitLines(text).entries() : [];
  }

  /** Where any of the patterns matches, without overlaps. Of two that start together, the longer counts. */
  *rangesIn(line: string): Generator<MatchRange> {
    let upcoming = this.patterns.map((pattern) => pattern.find(line, 0));
    for (let isFirst = true; ; isFirst = false) {
      const [next] = upcoming
        .filter((it) => it !== undefined)
        .sort((a, b) => a.start - b.start || b.end - a.end);
      if (next === undefined) return;
      const isEmpty = next.start === next.end;
      if (isFirst || !isEmpty) yield next;
      if (isEmpty) return;
      upcoming = upcoming.map((range, at) =>
        range && range.start < next.end ? this.patterns[at]?.find(line, next.end) : range,
      );
    }
  }

  private compile(expression: Expression): LineTest {
    if (typeof expression === 'string') {
      if (expression.includes('\n')) return this.compile({ any: expression.split('\n') });
      const pattern = compilePattern(expression, this.options);
      this.patterns.push(pattern);
      return pattern;
    }
    if ('not' in expression) {
      const inner = this.compile(expression.not);
      return { clues: [], mayBeIn: () => true, isIn: (line) => !inner.isIn(line) };
    }
    const parts = ('all' in expression ? expression.all : expression.any).map((part) => this.compile(part));
    const holds = (test: (part: LineTest) => boolean): boolean =>
      'all' in expression ? parts.every(test) : parts.some(test);
    const clues = parts.map((part) => part.clues);
    return {
      clues: 'all' in expression ? clues.flat() : cluesOfAny(clues),
      mayBeIn: (text) => holds((part) => part.mayBeIn(text)),
      isIn: (line) => holds((part) => part.isIn(line)),
    };
  }
}
