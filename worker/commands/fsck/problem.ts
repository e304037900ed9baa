import type { ObjectType, Oid } from '../../repository/objects/oid.ts';

export interface FsckProblem {
  /** A `corrupt-object` cannot be read back as it was stored. A `malformed-object` can, and breaks git's rules. */
  readonly kind:
    | 'corrupt-object'
    | 'malformed-object'
    | 'missing-object'
    | 'corrupt-pack'
    | 'corrupt-index'
    | 'bad-ref'
    | 'bad-reflog';
  /** What is damaged: an object's id, a ref, or the absolute path of a pack or an index. */
  readonly name: string;
  readonly message: string;
  /** For a missing file or directory, one place where it belongs. */
  readonly path?: string;
  /** For a missing object, one that needs it. */
  readonly linkedFrom?: { readonly oid: Oid; readonly type: ObjectType };
  /** How to repair it, where a command can. */
  readonly hint?: string;
}
