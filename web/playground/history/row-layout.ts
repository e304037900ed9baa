import type { GraphRow } from '../../client/index.ts';

/** The lanes that are always drawn whole and in their own place. Most repositories need no more. */
const FIXED_LANES = 4;
/** In any other lane, a line that runs this many rows without meeting a commit is drawn only at its two ends. */
const LONGEST_RUN = 24;

/** Which of a row's lanes are drawn, and where. */
export interface RowLayout {
  readonly row: GraphRow;
  /** The lanes whose lines cross the row's upper edge, and its lower one. */
  readonly above: readonly number[];
  readonly below: readonly number[];
  /** The column of each of those lanes, and of the commit's. */
  readonly columns: Map<number, number>;
}

/** By the number of the row. */
export type Layouts = ReadonlyMap<number, RowLayout>;

type RowAt = (row: number) => GraphRow | undefined;

/** Adjacent rows in which one lane is drawn. */
interface Stretch {
  readonly lane: number;
  readonly rows: number[];
}

/**
 * Narrows a wide graph. A busy project has fifty lanes at a time, and nearly all only pass by on their way to an
 * old commit. Those lines are cut, and each stretch that is left takes the first free column. Only the rows near
 * `rows` are looked at. A stretch keeps the column that it has in `earlier`, so that scrolling moves no line.
 */
export function layOutRows(rowAt: RowAt, rows: readonly number[], earlier: Layouts): Layouts {
  const layouts = new Map<number, RowLayout>();
  for (const at of rows) {
    const row = rowAt(at);
    if (row === undefined) continue;
    const above = [...row.arriving, ...row.passing].filter(drawnAbove(rowAt, at));
    const below = [...row.leaving.map(({ lane }) => lane), ...row.passing].filter(drawnAbove(rowAt, at + 1));
    layouts.set(at, { row, above, below, columns: new Map() });
  }

  /** Gives a stretch a column, unless another has that in one of its rows. */
  const claim = (stretch: Stretch, column: number): boolean => {
    const crossed = stretch.rows.flatMap((at) => layouts.get(at)?.columns ?? []);
    if (crossed.some((columns) => [...columns.values()].includes(column))) return false;
    for (const columns of crossed) columns.set(stretch.lane, column);
    return true;
  };
  const unplaced: Stretch[] = [];
  for (const stretch of stretchesIn(layouts)) {
    const { lane } = stretch;
    const known = stretch.rows.map((at) => earlier.get(at)?.columns.get(lane)).find((it) => it !== undefined);
    const column = lane < FIXED_LANES ? lane : known;
    if (column === undefined || !claim(stretch, column)) unplaced.push(stretch);
  }
  for (const stretch of unplaced) {
    let column = FIXED_LANES;
    while (!claim(stretch, column)) column++;
  }
  return layouts;
}

function stretchesIn(layouts: Layouts): Stretch[] {
  const stretches: Stretch[] = [];
  const latest = new Map<number, Stretch>();
  for (const [at, { row, above, below }] of layouts) {
    for (const lane of new Set([row.lane, ...above, ...below])) {
      const last = latest.get(lane);
      const stretch = last?.rows.at(-1) === at - 1 ? last : { lane, rows: [] };
      if (stretch !== last) stretches.push(stretch);
      stretch.rows.push(at);
      latest.set(lane, stretch);
    }
  }
  return stretches;
}

/** Tells whether a lane's line is drawn where it crosses the upper edge of a row. */
function drawnAbove(rowAt: RowAt, at: number): (lane: number) => boolean {
  const rowsUp = new Map<number, number>();
  const rowsDown = new Map<number, number>();
  for (let distance = LONGEST_RUN; distance >= 1; distance--) {
    for (const lane of lanesMeeting(rowAt(at - distance))) rowsUp.set(lane, distance);
    for (const lane of lanesMeeting(rowAt(at + distance - 1))) rowsDown.set(lane, distance);
  }
  return (lane) => {
    const up = rowsUp.get(lane) ?? Infinity;
    const down = rowsDown.get(lane) ?? Infinity;
    return lane < FIXED_LANES || up === 1 || down === 1 || up + down <= LONGEST_RUN;
  };
}

function lanesMeeting(row: GraphRow | undefined): number[] {
  return row ? [...row.arriving, ...row.leaving.map(({ lane }) => lane)] : [];
}
