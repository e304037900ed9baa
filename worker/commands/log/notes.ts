import { decodeText } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode, type TreeEntry } from '../../repository/objects/tree.ts';

export const NOTES = 'refs/notes/';
export const DEFAULT_NOTES = 'refs/notes/commits';

export function defaultNotesRef({ invocation, config }: Repository): string {
  return invocation.env.GIT_NOTES_REF ?? config.get('core.notesRef') ?? DEFAULT_NOTES;
}

/** The full name for `review`, `notes/review` or `refs/notes/review`. Without a name, the default ref. */
export function notesRefOf(repo: Repository, name: string | undefined): string {
  return name === undefined ? defaultNotesRef(repo) : NOTES + name.replace(/^(refs\/)?notes\//, '');
}

/** The blob of the note on an object. Its path in the notes' tree is the object's id, with slashes anywhere. */
export function findNote({ objects }: Repository, notesTree: Oid, oid: Oid): Oid | undefined {
  for (let tree = notesTree, rest = oid; ;) {
    const isOnTheWay = ({ name, mode }: TreeEntry): boolean =>
      mode === Mode.tree ? rest.startsWith(name) : rest === name;
    const entry = objects.readTree(tree).find(isOnTheWay);
    if (entry?.mode !== Mode.tree) return entry?.oid;
    tree = entry.oid;
    rest = rest.slice(entry.name.length);
  }
}

export function readNote(repo: Repository, notesTree: Oid, oid: Oid): string | undefined {
  const blob = findNote(repo, notesTree, oid);
  return blob === undefined ? undefined : decodeText(repo.objects.readBlob(blob));
}

/** The tree of a notes ref, if that exists. */
export function notesTreeOf(repo: Repository, name: string | undefined): Oid | undefined {
  const tip = repo.refs.resolve(notesRefOf(repo, name));
  return tip === undefined ? undefined : repo.objects.peel(tip, 'tree');
}
