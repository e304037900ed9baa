/** Reads what was stored since a tab last looked, and takes spares in place of what is lost or damaged. */
import {
  changesAt,
  FORMAT_VERSION,
  SPARE_HEAD,
  sparePageAt,
  type ChangesRecord,
  type Database,
  type EntryRecord,
  type HeadRecord,
  type PageRecord,
  type Rows,
  type SegmentRecord,
  type StoredRecord,
} from './records.ts';
import { unseal } from './sealing.ts';
import { storeTooNew } from './store-errors.ts';

export interface News {
  readonly head: HeadRecord;
  /** Whether the head and its spare are both lost, and this one was worked out from the other records. */
  readonly isHeadGuessed: boolean;
  /** Each list is in the order of its keys. */
  readonly pages: readonly PageRecord[];
  readonly segments: readonly SegmentRecord[];
  readonly entries: readonly EntryRecord[];
  /** The keys of the pages that are left only as spares. */
  readonly spared: readonly number[];
  /** Whether a page is lost together with its spare. */
  readonly lacksPages: boolean;
}

/** Undefined if nothing is stored at all. `identity` is the store's as it was last seen. */
export async function readNews(
  database: Database,
  lastKey: number,
  identity: string | undefined,
): Promise<News | undefined> {
  const values = await database.readAfter(lastKey);
  const { format = FORMAT_VERSION } = (values.at(-1) ?? {}) as Partial<HeadRecord>;
  if (format > FORMAT_VERSION) throw storeTooNew();
  const records = values.map(unseal);
  const storedHead = ofKind('head', records)[0] ?? (await readSpareHead(database));
  const head = storedHead ?? (await guessHead(database, identity));
  if (head === undefined) return undefined;
  if (head.format > FORMAT_VERSION) throw storeTooNew();

  const pages = ofKind('page', records);
  const entries = ofKind('entry', records);
  const lostPages = missing(head.pages ?? [], pages, lastKey);
  const lostEntries = missing(head.history, entries, lastKey);
  const addresses = [...lostPages.map(sparePageAt), ...lostEntries.map(changesAt)];
  const spares = addresses.length === 0 ? [] : (await database.read(addresses)).map(unseal);
  const sparePages = ofKind('page', spares);
  return {
    head,
    isHeadGuessed: storedHead === undefined,
    pages: [...pages, ...sparePages].sort((a, b) => a.key - b.key),
    segments: ofKind('segment', records),
    entries: [...entries, ...ofKind('changes', spares).flatMap(({ entry }) => entry ?? [])],
    spared: sparePages.map(({ key }) => key),
    lacksPages: sparePages.length < lostPages.length,
  };
}

/** The changes of a history entry. Undefined if they are lost or damaged. */
export async function readChangeRows(database: Database, key: number): Promise<Rows | undefined> {
  const [value] = await database.read([changesAt(key)]);
  const isOfFormat1 = Array.isArray(value);
  return isOfFormat1 ? (value as Rows) : (unseal(value) as ChangesRecord | undefined)?.rows;
}

async function readSpareHead(database: Database): Promise<HeadRecord | undefined> {
  return ofKind('head', (await database.read([SPARE_HEAD])).map(unseal))[0];
}

/** Without a head, nothing tells which commands were undone, so the history is given up. */
async function guessHead(database: Database, identity = 'guessed'): Promise<HeadRecord | undefined> {
  const lastKey = (await database.list()).reduce((most, { key }) => Math.max(most, Number(key)), 0);
  if (lastKey === 0) return undefined;
  return { kind: 'head', format: 1, identity, lastKey: lastKey + 1, lastSerial: 0, history: [], undone: [] };
}

function missing(wanted: readonly number[], found: readonly { key: number }[], lastKey: number): number[] {
  const keys = new Set(found.map(({ key }) => key));
  return wanted.filter((key) => key > lastKey && !keys.has(key));
}

function ofKind<Kind extends StoredRecord['kind']>(
  kind: Kind,
  records: readonly (StoredRecord | undefined)[],
): Extract<StoredRecord, { kind: Kind }>[] {
  return records.filter((record): record is Extract<StoredRecord, { kind: Kind }> => record?.kind === kind);
}
