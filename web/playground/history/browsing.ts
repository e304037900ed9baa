import type { Git, LoggedCommit } from '../../client/index.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { problemOf } from '../problem.ts';
import type { CommitSource } from './commit-source.ts';
import { FoundCommits } from './found-commits.ts';
import { GraphPages } from './graph-pages.ts';
import { readGraphRange, type Scope } from './graph-range.ts';
import { fileLookup, searchLookups, type SearchField } from './lookups.ts';

/** What narrows the list to some commits. */
export type Filter =
  | { readonly kind: 'search'; readonly text: string; readonly field: SearchField }
  | {
      readonly kind: 'file';
      readonly path: string;
      /** The commit to look back from. Undefined for the file as it is in the work tree. */
      readonly revision: string | undefined;
    };

/** The list on the screen, as far as keeping its place needs it. */
export interface ListPlace {
  /** How far it is scrolled, in rows. */
  readPosition(): number;
  /** Draws the present source, scrolled to a position. */
  restorePosition(position: number): void;
}

/** Which commits the history view lists. It follows the repository, and keeps the reader's place as it does. */
export class Browsing {
  scope: Scope = 'all';
  graph: GraphPages | undefined;
  filter: Filter | undefined;
  found: FoundCommits | undefined;
  /** Why the repository's refs could not be read. */
  problem: string | undefined;

  private snapshot: Snapshot | undefined;
  /** The graph that takes over once its rows are there. Meanwhile the old one stays in sight. */
  private nextGraph: GraphPages | undefined;
  private renewal: Promise<void> | undefined;
  private nextFound: FoundCommits | undefined;
  /** Where the graph was when a filter hid it. */
  private graphPosition = 0;

  constructor(
    private readonly git: Git,
    private readonly place: ListPlace,
    private readonly onChange: () => void,
  ) {}

  get source(): CommitSource | undefined {
    return this.found ?? this.graph;
  }

  follow(snapshot: Snapshot): void {
    if (snapshot === this.snapshot) return;
    const hasHeadMoved = snapshot.head.oid !== this.snapshot?.head.oid;
    this.snapshot = snapshot;
    this.renewal = this.renewGraph();
    if (hasHeadMoved && this.filter?.kind === 'file' && this.filter.revision === undefined)
      void this.renewFound();
  }

  setScope(scope: Scope): void {
    this.scope = scope;
    void this.renewGraph();
  }

  /** Aborts the search before, if it is still going on. */
  setFilter(filter: Filter | undefined): void {
    if (filter === undefined && this.filter === undefined) return;
    if (this.found === undefined) this.graphPosition = this.place.readPosition();
    this.found?.close();
    this.nextFound?.close();
    this.nextFound = undefined;
    this.filter = filter;
    this.found = this.newFound();
    void this.found?.open();
    this.place.restorePosition(this.found ? 0 : this.graphPosition);
  }

  /** A commit, from the rows if it is among those that have been read. */
  async commit(revision: string): Promise<LoggedCommit | undefined> {
    const known = /^[\da-f]{40}$/.test(revision)
      ? this.source?.at(this.source.rowOf(revision) ?? -1)
      : undefined;
    if (known || this.snapshot === undefined) return known;
    const { commits } = await this.git.repo(this.snapshot.top).log({ revisions: [revision], maxCount: 1 });
    return commits[0];
  }

  /** A commit's row, once the graph that is being read is there. Undefined if it is not listed. */
  async find(oid: string): Promise<number | undefined> {
    await this.renewal;
    return this.found ? this.found.rowOf(oid) : this.graph?.find(oid);
  }

  readonly retry = (): void => {
    if (this.problem) void this.renewGraph();
    else this.source?.retry();
  };

  close(): void {
    this.snapshot = undefined;
    for (const source of [this.graph, this.nextGraph, this.found, this.nextFound]) source?.close();
  }

  private async renewGraph(): Promise<void> {
    const { snapshot, scope } = this;
    if (snapshot === undefined) return;
    try {
      const range = await readGraphRange(this.git, snapshot, scope);
      if (snapshot !== this.snapshot || scope !== this.scope) return;
      this.problem = undefined;
      const latest = this.nextGraph ?? this.graph;
      if (JSON.stringify(range) !== JSON.stringify(latest?.range))
        await this.replaceGraph(new GraphPages(this.git, range, this.onChange));
    } catch (error) {
      this.problem = problemOf(error);
    }
    this.onChange();
  }

  private async replaceGraph(next: GraphPages): Promise<void> {
    this.nextGraph?.close();
    this.nextGraph = next;
    await next.open(anchorOf(this.graph, this.positionOfGraph)?.oid);
    if (this.nextGraph !== next) return;
    const position = placeIn(next, this.graph, this.positionOfGraph);
    this.graph?.close();
    this.graph = next;
    this.nextGraph = undefined;
    this.graphPosition = position;
    if (this.found === undefined) this.place.restorePosition(position);
    if (this.filter?.kind === 'search') void this.renewFound();
  }

  private async renewFound(): Promise<void> {
    if (!this.found?.count) return this.setFilter(this.filter);
    const next = this.newFound(this.found.count);
    this.nextFound?.close();
    this.nextFound = next;
    await next?.open();
    if (next === undefined || this.nextFound !== next) return;
    const position = placeIn(next, this.found, this.place.readPosition());
    this.found.close();
    this.found = next;
    this.nextFound = undefined;
    this.place.restorePosition(position);
  }

  private newFound(atLeast = 0): FoundCommits | undefined {
    const { filter, graph, snapshot } = this;
    if (filter === undefined || snapshot === undefined) return undefined;
    const repo = this.git.repo(snapshot.top);
    const lookups =
      filter.kind === 'file'
        ? [fileLookup(repo, filter.path, filter.revision ?? 'HEAD')]
        : searchLookups(repo, graph?.range ?? { tips: [], firstParent: false }, filter.text, filter.field);
    return new FoundCommits(lookups, { newest: graph?.newest, atLeast }, this.onChange);
  }

  private get positionOfGraph(): number {
    return this.found ? this.graphPosition : this.place.readPosition();
  }
}

/** The commit at the top edge. A list that is at its start has none, and stays there, where new commits arrive. */
function anchorOf(source: CommitSource | undefined, position: number): LoggedCommit | undefined {
  return position < 1 ? undefined : source?.at(Math.floor(position));
}

/** The position in `next` that shows what `position` showed in `last`. */
function placeIn(next: CommitSource, last: CommitSource | undefined, position: number): number {
  const anchor = anchorOf(last, position);
  const row = anchor && next.rowOf(anchor.oid);
  return row === undefined ? position : row + (position % 1);
}
