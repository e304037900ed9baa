import type { LoggedCommit, LogOptions, LogOutcome } from '../../client/index.ts';
import { problemOf } from '../problem.ts';
import type { CommitSource } from './commit-source.ts';

const FIRST_LIMIT = 100;
const DAY = 24 * 60 * 60;
/** How far back each round looks. The early rounds are short, so recent commits show while the rest is searched. */
const SPANS = [60 * DAY, 2 * 365 * DAY, Infinity];

/** One way of looking for commits. */
export interface Lookup {
  /** What it looks at, such as `author`. */
  readonly name: string;
  read(bounds: Pick<LogOptions, 'since' | 'maxCount'> & { signal: AbortSignal }): Promise<LogOutcome>;
}

/** What a lookup has found so far. `isSettled` once a longer span would add nothing within the limit. */
interface Finding extends LogOutcome {
  readonly isSettled: boolean;
}

/** The commits that any of some lookups find, newest first. More are looked for as the list's end comes into sight. */
export class FoundCommits implements CommitSource {
  isBusy = false;
  problem: string | undefined;

  private commits: readonly LoggedCommit[] = [];
  private limit: number;
  private readonly newest: number | undefined;
  private readonly findings = new Map<Lookup, Finding>();
  private readonly closing = new AbortController();

  /** `newest` is the time from which the spans reach back. Without it there is one round. `atLeast` raises the first limit. */
  constructor(
    private readonly lookups: readonly Lookup[],
    { newest, atLeast }: { newest: number | undefined; atLeast: number },
    private readonly onChange: () => void,
  ) {
    this.newest = newest;
    this.limit = Math.max(FIRST_LIMIT, atLeast);
  }

  get count(): number {
    return this.commits.length;
  }

  get isCounted(): boolean {
    return !this.isBusy && [...this.findings.values()].every(({ next }) => next === undefined);
  }

  open(): Promise<void> {
    return this.search(this.newest === undefined ? [Infinity] : SPANS);
  }

  at(row: number): LoggedCommit | undefined {
    return this.commits[row];
  }

  rowOf(oid: string): number | undefined {
    const row = this.commits.findIndex((commit) => commit.oid === oid);
    return row < 0 ? undefined : row;
  }

  /** The names of the lookups that found a commit. */
  findersOf(oid: string): string[] {
    const hasFound = (lookup: Lookup): unknown =>
      this.findings.get(lookup)?.commits.some((it) => it.oid === oid);
    return this.lookups.filter(hasFound).map(({ name }) => name);
  }

  want(_first: number, last: number): void {
    if (this.isBusy || this.isCounted || this.problem || last < this.count - 1) return;
    this.limit *= 4;
    for (const [lookup, finding] of this.findings)
      this.findings.set(lookup, { ...finding, isSettled: finding.next === undefined });
    void this.search([Infinity]);
  }

  retry(): void {
    this.problem = undefined;
    void this.search([Infinity]);
  }

  close(): void {
    this.closing.abort();
  }

  private async search(spans: readonly number[]): Promise<void> {
    const { signal } = this.closing;
    this.isBusy = true;
    this.onChange();
    try {
      for (const span of spans) {
        const since = span === Infinity ? undefined : (this.newest ?? 0) - span;
        for (const lookup of this.lookups) {
          if (this.findings.get(lookup)?.isSettled) continue;
          const found = await lookup.read({ since, maxCount: this.limit, signal });
          this.findings.set(lookup, { ...found, isSettled: since === undefined || found.next !== undefined });
          this.commits = merged([...this.findings.values()]);
          this.onChange();
        }
      }
    } catch (error) {
      if (!signal.aborted) this.problem = problemOf(error);
    }
    this.isBusy = false;
    this.onChange();
  }
}

/** The list ends where a lookup that has more to give was cut off, as it would have gaps below that. */
function merged(findings: readonly LogOutcome[]): readonly LoggedCommit[] {
  const fruitful = findings.filter(({ commits }) => commits.length > 0);
  if (fruitful.length <= 1) return fruitful[0]?.commits ?? [];
  const cuts = fruitful.map(({ commits, next }) => (next === undefined ? undefined : commits.at(-1)));
  const floor = Math.max(...cuts.map((commit) => commit?.committer.time ?? -Infinity));
  const distinct = new Map(fruitful.flatMap(({ commits }) => commits).map((commit) => [commit.oid, commit]));
  return [...distinct.values()]
    .filter(({ committer }) => committer.time >= floor)
    .sort((a, b) => b.committer.time - a.committer.time);
}
