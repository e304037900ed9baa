/** Tells a partial clone which blobs a walk through history is about to compare. */
import type { Commit } from '../repository/objects/commit.ts';
import { lookahead } from '../repository/objects/promised.ts';
import { diffTrees, lookUpPath, type PathFilter } from '../repository/objects/tree-walk.ts';
import type { Repository } from '../repository/repository.ts';
import { blobsOf } from './expected.ts';

/** Looking a path up is cheap beside a request, so a file's history is followed this much further. */
const COMMITS_PER_VERSION = 256;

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
