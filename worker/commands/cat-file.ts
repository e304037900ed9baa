import { Contents } from '../diff/contents.ts';
import { fatal } from '../primitives/errors.ts';
import { Converter } from '../repository/convert/convert.ts';
import { isObjectType, type ObjectHeader, type Oid } from '../repository/objects/oid.ts';
import type { Leaf } from '../repository/objects/tree-walk.ts';
import type { Repository } from '../repository/repository.ts';
import { missingPathError } from '../history/revisions/or-paths.ts';
import {
  pathInRevision,
  resolveRevision,
  resolveRevisionPath,
  splitRevisionPath,
} from '../history/revisions/revisions.ts';
import { isRegular, Mode } from '../repository/objects/tree.ts';
import { objectsStartingWith } from '../repository/revisions/names.ts';
import { workTreeAttributes } from '../repository/rules/attributes.ts';

/** How a blob is shown: as a checkout would write it, or as its diff driver's program prints it. */
export type Conversion = 'filters' | 'textconv';

export type BlobConverter = (file: Leaf, bytes: Uint8Array) => Uint8Array;

export interface ReadConvertedOptions {
  /** As `HEAD:README.md`. */
  readonly name: string;
  readonly conversion: Conversion;
  /** The path to convert for, where the name holds none. */
  readonly path?: string;
}

/** What is known of a name without reading the object. */
export type ObjectLookup =
  | { readonly kind: 'found'; readonly oid: Oid; readonly header: ObjectHeader }
  | { readonly kind: 'missing' | 'ambiguous' };

export function lookUpObject(repo: Repository, name: string): ObjectLookup {
  const oid = resolveRevision(repo, name);
  const header = oid && repo.objects.header(oid);
  if (oid && header) return { kind: 'found', oid, header };
  return { kind: objectsStartingWith(repo, name).length > 1 ? 'ambiguous' : 'missing' };
}

/** The id that a name stands for. The object itself may be missing. */
export function requireObject(repo: Repository, name: string): Oid {
  const oid = resolveRevision(repo, name);
  if (oid !== undefined) return oid;
  throw missingPathError(repo, name) ?? fatal('unknown-revision', `Not a valid object name ${name}`);
}

/** The content of the object of a type that a name leads to, as a commit leads to its tree. */
export function readAsType(repo: Repository, { name, type }: { name: string; type: string }): Uint8Array {
  const oid = requireObject(repo, name);
  if (!isObjectType(type)) throw fatal('invalid-argument', `invalid object type "${type}"`);
  const peeled = repo.objects.peel(oid, type);
  if (peeled === undefined) throw fatal('wrong-object-type', `git cat-file ${name}: bad file`);
  return repo.objects.read(peeled).bytes;
}

/** An object's content. Only a blob is converted. */
export function readConverted(repo: Repository, options: ReadConvertedOptions): Uint8Array {
  const { name, conversion } = options;
  const oid = requireObject(repo, name);
  const located = splitRevisionPath(name);
  const path = options.path ?? (located && pathInRevision(repo, located.path));
  if (path === undefined)
    throw fatal('invalid-argument', `<object>:<path> required, only <object> '${name}' given`);
  const { type, bytes } = repo.objects.read(oid);
  if (type !== 'blob') return bytes;
  const mode = (located && resolveRevisionPath(repo, located)?.mode) ?? Mode.file;
  return createBlobConverter(repo, conversion)({ path, mode, oid }, bytes);
}

export function createBlobConverter(repo: Repository, conversion: Conversion): BlobConverter {
  if (conversion === 'textconv') {
    const contents = new Contents(repo);
    return (file, bytes) => contents.converted(file) ?? bytes;
  }
  const converter = new Converter(repo, workTreeAttributes(repo));
  return ({ path, mode, oid }, bytes) => (isRegular(mode) ? converter.toWorkTree(path, bytes, oid) : bytes);
}
