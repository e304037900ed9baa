import { usageError } from '../../primitives/errors.ts';
import type { Remote } from '../../remote/remote.ts';
import {
  needsSending,
  type PushRejection,
  type PushStatus,
  type PushUpdate,
} from '../../remote/transport.ts';
import { isAncestor } from '../../history/ancestry.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { TAGS } from '../../repository/refs/names.ts';
import { destinationOf } from '../../repository/refs/refspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { candidateRefs, resolveRevision } from '../../history/revisions/revisions.ts';
import type { PushOptions } from './options.ts';
import type { Wish } from './match.ts';
import type { Lease } from './lease.ts';

/** Decides which wishes may be sent: those that lose nothing, and those that are forced. */
export function judgePush(
  repo: Repository,
  remote: Remote,
  wishes: readonly Wish[],
  options: PushOptions,
): PushUpdate[] {
  const updates = wishes.map((wish): PushUpdate => {
    const { source, destination, before, after } = wish;
    return { ...judge(repo, remote, wish, options), source, destination, before, after };
  });
  if (!options.atomic || updates.every(({ status }) => status !== 'rejected')) return updates;
  return updates.map((update) =>
    needsSending(update) ? { ...update, status: 'rejected', reason: 'atomic push failed' } : update,
  );
}

function judge(repo: Repository, remote: Remote, wish: Wish, options: PushOptions): PushStatus {
  const { before, after } = wish;
  if (after !== undefined && before === after) return { status: 'up-to-date' };
  const lease = checkLease(repo, remote, wish, options);
  const loss = before && after ? lossIn(repo, wish.destination, before, after) : undefined;
  const reason = lease === 'holds' ? undefined : (lease ?? loss);
  if (reason !== undefined && !wish.force && !options.force) return { status: 'rejected', reason };
  if (after === undefined) return { status: 'deleted' };
  if (before === undefined) return { status: 'created' };
  return { status: (reason ?? loss) ? 'forced' : 'fast-forward' };
}

/** Why a move is more than a step forward. */
function lossIn(repo: Repository, ref: string, before: Oid, after: Oid): PushRejection | undefined {
  if (ref.startsWith(TAGS)) return 'already exists';
  if (!repo.objects.has(before)) return 'fetch first';
  const [old, fresh] = [before, after].map((oid) => repo.objects.peel(oid, 'commit'));
  if (old === undefined || fresh === undefined) return 'needs force';
  return isAncestor(repo, old, fresh) ? undefined : 'non-fast-forward';
}

/** Undefined for a ref with no lease on it. */
function checkLease(
  repo: Repository,
  remote: Remote,
  wish: Wish,
  options: PushOptions,
): 'holds' | PushRejection | undefined {
  const leases = options.forceWithLease === true ? [{}] : options.forceWithLease || [];
  const lease: Lease | undefined =
    leases.find(({ ref }: Lease) => ref && candidateRefs(ref).includes(wish.destination)) ??
    leases.find(({ ref }: Lease) => !ref);
  if (lease === undefined) return undefined;
  if (lease.expect !== undefined)
    return expectedBy(repo, lease.expect) === wish.before ? 'holds' : 'stale info';

  const tracking = destinationOf(remote.fetch, wish.destination);
  const fetched = tracking && repo.refs.resolve(tracking);
  if (fetched !== wish.before) return 'stale info';
  const mustInclude = options.forceIfIncludes ?? repo.config.bool('push.useForceIfIncludes');
  const isMissed = mustInclude && fetched !== undefined && !wasIncluded(repo, fetched, wish.destination);
  return isMissed ? 'remote ref updated since checkout' : 'holds';
}

function expectedBy(repo: Repository, revision: string): Oid | undefined {
  const oid = revision === '' ? undefined : resolveRevision(repo, revision);
  if (oid === undefined && revision !== '') {
    throw usageError('unknown-revision', `cannot parse expected object name '${revision}'`);
  }
  return oid;
}

/** Whether a local branch has ever had a commit in its history. */
function wasIncluded(repo: Repository, commit: Oid, branch: string): boolean {
  const tips = repo.reflogs
    .read(branch)
    .map(({ after }) => after)
    .reverse();
  return tips.some((tip) => repo.objects.typeOf(tip) === 'commit' && isAncestor(repo, commit, tip));
}
