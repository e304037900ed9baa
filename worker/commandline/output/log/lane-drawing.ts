import type { GraphRow } from '../../../history/lanes.ts';

// Lanes as text. Each takes two columns: its own, and a gap to its right.
//
//   *          A line to the next lane is a slant, in a row of its own.
//   |\
//   *-|-.      A line that goes further leaves its commit sideways. It turns down at a `.`, or at a `+` into a
//   | | *      line that is there already. It crosses a `|` without touching it.
//   +-|-'      Lines that arrive from afar turn left at a `'`, just above their commit.
//   * |

const RESET = '\x1b[m';

/** One row of text, while it is being drawn. */
class Strip {
  private readonly cells: string[];

  constructor(
    width: number,
    private readonly colors: readonly string[],
    upright: readonly number[],
  ) {
    this.cells = new Array<string>(width).fill(' ');
    for (const lane of upright) this.put(2 * lane, '|', lane);
  }

  /** Draws in the colour of a lane, or in none. */
  put(column: number, sign: string, lane?: number): void {
    const color = lane === undefined ? undefined : this.colors[lane % this.colors.length];
    this.cells[column] = color ? color + sign + RESET : sign;
  }

  /** A level line between two lanes, behind whatever is drawn already. It has the colour of `to`. */
  level(from: number, to: number): void {
    for (let column = 2 * Math.min(from, to) + 1; column < 2 * Math.max(from, to); column++) {
      if (this.cells[column] === ' ') this.put(column, '-', to);
    }
  }

  toString(): string {
    return this.cells.join('');
  }
}

/** The rows of text for one commit. */
export interface CommitDrawing {
  /** That of the rows which have the commit's text beside them. */
  readonly width: number;
  /** The lines as they come down from the commit before. */
  readonly before: string;
  /** Rows that must stand directly above the commit's. */
  readonly above: readonly string[];
  /** The commit's own row, and then those that must follow it. */
  readonly rows: readonly string[];
  /** The lines as they go on, for as many rows as the commit's text needs. */
  readonly after: string;
}

/** `mark` stands for the commit. `colors` are escape sequences, which the lanes take in turn. */
export function drawCommit(row: GraphRow, mark: string, colors: readonly string[]): CommitDrawing {
  const { lane, arriving, passing } = row;
  const leaving = row.leaving.map((line) => line.lane);
  const width = widthOf([lane, ...passing, ...leaving]);
  const strip = (upright: readonly number[]): Strip => new Strip(width, colors, upright);

  const own = strip(passing);
  own.put(2 * lane, mark);
  const rows = [own];
  const sideways = leaving.filter((to) => to !== lane);
  if (sideways.some((to) => Math.abs(to - lane) > 1)) {
    for (const to of sideways) own.put(2 * to, passing.includes(to) ? '+' : '.', to);
    for (const to of nearestFirst(sideways, lane)) own.level(lane, to);
  } else if (sideways.length > 0) {
    const slants = strip(leaving.includes(lane) ? [...passing, lane] : passing);
    for (const to of sideways) slants.put(lane + to, to > lane ? '\\' : '/', to > lane ? to : lane);
    rows.push(slants);
  }

  const widthAbove = Math.max(width, widthOf(arriving));
  const stripAbove = (upright: readonly number[]): Strip => new Strip(widthAbove, colors, upright);
  const joining = arriving.filter((from) => from !== lane);
  return {
    width,
    before: String(stripAbove([...passing, ...arriving])),
    above: joining.length > 0 ? [String(drawJoin(stripAbove([...passing, lane]), lane, joining))] : [],
    rows: rows.map(String),
    after: String(strip([...passing, ...leaving])),
  };
}

/** The lanes in `joining` lie to the right of `lane`, in order. */
function drawJoin(strip: Strip, lane: number, joining: readonly number[]): Strip {
  if (joining.at(-1) === lane + 1) {
    strip.put(2 * lane + 1, '/', lane + 1);
    return strip;
  }
  strip.put(2 * lane, '+', lane);
  for (const from of joining) strip.put(2 * from, "'", from);
  for (const from of joining) strip.level(lane, from);
  return strip;
}

function widthOf(lanes: readonly number[]): number {
  return 2 * (Math.max(0, ...lanes) + 1);
}

function nearestFirst(lanes: readonly number[], to: number): number[] {
  return lanes.toSorted((a, b) => Math.abs(a - to) - Math.abs(b - to));
}
