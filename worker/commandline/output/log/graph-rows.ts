import { RESET } from '../color.ts';

/** A line of history on its way down to a commit. */
export interface Lane<T> {
  readonly commit: T;
  readonly color: string;
}

/** For each column of the screen, the lane that the line in it is heading for. Lane n is at home in column 2n. */
export type Courses = readonly (number | undefined)[];

/** One row of a graph, as its cells. */
export type Row = string[];

export function stroke(lane: Lane<unknown> | undefined, sign: string): string {
  return lane?.color ? lane.color + sign + RESET : sign;
}

export function isSettled(courses: Courses): boolean {
  return courses.every((lane, column) => lane === undefined || lane === column >> 1);
}

/**
 * Moves every line that is not at home one step to the left, and draws that. The first such line takes all
 * of its way at once, along the underscores. `drawn` is the courses as they are on the screen.
 */
export function converge(
  courses: Courses,
  lanes: readonly Lane<unknown>[],
): { row: Row; drawn: Courses; courses: Courses } {
  const drawn = courses.map((): number | undefined => undefined);
  let runner: { lane: number; slash: number } | undefined;
  courses.forEach((lane, column) => {
    if (lane === undefined) return;
    if (column === 2 * lane) return void (drawn[column] = lane);
    if (drawn[column - 1] === lane) return;
    // With another line in the way, it comes out on the far side of that.
    const slash = drawn[column - 1] === undefined ? column - 1 : column - 2;
    drawn[slash] = lane;
    if (runner !== undefined) return;
    runner = { lane, slash };
    for (let under = 2 * lane + 3; under < column - 2; under += 2) drawn[under] = lane;
  });

  const next = [...drawn];
  let isRunning = false;
  const row = drawn.map((lane, column) => {
    if (lane === undefined) return ' ';
    if (column === 2 * lane) return stroke(lanes[lane], '|');
    const isUnderscore = lane === runner?.lane && column !== runner.slash;
    isRunning ||= isUnderscore;
    // Only the left end of a run goes on to the next row.
    if (isUnderscore ? column !== 2 * lane + 3 : isRunning && column <= (runner?.slash ?? 0))
      next[column] = undefined;
    return stroke(lanes[lane], isUnderscore ? '_' : '/');
  });
  return { row, drawn, courses: next };
}
