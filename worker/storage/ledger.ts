import { fatal, type GitError } from '../primitives/errors.ts';
import {
  deservesEntry,
  History,
  HISTORY_LIMITS,
  placesOf,
  withEntry,
  withoutOldest,
  type Description,
  type HistoryEntry,
} from './history.ts';
import type { Directory } from './nodes.ts';
import { Pages } from './pages.ts';
import { FORMAT_VERSION, type Database, type EntryRecord, type Rows } from './records.ts';
import { changeRows, corruptStore, readChanges } from './rows.ts';
import { bodiesOf, Segments } from './segments.ts';
import { diffTrees, isVisible, type Change } from './tree-diff.ts';
import type { Serials } from './tree-volume.ts';

/** What one value of a change takes when stored, on average. */
const BYTES_PER_VALUE = 12;

export function storeTooNew(): GitError {
  return fatal('store-too-new', 'the store was written by a newer version of Switchyard', {
    hint: 'It was left untouched. Reload the page, or update Switchyard.',
  });
}

export function storeDeleted(): GitError {
  return fatal('store-deleted', 'the store was deleted, by another tab or by the browser', {
    hint: 'The next call starts with an empty store.',
  });
}

/**
 * Memory's picture of what a database holds. It reads the records that it lacks, and works out the records
 * for a new state. If either fails the picture is spoilt, and the store starts a new ledger.
 */
export class Ledger {
  private lastKey = 0;
  private readonly nextKey = (): number => ++this.lastKey;
  private readonly pages = new Pages(this.nextKey);
  private readonly segments = new Segments(this.nextKey);
  private entries: readonly HistoryEntry[] = [];
  private readonly entryRecords = new Map<number, EntryRecord>();

  constructor(
    private readonly database: Database,
    private readonly serials: Serials,
    /** That of the store as it was last seen. Undefined until something is stored. */
    public identity?: string,
  ) {}

  get root(): Directory {
    return this.pages.root;
  }

  /** Why stored bytes could not be read, if that has happened. */
  get fault(): GitError | undefined {
    return this.segments.fault;
  }

  get storeBytes(): number {
    return this.segments.liveBytes - this.segments.historyBytes + this.undoBytes;
  }

  get undoBytes(): number {
    let bytes = this.segments.historyBytes;
    for (const { weight } of this.entryRecords.values()) bytes += weight;
    return bytes;
  }

  /** The history, for one transaction to read and change. */
  history(): History {
    return new History(this.entries, async ({ id }) => {
      const rows = await this.database.readChanges(id);
      if (rows === undefined) throw corruptStore(`the changes of history entry ${id} are missing`);
      return readChanges(rows, this.segments.chunks);
    });
  }

  /** Reads what was stored since the last time. */
  async catchUp(): Promise<void> {
    const { head, records } = await this.database.readAfter(this.lastKey);
    if (head && head.format > FORMAT_VERSION) throw storeTooNew();
    if (this.identity !== undefined && this.identity !== head?.identity) throw storeDeleted();
    if (head === undefined && records.length > 0) throw corruptStore('its head is missing');
    if (head === undefined || head.lastKey === this.lastKey) return;

    for (const record of records) if (record.kind === 'segment') this.segments.load(record);
    const pages = records.filter((record) => record.kind === 'page');
    this.count(this.pages.load(pages, this.segments.chunks));
    for (const record of records) if (record.kind === 'entry') this.addEntryRecord(record);
    this.setEntries(head.history.map((id) => this.entryWithId(id, head.undone.includes(id))));
    this.segments.sweep();
    // Whoever emptied these has removed them.
    this.segments.takeEmpty();
    this.pages.takeEmpty();
    this.identity = head.identity;
    this.lastKey = head.lastKey;
    this.serials.last = Math.max(this.serials.last, head.lastSerial);
  }

