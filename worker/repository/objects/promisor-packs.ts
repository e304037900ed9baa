import { parseCommit, parseTag } from './commit.ts';
import type { Objects } from './objects.ts';
import type { Oid } from './oid.ts';
import type { Pack } from './pack.ts';
import { parseTree } from './tree.ts';

export function promisorPacks({ directories }: Objects): Pack[] {
  return directories.flatMap((directory) =>
    [...directory.packs].filter(([stem]) => directory.kindOf(stem) === 'promisor').map(([, pack]) => pack),
  );
}

/**
 * Tells whether a missing object is promised, and so no damage: whether an object in a promisor pack leads to it. The
 * first question reads all of those packs but their blobs.
 */
export function promiseTest(objects: Objects): (oid: Oid) => boolean {
  let promised: Set<Oid> | undefined;
  return (oid) => (promised ??= linksOfPromisors(objects)).has(oid);
}

function linksOfPromisors(objects: Objects): Set<Oid> {
  const links = new Set<Oid>();
  for (const pack of objects.promised.isPartial ? promisorPacks(objects) : []) {
    for (const { oid, offset } of pack.index.inPackOrder()) {
      if (pack.header(offset).type === 'blob') continue;
      const { type, bytes } = pack.read(offset);
      if (type === 'tree') for (const entry of parseTree(oid, bytes)) links.add(entry.oid);
      else links.add(type === 'tag' ? parseTag(oid, bytes).object : parseCommit(oid, bytes).tree);
    }
  }
  return links;
}
