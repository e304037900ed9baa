import { defined, type GitError } from '../primitives/errors.ts';
import { DamageWatch } from './damage.ts';
import { deservesEntry, History, HISTORY_LIMITS, withEntry, withoutOldest } from './history.ts';
import { readChangeRows, readNews } from './news.ts';
import { bodiesOf, ownSize, sameBodies, type Directory } from './nodes.ts';
import { diffRoots, Pages, type Roots, type RootsDiff } from './pages.ts';
import {
  addressesOf,
  changesAt,
  FORMAT_VERSION,
  recordAt,
  sparePageAt,
  type Address,
  type Database,
  type HeadRecord,
  type SegmentRecord,
  type StoredRecord,
} from './records.ts';
import { readChanges } from './rows.ts';
import { seal, unseal } from './sealing.ts';
import { INLINE_BYTES, Segments } from './segments.ts';
import type { Tidying } from './shelves.ts';
import { corruptStore, storeDeleted, unlessUnreadable } from './store-errors.ts';
import { Timeline } from './timeline.ts';
import { isVisible, nodesBelow, type Change } from './tree-diff.ts';
import type { Serials } from './tree-volume.ts';

export interface Saved {
  /** How the user's files differ. */
  readonly changes: readonly Change[];
  /** Whether it removed more than it made, and so did no tidying, which would have needed room. */
  readonly madeRoom: boolean;
  /** Whether it was so large that it left tidying for an idle moment. */
  readonly wasLarge: boolean;
}

/** So many changes leave much of the old pages dead, and moving the rest would keep their caller waiting. */
const MANY_CHANGES = 1000;

const NOTHING_SAVED: Saved = { changes: [], madeRoom: false, wasLarge: false };

/**
 * Memory's picture of what a database holds. It reads the records that it lacks, and works out the records
 * for a new state. If either fails the picture is spoilt, and the store starts a new ledger.
 */
export class Ledger {
  private lastKey = 0;
  private readonly nextKey = (): number => ++this.lastKey;
  private readonly pages = new Pages(this.nextKey);
  private readonly segments: Segments;
  private readonly timeline: Timeline;

  constructor(
    private readonly database: Database,
    private readonly serials: Serials,
    /** That of the store as it was last seen. Undefined until something is stored. */
    public identity?: string,
    readonly damage = new DamageWatch(),
  ) {
    this.segments = new Segments(database, this.nextKey, damage);
    this.timeline = new Timeline(this.segments);
  }

  get roots(): Roots {
    return this.pages.roots;
  }

  get root(): Directory {
    return this.roots.files;
  }

  /** Why stored bytes could not be read, if that has happened. */
  get fault(): GitError | undefined {
    return this.damage.fault;
  }

  get lacksListings(): boolean {
    return this.pages.lacksListings;
  }

  /** Whether there are records of format 1, or pages that are left only as spares. */
  get hasOutdated(): boolean {
    return this.pages.shelves.hasOutdated || this.segments.shelves.hasOutdated;
  }

  get storeBytes(): number {
    return this.segments.liveBytes - this.segments.historyBytes + this.undoBytes;
  }

  get undoBytes(): number {
    return this.timeline.bytes;
  }

  /** The history, for one transaction to read and change. */
  history(): History {
    return new History(this.timeline.entries, async ({ id, label }) => {
      const rows = await readChangeRows(this.database, id);
      if (rows === undefined) throw corruptStore(`the changes of '${label}' are lost`);
      return readChanges(rows, this.segments.chunkWithId);
    });
  }

  /** Reads what was stored since the last time. */
  async catchUp(): Promise<void> {
    const news = await readNews(this.database, this.lastKey, this.identity);
    if (this.identity !== undefined && this.identity !== news?.head.identity) throw storeDeleted();
    if (news === undefined || news.head.lastKey === this.lastKey) return;
    const { head } = news;
    this.serials.last = Math.max(this.serials.last, head.lastSerial);

    for (const record of news.segments) this.segments.load(record);
    this.pages.load(news, this.segments.chunkWithId, (node, step) => this.segments.countNode(node, step));
    for (const record of news.entries) this.timeline.add(record);
    this.timeline.setEntries(
      head.history.flatMap((id) => this.timeline.entryWithId(id, head.undone.includes(id)) ?? []),
    );
    if (news.isHeadGuessed) this.skipUsedSerials();
    this.segments.sweep();
    // Whoever emptied these has removed them.
    this.segments.takeEmpty();
    this.pages.shelves.takeEmpty();
    this.identity = head.identity;
    this.lastKey = head.lastKey;
  }

