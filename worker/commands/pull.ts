import { defined, fatal, refusal } from '../primitives/errors.ts';
import { findRemote } from '../remote/remote.ts';
import { isAncestor } from '../history/ancestry.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { HEADS } from '../repository/refs/names.ts';
import { destinationOf, parseRefspec } from '../repository/refs/refspec.ts';
import type { Repository } from '../repository/repository.ts';
import { upstreamOf } from '../repository/refs/upstream.ts';
import { checkOutTree } from './combining/check-out.ts';
import { reopened } from './combining/state-files.ts';
import { fetch, type FetchOutcome } from './fetch.ts';
import { merge } from './merge.ts';
import type { MergeOptions, MergeOutcome } from './merge/options.ts';
import { forkPoint } from './merge-base.ts';
import { checkClean, checkNoMergeUnderWay, diverged, nothingToMerge } from './pull/refusals.ts';
import { configuredFastForward, configuredMode } from './pull/settings.ts';
import { rebase, type RebaseOutcome } from './rebase.ts';
import type { RebaseStartOptions } from './rebase/start.ts';
import type { PullOptions, PullRequest } from './pull/options.ts';

export interface PullOutcome {
  /** A merge or rebase that has `conflicted` is under way, and is to be continued or aborted. */
  readonly status: MergeOutcome['status'] | 'rebased';
  /** Where HEAD is now. */
  readonly commit: Oid;
  /** The paths that were left unmerged. */
  readonly conflicts: readonly string[];
  readonly fetch: FetchOutcome;
  /** The details, of whichever was done. A fast-forward counts as a merge. */
  readonly merge?: MergeOutcome;
  readonly rebase?: RebaseOutcome;
}

/** Fetches, and merges what came into the current branch, or rebases the branch onto it. */
export async function pull(repo: Repository, options: PullOptions = {}): Promise<PullOutcome> {
  const acting = reopened(repo, { GIT_REFLOG_ACTION: repo.invocation.env.GIT_REFLOG_ACTION ?? 'pull' });
  const run = new Pull(acting, options);
  const fetched = await fetch(acting, options, { updateHead: true });
  const next = run.decide(fetched);
  if ('merge' in next) {
    const merged = await merge(acting, next.merge);
    return {
      status: merged.status,
      commit: merged.commit,
      conflicts: merged.conflicts,
      fetch: fetched,
      merge: merged,
    };
  }
  const rebased = await rebase(acting, next.rebase);
  const status = rebased.status === 'stopped' ? 'conflicted' : rebased.status;
  return {
    status,
    commit: rebased.commit,
    conflicts: rebased.stopped?.conflicts ?? [],
    fetch: fetched,
    rebase: rebased,
  };
}

/** The checks before a pull's fetch, and the choice after it. */
export class Pull {
  private readonly mode: PullRequest['mode'];
  private readonly before: Oid | undefined;
  /** Where the branch left its upstream. It is found before the fetch, which may rewrite the upstream. */
  private readonly fork: Oid | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly request: PullRequest,
  ) {
    repo.requireWorkTree();
    checkNoMergeUnderWay(repo);
    this.mode = request.mode ?? configuredMode(repo);
    this.before = repo.refs.head().oid;
    if (!this.rebases) return;
    if (!(request.autostash ?? repo.config.bool('rebase.autoStash'))) checkClean(repo);
    const upstream = this.trackingRef();
    this.fork =
      upstream && this.before && repo.refs.exists(upstream)
        ? forkPoint(repo, upstream, this.before)
        : undefined;
  }

  decide(fetched: FetchOutcome): { merge: MergeOptions } | { rebase: RebaseStartOptions } {
    const { repo, request, mode } = this;
    const heads = this.headsIn(fetched);
    const { allowUnrelatedHistories, autostash, verifySignatures } = request;
    if (this.before === undefined) {
      if (heads.length > 1) throw fatal('unborn-branch', 'Cannot merge multiple branches into empty head.');
      // A refspec may have made the branch, which has yet to get its files.
      if (repo.refs.exists('HEAD')) repo.refs.delete(defined(repo.refs.head().ref));
      return { merge: { commits: ['FETCH_HEAD'], fastForward: 'allow', verifySignatures } };
    }
    const head = this.followFetch(this.before);
    const fastForward = request.fastForward ?? configuredFastForward(repo, request.mode !== undefined);
    if (heads.length > 1 && (this.rebases || fastForward === 'only')) {
      throw fatal(
        'ambiguous',
        `Cannot ${this.rebases ? 'rebase onto' : 'fast-forward to'} multiple branches.`,
      );
    }
    const onto = defined(heads[0]);
    const isBehind = heads.length === 1 && isAncestor(repo, head, onto);
    const hasDiverged = !isBehind && heads.some((it) => !isAncestor(repo, it, head));
    if (hasDiverged && (fastForward === 'only' || (fastForward ?? mode) === undefined))
      throw diverged(fastForward);

    if (this.rebases && !isBehind && fastForward !== 'only') {
      if (verifySignatures) repo.invocation.warn('ignoring --verify-signatures for rebase');
      const upstream = this.fork && !isAncestor(repo, this.fork, onto) ? this.fork : onto;
      const merges = mode === 'merges' ? 'keep' : 'drop';
      return { rebase: { onto, upstream, autostash, merges, interactive: mode === 'interactive' } };
    }
    return {
      merge: {
        commits: ['FETCH_HEAD'],
        allowUnrelatedHistories,
        verifySignatures,
        fastForward: this.rebases ? 'only' : fastForward,
        autostash: autostash ?? (this.rebases ? (repo.config.bool('rebase.autoStash') ?? false) : undefined),
      },
    };
  }

  private get rebases(): boolean {
    return this.mode !== undefined && this.mode !== 'merge';
  }

  private trackingRef(): string | undefined {
    const { remote, refspecs: [refspec] = [] } = this.request;
    const { branch } = this.repo.refs.head();
    if (remote === undefined || refspec === undefined) return branch && upstreamOf(this.repo, branch)?.ref;
    const name = parseRefspec(refspec).source.replace(/^(refs\/)?heads\//, '');
    return destinationOf(findRemote(this.repo.config, remote).fetch, HEADS + name);
  }

  private headsIn({ updates }: FetchOutcome): Oid[] {
    const rejected = updates.flatMap(({ status, destination, reason }) =>
      status === 'rejected' ? `${destination} (${reason})` : [],
    );
    if (rejected.length > 0) {
      throw refusal('not-fast-forward', `the fetch could not update ${rejected.join(', ')}`, { stderr: '' });
    }
    const heads = updates.flatMap(
      ({ forMerge, after }) => (forMerge && after && this.repo.objects.peel(after, 'commit')) || [],
    );
    if (heads.length === 0) throw nothingToMerge(this.repo, this.request);
    return heads;
  }

  /** If a refspec has moved the current branch itself, this brings the files along. It gives HEAD's commit. */
  private followFetch(before: Oid): Oid {
    const { repo } = this;
    const head = repo.refs.head().oid ?? before;
    if (head === before) return head;
    repo.invocation.warn(
      `fetch updated the current branch head.\nfast-forwarding your working tree from\ncommit ${before}.`,
    );
    try {
      checkOutTree(repo, repo.objects.treeOf(before), repo.objects.treeOf(head));
    } catch (error) {
      repo.refs.update('HEAD', before, 'pull: the work tree could not follow');
      throw error;
    }
    return head;
  }
}
