import { unshared } from '../../primitives/bytes.ts';
import { dirname } from '../../primitives/path.ts';
import { ParsedFiles } from '../../storage/files.ts';
import type { EncodedIndex } from './encoder.ts';
import { encodeIndexAfter, parseIndex, type IndexParts } from './format.ts';
import { sparseEntries } from './sparse.ts';
import { Index } from './index.ts';
import { replaceFile } from '../state/lock-file.ts';
import type { Repository } from '../repository.ts';
import { OID_BYTES } from '../objects/oid.ts';
import { listLeaves } from '../objects/tree-walk.ts';
import { WorkTree } from '../work-tree/work-tree.ts';

const WORTH_PRELOADING = 32 * 1024;

const parsed = new ParsedFiles<Index>();
/** The index that was last written to each volume. */
const lastWritten = new WeakMap<object, EncodedIndex>();

/** Reads an index file, or gives an empty index if there is none. The caller may change the result. */
export function loadIndex(repo: Repository, indexPath: string): Index {
  const { volume } = repo;
  const stored = parsed.read(volume, indexPath, (bytes) => parseIndex(bytes, partsOf(repo, indexPath)));
  if (stored === undefined) return newIndex(repo);

  const index = stored.clone();
  index.existed = true;
  if (!volume.exactStamps) {
    const written = volume.stat(indexPath)?.stamp.mtime ?? 0;
    index.racy = new Set(index.entries.map((entry) => entry.stamp).filter((stamp) => stamp.mtime >= written));
  }
  noticePresentFiles(repo, index);
  return index;
}

/**
 * Reads a large index ahead of `loadIndex`, with the platform's SHA-1. In a worker that has just started, one in
 * JavaScript takes many times as long.
 */
export async function preloadIndex(repo: Repository): Promise<void> {
  const { volume, indexPath } = repo;
  const content = volume.exactStamps ? volume.open(indexPath) : undefined;
  if (content === undefined || content.size < WORTH_PRELOADING || parsed.has(content)) return;
  // A page without HTTPS has no `subtle`.
  if (crypto.subtle === undefined) return;
  const body = unshared(content.read(0, content.size)).subarray(0, -OID_BYTES);
  const sum = new Uint8Array(await crypto.subtle.digest('SHA-1', body));
  parsed.read(volume, indexPath, (bytes) => parseIndex(bytes, partsOf(repo, indexPath), sum));
}

function partsOf({ volume, gitDir, objects }: Repository, indexPath: string): IndexParts {
  return {
    sharedIndex: (oid) =>
      volume.readFile(`${gitDir}/sharedindex.${oid}`) ??
      volume.readFile(`${dirname(indexPath)}/sharedindex.${oid}`),
    leavesOf: (tree, directory) => listLeaves(objects, tree, undefined, directory),
  };
}

export function saveIndex(repo: Repository, index: Index): void {
  if (index.racy.size > 0 && repo.workTree !== undefined) new WorkTree(repo, index).markRacyEdits();
  const cacheKey = repo.volume.cacheKey ?? repo.volume;
  const encoded = encodeIndexAfter(lastWritten.get(cacheKey), index, sparseEntries(repo, index));
  lastWritten.set(cacheKey, encoded);
  replaceFile(repo.volume, repo.indexPath, encoded.bytes);
  parsed.remember(repo.volume, repo.indexPath, index.clone());
}

export function newIndex({ config, invocation }: Repository): Index {
  const index = new Index();
  const wanted = Number(invocation.env.GIT_INDEX_VERSION ?? config.int('index.version'));
  if (wanted === 4 || (Number.isNaN(wanted) && config.bool('feature.manyFiles'))) index.version = 4;
  return index;
}

/** In a sparse checkout, a skipped file that turns up in the work tree is skipped no longer. */
function noticePresentFiles(repo: Repository, index: Index): void {
  const { config, volume, workTree } = repo;
  if (workTree === undefined || !config.bool('core.sparseCheckout')) return;
  if (config.bool('sparse.expectFilesOutsideOfPatterns')) return;
  let absent: string | undefined;
  for (const entry of index.entries) {
    const directory = dirname(entry.path);
    if (!entry.skipWorktree || directory === absent) continue;
    if (volume.lstat(`${workTree}/${entry.path}`) !== undefined) index.set({ ...entry, skipWorktree: false });
    else if (directory !== '' && volume.lstat(`${workTree}/${directory}`) === undefined) absent = directory;
  }
}
