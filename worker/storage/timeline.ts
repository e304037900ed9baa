import type { Body } from './body.ts';
import { placesOf, type Description, type HistoryEntry } from './history.ts';
import { bodiesOf } from './nodes.ts';
import type { ChangesRecord, EntryRecord } from './records.ts';
import { changeRows } from './rows.ts';
import type { Segments } from './segments.ts';
import type { Change } from './tree-diff.ts';

/** What one value of a change takes when stored, on average. */
const BYTES_PER_VALUE = 12;

/** The stored undo history: its entries' records, and their hold on chunks. */
export class Timeline {
  /** Oldest first. */
  entries: readonly HistoryEntry[] = [];
  private readonly records = new Map<number, EntryRecord>();

  constructor(private readonly segments: Segments) {}

  /** The bytes that only the history needs. */
  get bytes(): number {
    let bytes = this.segments.historyBytes;
    for (const { weight } of this.records.values()) bytes += weight;
    return bytes;
  }

  /** Makes the record of a new entry, and returns its changes as they are stored. */
  describe(
    key: number,
    { label, cwd, irreversible = false, discardsWork }: Description,
    changes: Change[],
  ): Required<ChangesRecord> {
    const kept = irreversible ? [] : changes;
    const rows = changeRows(kept);
    const entry: EntryRecord = {
      kind: 'entry',
      key,
      label,
      timeMs: Date.now(),
      places: placesOf(changes, cwd),
      irreversible,
      discardsWork,
      chunks: chunksNamedBy(kept),
      weight: rows.length * BYTES_PER_VALUE,
    };
    this.add(entry);
    return { kind: 'changes', key, rows, entry };
  }

  add(record: EntryRecord): void {
    this.records.set(record.key, record);
    this.segments.countEntry(record.chunks, 1);
  }

  /** Undefined if there is no such record. */
  entryWithId(id: number, undone: boolean): HistoryEntry | undefined {
    const record = this.records.get(id);
    if (record === undefined) return undefined;
    const { label, timeMs, places, irreversible, discardsWork } = record;
    return { id, label, timeMs, places, irreversible, discardsWork, undone };
  }

  /** Returns the keys of the entries that have left. */
  setEntries(entries: readonly HistoryEntry[]): number[] {
    this.entries = entries;
    const staying = new Set(entries.map(({ id }) => id));
    const leaving = [...this.records.values()].filter(({ key }) => !staying.has(key));
    for (const { key, chunks } of leaving) {
      this.records.delete(key);
      this.segments.countEntry(chunks, -1);
    }
    return leaving.map(({ key }) => key);
  }
}

function chunksNamedBy(changes: readonly Change[]): number[] {
  // Thousands of references share the one list of their pack's files.
  const lists = new Set<readonly Body[]>();
  for (const { before, after } of changes) lists.add(bodiesOf(before)).add(bodiesOf(after));
  const chunks = new Set<number>();
  for (const body of new Set([...lists].flat())) for (const { id } of body.chunks ?? []) chunks.add(id);
  return [...chunks];
}
