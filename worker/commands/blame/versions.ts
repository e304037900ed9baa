import { compareTrees, compareTreeToIndex } from '../../diff/compare.ts';
import { pairOf, type FilePair, type Side } from '../../diff/pairs.ts';
import { findRenames } from '../../diff/renames.ts';
import { nodesOf } from '../../history/indexed-nodes.ts';
import { Node } from '../../history/node.ts';
import { Trail } from '../../history/path-changes.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import { listLeaves, lookUpPath } from '../../repository/objects/tree-walk.ts';
import { Mode, sameKind, type Version } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';

/** A node of history, or the made-up one for what is not committed. Reading its `commit` is the costly part. */
export interface Revision {
  readonly oid: Oid;
  readonly time: number;
  readonly tree: Oid;
  readonly parents: readonly Revision[];
  readonly commit: Commit;
}

/** A file as one commit has it. */
export interface FileVersion {
  readonly revision: Revision;
  readonly side: Side;
}

/** A parent of a version's commit, and the file there, if it has it. */
export interface Forerunner {
  readonly revision: Revision;
  readonly version: FileVersion | undefined;
}

/** Finds what files were in the parents of their commits. */
export class Forerunners {
  private readonly trails = new Map<string, Trail>();

  constructor(private readonly repo: Repository) {}

  /**
   * The file in each parent: at the same path, or else where it was renamed from. The first parent that has the very
   * same file there accounts for all of it, and is the only one given.
   */
  of(version: FileVersion, parents: readonly Revision[]): Forerunner[] {
    const inPlace: (Side | undefined)[] = [];
    for (const revision of parents) {
      const side = this.atSamePath(revision, version);
      if (side?.oid === version.side.oid) return [{ revision, version: { revision, side } }];
      inPlace.push(side);
    }
    return parents.map((revision, at) => {
      const side = inPlace[at] ?? renamedFrom(this.repo, revision, version);
      return { revision, version: side && { revision, side } };
    });
  }

  private atSamePath(parent: Revision, { revision, side }: FileVersion): Side | undefined {
    const { path } = side;
    let found: Version | undefined;
    if (revision instanceof Node) {
      const trail = this.trailTo(path);
      if (parent === revision.parents[0] && trail.isRuledOut(revision)) return side;
      const ends = trail.differingEnds(parent.tree, revision.tree);
      if (ends === undefined) return side;
      found = ends.before;
    } else {
      found = lookUpPath(this.repo.objects, parent.tree, path);
    }
    return found && sameKind(found.mode, side.mode) ? { path, mode: found.mode, oid: found.oid } : undefined;
  }

  private trailTo(path: string): Trail {
    const trail = this.trails.get(path) ?? new Trail(nodesOf(this.repo), path);
    this.trails.set(path, trail);
    return trail;
  }
}

/** The other files of a parent that lines may have been copied from, by git-blame(1)'s rules for `-C`. */
export function copySources(
  repo: Repository,
  version: FileVersion,
  parent: Forerunner,
  effort: number,
): FileVersion[] {
  const { revision } = parent;
  const ownPath = parent.version?.side.path;
  const isCreated = ownPath !== version.side.path;
  const sides =
    effort >= (isCreated ? 2 : 3)
      ? listLeaves(repo.objects, revision.tree)
      : changesSince(repo, revision, version.revision).flatMap(({ before }) => before ?? []);
  return sides
    .filter(({ path, mode }) => mode !== Mode.gitlink && path !== ownPath)
    .map((side) => ({ revision, side }));
}

function renamedFrom(repo: Repository, parent: Revision, { revision, side }: FileVersion): Side | undefined {
  const gone = changesSince(repo, parent, revision).filter(
    ({ status, before }) => status === 'D' && before?.mode !== Mode.gitlink,
  );
  return findRenames(repo, [...gone, pairOf(undefined, side)], { detect: 'renames' }).at(-1)?.before;
}

/** For the stand-in of what is not committed, the changes are what is staged. */
function changesSince(repo: Repository, parent: Revision, revision: Revision): FilePair[] {
  return revision.oid === ZERO_OID
    ? compareTreeToIndex(repo, parent.tree)
    : compareTrees(repo, parent.tree, revision.tree);
}
