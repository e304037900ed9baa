/** Tells a partial clone which blobs are about to be compared, so that they come in one request. */
import type { Commit } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { lookahead } from '../repository/objects/promised.ts';
import { diffTrees, lookUpPath, type PathFilter } from '../repository/objects/tree-walk.ts';
import { Mode, type Version } from '../repository/objects/tree.ts';
import type { Repository } from '../repository/repository.ts';
import type { FilePair, Side } from './pairs.ts';

/** Looking a path up is cheap beside a request, so a file's history is followed this much further. */
const COMMITS_PER_VERSION = 256;

export function expectPairs(repo: Repository | undefined, pairs: readonly FilePair[]): void {
  repo?.objects.promised.expect('pairs', () =>
    blobsOf(pairs.flatMap(({ before, after }) => [before, after])),
  );
}

export function expectSides(repo: Repository | undefined, sides: () => readonly Side[]): void {
  repo?.objects.promised.expect('sides', () => blobsOf(sides()));
}

/** For the changes that some commits make. `commits` is told how many are worth looking at. */
export function expectChangesOf(
  { objects }: Repository,
  commits: (count: number) => Iterable<Pick<Commit, 'tree' | 'parents'>>,
  paths?: PathFilter,
): void {
  objects.promised.expect('commits', (round) => {
    const steps = [...commits(lookahead(round))].map(({ tree, parents }) => ({
      from: objects.treeOf(parents[0]),
      to: tree,
    }));
    objects.promised.need(steps.flatMap(({ from, to }) => [from, to]));
    const changes = steps.flatMap(({ from, to }) => diffTrees(objects, from, to, paths));
    return blobsOf(changes.flatMap(({ before, after }) => [before, after]));
  });
}

/** For the versions that a file has had up to a commit, as far back as it has been at that path. */
export function expectVersionsOf(
  { objects }: Repository,
  path: string,
  commit: Pick<Commit, 'tree' | 'parents'>,
): void {
  objects.promised.expect(`versions of ${path}`, (round) => {
    const most = lookahead(round) * COMMITS_PER_VERSION;
    const versions = [lookUpPath(objects, commit.tree, path)];
    const older = new Set(commit.parents);
    for (const oid of older) {
      if (versions.length > most) break;
      const { tree, parents } = objects.readCommit(oid);
      const version = lookUpPath(objects, tree, path);
      versions.push(version);
      if (version) for (const parent of parents) older.add(parent);
    }
    return blobsOf(versions);
  });
}

/** A side that is read from the work tree need be in no blob. */
export function blobsOf(versions: readonly (Version | Side | undefined)[]): Oid[] {
  return versions.flatMap((version) => {
    if (version === undefined || version.mode === Mode.gitlink || version.mode === Mode.tree) return [];
    return 'read' in version ? [] : version.oid;
  });
}
