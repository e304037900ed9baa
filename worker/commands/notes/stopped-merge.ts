import { fatal } from '../../primitives/errors.ts';
import { writeUnsignedCommit } from '../../repository/commits/new-commit.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import { isOid, type Oid } from '../../repository/objects/oid.ts';
import { writeObject } from '../../repository/objects/write.ts';
import type { Repository } from '../../repository/repository.ts';
import { makeDirectories, removeRecursively } from '../../storage/files.ts';
import { NoteTree } from './tree.ts';

/** The merge commit without the notes that are in conflict. */
const PARTIAL = 'NOTES_MERGE_PARTIAL';
/** A symbolic ref to the notes that are merged into. */
const TARGET = 'NOTES_MERGE_REF';

/** A merge of notes that waits for a person, in the files that git-notes(1) describes. */
export class StoppedNotesMerge {
  /** It has a file for each note that is in conflict, named for its object. */
  readonly folder: string;

  constructor(private readonly repo: Repository) {
    this.folder = `${repo.gitDir}/NOTES_MERGE_WORKTREE`;
  }

  fileOf(object: Oid): string {
    return `${this.folder}/${object}`;
  }

  checkAbsent(): void {
    if (this.fileNames().length === 0 && !this.repo.refs.exists(PARTIAL)) return;
    throw fatal('operation-in-progress', 'You have not concluded your previous notes merge.', {
      hint: 'End it with `git notes merge --commit`, or give it up with `git notes merge --abort`.',
    });
  }

  begin(ref: string, partial: Oid, drafts: ReadonlyMap<Oid, Uint8Array>): void {
    const { volume, refs } = this.repo;
    makeDirectories(volume, this.folder);
    for (const [object, bytes] of drafts) volume.writeFile(this.fileOf(object), bytes.slice());
    refs.writeLoose(PARTIAL, partial);
    refs.setSymbolic(TARGET, ref);
  }

  /** Commits the merge with the notes as the files have them. */
  conclude(): Oid {
    const { repo } = this;
    const { objects, refs, volume } = repo;
    const notes = new NoteTree(repo, PARTIAL);
    const target = refs.follow(TARGET);
    if (notes.tip === undefined || target === undefined)
      throw fatal('no-operation-in-progress', `failed to read ref ${PARTIAL}`);
    const { parents, message } = objects.readCommit(notes.tip);
    if (target.oid !== parents[0])
      throw fatal('changed-meanwhile', `${target.name} has changed since its merge stopped`, {
        hint: `Keep what you need from ${repo.displayPath(this.folder)}, run \`git notes merge --abort\`, and merge again.`,
      });
    for (const object of this.fileNames().filter(isOid)) {
      const bytes = volume.readFile(this.fileOf(object));
      if (bytes !== undefined) notes.set(object, writeObject(objects, 'blob', bytes));
    }
    const { oid } = writeUnsignedCommit(repo, { tree: notes.writeTree(), parents, message });
    refs.update(target.name, oid, `notes: ${subjectOf(message)}`);
    this.forget();
    return oid;
  }

  /** The folder itself stays, since a person's shell may be in it. */
  forget(): void {
    this.repo.refs.delete(PARTIAL, TARGET);
    for (const name of this.fileNames()) removeRecursively(this.repo.volume, this.fileOf(name));
  }

  private fileNames(): string[] {
    return [...(this.repo.volume.list(this.folder) ?? [])].map(([name]) => name);
  }
}

export function continueNotesMerge(repo: Repository): { commit: Oid } {
  return { commit: new StoppedNotesMerge(repo).conclude() };
}

export function abortNotesMerge(repo: Repository): void {
  new StoppedNotesMerge(repo).forget();
}
