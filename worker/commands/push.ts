import { planSwitch } from '../checkout/plan-switch.ts';
import { rebasesByDefault, writeUpstream, type UpstreamSetup } from '../checkout/tracking.ts';
import { applyPlan } from '../checkout/writer.ts';
import { fatal, GitError, refusal } from '../primitives/errors.ts';
import { encodeText, joinLines } from '../primitives/text.ts';
import { storableUrl, withoutCredentials } from '../remote/address.ts';
import { connect, defaultRemoteName, findRemote, type Remote } from '../remote/remote.ts';
import { isRefused, needsSending, type PushPlanner, type PushUpdate } from '../remote/transport.ts';
import { diffTreeToIndex } from '../repository/index/trees.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import { runHook } from '../repository/programs/programs.ts';
import { branchNameOf, HEADS } from '../repository/refs/names.ts';
import { destinationOf } from '../repository/refs/refspec.ts';
import type { Repository } from '../repository/repository.ts';
import { pushRemoteOf } from '../repository/revisions/refs.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { judgePush } from './push/judge.ts';
import type { Lease } from './push/lease.ts';
import { matchRefs } from './push/match.ts';
import { pushRefspecs } from './push/refspecs.ts';
import type { PushOptions } from './push/options.ts';
import { uploadBeforePush } from './lfs/push.ts';

export type { Lease, PushUpdate };

export interface PushResult {
  /** Without credentials. */
  readonly url: string;
  /** What became of each ref. */
  readonly updates: readonly PushUpdate[];
  /** The remote-tracking refs that were made to match. */
  readonly tracked: readonly string[];
}

export interface PushOutcome {
  /** One for each of the remote's URLs, of which there is usually one. */
  readonly results: readonly PushResult[];
  /** The upstreams that branches were given. */
  readonly upstreams: readonly UpstreamSetup[];
}

/** With an empty list of refspecs, nothing is pushed, unless all branches or all tags are asked for. */
export async function pushNoRefspecs(repo: Repository, options: PushOptions): Promise<PushOutcome> {
  return options.all || options.tags === 'all' ? push(repo, options) : { results: [], upstreams: [] };
}

/** Sends commits to a remote, and moves its refs. Refs that are refused are in the outcome: see `checkPushed`. */
export async function push(
  repo: Repository,
  options: PushOptions = {},
  { verify = true, thin = true } = {},
): Promise<PushOutcome> {
  const remote = chooseRemote(repo, options.remote);
  const { refspecs, prune, setUpstream } = pushRefspecs(repo, remote, options);
  const followTags =
    options.tags === undefined ? repo.config.bool('push.followTags') : options.tags === 'follow';
  const pushOptions = options.pushOptions ?? configuredPushOptions(repo);
  if (pushOptions.some((option) => option.includes('\n'))) {
    throw fatal('invalid-argument', 'push options must not have new line characters');
  }

  const results: PushResult[] = [];
  for (const address of remote.pushUrls) {
    const url = withoutCredentials(address);
    const plan: PushPlanner = async (refs) => {
      const { wishes, problems } = matchRefs(repo, refs, refspecs, { prune, followTags });
      if (problems.length > 0) throw cannotPush(url, problems);
      const updates = judgePush(repo, remote, wishes, options);
      if (verify && (await runPrePushHook(repo, remote, url, updates)) !== 0) throw cannotPush(url, []);
      return updates;
    };
    const updates = await connect(repo, address).push(repo, plan, {
      ...options,
      pushOptions,
      thin,
      updateWorkTree,
      beforeSending: verify
        ? (sent, known) => uploadBeforePush(repo, { remote: remote.name, url: address }, sent, known)
        : undefined,
    });
    results.push({ url, updates, tracked: options.dryRun ? [] : updateTrackingRefs(repo, remote, updates) });
  }
  const upstreams = setUpstream ? upstreamsFor(repo, remote, results[0]?.updates ?? []) : [];
  if (!options.dryRun) for (const upstream of upstreams) writeUpstream(repo, upstream);
  return { results, upstreams };
}

/** Throws if any ref was refused. What the others did is to be stored first, as it cannot be taken back. */
export function checkPushed({ results }: PushOutcome): void {
  for (const { url, updates } of results) {
    const refused = updates.filter(isRefused);
    if (refused.length === 0) continue;
    const reasons = refused.map(({ destination, reason }) => `${destination} (${reason})`);
    const code = refused.some(({ status }) => status === 'declined') ? 'push-declined' : 'push-rejected';
    throw refusal(code, `failed to push some refs to '${url}': ${reasons.join(', ')}`, {
      hint:
        adviceOn(updates) ??
        'The remote, or one of its hooks, does not allow this. Its own words came as warnings.',
    });
  }
}

