import { blame, type BlameOptions, type BlameOutcome } from '../../commands/blame.ts';
import { diffFile, stageFile, type DiffFileOptions, type StageFileOptions } from '../../commands/buffer.ts';
import type { DiffedFile } from '../../commands/diff/diffed-file.ts';
import { listIgnored, type IgnoredPath, type ListIgnoredOptions } from '../../commands/check-ignore.ts';
import { lsFiles, type ListFileOptions, type TrackedFile } from '../../commands/ls-files.ts';
import { mv, type MoveFileOptions, type MoveFileOutcome } from '../../commands/mv.ts';
import { readFile, type ReadFileOptions, type StoredFile } from '../../commands/read-file.ts';
import { rm, type DeleteFileOptions, type DeleteFileOutcome } from '../../commands/rm.ts';
import type { Version } from '../../repository/objects/tree.ts';
import { mergeFile, type MergeFileOptions, type MergeFileOutcome } from '../../commands/merge-file.ts';
import { changesRepository, readsAnywhere, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface FileCommands {
  /** Reads a file at a revision or a conflict stage, without a checkout. Undefined if it is not there. */
  read(options: ReadFileOptions & CallOptions): Promise<StoredFile | undefined>;
  /** Compares given content, such as unsaved text, with the index or a revision. Undefined if they are the same. */
  diff(options: DiffFileOptions & CallOptions): Promise<DiffedFile | undefined>;
  /** Stages given content, and leaves the work tree alone. It also resolves a conflict at the path. */
  stage(options: StageFileOptions & CallOptions): Promise<Version>;
  /** Those of some paths that are ignored. A tracked path never is. */
  listIgnored(options: ListIgnoredOptions & CallOptions): Promise<IgnoredPath[]>;
  /** The index, in order of path and stage. */
  list(options?: ListFileOptions & CallOptions): Promise<TrackedFile[]>;
  /** Removes tracked files from the index and the work tree. */
  delete(options: DeleteFileOptions & CallOptions): Promise<DeleteFileOutcome>;
  /** Moves or renames tracked paths, in the work tree and the index. */
  move(options: MoveFileOptions & CallOptions): Promise<MoveFileOutcome>;
  /** Finds the commit that last changed each line of a file, through renames. */
  blame(options: BlameOptions & CallOptions): Promise<BlameOutcome>;
  /** Merges three texts line by line. It reads and writes no file. */
  merge(options: MergeFileOptions & CallOptions): Promise<MergeFileOutcome>;
}

export default {
  read: readsRepository(readFile),
  diff: readsRepository(diffFile),
  stage: changesRepository(stageFile),
  listIgnored: readsRepository(listIgnored),
  list: readsRepository(lsFiles),
  delete: changesRepository(rm),
  move: changesRepository(mv),
  blame: readsRepository(blame),
  merge: readsAnywhere(mergeFile),
} satisfies CallsOf<FileCommands>;

export type { BlamedCommit, BlamedLine, BlameOptions, BlameOutcome } from '../../commands/blame.ts';
export type { DiffFileOptions, StageFileOptions } from '../../commands/buffer.ts';
export type { Content, FileKind } from '../../commands/buffer/content.ts';
export type { IgnoredPath, ListIgnoredOptions } from '../../commands/check-ignore.ts';
export type { ListFileOptions, TrackedFile } from '../../commands/ls-files.ts';
export type { MovedPath, MoveFileOptions, MoveFileOutcome } from '../../commands/mv.ts';
export type { ReadFileOptions, StoredFile } from '../../commands/read-file.ts';
export type { DeleteFileOptions, DeleteFileOutcome } from '../../commands/rm.ts';
export type { MergeFileOptions, MergeFileOutcome } from '../../commands/merge-file.ts';
