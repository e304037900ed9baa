import type { GraphRow, Lanes } from '../../history/lanes.ts';
import type { Node } from '../../history/node.ts';
import type { Work } from '../../history/work.ts';
import { defined } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { Repository } from '../../repository/repository.ts';
import { Fork } from '../../storage/fork.ts';
import { TreeVolume } from '../../storage/tree-volume.ts';

/** A commit that a log has found. */
export interface Listed {
  readonly node: Node;
  /** The parents to which a graph has a line. */
  readonly linked: readonly Oid[];
}

/** Rows take far more room than lanes do. So the lanes are kept at every so many rows, and a page is laid out from there. */
const ROWS_PER_CHECKPOINT = 256;
/** A history view pages through its graph, and through a search beside it. */
const MOST_KEPT = 2;

/** What a walk has found so far, with the walk standing where it stopped. So no page walks what another has walked. */
export class Listing<Entry extends Listed> {
  readonly entries: Entry[] = [];
  private readonly checkpoints: Lanes[] = [];
  private failure: { readonly error: unknown } | undefined;

  /** `source` gives undefined where it has only read on. Without `lanes` there is no graph. */
  constructor(
    private readonly source: Iterator<Entry | undefined>,
    private readonly lanes: Lanes | undefined,
  ) {}

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  /** Walks on until there are so many entries, or history has ended. */
  *extendTo(count: number): Work<void> {
    while (this.entries.length < count && this.step()) yield;
  }

  /** The graph's rows for the entries from `start` up to `end`. */
  rows(start: number, end: number): GraphRow[] {
    const before = start % ROWS_PER_CHECKPOINT;
    const lanes = this.checkpoints[(start - before) / ROWS_PER_CHECKPOINT]?.copy();
    if (lanes === undefined) return [];
    const entries = this.entries.slice(start - before, end);
    return entries.map(({ node, linked }) => lanes.place(node.oid, linked)).slice(before);
  }

  private step(): boolean {
    // A generator that has thrown would pass for one that has ended.
    if (this.failure) throw this.failure.error;
    try {
      const step = this.source.next();
      if (!step.done && step.value) this.add(step.value);
      return !step.done;
    } catch (error) {
      this.failure = { error };
      throw error;
    }
  }

  private add(entry: Entry): void {
    if (this.lanes && this.entries.length % ROWS_PER_CHECKPOINT === 0)
      this.checkpoints.push(this.lanes.copy());
    this.lanes?.place(entry.node.oid, entry.linked);
    this.entries.push(entry);
  }
}

/** The latest listings of each repository in a store. They go as soon as an object is added or removed. */
export class KeptListings<Entry extends Listed> {
  private readonly byObjects = new WeakMap<object, Map<string, Listing<Entry>>>();

  /**
   * The listing for a question, which must hold all that the walk depends on beside the objects. A new one is
   * begun on a repository of its own, which can still be read when the present command has ended.
   */
  listingFor(
    repo: Repository,
    question: unknown,
    begin: (repo: Repository) => Listing<Entry>,
  ): Listing<Entry> {
    const { invocation, volume, objects } = repo;
    if (!(volume instanceof TreeVolume) || objects.directories.length > 1) return begin(repo);
    const version = volume.version(defined(objects.directories[0]).path);
    if (version === undefined) return begin(repo);
    const kept = this.byObjects.get(version) ?? new Map<string, Listing<Entry>>();
    this.byObjects.set(version, kept);

    const key = JSON.stringify([question, [...objects.shallow]]);
    let listing = kept.get(key);
    if (listing === undefined || listing.hasFailed) {
      const lasting = { ...invocation, volume: new Fork(volume), signal: undefined, supplier: undefined };
      listing = begin(new Repository(lasting, repo));
    }
    kept.delete(key);
    kept.set(key, listing);
    for (const old of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(old);
    return listing;
  }
}
