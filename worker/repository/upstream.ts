import { aheadBehind } from './history.ts';
import { HEADS } from './refs/names.ts';
import { destinationOf, fetchRefspecs } from './refs/refspec.ts';
import type { Repository } from './repository.ts';
import { expandRef, shortenRef } from './revisions/revisions.ts';

export interface Upstream {
  /** `.` for a branch of this repository. */
  readonly remote: string;
  /** The ref's name on the remote. */
  readonly merge: string;
  /** The ref that stands for it here. Undefined if no refspec fetches it. */
  readonly ref: string | undefined;
}

/** How a branch stands to its upstream. */
export interface Tracking {
  /** The upstream's short name, as `origin/main`. */
  readonly upstream: string;
  /** Whether the upstream no longer exists, or the branch has no commit. The counts are then 0. */
  readonly gone: boolean;
  readonly ahead: number;
  readonly behind: number;
}

export function upstreamOf(repo: Repository, branch: string): Upstream | undefined {
  const remote = repo.config.get(`branch.${branch}.remote`);
  const [merge] = repo.config.getAll(`branch.${branch}.merge`);
  if (remote === undefined || merge === undefined) return undefined;
  const fetched = destinationOf(fetchRefspecs(repo.config, remote), merge);
  if (fetched !== undefined || remote !== '.') return { remote, merge, ref: fetched };
  const [ref, ...others] = expandRef(repo, merge);
  return { remote, merge, ref: ref !== undefined && others.length === 0 ? ref : merge };
}

export function trackingOf(repo: Repository, branch: string): Tracking | undefined {
  const ref = upstreamOf(repo, branch)?.ref;
  if (ref === undefined) return undefined;
  const upstream = shortenRef(repo, ref);
  const [ours, theirs] = [HEADS + branch, ref].map((name) => {
    const oid = repo.refs.resolve(name);
    return oid && repo.objects.peel(oid, 'commit');
  });
  if (!ours || !theirs) return { upstream, gone: true, ahead: 0, behind: 0 };
  return { upstream, gone: false, ...aheadBehind(repo, ours, theirs) };
}