  /** Stores a new state. With `repair`, every listing is written anew, and all that is not needed is removed. */
  async save(roots: Roots, history: History, tidying: 'none' | 'usual' | 'repair'): Promise<Saved> {
    const { description } = history;
    const { timeline } = this;
    const diff = diffRoots(this.roots, roots);
    const changes = changesIn(diff);
    const visible = diff.files.changes.filter(isVisible);
    const described = description && (unlessUnreadable(() => deservesEntry(description, visible)) ?? true);
    const isRepair = tidying === 'repair';
    if (changes.length === 0 && history.entries === timeline.entries && !described && !isRepair) {
      return NOTHING_SAVED;
    }

    const forgets = history.entries.length < timeline.entries.length;
    const ofEntry = described ? await history.takeOver(visible) : [];
    // Most files of a switch go from one reference to another into the same pack, and so keep the same bytes alive.
    const ofBytes = changes.filter(({ before, after }) => !sameBodies(bodiesOf(before), bodiesOf(after)));
    for (const { before, after } of ofBytes) this.segments.admit(after, before);
    const madeRoom =
      this.segments.unsavedBytes <= INLINE_BYTES && (shrinks(changes) || (forgets && changes.length === 0));
    this.count(ofBytes);
    const added = described ? timeline.describe(this.nextKey(), description, ofEntry) : undefined;
    const forgotten = timeline.setEntries(
      added ? withEntry(history.entries, defined(timeline.entryWithId(added.key, false))) : history.entries,
    );
    while (timeline.entries.length > HISTORY_LIMITS.entries || this.undoBytes > HISTORY_LIMITS.bytes) {
      forgotten.push(...timeline.setEntries(withoutOldest(timeline.entries)));
    }
    this.segments.sweep();

    const wasLarge = changes.length >= MANY_CHANGES;
    const along = madeRoom || wasLarge || isRepair ? 'none' : tidying;
    const records = [
      ...this.segments.pack(along),
      ...this.pages.pack(roots, diff, isRepair ? 'rewrite' : along),
      ...(added && !forgotten.includes(added.key) ? [added.entry, added] : []),
    ];
    const unneeded = isRepair
      ? await this.unneeded()
      : forgotten.flatMap((key) => [recordAt(key), changesAt(key)]);
    await this.write(records, unneeded, madeRoom || isRepair);
    return { changes: visible, madeRoom, wasLarge };
  }

  /** Rewrites records that are partly dead or outdated, and changes no file. False if there were none. */
  async tidy(tidying: Tidying): Promise<boolean> {
    if (this.lacksListings || this.identity === undefined) return false;
    const segments = this.segments.pack(tidying);
    const alongside = tidying === 'least' && segments.length > 0 ? 'none' : tidying;
    const pages = this.pages.pack(this.roots, diffRoots(this.roots, this.roots), alongside);
    if (segments.length + pages.length === 0) return false;
    await this.write([...segments, ...pages], [], tidying === 'least');
    return true;
  }

  private async write(records: StoredRecord[], unneeded: Address[], makesRoom: boolean): Promise<void> {
    const remove = [
      ...this.segments.takeEmpty().map(recordAt),
      ...this.pages.shelves.takeEmpty().flatMap((key) => [recordAt(key), sparePageAt(key)]),
      ...unneeded,
    ];
    const head = this.nextHead();
    const put = [...records, head].flatMap((record) => {
      const value = seal(record);
      return addressesOf(record).map((address) => ({ ...address, value }));
    });
    await this.database.write({ put, remove, makesRoom });
    this.identity = head.identity;
    this.segments.markSaved(await this.asStored(records.filter((record) => record.kind === 'segment')));
  }

  private nextHead(): HeadRecord {
    const { entries } = this.timeline;
    return {
      kind: 'head',
      format: FORMAT_VERSION,
      identity: this.identity ?? crypto.getRandomValues(new Uint32Array(3)).join('-'),
      lastKey: this.nextKey(),
      lastSerial: this.serials.last,
      history: entries.map(({ id }) => id),
      undone: entries.filter(({ undone }) => undone).map(({ id }) => id),
      pages: this.pages.shelves.keys,
    };
  }

  /** A Blob that was made here takes up memory, while its twin from the database is a file. */
  private async asStored(segments: readonly SegmentRecord[]): Promise<readonly SegmentRecord[]> {
    if (!segments.some(({ data }) => data instanceof Blob)) return segments;
    // The write is stored, so it must not be reported as failed.
    const values = await this.database.read(segments.map(({ key }) => recordAt(key))).catch(() => []);
    return segments.map((segment, at) => (unseal(values[at]) as SegmentRecord | undefined) ?? segment);
  }

  /** What the database holds beyond the records that are in use, such as those too damaged to be told. */
  private async unneeded(): Promise<Address[]> {
    const entries = this.timeline.entries.map(({ id }) => id);
    const needed = new Set([...this.segments.shelves.keys, ...this.pages.shelves.keys, ...entries]);
    const addresses = await this.database.list();
    return addresses.filter(({ key }) => key !== 0 && !needed.has(Math.abs(Number(key))));
  }

  private skipUsedSerials(): void {
    this.serials.last = Math.max(this.serials.last, this.root.serial);
    for (const top of [this.roots.files, this.roots.side]) {
      for (const [, { serial }] of nodesBelow(top)) this.serials.last = Math.max(this.serials.last, serial);
    }
  }

  private count(changes: readonly Change[]): void {
    for (const { before, after } of changes) {
      this.segments.countNode(after, 1);
      this.segments.countNode(before, -1);
    }
  }
}

function changesIn({ files, side }: RootsDiff): readonly Change[] {
  return side.changes.length === 0 ? files.changes : [...files.changes, ...side.changes];
}

/** Whether changes leave fewer files, or else fewer bytes in them. */
function shrinks(changes: readonly Change[]): boolean {
  let files = 0;
  for (const { before, after } of changes)
    files += Number(after !== undefined) - Number(before !== undefined);
  if (files !== 0) return files < 0;
  let bytes = 0;
  for (const { before, after } of changes) bytes += ownBytes(after) - ownBytes(before);
  return bytes < -INLINE_BYTES;
}

function ownBytes(node: Change['before']): number {
  return node?.type === 'file' ? ownSize(node.data) : 0;
}
