import {
  addNote,
  appendNote,
  copyNote,
  deleteNotes,
  editNote,
  listNotes,
  pruneNotes,
  readNoteOn,
  type AddNoteOptions,
  type CopyNoteOptions,
  type DeleteNoteOptions,
  type Note,
  type NoteChoice,
  type NoteOutcome,
  type NotesChoice,
  type WriteNoteOptions,
} from '../../commands/notes.ts';
import type { NoteEntry } from '../../commands/notes/tree.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface NoteCommands {
  /** The objects that have a note, by their ids. */
  list(options?: NotesChoice & CallOptions): Promise<NoteEntry[]>;
  /** The note on an object, or undefined. */
  read(options?: NoteChoice & CallOptions): Promise<Note | undefined>;
  /** Attaches a text to an object, whose id stays the same. */
  add(options?: AddNoteOptions & CallOptions): Promise<NoteOutcome>;
  /** Adds a paragraph to a note, or begins one. */
  append(options?: WriteNoteOptions & CallOptions): Promise<NoteOutcome>;
  /** Hands a note to `onEdit`, and stores the answer. */
  edit(options?: NoteChoice & Pick<WriteNoteOptions, 'allowEmpty'> & CallOptions): Promise<NoteOutcome>;
  copy(options: CopyNoteOptions & CallOptions): Promise<NoteOutcome>;
  /** Removes notes, and gives them. */
  delete(options?: DeleteNoteOptions & CallOptions): Promise<NoteEntry[]>;
  /** Removes the notes on objects that the repository lacks, and gives them. */
  prune(options?: NotesChoice & CallOptions): Promise<NoteEntry[]>;
}

export default {
  list: readsRepository(listNotes),
  read: readsRepository(readNoteOn),
  add: changesRepository(addNote),
  append: changesRepository(appendNote),
  edit: changesRepository(editNote),
  copy: changesRepository(copyNote),
  delete: changesRepository(deleteNotes),
  prune: changesRepository(pruneNotes),
} satisfies CallsOf<NoteCommands>;

export type {
  AddNoteOptions,
  CopyNoteOptions,
  DeleteNoteOptions,
  Note,
  NoteChoice,
  NoteOutcome,
  NotesChoice,
  WriteNoteOptions,
} from '../../commands/notes.ts';
export type { NoteEntry } from '../../commands/notes/tree.ts';
