import { fatal } from '../primitives/errors.ts';
import { independent, isAncestor, mergeBases } from '../history/ancestry.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { expandRef, peelToCommit, resolveCommit, resolveRevision } from '../history/revisions/revisions.ts';

export interface MergeBaseOptions {
  /** Two or more. The bases are those of the first and a merge of all the others. */
  readonly revisions: readonly string[];
}

/** The best common ancestors, newest first. Unrelated histories have none. */
export function listMergeBases(repo: Repository, { revisions }: MergeBaseOptions): string[] {
  const [first, ...others] = revisions.map((revision) => requireCommit(repo, revision));
  if (first === undefined || others.length === 0)
    throw fatal('invalid-argument', 'a merge base needs two commits');
  return mergeBases(repo, first, ...others);
}

/** The best ancestors that all the commits share. */
export function listOctopusBases(repo: Repository, { revisions }: MergeBaseOptions): Oid[] {
  const [first, ...others] = revisions.map((revision) => requireCommit(repo, revision));
  let bases = first === undefined ? [] : [first];
  for (const commit of others) bases = bases.flatMap((base) => mergeBases(repo, commit, base));
  return independent(repo, bases);
}

/** Those of the commits that no other reaches. */
export function listIndependent(repo: Repository, { revisions }: MergeBaseOptions): Oid[] {
  const commits = revisions.map((revision) => requireCommit(repo, revision));
  return independent(repo, commits);
}

export function testAncestry(repo: Repository, pair: { ancestor: string; descendant: string }): boolean {
  return isAncestor(repo, requireCommit(repo, pair.ancestor), requireCommit(repo, pair.descendant));
}

/** Like `forkPoint`, for names as a person gives them. The revision is HEAD by default. */
export function findForkPoint(
  repo: Repository,
  options: { ref: string; revision?: string },
): Oid | undefined {
  const { ref: name, revision = 'HEAD' } = options;
  const commit = resolveCommit(repo, revision);
  if (commit === undefined) throw fatal('unknown-revision', `Not a valid object name: '${revision}'`);
  const [ref, ...rivals] = expandRef(repo, name);
  if (ref === undefined) throw fatal('unknown-revision', `No such ref: '${name}'`);
  if (rivals.length > 0) throw fatal('ambiguous', `Ambiguous refname: '${name}'`);
  return forkPoint(repo, ref, commit);
}

export function requireCommit(repo: Repository, revision: string): Oid {
  const oid = resolveRevision(repo, revision);
  if (oid === undefined) throw fatal('unknown-revision', `Not a valid object name ${revision}`);
  const commit = peelToCommit(repo, oid);
  if (commit === undefined) throw fatal('wrong-object-type', `Not a valid commit name ${revision}`);
  return commit;
}

/** Where a commit left a ref, counting all that the ref's reflog says it has been. */
export function forkPoint(repo: Repository, ref: string, commit: Oid): Oid | undefined {
  const entries = repo.reflogs.read(ref);
  const places =
    entries.length > 0
      ? [entries[0]?.before, ...entries.map(({ after }) => after)]
      : [repo.refs.resolve(ref)];
  const tips = [...new Set(places)].flatMap((oid) =>
    oid && oid !== ZERO_OID && repo.objects.typeOf(oid) === 'commit' ? oid : [],
  );
  const [base, ...others] = mergeBases(repo, commit, ...tips);
  return base !== undefined && others.length === 0 && tips.includes(base) ? base : undefined;
}
