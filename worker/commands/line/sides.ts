import { pairOf, type FilePair, type Side } from '../../diff/pairs.ts';
import { fatal, refusal } from '../../primitives/errors.ts';
import type { Index } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { isRegular, Mode, type Version } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { blobFor, checkFilePath, sideFor, type Content } from '../buffer/content.ts';
import { entryKind, versionAt } from '../ls-tree.ts';

/** A file as `repo.diff`, `repo.file.diff` or `repo.hunk.list` gave it, with the lines that are chosen. */
export interface ChosenLines {
  /** From the top of the work tree. */
  readonly path: string;
  /** The version that `removed` counts in. Left out if the file is new. */
  readonly before?: { readonly oid: Oid; readonly path?: string } | undefined;
  /** The version that `added` counts in. Left out if the file is deleted. */
  readonly after?: { readonly oid: Oid } | undefined;
  /** The numbers of `-` lines in the old version, from 1. */
  readonly removed?: readonly number[];
  /** The numbers of `+` lines in the new version, from 1. */
  readonly added?: readonly number[];
}

export interface LinesToStage extends ChosenLines {
  /** The new version, if that is not the file in the work tree but what `repo.file.diff` was given. */
  readonly content?: Content;
}

export type LineAction = 'stage' | 'unstage' | 'discard';

/** Finds the two versions of each file as they are now. It refuses if one is not what the lines were chosen from. */
export function pairsToChooseFrom(
  repo: Repository,
  index: Index,
  action: LineAction,
  files: readonly LinesToStage[],
): FilePair[] {
  const workTree = new WorkTree(repo, index);
  const stale: string[] = [];
  const pairs = files.map((file) => {
    const { path } = file;
    const oldPath = file.before?.path ?? path;
    checkFilePath(repo, path, Mode.file);
    if (index.conflictAt(path))
      throw fatal('unmerged-paths', `path '${path}' is unmerged`, { paths: [path] });
    const before =
      action === 'unstage' ? sideAt(oldPath, versionAt(repo, 'HEAD', oldPath)) : staged(index, oldPath);
    const after = action === 'unstage' ? staged(index, path) : unstaged(repo, index, workTree, file);
    if (before?.oid !== file.before?.oid || after?.oid !== file.after?.oid) stale.push(path);
    return { ...pairOf(before, after), path };
  });
  if (stale.length > 0) {
    throw refusal('changed-meanwhile', `changed since the lines were listed: ${stale.join(', ')}`, {
      paths: stale,
      hint: 'Nothing was applied. Compare again, and pass each file with its `before` and `after`.',
    });
  }
  for (const side of pairs.flatMap(({ before, after }) => [before, after])) {
    if (side && !isRegular(side.mode)) throw hasNoLines(side.path, side.mode);
  }
  return pairs;
}

function hasNoLines(path: string, mode: Mode): Error {
  const message = `'${path}' is a ${entryKind(mode)}, and has no lines to choose from`;
  return fatal('wrong-object-type', message, { paths: [path] });
}

function staged(index: Index, path: string): Side | undefined {
  const entry = index.get(path);
  return entry?.intentToAdd ? undefined : sideAt(path, entry);
}

function unstaged(repo: Repository, index: Index, workTree: WorkTree, file: LinesToStage): Side | undefined {
  const { path, content } = file;
  const entry = index.get(path);
  if (content !== undefined) {
    const mode = entry?.mode ?? Mode.file;
    return sideFor(path, mode, blobFor(repo, index, { path, content }, mode));
  }
  const stat = workTree.lstat(path);
  if (stat === undefined) return entry?.skipWorktree ? sideAt(path, entry) : undefined;
  if (stat.type === 'directory' || stat.type === 'other') throw hasNoLines(path, Mode.tree);
  return sideFor(path, workTree.modeOf(stat, entry?.mode), workTree.readAsBlob(path, stat));
}

function sideAt(path: string, version: Version | undefined): Side | undefined {
  return version && { path, mode: version.mode, oid: version.oid };
}
