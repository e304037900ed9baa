import { literalRegex } from '../../primitives/patterns/posix-regex.ts';
import { bestFirst, type Clues } from './clues.ts';

/** Each list costs a pass over the text, and a third rules out little more. */
const MOST_LISTS = 2;
/** The start of a long clue rules out as much as all of it. */
const LONGEST_CLUE = 64;

/** A line without its newline, and its position from 0. */
export type NumberedLine = readonly [at: number, text: string];

/** Finds the lines that hold some clues, without splitting the text. */
export class Sieve {
  private readonly regexes: readonly RegExp[];

  /** There must be at least one list of clues. */
  constructor(clues: Clues, ignoreCase: boolean) {
    const sourceOf = (clue: string): string => {
      const { source } = literalRegex(clue.slice(0, LONGEST_CLUE));
      // To RE2, the long s and the Kelvin sign are cases of these letters.
      return ignoreCase ? source.replace(/s/gi, '[s\u017f]').replace(/k/gi, '[k\u212a]') : source;
    };
    this.regexes = bestFirst(clues)
      .slice(0, MOST_LISTS)
      .map((list) => new RegExp(list.map(sourceOf).join('|'), ignoreCase ? 'gi' : 'g'));
  }

  *linesOf(text: string): Generator<NumberedLine> {
    let at = 0;
    let counted = 0;
    for (let start = this.nextLine(text, 0); start >= 0; start = this.nextLine(text, counted)) {
      for (; counted < start; at++) counted = text.indexOf('\n', counted) + 1;
      const end = text.indexOf('\n', start);
      if (end < 0) return yield [at, text.slice(start)];
      yield [at++, text.slice(start, end)];
      counted = end + 1;
    }
  }

  /** Where the first line from `start` on begins in which all lists are met, or -1. They take turns to skip ahead. */
  private nextLine(text: string, start: number): number {
    const { regexes } = this;
    for (let turn = 0, met = 0; met < regexes.length; turn++) {
      const regex = regexes[turn % regexes.length] as RegExp;
      regex.lastIndex = start;
      if (!regex.test(text)) return -1;
      const found = text.lastIndexOf('\n', regex.lastIndex - 1) + 1;
      met = found === start ? met + 1 : 1;
      start = found;
    }
    return start;
  }
}
