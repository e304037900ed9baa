import { fatal } from '../primitives/errors.ts';
import { writeCommit } from '../repository/commits/new-commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { resolveRevision } from '../history/revisions/revisions.ts';

export interface CommitTreeOptions {
  readonly tree: string;
  /** In order. A commit that is named again counts once, with a warning. */
  readonly parents?: readonly string[];
  /** It is stored as it is. */
  readonly message: string;
  /** Whether the commit is signed, or the key to sign it with. */
  readonly sign?: boolean | string;
}

/** Stores a commit of a tree, and gives its id. No ref moves. */
export async function commitTree(repo: Repository, options: CommitTreeOptions): Promise<Oid> {
  const { message, sign = false } = options;
  const parents = resolveParents(repo, options.parents ?? []);
  const tree = objectOfType(repo, options.tree, 'tree');
  return (await writeCommit(repo, { tree, parents, message, sign })).oid;
}

export function resolveParents(repo: Repository, names: readonly string[]): Oid[] {
  const parents: Oid[] = [];
  for (const oid of names.map((name) => objectOfType(repo, name, 'commit'))) {
    if (parents.includes(oid)) repo.invocation.warn(`duplicate parent ${oid} ignored`, 'error');
    else parents.push(oid);
  }
  return parents;
}

/** The object that a name stands for, which must be of the type itself: nothing is peeled. */
export function objectOfType(repo: Repository, name: string, type: 'commit' | 'tree'): Oid {
  const oid = resolveRevision(repo, name, type);
  if (oid === undefined) throw fatal('unknown-revision', `not a valid object name ${name}`);
  const found = repo.objects.typeOf(oid);
  if (found === type) return oid;
  throw fatal('wrong-object-type', `${oid} is not a valid ${found === undefined ? '' : `'${type}' `}object`);
}
