import type { Node } from '../history/node.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { walkObjects } from '../repository/objects/reachable.ts';
import type { Repository } from '../repository/repository.ts';
import type { Visit, WalkOptions } from '../history/walk-options.ts';
import type { Walk } from '../history/walk.ts';
import { splitRevisionPath } from '../history/revisions/revisions.ts';
import { joinPath } from '../primitives/path.ts';

export interface NamedObject {
  readonly oid: Oid;
  /** A tag's name, or the path at which a tree or blob was first found. */
  readonly name: string;
}

/** The excluded parents of some commits, whose objects the other side is known to have. */
export function edgeOf(walk: Walk, visits: readonly Visit[]): Node[] {
  return [...new Set(visits.flatMap(({ parents }) => parents.filter((parent) => walk.isExcluded(parent))))];
}

/** What `--objects` lists after the commits: the tags, trees and blobs that were named, then those of each commit. */
export function objectsOf(
  { objects }: Repository,
  { tips, paths }: WalkOptions,
  nodes: readonly Node[],
  edge: readonly Node[],
): NamedObject[] {
  const seen = new Set<Oid>();
  const isCommit = (oid: Oid): boolean => objects.peel(oid, 'commit') !== undefined;
  const hidden = tips.filter(({ excluded }) => excluded).map(({ oid }) => oid);
  for (const oid of hidden) seen.add(oid);
  const known = [
    ...hidden.flatMap((oid) => (isCommit(oid) ? [] : (objects.peel(oid) ?? []))),
    ...edge.map(({ tree }) => tree),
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
  for (const { tree } of nodes) list(tree, '');
  return listed;
}

/** The numbers of `--count`: all, or each side's with `leftRight`. With `cherryMark`, commits that have a twin come apart, last. */
export function countsOf(
  visits: readonly Visit[],
  objects: number,
  { leftRight, cherryMark }: { readonly leftRight?: boolean; readonly cherryMark?: boolean },
): number[] {
  const single = visits.filter(({ hasTwin }) => !hasTwin);
  const left = single.filter(({ isOnLeft }) => isOnLeft).length;
  const sides = leftRight ? [left, single.length - left] : [single.length + objects];
  return cherryMark ? [...sides, visits.length - single.length] : sides;
}
