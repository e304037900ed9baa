import { fatal, GitError } from '../primitives/errors.ts';
import type { Repository } from '../repository/repository.ts';
import { workTreeAttributes } from '../repository/rules/attributes.ts';
import { parseCommit, parseTag } from '../repository/objects/commit.ts';
import { Converter } from '../repository/convert/convert.ts';
import { hashObject, ZERO_OID, type ObjectType, type Oid } from '../repository/objects/oid.ts';
import { pathFromTop } from '../repository/pathspec/item.ts';
import { parseTree } from '../repository/objects/tree.ts';
import { writeObject } from '../repository/objects/write.ts';

export interface HashOptions {
  /** By default a blob. */
  readonly type?: ObjectType;
  /** Whether the object is stored too. */
  readonly write?: boolean;
  /** Whether a blob is converted as its path's attributes say. It is by default. */
  readonly convert?: boolean;
  /** Whether content that is not fit for its type is refused. It is by default. */
  readonly check?: boolean;
}

/** Gives the id of some content. `path` is where a blob would lie, from the current directory. */
export type Hasher = (content: Uint8Array, path?: string) => Oid;

const PARSERS = { tree: parseTree, commit: parseCommit, tag: parseTag };

/** A function that works out ids, and reads the attributes once for all of them. Only storing needs a repository. */
export function createHasher(repo: Repository | undefined, options: HashOptions = {}): Hasher {
  const { type = 'blob', write = false, convert = true, check = true } = options;
  if (write && repo === undefined)
    throw fatal('not-a-repository', 'an object can only be stored in a repository');
  const converter =
    repo && convert && type === 'blob' ? new Converter(repo, workTreeAttributes(repo)) : undefined;
  return (content, path) => {
    const place = repo && path && (pathFromTop(repo, path) ?? path);
    const bytes =
      converter && place
        ? converter.toRepository(place, content, { store: write, checkRoundTrip: write })
        : content;
    if (check) checkContent(type, bytes);
    return write && repo ? writeObject(repo.objects, type, bytes) : hashObject(type, bytes);
  };
}

function checkContent(type: ObjectType, bytes: Uint8Array): void {
  try {
    if (type !== 'blob') PARSERS[type](ZERO_OID, bytes);
  } catch (error) {
    throw error instanceof GitError ? fatal('corrupt-object', `corrupt ${type}`) : error;
  }
}
