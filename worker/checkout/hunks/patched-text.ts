// The one applier of hunks, for staging and for patch files.

import type { Hunk, HunkLine } from '../../libgit2/hunks.ts';

export interface Matching {
  /** Whether a hunk's context may reach into the hunks before it. They must then come in order. */
  readonly sharesContext?: boolean | undefined;
  /** Whether a lack of context says nothing of where a hunk belongs, as in a diff made with `-U0`. */
  readonly unanchored?: boolean | undefined;
  /** How many lines of context on each side must match. By default all. */
  readonly leastContext?: number | undefined;
  /** Lines match if this makes the same of them. */
  readonly normalize?: ((line: string) => string) | undefined;
}

/** Where a hunk fits. */
export interface HunkPlace {
  /** The first old line that it covers, counted from 0. */
  readonly start: number;
  readonly end: number;
  /** The hunk's lines, without the context that was given up. */
  readonly lines: readonly HunkLine[];
}

/** A text and the hunks that have been applied to it. Each hunk is looked for in the text as it was. */
export class PatchedText {
  private readonly applied: HunkPlace[] = [];
  private readonly comparable: readonly string[];
  /** Marks the old lines that an applied hunk covers. */
  private readonly covered: Uint8Array;
  /** The old line after the last one that was changed. */
  private reached = 0;
  /** How many lines the text has gained. */
  growth = 0;

  constructor(
    readonly oldLines: readonly string[],
    private readonly matching: Matching = {},
  ) {
    this.comparable = matching.normalize ? oldLines.map(matching.normalize) : oldLines;
    this.covered = new Uint8Array(oldLines.length);
  }

  /**
   * Finds a hunk's old lines, as near as can be to the line `expected`. A hunk that starts at the first line must
   * match there, and one that no context follows must match at the end.
   */
  find({ lines, oldStart }: Hunk, expected: number): HunkPlace | undefined {
    const { unanchored, leastContext = Infinity } = this.matching;
    const context = contextOf(lines);
    const atStart = oldStart <= (unanchored ? 0 : 1);
    const whole = this.search(lines, expected, atStart, !unanchored && context.trailing === 0);
    const most = Math.max(context.leading, context.trailing);
    if (whole || most <= leastContext) return whole;

    for (let kept = most; kept >= Math.max(leastContext, 0); kept--) {
      const cutAbove = Math.max(context.leading - kept, 0);
      const cutBelow = Math.max(context.trailing - kept, 0);
      const place = this.search(
        lines.slice(cutAbove, lines.length - cutBelow),
        expected + cutAbove,
        false,
        false,
      );
      if (place) return place;
    }
    return undefined;
  }

  apply(place: HunkPlace): void {
    this.applied.push(place);
    this.covered.fill(1, place.start, place.end);
    this.reached = place.end - contextOf(place.lines).trailing;
    this.growth += growthOf(place);
  }

  /** Where an old line stands after the hunks applied so far. */
  shifted(line: number): number {
    return this.applied.reduce((at, place) => (place.end <= line ? at + growthOf(place) : at), line);
  }

  /** The text with its hunks. Lines of context stay as the text had them. */
  lines(): string[] {
    const result: string[] = [];
    let copied = 0;
    const copyUpTo = (end: number): void => {
      for (; copied < end; copied++) result.push(this.oldLines[copied] ?? '');
    };
    const inOrder = this.matching.sharesContext
      ? this.applied
      : this.applied.toSorted((a, b) => a.start - b.start);
    for (const { start, lines } of inOrder) {
      let at = start;
      for (const { kind, text } of lines) {
        if (kind !== ' ') copyUpTo(at);
        if (kind === '+') result.push(text);
        else at++;
        if (kind === '-') copied = at;
      }
    }
    copyUpTo(this.oldLines.length);
    return result;
  }

  private search(
    lines: readonly HunkLine[],
    expected: number,
    atStart: boolean,
    atEnd: boolean,
  ): HunkPlace | undefined {
    const { sharesContext, normalize } = this.matching;
    const { comparable, covered } = this;
    const wanted = lines.filter(({ kind }) => kind !== '+').map(({ text }) => normalize?.(text) ?? text);
    const first = sharesContext ? Math.max(this.reached - contextOf(lines).leading, 0) : 0;
    const last = comparable.length - wanted.length;
    const fits = (at: number): boolean =>
      at >= first &&
      at <= last &&
      (!atStart || at === 0) &&
      (!atEnd || at === last) &&
      wanted.every((text, i) => comparable[at + i] === text && (sharesContext || !covered[at + i]));
    const middle = Math.min(Math.max(expected, 0), comparable.length);
    for (let distance = 0; distance <= comparable.length; distance++) {
      const start = [middle + distance, middle - distance].find(fits);
      if (start !== undefined) return { start, end: start + wanted.length, lines };
    }
    return undefined;
  }
}

/** How many lines of context stand before a hunk's first change, and after its last. */
export function contextOf(lines: readonly HunkLine[]): { leading: number; trailing: number } {
  const isChange = ({ kind }: HunkLine): boolean => kind !== ' ';
  return { leading: lines.findIndex(isChange), trailing: lines.length - 1 - lines.findLastIndex(isChange) };
}

function growthOf({ start, end, lines }: HunkPlace): number {
  return lines.filter(({ kind }) => kind !== '-').length - (end - start);
}
