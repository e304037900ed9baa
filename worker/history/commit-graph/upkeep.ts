/** When a commit graph is made. Only commands that bring or repack commits write its file: a read writes nothing. */
import { fatal, GitError } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { replaceFile } from '../../repository/state/lock-file.ts';
import { removeRecursively } from '../../storage/files.ts';
import { VolumeError } from '../../storage/volume.ts';
import { nodesOf, type IndexedNodes } from '../indexed-nodes.ts';
import type { Node } from '../node.ts';
import { finish, type Work } from '../work.ts';
import { encodeCommitGraph } from './encode.ts';
import type { Filters } from './filters.ts';
import { isCommitGraphOn, keepInMemory } from './find.ts';
import { CHAIN_FOLDER, SINGLE_FILE, TIME_LIMIT } from './format.ts';
import { CommitGraph } from './graph.ts';
import { Layer } from './layer.ts';

/** Fewer commits than this are read in a few milliseconds, so a graph may lack them, or not exist for them. */
export const WORTH_A_GRAPH = 1000;

/**
 * Writes the graph anew, if it lacks enough commits for that to pay, or if the setting of that command asks for it.
 * A graph is never needed, so no trouble with it fails the command.
 */
export function refreshCommitGraph(repo: Repository, command: 'fetch' | 'gc'): void {
  const isAsked = repo.config.bool(`${command}.writeCommitGraph`);
  if (isAsked === false || (!isAsked && repo.objects.packedCount < WORTH_A_GRAPH)) return;
  try {
    if (!allowsGraphFile(repo)) return;
    const nodes = nodesOf(repo);
    const tips = refCommits(repo).map((oid) => nodes.get(oid));
    if (lacksCommits(nodes, tips, isAsked ? 1 : WORTH_A_GRAPH))
      writeGraphFile(repo, nodes, tips, keptFilters(nodes));
  } catch (error) {
    const isAboutGraph =
      error instanceof VolumeError || (error instanceof GitError && error.code !== 'aborted');
    if (!isAboutGraph) throw error;
  }
}

/** As in git, none is written where history is other than its commits say. */
export function allowsGraphFile(repo: Repository): boolean {
  const hasGrafts = repo.volume.stat(`${repo.commonDir}/info/grafts`) !== undefined;
  const hasReplacements = repo.refs.names().some((name) => name.startsWith('refs/replace/'));
  return isCommitGraphOn(repo) && repo.objects.shallow.size === 0 && !hasGrafts && !hasReplacements;
}

/** The commits that refs point to. */
export function refCommits({ refs, objects }: Repository): Oid[] {
  return refs.list().flatMap(({ oid }) => objects.peel(oid, 'commit') ?? []);
}

/** Puts one file with all that the tips reach in the place of the graph. */
export function writeGraphFile(
  { objects, volume }: Repository,
  nodes: IndexedNodes,
  tips: readonly Node[],
  filters: Filters | undefined,
): void {
  finish(nodes.rank(tips));
  const commits = finish(parentsFirst(tips));
  const unfit = commits.find(({ time }) => time >= TIME_LIMIT);
  if (unfit) throw fatal('unsupported', `a commit graph has no room for the date of ${unfit.oid}`);
  if (commits.length === 0) return;
  const folder = `${objects.directories[0]?.path}/info`;
  replaceFile(volume, `${folder}/${SINGLE_FILE}`, finish(encodeCommitGraph(commits, filters)));
  removeRecursively(volume, `${folder}/${CHAIN_FOLDER}`);
}

export function removeCommitGraph({ objects, volume }: Repository): void {
  for (const name of [SINGLE_FILE, CHAIN_FOLDER])
    removeRecursively(volume, `${objects.directories[0]?.path}/info/${name}`);
  objects.reload();
}

/** Gives generations to all that the tips reach. If that took much reading, later commands get a graph from memory. */
export function* rankAndRemember(repo: Repository, nodes: IndexedNodes, tips: readonly Node[]): Work<void> {
  const commitsRead = yield* nodes.rank(tips);
  if (commitsRead < WORTH_A_GRAPH || !isCommitGraphOn(repo) || nodes !== nodesOf(repo)) return;
  const commits = yield* parentsFirst(tips);
  if (commits.some(({ time }) => time >= TIME_LIMIT)) return;
  const bytes = yield* encodeCommitGraph(commits, keptFilters(nodes));
  yield;
  keepInMemory(repo, new CommitGraph([new Layer(bytes)], 'memory'));
}

function keptFilters({ graph }: IndexedNodes): Filters | undefined {
  if (graph?.filterHeader === undefined) return undefined;
  return {
    header: graph.filterHeader,
    of: ({ position }) => (position === undefined ? undefined : graph.filterAt(position)),
  };
}

/** Whether at least `count` of the commits that the tips reach are in no file. */
function lacksCommits(nodes: IndexedNodes, tips: readonly Node[], count: number): boolean {
  if (nodes.openGraph()?.home === 'memory') return true;
  const isUnwritten = ({ position }: Node): boolean => position === undefined;
  const unwritten = new Set(tips.filter(isUnwritten));
  for (const { parents } of unwritten) {
    if (unwritten.size >= count) return true;
    for (const parent of parents.filter(isUnwritten)) unwritten.add(parent);
  }
  return false;
}

/** All that some tips reach, which must have generations. */
function* parentsFirst(tips: readonly Node[]): Work<Node[]> {
  const reached = new Set(tips);
  for (const { parents } of reached) {
    for (const parent of parents) reached.add(parent);
    yield;
  }
  return [...reached].reverse().sort((a, b) => a.generation - b.generation);
}
