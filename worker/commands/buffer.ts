import { pairOf } from '../diff/pairs.ts';
import { fatal } from '../primitives/errors.ts';
import { indexEntry, type Index } from '../repository/index/index.ts';
import { Mode, type Version } from '../repository/objects/tree.ts';
import type { Repository } from '../repository/repository.ts';
import { blobFor, checkFilePath, sideFor, type Content, type FileKind } from './buffer/content.ts';
import { diffedFile, differFor, type DiffedFile, type LineComparison } from './diff/diffed-file.ts';
import { entryKind, modeOfKind, versionAt } from './ls-tree.ts';
import { leadingDirectories } from '../primitives/path.ts';
import { writeObject } from '../repository/objects/write.ts';

// Content that the caller holds, such as an editor's unsaved text. Neither call looks at the file in the work tree.

export interface GivenFile {
  /** From the top of the work tree. */
  readonly path: string;
  /** What the file would hold. A string stands for its UTF-8. */
  readonly content: Content;
  /** Whether line endings and the like are converted as `add` would. They are by default. */
  readonly convert?: boolean;
}

export interface DiffFileOptions extends GivenFile, LineComparison {
  /** The commit or tree that `content` is compared with. By default, the index. */
  readonly from?: string;
}

export interface StageFileOptions extends GivenFile {
  /** By default what the index has, or else `file`. The content of a symlink is its target. */
  readonly kind?: FileKind;
}

/** Compares given content with a file in the index or at a revision. Undefined if they are the same. */
export async function diffFile(repo: Repository, options: DiffFileOptions): Promise<DiffedFile | undefined> {
  const { path, from } = options;
  const differ = differFor(repo, options);
  checkFilePath(repo, path, Mode.file);
  const index = repo.readIndex();
  const old = from === undefined ? stagedOrOurs(index, path) : versionAt(repo, from, path);
  checkIsFile(path, old);
  const mode = old?.mode ?? Mode.file;
  const after = sideFor(path, mode, blobFor(repo, index, options, mode));
  if (after.oid === old?.oid) return undefined;

  const pair = pairOf(old && { path, mode, oid: old.oid }, after);
  await differ.prepare([pair]);
  return diffedFile(pair, differ.patchOf(pair), from === undefined && index.conflictAt(path) !== undefined);
}

/** Puts given content into the index, which also resolves a conflict at its path. */
export function stageFile(repo: Repository, options: StageFileOptions): Version {
  const { path, kind } = options;
  repo.requireWorkTree();
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  const old = index.get(path) ?? index.get(path, 2) ?? index.stagesOf(path)[0];
  if (kind === undefined) checkIsFile(path, old);
  const mode = kind === undefined ? (old?.mode ?? Mode.file) : modeOfKind(kind);
  checkFilePath(repo, path, mode);
  checkRoomInIndex(index, path);

  const version = {
    mode,
    oid: writeObject(repo.objects, 'blob', blobFor(repo, index, options, mode, 'store')),
  };
  // A file that a sparse checkout hides stays hidden, or it would count as deleted.
  index.set({ ...indexEntry(path, version), skipWorktree: old?.skipWorktree ?? false });
  repo.writeIndex(index);
  return version;
}

/** Refuses a path that would displace other entries, as a file where they need a directory, or the reverse. */
export function checkRoomInIndex(index: Index, path: string): void {
  const rival = index.hasUnder(path) ? path : leadingDirectories(path).find((parent) => index.has(parent));
  if (rival === undefined) return;
  throw fatal('already-exists', `'${rival}' appears as both a file and as a directory`, { paths: [rival] });
}

export function checkIsFile(path: string, version: Version | undefined): void {
  if (version?.mode !== Mode.tree && version?.mode !== Mode.gitlink) return;
  throw fatal('wrong-object-type', `'${path}' is a ${entryKind(version.mode)}, not a file`, {
    paths: [path],
  });
}

/** A path that is only intended has no version yet. */
function stagedOrOurs(index: Index, path: string): Version | undefined {
  const entry = index.get(path) ?? index.get(path, 2);
  return entry?.intentToAdd ? undefined : entry;
}
