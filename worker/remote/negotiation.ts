import { NewestFirst } from '../history/queue.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import type { RemoteRef } from './transport.ts';

// Commits are offered newest first, all refs together. A server stops at the first common commits that serve, so an
// old one that came too early, such as a tag's, would have it send all that lies above.

const FIRST_ROUND = 16;
/** After so many commits that the server lacks, ever more are passed over: with no common one yet, and with one. */
const PATIENCE = { beforeCommon: 8192, afterCommon: 256 };
/** The gap between two offers is then this share of the way that has been gone since. */
const GAP_SHARE = 1 / 8;
/** A round that has something to offer reads at most this many commits for each that it may offer. */
const READS_PER_OFFER = 64;

interface Met {
  readonly parents: readonly Oid[];
  isQueued: boolean;
  /** Whether it is an ancestor of a common commit, so that it goes without saying. */
  isImplied: boolean;
}

/** The search for the commits that a repository and a server both have. It reads objects only in `nextRound`. */
export class Negotiation {
  private readonly met = new Map<Oid, Met>();
  private readonly queue = new NewestFirst<Oid>();
  private readonly advertised: ReadonlySet<Oid>;
  private readonly common = new Set<Oid>();
  /** How many of the queued commits are not implied. */
  private open = 0;
  private roundSize = FIRST_ROUND;
  private sinceCommon = 0;
  private nextOffer = 0;

  constructor(
    { objects, refs }: Repository,
    advertised: readonly RemoteRef[],
    private readonly largestRound: number,
  ) {
    const commitsAmong = (oids: readonly Oid[]): Oid[] =>
      [...new Set(oids)].flatMap((oid) => objects.peel(oid, 'commit') ?? []);
    const theirs = new Set(advertised.flatMap(({ oid, peeled }) => [oid, peeled ?? oid]));
    const ours = [refs.resolve('HEAD') ?? [], ...refs.list().map(({ oid }) => oid)].flat();
    this.advertised = new Set(commitsAmong(advertised.map(({ oid, peeled }) => peeled ?? oid)));
    for (const oid of [...this.advertised, ...commitsAmong(ours.filter((it) => !theirs.has(it)))]) {
      this.enqueue(objects, oid);
    }
  }

  /** Whether there is nothing more to offer. */
  get isExhausted(): boolean {
    return this.open === 0;
  }

  /** What every request must say again, since the server remembers nothing. */
  get agreed(): Oid[] {
    return [...this.common].filter((oid) => !this.met.get(oid)?.isImplied);
  }

  /** The next commits to offer, about twice as many each time. */
  nextRound(objects: Objects, size = this.roundSize): Oid[] {
    const offers: Oid[] = [];
    this.roundSize = Math.min(2 * size, this.largestRound);
    for (let reads = 0; !this.isExhausted && offers.length < size; reads++) {
      if (offers.length > 0 && reads > size * READS_PER_OFFER) break;
      const oid = this.takeNewest(objects);
      if (oid !== undefined && this.isWorthOffering(oid)) offers.push(oid);
    }
    return offers;
  }

  /** Takes note that the server has a commit. */
  agreeOn(oid: Oid): void {
    const commit = this.met.get(oid);
    if (commit === undefined || commit.isImplied || this.common.has(oid)) return;
    this.common.add(oid);
    this.sinceCommon = 0;
    this.nextOffer = 0;
    this.imply(commit.parents);
  }

  /** Moves on from the newest commit to its parents. Gives it, unless it is implied. */
  private takeNewest(objects: Objects): Oid | undefined {
    const oid = this.queue.pop();
    const commit = oid === undefined ? undefined : this.met.get(oid);
    if (commit === undefined) return undefined;
    commit.isQueued = false;
    for (const parent of commit.parents) this.enqueue(objects, parent);
    if (commit.isImplied) {
      this.imply(commit.parents);
      return undefined;
    }
    this.open--;
    return oid;
  }

  private isWorthOffering(oid: Oid): boolean {
    if (this.advertised.has(oid)) {
      this.agreeOn(oid);
      return true;
    }
    if (++this.sinceCommon < this.nextOffer) return false;
    const patience = this.common.size === 0 ? PATIENCE.beforeCommon : PATIENCE.afterCommon;
    this.nextOffer = this.sinceCommon + (this.sinceCommon - patience) * GAP_SHARE;
    return true;
  }

  private enqueue(objects: Objects, oid: Oid): void {
    // Between two rounds, another command may have removed the commit.
    if (this.met.has(oid) || !objects.has(oid)) return;
    const { parents, committer } = objects.readCommit(oid);
    this.met.set(oid, { parents, isQueued: true, isImplied: false });
    this.queue.push(oid, committer.time);
    this.open++;
  }

  /** Marks commits, and their ancestors as far down as the queue. */
  private imply(oids: readonly Oid[]): void {
    const pending = [...oids];
    for (let oid = pending.pop(); oid !== undefined; oid = pending.pop()) {
      const commit = this.met.get(oid);
      if (commit === undefined || commit.isImplied) continue;
      commit.isImplied = true;
      if (commit.isQueued) this.open--;
      else pending.push(...commit.parents);
    }
  }
}
