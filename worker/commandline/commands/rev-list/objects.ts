import type { Node } from '../../../history/node.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import { walkObjects } from '../../../repository/objects/reachable.ts';
import type { Repository } from '../../../repository/repository.ts';
import type { RangeEnd } from '../../../history/revisions/ranges.ts';
import { splitRevisionPath } from '../../../history/revisions/revisions.ts';
import type { PathFilter } from '../../../repository/objects/tree-walk.ts';
import { joinPath } from '../../../primitives/path.ts';

export interface NamedObject {
  readonly oid: Oid;
  /** A tag's name, or the path at which a tree or blob was first found. */
  readonly name: string;
}

/** The excluded parents of some commits, whose objects the other side is known to have. */
export function edgeOf(nodes: readonly Node[]): Node[] {
  return [...new Set(nodes.flatMap(({ parents }) => parents.filter(({ excluded }) => excluded)))];
}

/** What `--objects` lists after the commits: the tags, trees and blobs that were named, then those of each commit. */
export function objectsOf(
  { objects }: Repository,
  tips: readonly RangeEnd[],
  nodes: readonly Node[],
  paths: PathFilter | undefined,
): NamedObject[] {
  const seen = new Set<Oid>();
  const isCommit = (oid: Oid): boolean => objects.peel(oid, 'commit') !== undefined;
  const hidden = tips.filter(({ excluded }) => excluded).map(({ oid }) => oid);
  for (const oid of hidden) seen.add(oid);
  const known = [
    ...hidden.flatMap((oid) => (isCommit(oid) ? [] : (objects.peel(oid) ?? []))),
    ...edgeOf(nodes).map(({ commit }) => commit.tree),
  ];
  for (const { oid } of walkObjects(objects, known)) seen.add(oid);

  const listed: NamedObject[] = [];
  const list = (root: Oid, base: string): void => {
    const reached = walkObjects(objects, [root], {
      seen,
      accept: ({ oid, type, path }) => {
        const isWanted =
          !paths || path === '' || (type === 'tree' ? paths.mayMatchUnder(path) : paths.matches(path));
        if (!isWanted) seen.delete(oid);
        return isWanted && type !== 'commit';
      },
    });
    for (const { oid, type, path } of reached)
      listed.push({ oid, name: type === 'tag' ? objects.readTag(oid).name : joinPath(base, path) });
  };
  for (const { oid, name = '', excluded } of tips)
    if (!excluded) list(oid, splitRevisionPath(name)?.path ?? '');
  for (const { commit } of nodes) list(commit.tree, '');
  return listed;
}
