import { compareTrees, compareTreeToIndex } from '../../diff/compare.ts';
import { pairOf, type FilePair, type Side } from '../../diff/pairs.ts';
import { findRenames } from '../../diff/renames.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { ZERO_OID } from '../../repository/objects/oid.ts';
import { listLeaves, lookUpPath } from '../../repository/objects/tree-walk.ts';
import { Mode, sameKind } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';

/** A file as one commit has it. */
export interface FileVersion {
  readonly commit: Commit;
  readonly side: Side;
}

/** A parent of a version's commit, and the file there, if it has it. */
export interface Forerunner {
  readonly commit: Commit;
  readonly version: FileVersion | undefined;
}

/** The file in each parent: at the same path, or else where it was renamed from. */
export function forerunnersOf(
  repo: Repository,
  version: FileVersion,
  parents: readonly Commit[],
): Forerunner[] {
  const inPlace = parents.map((commit) => atSamePath(repo, commit, version.side));
  // Finding renames is costly, and of no use once a parent has the very same file.
  const isUnchanged = inPlace.some((side) => side?.oid === version.side.oid);
  return parents.map((commit, at) => {
    const side = inPlace[at] ?? (isUnchanged ? undefined : renamedFrom(repo, commit, version));
    return { commit, version: side && { commit, side } };
  });
}

/** The other files of a parent that lines may have been copied from, by git-blame(1)'s rules for `-C`. */
export function copySources(
  repo: Repository,
  version: FileVersion,
  parent: Forerunner,
  effort: number,
): FileVersion[] {
  const { commit } = parent;
  const ownPath = parent.version?.side.path;
  const isCreated = ownPath !== version.side.path;
  const sides =
    effort >= (isCreated ? 2 : 3)
      ? listLeaves(repo.objects, commit.tree)
      : changesSince(repo, commit, version.commit).flatMap(({ before }) => before ?? []);
  return sides
    .filter(({ path, mode }) => mode !== Mode.gitlink && path !== ownPath)
    .map((side) => ({ commit, side }));
}

function atSamePath(repo: Repository, commit: Commit, { path, mode }: Side): Side | undefined {
  const found = lookUpPath(repo.objects, commit.tree, path);
  return found && sameKind(found.mode, mode) ? { path, mode: found.mode, oid: found.oid } : undefined;
}

function renamedFrom(repo: Repository, parent: Commit, { commit, side }: FileVersion): Side | undefined {
  const gone = changesSince(repo, parent, commit).filter(
    ({ status, before }) => status === 'D' && before?.mode !== Mode.gitlink,
  );
  return findRenames(repo, [...gone, pairOf(undefined, side)], { detect: 'renames' }).at(-1)?.before;
}

/** For the stand-in of what is not committed, the changes are what is staged. */
function changesSince(repo: Repository, parent: Commit, commit: Commit): FilePair[] {
  return commit.oid === ZERO_OID
    ? compareTreeToIndex(repo, parent.tree)
    : compareTrees(repo, parent.tree, commit.tree);
}
