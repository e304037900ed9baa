import type { Hunk } from '../../client/index.ts';

export type Layout = 'inline' | 'side-by-side';

export interface Line {
  readonly kind: 'same' | 'removed' | 'added';
  /** With its line ending, if it has one. */
  readonly text: string;
  readonly oldNumber: number | undefined;
  readonly newNumber: number | undefined;
  /** The line that this one replaces, or is replaced by. */
  partner?: Line;
}

export interface Section {
  readonly hunk: Hunk;
  readonly lines: readonly Line[];
}

/** A hunk's heading has no lines. Inline, any other row has one. Side by side it has two, of which one may be missing. */
export interface Row {
  readonly section: Section;
  readonly cells: readonly (Line | undefined)[];
}

/** Lines by their numbers, as `repo.line` takes them. */
export interface LineNumbers {
  readonly removed: number[];
  readonly added: number[];
}

/** Numbers a hunk's lines, and pairs the first removed line of each change with the first added one, and so on. */
export function sectionOf(hunk: Hunk): Section {
  let oldNumber = hunk.oldStart;
  let newNumber = hunk.newStart;
  let removed: Line[] = [];
  let paired = 0;
  const lines = hunk.lines.map(({ kind, text }): Line => {
    if (kind === ' ') {
      removed = [];
      paired = 0;
      return { kind: 'same', text, oldNumber: oldNumber++, newNumber: newNumber++ };
    }
    if (kind === '-') {
      const line: Line = { kind: 'removed', text, oldNumber: oldNumber++, newNumber: undefined };
      removed.push(line);
      return line;
    }
    const partner = removed[paired++];
    const line: Line = { kind: 'added', text, oldNumber: undefined, newNumber: newNumber++, partner };
    if (partner) partner.partner = line;
    return line;
  });
  return { hunk, lines };
}

export function rowsOf(sections: readonly Section[], layout: Layout): Row[] {
  const rows: Row[] = [];
  for (const section of sections) {
    rows.push({ section, cells: [] });
    for (const line of section.lines) {
      if (layout === 'inline') rows.push({ section, cells: [line] });
      else if (line.kind === 'same') rows.push({ section, cells: [line, line] });
      else if (line.kind === 'removed') rows.push({ section, cells: [line, line.partner] });
      else if (line.partner === undefined) rows.push({ section, cells: [undefined, line] });
    }
  }
  return rows;
}

export function isChange(line: Line | undefined): line is Line {
  return line !== undefined && line.kind !== 'same';
}

export function numbersOf(lines: Iterable<Line>): LineNumbers {
  const numbers: LineNumbers = { removed: [], added: [] };
  for (const { kind, oldNumber = 0, newNumber = 0 } of lines) {
    if (kind === 'removed') numbers.removed.push(oldNumber);
    if (kind === 'added') numbers.added.push(newNumber);
  }
  return numbers;
}
