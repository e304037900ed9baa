import type { BlobReference } from '../../storage/volume.ts';
import type { Commit } from './commit.ts';
import { EMPTY_TREE, type Oid } from './oid.ts';

/** How a repository comes by the objects that it lacks. */
export interface Promisor {
  /** Whether some remote has promised them. */
  isPartial(): boolean;
  /** See `Supplier.supply`. */
  supply(needed: readonly Oid[], likely: (round: number) => Oid[]): ReadonlyMap<Oid, BlobReference>;
}

/** The objects that are here. */
interface LocalObjects {
  locate(oid: Oid): BlobReference | undefined;
  readCommit(oid: Oid): Commit;
  reload(): void;
}

/** Names objects that are about to be read. `round` counts the command's downloads so far. */
export type Guess = (round: number) => Iterable<Oid>;

/** How many commits or files to look ahead. It grows fast, so that a long command makes few requests. */
export function lookahead(round: number): number {
  return 16 * 4 ** Math.min(round, 4);
}

/**
 * What a partial clone lacks. Reading such an object downloads it, which in a store ends the command's run. So
 * code that reads many says so first, by `need` or `expect`. In any other repository, none of this does anything.
 */
export class PromisedObjects {
  /** The commit that was read last. A missing tree is most likely its own, with its parents' to follow. */
  lastCommit: Oid | undefined;
  /** Objects that have come, and may not be stored in this repository yet. */
  private readonly supplied = new Map<Oid, BlobReference>();
  private readonly guesses = new Map<string, Guess>();
  private readonly named = new Set<Oid>();
  private isGuessing = false;

  constructor(
    private readonly objects: LocalObjects,
    private readonly promisor: Promisor | undefined,
  ) {}

  get isPartial(): boolean {
    return this.promisor?.isPartial() ?? false;
  }

  locate(oid: Oid): BlobReference | undefined {
    return this.supplied.get(oid);
  }

  /** Downloads the missing ones among some objects, in one request. One that no remote has stays missing. */
  need(oids: Iterable<Oid>): void {
    if (this.promisor?.isPartial() !== true) return;
    const needed = this.missingAmong(oids);
    if (needed.length === 0) return;
    const supplied = this.promisor.supply(needed, (round) => this.likelyAfter(needed, round));
    for (const [oid, reference] of supplied) this.supplied.set(oid, reference);
    this.objects.reload();
  }

  /**
   * Tells what may be read soon. If one of those objects has to be downloaded, the rest come along. `guess` is
   * called only then. It replaces the earlier one for the same purpose.
   */
  expect(purpose: string, guess: Guess): void {
    if (this.isGuessing) return;
    this.guesses.delete(purpose);
    this.guesses.set(purpose, guess);
  }

  /** Notes an object that a user has named. Asking for its type, or whether it exists, is worth a download. */
  name(oid: Oid): void {
    this.named.add(oid);
  }

  isNamed(oid: Oid): boolean {
    return this.named.has(oid);
  }

  private missingAmong(oids: Iterable<Oid>): Oid[] {
    return [...new Set(oids)].filter((oid) => oid !== EMPTY_TREE && !this.objects.locate(oid));
  }

  private likelyAfter(needed: readonly Oid[], round: number): Oid[] {
    const trees = round === 0 ? [] : this.treesAhead(lookahead(round));
    if (trees.some((tree) => needed.includes(tree))) return this.missingAmong(trees);
    // A guess may itself read a tree that is missing.
    if (this.isGuessing) return [];
    const likely = new Set(needed);
    this.isGuessing = true;
    try {
      for (const guess of [...this.guesses.values()].reverse()) {
        const oids = [...guess(round)];
        if (oids.some((oid) => likely.has(oid))) for (const oid of oids) likely.add(oid);
      }
    } finally {
      this.isGuessing = false;
    }
    return this.missingAmong(likely);
  }

  /** The trees of the commit that was read last, and of its nearest ancestors. */
  private treesAhead(count: number): Oid[] {
    const { lastCommit, objects } = this;
    const commits = new Set(lastCommit === undefined ? [] : [lastCommit]);
    const trees: Oid[] = [];
    for (const oid of commits) {
      if (trees.length === count) break;
      if (objects.locate(oid) === undefined) continue;
      const { tree, parents } = objects.readCommit(oid);
      trees.push(tree);
      for (const parent of parents) commits.add(parent);
    }
    this.lastCommit = lastCommit;
    return trees;
  }
}
