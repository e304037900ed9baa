import { defined } from '../primitives/errors.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import type { Edit, LineMatching, TextPair } from './diff.ts';

export interface HunkOptions extends LineMatching {
  /** Unchanged lines around each change: 3 by default. */
  readonly context?: number;
  /** Hunks with at most this many lines between them become one. */
  readonly interHunkContext?: number;
  /** Leaves out changes of blank lines only, unless they are close to other changes. */
  readonly ignoreBlankLines?: boolean;
  /** Does the same for changes in which each line matches one of these. */
  readonly ignoreLines?: readonly RegExp[];
  /** The heading that a line gives to the hunks below it, if any. By default, git's rule for any language. */
  readonly heading?: (line: string) => string | undefined;
}

export interface HunkLine {
  readonly kind: ' ' | '-' | '+';
  /** With its line ending, which only a text's last line can lack. `encodeText` gives the exact bytes. */
  readonly text: string;
}

/** The numbers are those of a `@@` line: lines count from 1, and an empty side names the line before it. */
export interface Hunk {
  readonly oldStart: number;
  readonly oldCount: number;
  readonly newStart: number;
  readonly newCount: number;
  /** What follows the second `@@`: usually the function that the hunk is in. May be empty. */
  readonly heading: string;
  readonly lines: readonly HunkLine[];
}

const LONGEST_HEADING = 80;

/** Groups edits into the hunks of a unified diff. */
export function toHunks(pair: TextPair, edits: readonly Edit[], options: HunkOptions): Hunk[] {
  if (edits.length === 0) return [];
  const { context = 3 } = options;
  const olds = linesOf(pair.before);
  const news = linesOf(pair.after);
  const headingAbove = headingFinder(olds, options.heading ?? defaultHeading);
  // Git takes any line of one byte for blank, even a last line that has no newline.
  const blank = options.ignoreWhitespace ? /^[ \t\r\n]*$/ : /^[\0-\x7f]$/;
  const { ignoreBlankLines, ignoreLines } = options;
  const isIgnored = (edit: Edit): boolean => {
    const lines = [...olds.slice(edit.oldStart, oldEnd(edit)), ...news.slice(edit.newStart, newEnd(edit))];
    if (ignoreBlankLines && lines.every((line) => blank.test(line))) return true;
    return lines.every((line) => ignoreLines?.some((regex) => regex.test(line.replace(/\n$/, ''))));
  };
  const shown = ignoreBlankLines || ignoreLines ? withoutLoneEdits(edits, isIgnored, context) : edits;

  return group(shown, edits, 2 * context + (options.interHunkContext ?? 0)).map((members) => {
    const first = defined(members[0]);
    const last = defined(members.at(-1));
    const oldStart = Math.max(first.oldStart - context, 0);
    const newStart = Math.max(first.newStart - context, 0);
    const trailing = Math.min(context, olds.length - oldEnd(last), news.length - newEnd(last));
    const lines: HunkLine[] = [];
    const add = (kind: HunkLine['kind'], source: string[], from: number, to: number): void => {
      for (let at = from; at < to; at++) lines.push({ kind, text: defined(source[at]) });
    };
    let reached = newStart;
    for (const edit of members) {
      add(' ', news, reached, edit.newStart);
      add('-', olds, edit.oldStart, oldEnd(edit));
      add('+', news, edit.newStart, (reached = newEnd(edit)));
    }
    add(' ', news, reached, reached + trailing);
    const oldCount = oldEnd(last) + trailing - oldStart;
    const newCount = reached + trailing - newStart;
    return {
      oldStart: oldStart + Math.sign(oldCount),
      oldCount,
      newStart: newStart + Math.sign(newCount),
      newCount,
      heading: headingAbove(oldStart),
      lines,
    };
  });
}

/** A text's lines, each with its line ending. */
export function linesOf(bytes: Uint8Array): string[] {
  return decodeText(bytes).match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function oldEnd(edit: Edit): number {
  return edit.oldStart + edit.oldCount;
}

function newEnd(edit: Edit): number {
  return edit.newStart + edit.newCount;
}

/** Runs of `all` edits that start and end with a shown one, and in which shown ones are at most `gap` apart. */
function group(shown: readonly Edit[], all: readonly Edit[], gap: number): Edit[][] {
  const wanted = new Set(shown);
  const groups: Edit[][] = [];
  let passed: Edit[] = [];
  for (const edit of all) {
    passed.push(edit);
    if (!wanted.has(edit)) continue;
    const current = groups.at(-1);
    if (current && edit.oldStart - oldEnd(defined(current.at(-1))) <= gap) current.push(...passed);
    else groups.push([edit]);
    passed = [];
  }
  return groups;
}

/** An ignorable edit stays if it would be within the context of an edit that stays. */
function withoutLoneEdits(
  edits: readonly Edit[],
  ignorable: (edit: Edit) => boolean,
  context: number,
): Edit[] {
  const clusters = group(edits, edits, context - 1);
  return clusters.filter((cluster) => !cluster.every(ignorable)).flat();
}

/** Gives the nearest heading above a line. It must be asked about lines in ascending order. */
export function headingFinder(
  lines: readonly string[],
  headingOf: NonNullable<HunkOptions['heading']>,
): (line: number) => string {
  let searched = 0;
  let heading = '';
  return (line: number): string => {
    for (let at = line - 1; at >= searched; at--) {
      const found = headingOf(defined(lines[at]));
      if (found === undefined) continue;
      heading = shorten(found);
      break;
    }
    searched = line;
    return heading;
  };
}

export function defaultHeading(line: string): string | undefined {
  return /^[A-Za-z_$]/.test(line) ? line : undefined;
}

/** Git cuts a heading to 80 bytes, and then at the first byte that is not UTF-8. */
function shorten(heading: string): string {
  const cut = decodeText(encodeText(heading).subarray(0, LONGEST_HEADING));
  return cut.replace(/[ \t\r\n]+$/, '').replace(/[\udc80-\udcff].*/su, '');
}
