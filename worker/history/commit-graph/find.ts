import { unshared } from '../../primitives/bytes.ts';
import { defined, GitError } from '../../primitives/errors.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { isOid, OID_BYTES } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { TreeVolume } from '../../storage/tree-volume.ts';
import { VolumeError, type Volume } from '../../storage/volume.ts';
import { CHAIN_FILE, CHAIN_FOLDER, SINGLE_FILE } from './format.ts';
import { CommitGraph } from './graph.ts';
import { damagedGraph, Layer } from './layer.ts';

/** A commit graph that may be yet to be read and checked. */
export interface GraphSource {
  /** About how many commits could be read in the time that `open` takes. */
  readonly cost: number;
  /** Undefined if it turns out to be damaged. */
  open(): CommitGraph | undefined;
}

/** A graph in memory, and the state of the repository that it is for. */
interface Kept {
  readonly state: string;
  /** Undefined for damaged files, which are not worth a second look. */
  readonly graph: CommitGraph | undefined;
}

/** Checking this much of a file takes about as long as reading a commit. */
const BYTES_PER_COMMIT = 4096;
/** For how many repositories of a volume a graph stays in memory. */
const MOST_KEPT = 4;

const keptByVolume = new WeakMap<object, Kept[]>();

export function isCommitGraphOn({ config }: Repository): boolean {
  return config.bool('core.commitGraph') ?? true;
}

export function findCommitGraph(repo: Repository): GraphSource | undefined {
  const files = usableFiles(repo);
  const state = stateOf(repo, files);
  const kept = keptFor(repo).find((other) => other.state === state);
  if ((kept === undefined && files.length === 0) || !isCommitGraphOn(repo)) return undefined;
  if (kept) return { cost: 0, open: () => kept.graph };
  const size = files.reduce((sum, path) => sum + (repo.volume.stat(path)?.stamp.size ?? 0), 0);
  const open = (): CommitGraph | undefined =>
    openOnce(repo, state, () => readCommitGraph(repo.volume, files));
  return { cost: Math.floor(size / BYTES_PER_COMMIT), open };
}

/**
 * Opens a large graph ahead of a walk that is sure to need it. A walk cannot wait for the platform's SHA-1, which is
 * several times as quick as ours.
 */
export async function openAhead(repo: Repository): Promise<void> {
  // A page that is not secure has no `subtle`.
  const subtle = crypto.subtle as SubtleCrypto | undefined;
  if (subtle === undefined || !findCommitGraph(repo)?.cost) return;
  const files = usableFiles(repo);
  const state = stateOf(repo, files);
  const contents = unlessDamaged(() => files.map((path) => readLayer(repo.volume, path))) ?? [];
  const digests = await Promise.all(
    contents.map((bytes) => subtle.digest('SHA-1', unshared(bytes.subarray(0, -OID_BYTES)))),
  );
  if (contents.length === 0) return;
  openOnce(repo, state, () => {
    const layers = contents.map((bytes, at) => new Layer(bytes, new Uint8Array(defined(digests[at]))));
    return new CommitGraph(layers, 'files');
  });
}

/** Makes `findCommitGraph` give this graph, until the files or the shallow edge change, or the worker ends. */
export function keepInMemory(repo: Repository, graph: CommitGraph): void {
  keep(repo, { state: stateOf(repo, usableFiles(repo)), graph });
}

/** The files of the first graph among the repository's own and those that it borrows, the lowest layer first. */
export function graphFilesOf({ objects, volume }: Repository): string[] {
  const folders = objects.directories.map(({ path }) => `${path}/info`);
  for (const folder of folders) {
    if (volume.stat(`${folder}/${SINGLE_FILE}`)) return [`${folder}/${SINGLE_FILE}`];
    const chain = readExpendable(volume, `${folder}/${CHAIN_FILE}`);
    if (chain === undefined) continue;
    return splitLines(decodeText(chain))
      .filter(isOid)
      .map((name) => {
        // A lower layer may belong to a repository that this one borrows from.
        const file = `${CHAIN_FOLDER}/graph-${name}.graph`;
        return `${folders.find((other) => volume.stat(`${other}/${file}`)) ?? folder}/${file}`;
      });
  }
  return [];
}

/** Throws if anything is wrong with the files in themselves. */
export function readCommitGraph(volume: Volume, files: readonly string[]): CommitGraph {
  const layers = files.map((path) => new Layer(readLayer(volume, path)));
  return new CommitGraph(layers, 'files');
}

function readLayer(volume: Volume, path: string): Uint8Array {
  const bytes = readExpendable(volume, path);
  if (bytes === undefined) throw damagedGraph(`cannot be read from ${path}`);
  return bytes;
}

function openOnce(repo: Repository, state: string, read: () => CommitGraph): CommitGraph | undefined {
  const kept = keptFor(repo).find((other) => other.state === state) ?? { state, graph: unlessDamaged(read) };
  keep(repo, kept);
  return kept.graph;
}

/** A file has the parents as they are recorded, also those that a shallow clone must do without. */
function usableFiles(repo: Repository): string[] {
  return repo.objects.shallow.size > 0 ? [] : (unlessDamaged(() => graphFilesOf(repo)) ?? []);
}

function stateOf({ objects, volume }: Repository, files: readonly string[]): string {
  const stamps = files.map((path) => volume.stat(path)?.stamp);
  return JSON.stringify([objects.directories[0]?.path, files, stamps, [...objects.shallow]]);
}

function keptFor({ volume }: Repository): Kept[] {
  return keptByVolume.get(volume.cacheKey ?? volume) ?? [];
}

function keep(repo: Repository, kept: Kept): void {
  const others = keptFor(repo).filter(({ state }) => state !== kept.state);
  keptByVolume.set(repo.volume.cacheKey ?? repo.volume, [kept, ...others].slice(0, MOST_KEPT));
}

function readExpendable(volume: Volume, path: string): Uint8Array | undefined {
  const read = (): Uint8Array | undefined => volume.readFile(path);
  return volume instanceof TreeVolume ? volume.excuseDamage(read) : read();
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (
      error instanceof VolumeError ||
      (error instanceof GitError && /^corrupt-(object|store)$/.test(error.code))
    )
      return undefined;
    throw error;
  }
}
