import { fatal } from '../primitives/errors.ts';
import { parseTag } from '../repository/objects/commit.ts';
import type { PackKind } from '../repository/objects/directory.ts';
import type { Objects } from '../repository/objects/objects.ts';
import { OID_BYTES, readOid, type ObjectType, type Oid } from '../repository/objects/oid.ts';
import type { Pack } from '../repository/objects/pack.ts';
import { promiseTest } from '../repository/objects/promisor-packs.ts';
import { canonicalMode, Mode } from '../repository/objects/tree.ts';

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
export function checkConnected(objects: Objects, pack: Pack, kind: PackKind): void {
  const { index } = pack;
  const types = new Map<number, ObjectType>();
  const entries = index.inPackOrder();
  for (const { offset } of entries) {
    const { base } = pack.entryAt(offset);
    types.set(offset, typeof base === 'string' ? base : (types.get(base) ?? pack.header(offset).type));
  }
  const isPromised = promiseTest(objects);
  const absent = new Set<Oid>();
  const expect = (type: ObjectType, oid: Oid, offset = index.find(oid)): void => {
    if (offset === undefined) {
      if (type !== 'tree' && type !== 'blob') checkPresent(objects, oid);
      else if (kind === 'whole' && !objects.has(oid) && !isPromised(oid)) absent.add(oid);
      return;
    }
    if (types.get(offset) !== type) throw fatal('corrupt-object', `object ${oid} is not a ${type}`);
  };

  for (const { oid, offset } of entries) {
    const type = types.get(offset);
    if (type === 'commit') {
      const { tree, parents } = objects.readCommit(oid);
      expect('tree', tree);
      for (const parent of parents) expect('commit', parent);
    } else if (type === 'tag') {
      const tag = parseTag(oid, pack.read(offset).bytes);
      expect(tag.type, tag.object);
    } else if (type === 'tree') {
      const { bytes } = pack.read(offset);
      forEachLink(oid, bytes, (wanted, at) => {
        const found = index.findBytes(bytes, at);
        if (found === undefined && kind === 'promisor') return;
        if (found === undefined || types.get(found) !== wanted) expect(wanted, readOid(bytes, at));
      });
    }
  }
  // Nothing here names what lies below a missing tree, so only the promisor can tell whether it has these.
  objects.promised.need(absent);
  for (const oid of absent) checkPresent(objects, oid);
}

/** A history holds each name and id of a tree many times over, so they are not decoded here. */
function forEachLink(oid: Oid, tree: Uint8Array, visit: (type: ObjectType, idAt: number) => void): void {
  for (let at = 0; at < tree.length; at += OID_BYTES) {
    let bits = 0;
    for (let digit = tree[at] ?? 0; digit >= 0x30 && digit <= 0x37; digit = tree[++at] ?? 0)
      bits = (bits << 3) | (digit & 7);
    const nameEnd = tree.indexOf(0, at);
    if (bits === 0 || tree[at] !== 0x20 || nameEnd <= at + 1 || nameEnd + OID_BYTES >= tree.length) {
      throw fatal('corrupt-object', `unable to parse tree ${oid}`);
    }
    at = nameEnd + 1;
    const mode = canonicalMode(bits);
    if (mode !== Mode.gitlink) visit(mode === Mode.tree ? 'tree' : 'blob', at);
  }
}
