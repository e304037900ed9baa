import { concatBytes } from '../primitives/bytes.ts';
import { OID_BYTES, type Oid } from '../repository/objects/oid.ts';
import type { ObjectSource, Scratch } from './scratch.ts';

export interface PackMember {
  readonly oid: Oid;
  /** Where a tree or blob was found. Objects of like names are tried as deltas of each other. */
  readonly path?: string;
}

/** A self-contained pack, in which objects keep roughly the order given. */
export function buildPack(
  scratch: Scratch,
  objects: ObjectSource,
  members: Iterable<PackMember>,
): Uint8Array<ArrayBuffer> {
  const { instance } = scratch;
  const { c } = instance;
  return scratch.run(objects, (job) => {
    const builder = instance.create((out) => c.git_packbuilder_new(out, scratch.repository));
    const id = instance.allocate(OID_BYTES);
    for (const { oid, path } of members) {
      const result = c.git_packbuilder_insert(
        builder,
        instance.putOid(oid, id),
        path ? instance.putText(path) : 0,
      );
      instance.check(result, 'missing-object', `unable to pack ${oid}`);
    }
    instance.check(c.git_packbuilder_foreach(builder, scratch.collectOutput, 0));
    return concatBytes(job.output);
  });
}
