import { resolveCommit, resolveRevision } from '../history/revisions/revisions.ts';
import { refusal } from '../primitives/errors.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { TAGS } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';
import { checkSignature, type Verification } from '../repository/signatures/verify.ts';

export interface VerifyCommitOptions {
  /** A tag stands for its commit. */
  readonly revisions: readonly string[];
}

export interface VerifyTagOptions {
  /** Without `refs/tags/`. */
  readonly names: readonly string[];
}

export function verifyCommits(repo: Repository, { revisions }: VerifyCommitOptions): Verification[] {
  const commits = revisions.map(
    (name) => resolveCommit(repo, name) ?? objectToVerify(repo, 'commit', name, resolveRevision(repo, name)),
  );
  return commits.map((oid) => checkSignature(repo, oid).verification);
}

export function verifyTags(repo: Repository, { names }: VerifyTagOptions): Verification[] {
  const tags = names.map((name) => objectToVerify(repo, 'tag', name, repo.refs.resolve(TAGS + name)));
  return tags.map((oid) => checkSignature(repo, oid).verification);
}

/** Refuses unless a name has led to an object of this very type. */
export function objectToVerify(
  repo: Repository,
  wanted: 'commit' | 'tag',
  name: string,
  oid: Oid | undefined,
): Oid {
  if (oid === undefined) throw refusal('not-found', `${wanted} '${name}' not found.`);
  const type = repo.objects.typeOf(oid);
  if (type === undefined) throw refusal('missing-object', `${name}: unable to read file.`);
  if (type === wanted) return oid;
  throw refusal('wrong-object-type', `${name}: cannot verify a non-${wanted} object of type ${type}.`);
}
