import type { Git, LoggedCommit } from '../../client/index.ts';
import { problemOf } from '../problem.ts';
import type { CommitSource } from './commit-source.ts';

export const PAGE_ROWS = 200;
/** The pages that were read longest ago are dropped beyond this number. */
const MOST_PAGES = 40;
/** A page is read when it is this many rows from coming into sight. */
const LOOKAHEAD = 60;

/** Which history a graph shows. It names ids, so that its pages fit together even while refs move. */
export interface GraphRange {
  readonly top: string;
  readonly tips: readonly string[];
  /** The commit whose first parents run down the left. */
  readonly trunk: string | undefined;
  readonly firstParent: boolean;
  /** The commits whose parents a shallow clone lacks. */
  readonly shallow: readonly string[];
}

/** The rows of one graph, read a page at a time wherever they are wanted. */
export class GraphPages implements CommitSource {
  count = 0;
  isCounted = false;
  problem: string | undefined;
  /** When the commit in the first row was made. */
  newest: number | undefined;

  private readonly pages = new Map<number, readonly LoggedCommit[]>();
  /** Every commit's id in the order of the rows, a line each. One string costs the page's thread next to nothing. */
  private order: string | undefined;
  private ordering: Promise<void> | undefined;
  private wanted: number[] = [];
  private reading: { page: number; controller: AbortController } | undefined;
  private readonly closing = new AbortController();

  constructor(
    private readonly git: Git,
    readonly range: GraphRange,
    private readonly onChange: () => void,
  ) {}

  get isBusy(): boolean {
    return !this.isCounted || this.reading !== undefined;
  }

  /** Reads the first page. With `anchor`, it also reads the rows around that commit, however far down they are. */
  async open(anchor?: string): Promise<void> {
    const { signal } = this.closing;
    await this.attempt(signal, async () => {
      await this.readPage(0, signal);
      const row = anchor === undefined ? undefined : await this.find(anchor);
      for (const page of row === undefined ? [] : this.pagesAround(row, row))
        if (!this.pages.has(page)) await this.readPage(page, signal);
    });
  }

  at(row: number): LoggedCommit | undefined {
    return this.pages.get(Math.floor(row / PAGE_ROWS))?.[row % PAGE_ROWS];
  }

  rowOf(oid: string): number | undefined {
    for (const [page, commits] of this.pages) {
      const at = commits.findIndex((commit) => commit.oid === oid);
      if (at >= 0) return page * PAGE_ROWS + at;
    }
    const offset = this.order?.indexOf(oid) ?? -1;
    return offset < 0 ? undefined : offset / (oid.length + 1);
  }

  /** As `rowOf`, but waits until the whole order is known if need be. */
  async find(oid: string): Promise<number | undefined> {
    if (this.rowOf(oid) === undefined) await this.readOrder();
    return this.rowOf(oid);
  }

  want(first: number, last: number): void {
    this.wanted = this.pagesAround(first, last);
    if (this.reading && !this.wanted.includes(this.reading.page)) this.reading.controller.abort();
    void this.readWanted();
    if (this.pages.size > 0) void this.readOrder();
  }

  retry(): void {
    this.problem = undefined;
    this.ordering = undefined;
    this.wanted = [0];
    void this.readWanted();
    this.onChange();
  }

  close(): void {
    this.closing.abort();
    this.reading?.controller.abort();
  }

  private pagesAround(first: number, last: number): number[] {
    const rows = [first, last, last + LOOKAHEAD, first - LOOKAHEAD];
    const existing = rows.filter((row) => row >= 0 && row < this.count);
    return [...new Set(existing.map((row) => Math.floor(row / PAGE_ROWS)))];
  }

  private async readWanted(): Promise<void> {
    const page = this.wanted.find((it) => !this.pages.has(it));
    if (page === undefined || this.reading || this.problem || this.closing.signal.aborted) return;
    const controller = new AbortController();
    this.reading = { page, controller };
    await this.attempt(controller.signal, () => this.readPage(page, controller.signal));
    this.reading = undefined;
    void this.readWanted();
  }

  private async readPage(page: number, signal: AbortSignal): Promise<void> {
    const { top, tips, trunk, firstParent } = this.range;
    const skip = page * PAGE_ROWS;
    const options = { revisions: tips, graph: true, trunk, firstParent, skip, maxCount: PAGE_ROWS, signal };
    const { commits, next } =
      tips.length === 0 ? { commits: [], next: undefined } : await this.git.repo(top).log(options);
    this.pages.set(page, commits);
    if (page === 0) this.newest = commits[0]?.committer.time;
    const [oldest] = this.pages.keys();
    if (oldest !== undefined && this.pages.size > MOST_PAGES) this.pages.delete(oldest);
    if (this.isCounted) return;
    this.isCounted = next === undefined;
    this.count = Math.max(this.count, skip + commits.length + (next === undefined ? 0 : 1));
  }

  /** The order gives the scroll bar its length, and each commit its row. A history of one page needs none. */
  private async readOrder(): Promise<void> {
    if (this.isCounted && this.count <= PAGE_ROWS) return;
    const { top, tips, firstParent } = this.range;
    const { signal } = this.closing;
    this.ordering ??= this.attempt(signal, async () => {
      const words = ['rev-list', '--topo-order', ...(firstParent ? ['--first-parent'] : []), ...tips, '--'];
      const { exitCode, stdout, stderr } = await this.git.run(words, { cwd: top, signal });
      if (exitCode !== 0) throw new Error(stderr.trim());
      this.order = stdout;
      this.count = stdout.length / (stdout.indexOf('\n') + 1);
      this.isCounted = true;
    });
    await this.ordering;
  }

  private async attempt(signal: AbortSignal, read: () => Promise<void>): Promise<void> {
    try {
      await read();
    } catch (error) {
      if (!signal.aborted) this.problem = problemOf(error);
    }
    this.onChange();
  }
}