const ADVICE: Readonly<Record<string, string>> = {
  'fetch first': 'The remote has commits that are not here. Run `git pull`, and then push again.',
  'non-fast-forward':
    'The remote branch has commits that this one lacks. Run `git pull`, and then push again.\nTo replace them on purpose, push with --force-with-lease.',
  'already exists': 'The remote has another tag of this name. Only --force replaces it.',
  'needs force': 'One side is no commit, so only --force can move this ref.',
  'stale info': 'The remote branch has moved since it was last fetched. Fetch, and look at what came.',
  'remote ref updated since checkout':
    'Commits were fetched that this branch never had. Merge or rebase first.',
  'branch is currently checked out':
    'Push to a bare repository, or to a branch that is not checked out there.',
};

/** What to do about the first refusal that there is advice for. */
export function adviceOn(updates: readonly PushUpdate[]): string | undefined {
  const reason = updates.filter(isRefused).find((update) => Object.hasOwn(ADVICE, update.reason))?.reason;
  return reason && ADVICE[reason];
}

function chooseRemote(repo: Repository, name: string | undefined): Remote {
  const { branch } = repo.refs.head();
  const usual = branch === undefined ? repo.config.text('remote.pushDefault') : pushRemoteOf(repo, branch);
  const remote = findRemote(repo.config, name ?? usual ?? defaultRemoteName(repo));
  if (remote.configured || (name ?? usual) !== undefined) return remote;
  throw fatal('remote-not-found', 'No configured push destination.', {
    hint: 'Name a URL, or add a remote with `git remote add origin <url>`.',
  });
}

/** An empty value clears those before it. */
function configuredPushOptions({ config }: Repository): string[] {
  const values = config.getAll('push.pushOption');
  return values.slice(values.lastIndexOf('') + 1);
}

/** With no problems, it was the pre-push hook that said no. */
function cannotPush(url: string, problems: readonly string[]): GitError {
  const last = `failed to push some refs to '${url}'`;
  return refusal(problems.length > 0 ? 'not-found' : 'program-failed', problems.join('\n') || last, {
    problems: [...problems, last],
  });
}

async function runPrePushHook(
  repo: Repository,
  remote: Remote,
  url: string,
  updates: readonly PushUpdate[],
): Promise<number> {
  const lines = updates
    .filter(needsSending)
    .map(
      ({ source = '(delete)', after = ZERO_OID, destination, before = ZERO_OID }) =>
        `${source} ${after} ${destination} ${before}`,
    );
  return runHook(repo, 'pre-push', [withoutCredentials(remote.name), url], {
    stdin: encodeText(joinLines(lines)),
  });
}

function updateTrackingRefs(repo: Repository, remote: Remote, updates: readonly PushUpdate[]): string[] {
  return updates.flatMap((update) => {
    const ref = isRefused(update) ? undefined : destinationOf(remote.fetch, update.destination);
    if (ref === undefined) return [];
    try {
      if (update.after === undefined) repo.refs.delete(ref);
      else repo.refs.update(ref, update.after, 'update by push');
      return ref;
    } catch (error) {
      // The push has happened, and must not look as if it had not.
      if (!(error instanceof GitError)) throw error;
      repo.invocation.warn(`update_ref failed for ref '${ref}': ${error.message}`, 'error');
      return [];
    }
  });
}

function upstreamsFor(repo: Repository, { name }: Remote, updates: readonly PushUpdate[]): UpstreamSetup[] {
  return updates.flatMap((update) => {
    const branch = branchNameOf(update.source && repo.refs.follow(update.source)?.name);
    if (branch === undefined || isRefused(update) || !update.destination.startsWith(HEADS)) return [];
    const remote = storableUrl(repo.invocation, name);
    return { branch, remote, merge: [update.destination], rebase: rebasesByDefault(repo, remote) };
  });
}

/** What `receive.denyCurrentBranch = updateInstead` does to a remote on this volume. */
function updateWorkTree(remote: Repository, commit: Oid): string | undefined {
  const { objects } = remote;
  const index = remote.readIndex();
  const tree = objects.treeOf(remote.refs.head().oid);
  if (new WorkTree(remote, index).unstagedChanges().length > 0)
    return 'Working directory has unstaged changes';
  if (diffTreeToIndex(objects, tree, index).length > 0) return 'Working directory has staged changes';
  const plan = planSwitch(remote, index, tree, objects.treeOf(commit));
  if (plan.obstacles.length > 0) return 'Could not update working tree to new HEAD';
  applyPlan(remote, index, plan);
  remote.writeIndex(index);
  return undefined;
}
