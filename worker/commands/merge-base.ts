import { fatal } from '../primitives/errors.ts';
import { mergeBases } from '../history/ancestry.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { peelToCommit, resolveRevision } from '../history/revisions/revisions.ts';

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
