import { subjectOf } from '../repository/objects/commit.ts';
import { walkCommits } from '../history/plain-walk.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';

export interface CommitSummary {
  readonly oid: Oid;
  readonly subject: string;
}

/** The commits that no ref reaches once a detached HEAD has moved on. Newest first. */
export function commitsLeftBehind(repo: Repository, from: Oid, to: Oid | undefined): CommitSummary[] {
  const tips = repo.refs.list().flatMap(({ oid }) => repo.objects.peel(oid, 'commit') ?? []);
  const exclude = to === undefined ? tips : [...tips, to];
  if (exclude.includes(from)) return [];
  return [...walkCommits(repo, { include: [from], exclude })].map(({ oid, message }) => ({
    oid,
    subject: subjectOf(message),
  }));
}
