import { HEADS } from '../repository/refs/names.ts';
import { upstreamOf } from '../repository/refs/upstream.ts';
import type { Repository } from '../repository/repository.ts';
import { shortenRef } from '../repository/refs/short-names.ts';
import { Nodes } from './node.ts';
import { countApart } from './two-sides.ts';

/** How a branch stands to its upstream. */
export interface Tracking {
  /** The upstream's short name, as `origin/main`. */
  readonly upstream: string;
  /** Whether the upstream no longer exists, or the branch has no commit. The counts are then 0. */
  readonly gone: boolean;
  readonly ahead: number;
  readonly behind: number;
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
  const nodes = new Nodes(repo.objects);
  return { upstream, gone: false, ...countApart(nodes.get(ours), nodes.get(theirs)) };
}
