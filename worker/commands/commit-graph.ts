import { changedPathFilters } from '../history/commit-graph/filters.ts';
import { graphFilesOf, isCommitGraphOn, readCommitGraph } from '../history/commit-graph/find.ts';
import type { CommitGraph } from '../history/commit-graph/graph.ts';
import { allowsGraphFile, refCommits, writeGraphFile } from '../history/commit-graph/upkeep.ts';
import { IndexedNodes, nodesOf } from '../history/indexed-nodes.ts';
import { GitError } from '../primitives/errors.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';

export interface WriteCommitGraphOptions {
  /** Starts from the refs, and not from every commit in a pack. */
  readonly reachable?: boolean | undefined;
  /** Whether to compute changed-path filters. By default, if the present graph has some. */
  readonly changedPaths?: boolean | undefined;
}

/** Makes the commit graph anew. It takes nothing from the old one, which may be wrong. */
export function writeCommitGraph(repo: Repository, options: WriteCommitGraphOptions): void {
  const { objects, invocation } = repo;
  if (!isCommitGraphOn(repo))
    return invocation.warn("attempting to write a commit-graph, but 'core.commitGraph' is disabled");
  if (!allowsGraphFile(repo)) return;
  const wantsFilters = options.changedPaths ?? nodesOf(repo).openGraph()?.filterHeader !== undefined;
  const nodes = new IndexedNodes(objects, undefined);
  const tips = (options.reachable ? refCommits(repo) : packedCommits(objects)).map((oid) => nodes.get(oid));
  writeGraphFile(repo, nodes, tips, wantsFilters ? changedPathFilters(objects) : undefined);
}

/** What is wrong with the commit graph, in itself or beside the commits. Having none is not wrong. */
export function verifyCommitGraph(repo: Repository): string[] {
  const files = graphFilesOf(repo);
  if (files.length === 0) return [];
  try {
    const graph = readCommitGraph(repo.volume, files);
    return Array.from({ length: graph.count }, (_, position) =>
      faultsAt(repo.objects, graph, position),
    ).flat();
  } catch (error) {
    if (error instanceof GitError && error.code === 'corrupt-object') return [error.message];
    throw error;
  }
}

function faultsAt(objects: Objects, graph: CommitGraph, position: number): string[] {
  const oid = graph.oidAt(position);
  if (objects.typeOf(oid) !== 'commit') return [`the commit graph has ${oid}, which is no commit here`];
  const commit = objects.readCommit(oid);
  const parents = graph.parentsAt(position).map((parent) => graph.oidAt(parent));
  const agreements = {
    tree: graph.treeAt(position) === commit.tree,
    parents: parents.join() === commit.parents.join() || objects.shallow.has(oid),
    date: graph.timeAt(position) === (commit.sortTime ?? commit.committer.time),
  };
  return Object.entries(agreements).flatMap(([field, agrees]) =>
    agrees ? [] : `the commit graph has the wrong ${field} for ${oid}`,
  );
}

function packedCommits({ directories }: Objects): Oid[] {
  const packs = directories.flatMap(({ packs }) => [...packs.values()]);
  return packs.flatMap((pack) =>
    pack.index.inPackOrder().flatMap(({ oid, offset }) => (pack.header(offset).type === 'commit' ? oid : [])),
  );
}
