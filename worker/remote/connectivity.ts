import type { PackLinks } from '../libgit2/index-pack.ts';
import { fatal } from '../primitives/errors.ts';
import type { PackKind } from '../repository/objects/directory.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { promiseTest } from '../repository/objects/promisor-packs.ts';

export function checkPresent(objects: Objects, oid: Oid): void {
  if (objects.has(oid)) return;
  throw fatal('corrupt-pack', `the remote did not send all necessary objects: ${oid} is missing`, {
    hint: 'The repository on the server may be damaged. Nothing was stored.',
  });
}

/**
 * Checks that all that the objects of a new pack lead to is there. Every one is checked, wanted or not, so that
 * later fetches can take any stored object to be whole. A partial clone may lack the trees and blobs that are promised.
 */
export function checkConnected(objects: Objects, { looseEnds, damage }: PackLinks, kind: PackKind): void {
  if (damage) throw damage;
  const isPromised = promiseTest(objects);
  const absent = new Set<Oid>();
  for (const { oid, type, isMistyped, child } of looseEnds) {
    if (child !== undefined && objects.shallow.has(child)) continue;
    if (isMistyped) throw fatal('corrupt-object', `object ${oid} is not a ${type}`);
    if (type !== 'tree' && type !== 'blob') checkPresent(objects, oid);
    else if (kind === 'whole' && !objects.has(oid) && !isPromised(oid)) absent.add(oid);
  }
  // Nothing here names what lies below a missing tree, so only the promisor can tell whether it has these.
  objects.promised.need(absent);
  for (const oid of absent) checkPresent(objects, oid);
}
