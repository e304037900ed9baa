import { Lanes } from '../../../history/lanes.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import { drawCommit, type CommitDrawing } from './lane-drawing.ts';

/** A commit that has been announced, and has no row yet. */
interface Announced {
  readonly oid: Oid;
  readonly parents: readonly Oid[];
  readonly mark: string;
}

/** The graph down the left side of a log. It gives the start of each line of text in turn. */
export class GraphMargin {
  private readonly lanes = new Lanes();
  private announced: Announced | undefined;
  private drawing: CommitDrawing | undefined;
  /** What must be printed above the commit's own row. Undefined once it has been given. */
  private above: readonly string[] | undefined;
  /** The commit's rows that have not been given yet. */
  private due: string[] = [];
  /** The lanes that the last row that was given has something in. */
  private touched: readonly number[] = [];
  private lanesOfOwnRow: readonly number[] = [];
  private lanesAfter: readonly number[] = [];

  constructor(private readonly colors: readonly string[]) {}

  get width(): number {
    return this.current()?.width ?? 0;
  }

  /** Whether the commit has rows left that must be printed before the next one. */
  get hasRowsDue(): boolean {
    return this.due.length > 0;
  }

  /** Names the next commit. If no row is asked for before the one after it, its lines run on to its first parent. */
  announce(oid: Oid, parents: readonly Oid[], mark: string): void {
    if (this.announced) this.lanes.passOver(this.announced.oid, this.announced.parents[0]);
    this.announced = { oid, parents, mark };
  }

  /** The whole lines that stand above the commit's own row, and the start of that row. */
  open(): string {
    this.current();
    const above = this.above ?? [];
    this.above = undefined;
    return above.map((row) => `${row}\n`).join('') + this.nextRow();
  }

  nextRow(): string {
    const isOwnRow = this.due.length === this.drawing?.rows.length;
    this.touched = isOwnRow ? this.lanesOfOwnRow : this.lanesAfter;
    return this.due.shift() ?? this.drawing?.after ?? '';
  }

  /** A row in which nothing happens, for a line between two commits or in a diff. */
  quietRow(): string {
    const drawing = this.current();
    if (drawing === undefined) return '';
    if (this.above === undefined) {
      this.touched = this.lanesAfter;
      return drawing.after;
    }
    this.above = drawing.above;
    return drawing.before;
  }

  /** Lays out the announced commit, since it is going to be printed. */
  private current(): CommitDrawing | undefined {
    if (this.announced === undefined) return this.drawing;
    const { oid, parents, mark } = this.announced;
    const row = this.lanes.place(oid, parents);
    const drawing = drawCommit(row, mark, this.colors);
    // A commit with no child must not stand right below the end of another line, or it would seem to be its parent.
    const needsGap = row.arriving.length === 0 && this.touched.includes(row.lane);
    this.announced = undefined;
    this.drawing = drawing;
    this.above = needsGap ? [drawing.before] : drawing.above;
    this.due = [...drawing.rows];
    this.lanesAfter = [...row.passing, ...row.leaving.map(({ lane }) => lane)];
    this.lanesOfOwnRow = [...this.lanesAfter, row.lane];
    return drawing;
  }
}
