import { isRegular } from '../objects/tree.ts';
import type { Repository } from '../repository.ts';
import type { Index } from './index.ts';

/** A file's bytes in the index. In a conflict, ours. */
export function readStaged(repo: Repository, index: Index, path: string): Uint8Array | undefined {
  if (!index.has(path)) return undefined;
  const entry = index.get(path) ?? index.get(path, 2);
  return entry && isRegular(entry.mode) && repo.objects.hasOrIsPromised(entry.oid)
    ? repo.objects.readBlob(entry.oid)
    : undefined;
}
