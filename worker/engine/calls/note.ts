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
import { mergeNotes, type MergeNotesOptions, type MergeNotesOutcome } from '../../commands/notes/merge.ts';
import { abortNotesMerge, continueNotesMerge } from '../../commands/notes/stopped-merge.ts';
import type { NoteEntry } from '../../commands/notes/tree.ts';
import type { Oid } from '../../repository/objects/oid.ts';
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
  /** Merges other notes, such as a remote's, into these. A conflict is an outcome. */
  merge(options: MergeNotesOptions & CallOptions): Promise<MergeNotesOutcome>;
  /** Ends a merge of notes that has stopped, with the texts that are in its conflicts' files. */
  continueMerge(options?: CallOptions): Promise<{ commit: Oid }>;
  /** Gives up a merge of notes that has stopped. */
  abortMerge(options?: CallOptions): Promise<void>;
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
  merge: changesRepository(mergeNotes),
  continueMerge: changesRepository(continueNotesMerge),
  abortMerge: changesRepository(abortNotesMerge),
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
export type {
  MergeNotesOptions,
  MergeNotesOutcome,
  NoteClash,
  NoteConflict,
  NotesStrategy,
} from '../../commands/notes/merge.ts';
export type { NoteEntry } from '../../commands/notes/tree.ts';
