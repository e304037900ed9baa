import { Nodes } from '../history/node.ts';
import type { RangeEnd } from '../history/range.ts';
import type { Visit } from '../history/walk-options.ts';
import { isOid, type Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { nothingToCompare, onlyMergeBase } from './diff/revisions.ts';

/** One thing that `diff-tree` is asked for. */
export type TreeRequest =
  | { readonly kind: 'trees'; readonly before: Oid; readonly after: Oid }
  /** A commit, to be compared with the parents that the visit gives it. */
  | { readonly kind: 'commit'; readonly visit: Visit }
  /** A line of the input that names no commit. */
  | { readonly kind: 'text'; readonly text: string };

export interface DiffTreeOptions {
  /** A commit, two trees, or nothing. */
  readonly tips: readonly RangeEnd[];
  /** Whether the two tips' merge base takes the place of the first. */
  readonly mergeBase: boolean | undefined;
  /** Each has the id of a commit, perhaps with those of other parents, or the ids of two trees. */
  readonly lines: readonly string[];
}

/** What the tips ask for, and then each line. A fault is met only when its turn comes. */
export function* treeRequests(
  repo: Repository,
  { tips, mergeBase, lines }: DiffTreeOptions,
): Generator<TreeRequest> {
  const [first, second] = tips[1]?.excluded ? tips.toReversed() : tips;
  if (first && second) yield ofTrees(repo, mergeBase ? onlyMergeBase(repo, tips) : first.oid, second.oid);
  else if (first) yield* ofCommit(repo, first.oid, []);
  for (const line of lines) yield* ofLine(repo, line);
}

function* ofLine(repo: Repository, text: string): Generator<TreeRequest> {
  const [first = '', ...rest] = text.split(' ');
  if (isOid(first) && repo.objects.typeOf(first) === 'commit')
    return yield* ofCommit(repo, first, rest.filter(isOid));
  yield { kind: 'text', text };
  const [second = ''] = rest;
  if (isOid(first) && isOid(second)) yield ofTrees(repo, first, second);
}

function ofTrees({ objects }: Repository, from: Oid, to: Oid): TreeRequest {
  const before = objects.peel(from, 'tree');
  const after = objects.peel(to, 'tree');
  if (before === undefined || after === undefined) throw nothingToCompare();
  return { kind: 'trees', before, after };
}

/** With no `parents`, the commit has its own. An object of another type is only warned of. */
function* ofCommit(
  { objects, invocation }: Repository,
  oid: Oid,
  parents: readonly Oid[],
): Generator<TreeRequest> {
  const commit = objects.peel(oid, 'commit');
  if (commit === undefined)
    return invocation.warn(`object ${oid} is a ${objects.typeOf(oid)}, not a commit`, 'error');
  const nodes = new Nodes(objects);
  const node = nodes.get(commit);
  const given = parents.map((parent) => nodes.get(parent));
  yield { kind: 'commit', visit: { node, parents: given.length > 0 ? given : node.parents } };
}
