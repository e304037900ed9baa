/** Reads what plain LightningFS keeps in IndexedDB: one record for the tree, and one for each file's bytes. */
import { fatal, type GitError } from '../../primitives/errors.ts';
import { joinPath } from '../../primitives/path.ts';
import { requireFeatures } from '../indexeddb-store.ts';
import { complete, storageFailure, whenOpen } from '../indexeddb.ts';
import { WebLock } from '../web-lock.ts';
import type { Entry } from './entry.ts';

const TREE_KEY = '!root';
/** A node has its children under their names, and its own stat under this key. */
const STAT = 0;

type Node = Map<string | typeof STAT, Node | NodeStat>;

interface NodeStat {
  readonly type: 'file' | 'dir' | 'symlink';
  readonly mode: number;
  readonly size: number;
  readonly ino: number;
  readonly mtimeMs: number;
  readonly target?: string;
}

export interface LightningFsSource {
  /** The name that was given to `new LightningFS(name)`. */
  readonly name: string;
  /** LightningFS's options of these names, if they were set. */
  readonly fileDbName?: string | undefined;
  readonly fileStoreName?: string | undefined;
}

export interface LightningFsContent {
  readonly entries: Entry[];
  /** Files that the tree names but whose bytes were never stored, as after a tab was closed too soon. */
  readonly missing: string[];
}

/** Reads all below the directory `from`, and writes nothing. */
export async function readLightningFs(
  { name, fileDbName = name, fileStoreName = `${name}_files` }: LightningFsSource,
  from: string,
  signal: AbortSignal | undefined,
): Promise<LightningFsContent> {
  requireFeatures();
  // A live instance saves its tree before it lets go of this lock.
  const lock = new WebLock(`${name}_lock`);
  await lock.enter(signal);
  let connection: IDBDatabase | undefined;
  try {
    connection = await openExisting(fileDbName);
    if (!connection?.objectStoreNames.contains(fileStoreName)) throw noSuchStore(name);
    const [tree] = await readRecords(connection, fileStoreName, [TREE_KEY]);
    if (!(tree instanceof Map)) throw noSuchStore(name);
    const nodes = listBelow(directoryAt(tree as Node, from, name), '', []);
    const inodes = nodes.map(([, { ino }]) => ino);
    return contentOf(nodes, await readRecords(connection, fileStoreName, inodes));
  } catch (error) {
    throw storageFailure(error);
  } finally {
    connection?.close();
    lock.drop();
  }
}

async function openExisting(name: string): Promise<IDBDatabase | undefined> {
  const request = indexedDB.open(name);
  let isNew = false;
  request.onupgradeneeded = () => {
    isNew = true;
    request.transaction?.abort();
  };
  try {
    return await whenOpen(request);
  } catch (error) {
    if (isNew) return undefined;
    throw error;
  }
}

async function readRecords(connection: IDBDatabase, table: string, keys: IDBValidKey[]): Promise<unknown[]> {
  const transaction = connection.transaction(table, 'readonly');
  const records = transaction.objectStore(table);
  const requests = await complete(transaction, () => keys.map((key) => records.get(key)));
  return requests.map((request): unknown => request.result);
}

function directoryAt(tree: Node, path: string, store: string): Node {
  let node = tree.get('/') as Node | undefined;
  for (const name of path.split('/').filter(Boolean)) node = node?.get(name) as Node | undefined;
  if (node !== undefined && (node.get(STAT) as NodeStat).type === 'dir') return node;
  throw fatal('not-found', `the LightningFS store '${store}' has no directory '${path}'`);
}

function listBelow(directory: Node, above: string, found: [string, NodeStat][]): [string, NodeStat][] {
  for (const [name, node] of directory) {
    if (name === STAT || !(node instanceof Map)) continue;
    const path = joinPath(above, name);
    const stat = node.get(STAT) as NodeStat;
    found.push([path, stat]);
    if (stat.type === 'dir') listBelow(node, path, found);
  }
  return found;
}

function contentOf(nodes: readonly [string, NodeStat][], records: readonly unknown[]): LightningFsContent {
  const content: LightningFsContent = { entries: [], missing: [] };
  nodes.forEach(([path, { type, mode, size, mtimeMs, target = '' }], at) => {
    const shared = { path, mode: mode & 0o777, mtimeMs };
    const bytes = bytesOf(records[at]) ?? (size === 0 ? new Uint8Array() : undefined);
    if (type === 'dir') content.entries.push({ ...shared, type: 'directory' });
    else if (type === 'symlink') content.entries.push({ ...shared, type, target });
    else if (bytes) content.entries.push({ ...shared, type, bytes });
    else content.missing.push(path);
  });
  return content;
}

/** LightningFS stores whatever it was given. */
function bytesOf(record: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(record)) return new Uint8Array(record.buffer, record.byteOffset, record.byteLength);
  return record instanceof ArrayBuffer ? new Uint8Array(record) : undefined;
}

function noSuchStore(name: string): GitError {
  return fatal('not-found', `there is no LightningFS store named '${name}' at this origin`, {
    hint: 'Give the name that was passed to `new LightningFS(name)`.',
  });
}
