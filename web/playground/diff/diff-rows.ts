import type { Hunk } from '../../client/index.ts';
import { breathe } from '../session/place.ts';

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

/** The page may draw after this many lines of a long diff. */
export const LINES_AT_ONCE = 20_000;

/** Numbers the hunks' lines, and pairs the first removed line of each change with the first added one, and so on. */
export async function sectionsOf(hunks: readonly Hunk[]): Promise<Section[]> {
  const sections: Section[] = [];
  let count = 0;
  for (const hunk of hunks) {
    const lines: Line[] = [];
    for (const line of numbered(hunk)) {
      lines.push(line);
      if (++count % LINES_AT_ONCE === 0) await breathe();
    }
    sections.push({ hunk, lines });
  }
  return sections;
}

function* numbered(hunk: Hunk): Generator<Line> {
  let oldNumber = hunk.oldStart;
  let newNumber = hunk.newStart;
  let removed: Line[] = [];
  let paired = 0;
  for (const { kind, text } of hunk.lines) {
    if (kind === ' ') {
      removed = [];
      paired = 0;
      yield { kind: 'same', text, oldNumber: oldNumber++, newNumber: newNumber++ };
    } else if (kind === '-') {
      const line: Line = {
        kind: 'removed',
        text,
        oldNumber: oldNumber++,
        newNumber: undefined,
        partner: undefined,
      };
      removed.push(line);
      yield line;
    } else {
      const partner = removed[paired++];
      const line: Line = { kind: 'added', text, oldNumber: undefined, newNumber: newNumber++, partner };
      if (partner) partner.partner = line;
      yield line;
    }
  }
}

/** Stands for a hunk's heading, among the places of its lines. */
const HEADING = -1;

/** The rows of a diff. A long one has too many to make an object for each, so a row is made when it is asked for. */
export class Rows {
  readonly length: number;
  /** For each row, the place of its section, and within that the place of its first line. */
  private readonly sectionAt: Int32Array;
  private readonly lineAt: Int32Array;

  constructor(
    private readonly sections: readonly Section[],
    private readonly layout: Layout,
  ) {
    const most = sections.reduce((sum, { lines }) => sum + lines.length + 1, 0);
    this.sectionAt = new Int32Array(most);
    this.lineAt = new Int32Array(most);
    let count = 0;
    sections.forEach(({ lines }, section) => {
      for (let at = HEADING; at < lines.length; at++) {
        const line = at === HEADING ? undefined : lines[at];
        const isBesidePartner =
          layout === 'side-by-side' && line?.kind === 'added' && line.partner !== undefined;
        if (isBesidePartner) continue;
        this.sectionAt[count] = section;
        this.lineAt[count++] = at;
      }
    });
    this.length = count;
  }

  /** Undefined before the first row, and after the last. */
  get(row: number): Row | undefined {
    const section = this.sections[this.sectionAt[row] ?? -1];
    if (section === undefined || row >= this.length) return undefined;
    return { section, cells: this.cellsOf(section.lines[this.lineAt[row] ?? HEADING]) };
  }

  private cellsOf(line: Line | undefined): Row['cells'] {
    if (line === undefined) return [];
    if (this.layout === 'inline') return [line];
    if (line.kind === 'added') return [undefined, line];
    return [line, line.kind === 'same' ? line : line.partner];
  }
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
