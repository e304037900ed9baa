import type { Leaf } from '../repository/objects/tree-walk.ts';
import type { Instance, Pointer } from './instance.ts';

/** `git_index_entry`. */
const Entry = { mode: 24, oid: 40, path: 64, bytes: 68 } as const;

export function putIndexEntry(instance: Instance, { path, mode, oid }: Leaf): Pointer {
  const entry = instance.struct(Entry.bytes);
  instance.setWord(entry + Entry.mode, mode);
  instance.putOid(oid, entry + Entry.oid);
  instance.setWord(entry + Entry.path, instance.putText(path));
  return entry;
}
