import { aheadBehind } from '../history/ancestry.ts';
import { walkCommits } from '../history/plain-walk.ts';
import { namesUnbornHead } from '../history/revisions/unborn.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { listMergeBases, requireCommit, type MergeBaseOptions } from './merge-base.ts';

export interface CompareRevisionsOptions {
  /** By default HEAD. */
  readonly revision?: string;
  /** What it is compared with, such as `main` or `@{upstream}`. */
  readonly base: string;
}

export interface Divergence {
  /** How many commits only `revision` reaches. */
  readonly ahead: number;
  /** How many commits only `base` reaches. With none, `base` is `revision` or an ancestor of it. */
  readonly behind: number;
}

/** Counts the commits that each of two revisions has and the other lacks. */
export function compareRevisions(
  repo: Repository,
  { revision = 'HEAD', base }: CompareRevisionsOptions,
): Divergence {
  const ours = commitIfBorn(repo, revision);
  const theirs = commitIfBorn(repo, base);
  if (ours !== undefined && theirs !== undefined) return aheadBehind(repo, ours, theirs);
  return { ahead: countCommits(repo, ours), behind: countCommits(repo, theirs) };
}

/** Like `listMergeBases`, and an unborn HEAD has nothing in common with anything. */
export function listSharedBases(repo: Repository, { revisions }: MergeBaseOptions): Oid[] {
  if (revisions.length < 2) return listMergeBases(repo, { revisions });
  const [first, ...rest] = revisions.map((revision) => commitIfBorn(repo, revision));
  const others = rest.filter((commit) => commit !== undefined);
  return first === undefined || others.length === 0
    ? []
    : listMergeBases(repo, { revisions: [first, ...others] });
}

function commitIfBorn(repo: Repository, revision: string): Oid | undefined {
  return namesUnbornHead(repo, revision) ? undefined : requireCommit(repo, revision);
}

function countCommits(repo: Repository, tip: Oid | undefined): number {
  return tip === undefined ? 0 : [...walkCommits(repo, { include: [tip] })].length;
}
