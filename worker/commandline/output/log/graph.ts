import { converge, isSettled, stroke, type Courses, type Lane, type Row } from './graph-rows.ts';

/** Where a commit stands among the lanes above it, and how they go on below. */
interface Layout<T> {
  readonly parents: readonly T[];
  readonly above: readonly Lane<T>[];
  readonly below: readonly Lane<T>[];
  /** The commit's lane. If none leads to it, the first that is free. */
  readonly place: number;
  readonly courses: Courses;
  /** Whether a merge's first parent lies to its left, so that its lines lean that way. */
  readonly leans: boolean;
  /** By how many lanes a merge pushes those on its right aside. -1 if its last line joins the next at once. */
  readonly pushes: number;
  readonly width: number;
}

/** What the last row that was drawn leaves for the next one to carry on. */
type Trail =
  | { readonly kind: 'fork'; readonly place: number; readonly pushes: number }
  | { readonly kind: 'converging'; readonly drawn: Courses }
  | undefined;

/** The drawing of `git log --graph`, row by row. `T` stands for a commit. */
export class Graph<T> {
  private layout: Layout<T> = {
    parents: [],
    above: [],
    below: [],
    place: 0,
    courses: [],
    leans: false,
    pushes: 0,
    width: 0,
  };
  private before: Row[] = [];
  private mark: string | undefined;
  private after: { row: Row; trail: Trail }[] = [];
  private trail: Trail;
  private colorIndex = -1;

  /** Without colours, nothing is painted. */
  constructor(private readonly colors: readonly string[] = []) {}

  get width(): number {
    return this.layout.width;
  }

  /** Whether rows of the current commit are still to come. */
  get isBusy(): boolean {
    return this.mark !== undefined || this.after.length > 0;
  }

  /** Whether the row with the commit's own mark is still to come. */
  get isAboveCommit(): boolean {
    return this.mark !== undefined;
  }

  /** Goes on to the next commit. If the last one was not drawn to its end, a row of dots says so. */
  advance(commit: T, parents: readonly T[], mark: string): void {
    const skipped = this.isBusy;
    if (skipped) this.trail = undefined;
    this.layout = this.layOut(commit, parents);
    this.before = [...(skipped ? [[...'...']] : []), ...this.wideningRows()];
    this.mark = mark;
    this.after = this.rowsBelow();
  }

  nextRow(): string {
    const early = this.before.shift();
    if (early !== undefined) this.trail = undefined;
    if (early !== undefined || this.mark === undefined) return this.padded(early ?? this.laterRow());
    const row = this.commitRow(this.mark);
    this.mark = this.trail = undefined;
    return this.padded(row);
  }

  /** A row for a line that belongs to no commit. It is never the one with the mark. */
  spacerRow(): string {
    if (this.mark === undefined || this.before.length > 0) return this.nextRow();
    const { above, place, parents } = this.layout;
    this.trail = undefined;
    const gapAfter = (at: number): number =>
      at === place && parents.length > 2 ? 2 * (parents.length - 2) : 1;
    return this.padded(above.flatMap((lane, at) => [stroke(lane, '|'), ...' '.repeat(gapAfter(at))]));
  }

  private laterRow(): Row {
    const next = this.after.shift();
    if (next === undefined) return this.layout.below.flatMap((lane) => [stroke(lane, '|'), ' ']);
    this.trail = next.trail;
    return next.row;
  }

  private padded(row: Row): string {
    return row.join('') + ' '.repeat(Math.max(this.width - row.length, 0));
  }