  /** Stores a new state, and returns how it differs. `tidy` lets the same write win back room. */
  async save(root: Directory, history: History, tidy: boolean): Promise<Change[]> {
    const { description } = history;
    if (root === this.root && history.entries === this.entries && !description?.irreversible) return [];
    const diff = diffTrees(this.root, root);
    const visible = diff.changes.filter(isVisible);
    const described = description && deservesEntry(description, visible);
    if (diff.changes.length === 0 && history.entries === this.entries && !described) return [];

    for (const { before, after } of diff.changes) this.segments.admit(after, before);
    this.count(diff.changes);
    const added = described ? this.describe(description, visible) : undefined;
    const forgotten = this.setEntries(
      added ? withEntry(history.entries, this.entryWithId(added.key, false)) : history.entries,
    );
    while (this.entries.length > HISTORY_LIMITS.entries || this.undoBytes > HISTORY_LIMITS.bytes) {
      forgotten.push(...this.setEntries(withoutOldest(this.entries)));
    }
    const entry = added && this.entryRecords.get(added.key);
    this.segments.sweep();

    const put = [
      ...this.segments.pack(this.database, tidy),
      ...this.pages.pack(root, diff, tidy),
      ...(entry ? [entry] : []),
    ];
    const identity = this.identity ?? crypto.getRandomValues(new Uint32Array(3)).join('-');
    const stored = await this.database.write({
      head: {
        kind: 'head',
        format: FORMAT_VERSION,
        identity,
        lastKey: this.nextKey(),
        lastSerial: this.serials.last,
        history: this.entries.map(({ id }) => id),
        undone: this.entries.filter(({ undone }) => undone).map(({ id }) => id),
      },
      put,
      remove: [...this.segments.takeEmpty(), ...this.pages.takeEmpty(), ...forgotten],
      putChanges: entry && added,
      removeChanges: forgotten,
    });
    this.identity = identity;
    this.segments.markSaved(stored);
    return visible;
  }

  private count(changes: readonly Change[]): void {
    for (const { before, after } of changes) {
      this.segments.countNode(after, 1);
      this.segments.countNode(before, -1);
    }
  }

  /** Makes the record of a new entry, and returns its changes as they are stored. */
  private describe(
    { label, cwd, irreversible = false, discardsWork }: Description,
    changes: Change[],
  ): { key: number; rows: Rows } {
    const kept = irreversible ? [] : changes;
    const chunks = new Set<number>();
    for (const { before, after } of kept) {
      for (const node of [before, after]) {
        for (const body of bodiesOf(node)) for (const { id } of body.chunks ?? []) chunks.add(id);
      }
    }
    const [key, rows] = [this.nextKey(), changeRows(kept)];
    this.addEntryRecord({
      kind: 'entry',
      key,
      label,
      timeMs: Date.now(),
      places: placesOf(changes, cwd),
      irreversible,
      discardsWork,
      chunks: [...chunks],
      weight: rows.length * BYTES_PER_VALUE,
    });
    return { key, rows };
  }

  private addEntryRecord(record: EntryRecord): void {
    this.entryRecords.set(record.key, record);
    this.segments.countEntry(record.chunks, 1);
  }

  private entryWithId(id: number, undone: boolean): HistoryEntry {
    const record = this.entryRecords.get(id);
    if (record === undefined) throw corruptStore(`history entry ${id} is missing`);
    const { label, timeMs, places, irreversible, discardsWork } = record;
    return { id, label, timeMs, places, irreversible, discardsWork, undone };
  }

  /** Returns the keys of the entries that have left. */
  private setEntries(entries: readonly HistoryEntry[]): number[] {
    this.entries = entries;
    const staying = new Set(entries.map(({ id }) => id));
    const leaving = [...this.entryRecords.values()].filter(({ key }) => !staying.has(key));
    for (const { key, chunks } of leaving) {
      this.entryRecords.delete(key);
      this.segments.countEntry(chunks, -1);
    }
    return leaving.map(({ key }) => key);
  }
}
