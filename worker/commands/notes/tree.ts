// A notes ref is a line of commits. Each note is a blob in their tree, and its path is the id of the object that it
// is about. In a large tree the id is cut into directories of two digits, which is called fanning out.
import { fatal } from '../../primitives/errors.ts';
import { writeUnsignedCommit } from '../../repository/commits/new-commit.ts';
import type { Signature } from '../../repository/objects/commit.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { EMPTY_TREE, isOid, type Oid } from '../../repository/objects/oid.ts';
import { editTree } from '../../repository/objects/tree-edit.ts';
import { Mode, type TreeEntry, type Version } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { findNote } from '../log/notes.ts';

export interface NoteEntry {
  /** What the note is about. */
  readonly object: Oid;
  readonly blob: Oid;
}

interface StoredNote extends NoteEntry {
  readonly path: string;
}

const DIGITS = '0123456789abcdef'.split('');

/** The notes of one ref. Changes are gathered, and `commit` stores them. */
export class NoteTree {
  private readonly tree: Oid;
  private readonly changes = new Map<Oid, Oid | undefined>();
  /** The directories in which a note has been looked for or set. */
  private readonly touched = new Set<string>();

  constructor(
    private readonly repo: Repository,
    readonly ref: string,
    readonly tip = repo.refs.resolve(ref),
  ) {
    const tree = this.tip === undefined ? EMPTY_TREE : repo.objects.peel(this.tip, 'tree');
    if (tree === undefined) throw fatal('wrong-object-type', `${ref} does not lead to a tree of notes`);
    this.tree = tree;
  }

  /** The blob of the note on an object. */
  get(object: Oid): Oid | undefined {
    this.touched.add(object.slice(0, 2));
    return this.changes.has(object) ? this.changes.get(object) : findNote(this.repo, this.tree, object);
  }

  /** The stored notes, by their objects' ids. */
  list(): NoteEntry[] {
    const { objects } = this.repo;
    return notesAmong(objects, objects.readTree(this.tree))
      .map(({ object, blob }) => ({ object, blob }))
      .sort((a, b) => (a.object < b.object ? -1 : 1));
  }

  /** Undefined removes the note. */
  set(object: Oid, blob: Oid | undefined): void {
    this.touched.add(object.slice(0, 2));
    this.changes.set(object, blob);
  }

  /** Does nothing unless `set` has been called. */
  commit(message: string, author?: Signature): void {
    if (this.changes.size === 0) return;
    const parents = this.tip === undefined ? [] : [this.tip];
    const { oid } = writeUnsignedCommit(this.repo, {
      tree: this.writeTree(),
      parents,
      author,
      message: `${message}\n`,
    });
    this.repo.refs.update(this.ref, oid, `notes: ${message}`);
  }

  /** Lays out afresh the touched directories, or all if the tree is too thin to stay fanned out. Other files stay. */
  writeTree(): Oid {
    const { objects } = this.repo;
    const entries = objects.readTree(this.tree);
    const untouched = entries.filter((entry) => isFan(entry) && !this.touched.has(entry.name));
    const affected = entries.filter((entry) => !untouched.includes(entry));
    let old = notesAmong(objects, affected);
    const filled = untouched.map(({ name }) => name.charAt(0));
    const fansOut = isCrowded(this.changed(old), 0, filled);
    if (!fansOut) old = notesAmong(objects, entries);

    const edits = new Map<string, Version | undefined>(old.map(({ path }) => [path, undefined]));
    for (const { path, blob } of laidOut(this.changed(old), 0, fansOut))
      edits.set(path, { mode: Mode.file, oid: blob });
    return editTree(objects, this.tree, edits);
  }

  private changed(notes: readonly NoteEntry[]): NoteEntry[] {
    const added = [...this.changes].flatMap(([object, blob]) => (blob === undefined ? [] : { object, blob }));
    return [...notes.filter(({ object }) => !this.changes.has(object)), ...added];
  }
}

function isFan({ name, mode }: TreeEntry): boolean {
  return mode === Mode.tree && /^[0-9a-f]{2}$/.test(name);
}

function notesAmong(objects: Objects, entries: readonly TreeEntry[], directory = ''): StoredNote[] {
  return entries.flatMap((entry) => {
    const path = directory + entry.name;
    const object = path.replaceAll('/', '');
    if (isFan(entry) && object.length < EMPTY_TREE.length)
      return notesAmong(objects, objects.readTree(entry.oid), `${path}/`);
    return entry.mode !== Mode.tree && isOid(object) ? { path, object, blob: entry.oid } : [];
  });
}

/** Git fans a directory out once every digit comes next in two of its ids. `filled` are digits that count anyway. */
function isCrowded(notes: readonly NoteEntry[], at: number, filled: readonly string[] = []): boolean {
  return DIGITS.every(
    (digit) => filled.includes(digit) || notes.filter(({ object }) => object[at] === digit).length >= 2,
  );
}

/** Gives paths to notes whose ids share their first `at` digits. */
function laidOut(notes: readonly NoteEntry[], at: number, fansOut: boolean): StoredNote[] {
  if (!fansOut) {
    const pathOf = (id: Oid): string => id.slice(0, at).replace(/../g, '$&/') + id.slice(at);
    return notes.map((note) => ({ ...note, path: pathOf(note.object) }));
  }
  const groups = new Map<string, NoteEntry[]>();
  for (const note of notes) {
    const name = note.object.slice(at, at + 2);
    groups.set(name, [...(groups.get(name) ?? []), note]);
  }
  return [...groups.values()].flatMap((group) => laidOut(group, at + 2, isCrowded(group, at + 2)));
}