  private layOut(commit: T, parents: readonly T[]): Layout<T> {
    const above = this.layout.below;
    const found = above.findIndex((lane) => lane.commit === commit);
    const place = found < 0 ? above.length : found;
    const below: Lane<T>[] = [];
    const courses: (number | undefined)[] = [];
    let [width, pushes, leans] = [0, 0, false];

    const laneFor = (target: T): number => {
      const known = below.findIndex((lane) => lane.commit === target);
      const color =
        above.find((lane) => lane.commit === target)?.color ?? this.colors.at(this.colorIndex) ?? '';
      return known < 0 ? below.push({ commit: target, color }) - 1 : known;
    };
    const carryOn = (lane: number): void => {
      if (pushes > 0 && courses[width - 2] === lane) pushes = -1;
      else [courses[width], width] = [lane, width + 2];
    };

    for (const lane of above.slice(0, place)) carryOn(laneFor(lane.commit));
    parents.forEach((parent, at) => {
      if (parents.length > 1 || found < 0)
        this.colorIndex = (this.colorIndex + 1) % (this.colors.length || 1);
      const lane = laneFor(parent);
      if (at > 0 || parents.length === 1) return carryOn(lane);
      leans = lane < place;
      pushes = parents.length - (leans ? 2 : 1);
      if (leans) courses[width - Math.max(2 * (place - lane) - 3, 1)] = lane;
      else [courses[width], width] = [lane, width + 2];
    });
    if (parents.length === 0) width += 2;
    for (const lane of above.slice(place + 1)) carryOn(laneFor(lane.commit));
    return { parents, above, below, place, courses: [...courses], leans, pushes, width };
  }

  /** The parents of an octopus that hang from its dashes. */
  private get dashed(): number {
    return Math.max(this.layout.parents.length - (this.layout.leans ? 3 : 2), 0);
  }

  /** Lanes to the right of an octopus move aside before it. */
  private wideningRows(): Row[] {
    const { above, place } = this.layout;
    const { trail } = this;
    return Array.from({ length: place < above.length - 1 ? 2 * this.dashed : 0 }, (_, step) =>
      above.flatMap((lane, at) => {
        const slants = at > place && (step > 0 || (trail?.kind === 'fork' && trail.place < at));
        return [stroke(lane, slants ? '\\' : '|'), ...' '.repeat(at === place ? step + 1 : 1)];
      }),
    );
  }

  private commitRow(mark: string): Row {
    const { above, below, place, courses, pushes } = this.layout;
    const { trail, dashed } = this;
    const signOf = (at: number): string => {
      if (at > place && pushes > 1) return '\\';
      if (at > place && pushes === 1)
        return trail?.kind === 'fork' && trail.pushes > 0 && trail.place < at ? '\\' : '|';
      return trail?.kind === 'converging' && trail.drawn[2 * at + 1] === at && (courses[2 * at] ?? -1) < at
        ? '/'
        : '|';
    };
    const cells = above.map((lane, at) => [stroke(lane, signOf(at)), ' ']);
    const dashes = Array.from({ length: 2 * dashed }, (_, at) =>
      stroke(below[courses[2 * (place + (at >> 1) + 2)] ?? 0], at === 2 * dashed - 1 ? '.' : '-'),
    );
    cells[place] = [mark, ...dashes, ' '];
    return cells.flat();
  }

  private rowsBelow(): { row: Row; trail: Trail }[] {
    const { parents, below, place, pushes } = this.layout;
    const rows: { row: Row; trail: Trail }[] = [];
    if (parents.length > 1) rows.push({ row: this.forkRow(), trail: { kind: 'fork', place, pushes } });
    for (let { courses } = this.layout; !isSettled(courses);) {
      const step = converge(courses, below);
      rows.push({ row: step.row, trail: { kind: 'converging', drawn: step.drawn } });
      courses = step.courses;
    }
    return rows;
  }

  /** The row in which a merge's lines part. */
  private forkRow(): Row {
    const { parents, above, below, place, leans, pushes } = this.layout;
    const first = above.findIndex((lane) => lane.commit === parents[0]);
    const left = above.slice(0, place).flatMap((lane, at) => {
      const gap = first >= 0 && first < at ? stroke(above[first], '_') : ' ';
      return leans && at === place - 1 ? [stroke(lane, '|')] : [stroke(lane, '|'), gap];
    });
    const fork = parents.flatMap((parent, at) => {
      const sign = '/|\\'.charAt(Math.min(at + (leans ? 0 : 1), 2));
      const isSpaced = sign === '\\' && (pushes > 0 || at < parents.length - 1);
      return [
        stroke(
          below.find((lane) => lane.commit === parent),
          sign,
        ),
        ...(isSpaced ? ' ' : ''),
      ];
    });
    const right = above.slice(place + 1).flatMap((lane) => [stroke(lane, pushes > 0 ? '\\' : '|'), ' ']);
    return [...left, ...fork, ...(pushes === 0 ? ' ' : ''), ...right];
  }
}
