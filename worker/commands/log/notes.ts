import { decodeText } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';

export const DEFAULT_NOTES = 'refs/notes/commits';

export function defaultNotesRef({ invocation, config }: Repository): string {
  return invocation.env.GIT_NOTES_REF ?? config.get('core.notesRef') ?? DEFAULT_NOTES;
}

/** The note on an object. Its path in the notes' tree is the object's id, with slashes anywhere. */
export function readNote({ objects }: Repository, notesTree: Oid, oid: Oid): string | undefined {
  for (let tree = notesTree, rest = oid; ;) {
    const entry = objects.readTree(tree).find(({ name }) => rest.startsWith(name));
    if (entry?.mode !== Mode.tree)
      return entry?.name === rest ? decodeText(objects.readBlob(entry.oid)) : undefined;
    tree = entry.oid;
    rest = rest.slice(entry.name.length);
  }
}
