import type { Branch, PullOptions } from '../../client/index.ts';
import { settingOf, type Snapshot } from '../session/snapshot.ts';
import { messageOf, shortId } from '../text.ts';
import type { Place } from '../session/place.ts';
import type { Action, Failure, Sending } from '../work/action.ts';
import { downloadBefore, hasReplacedUpstream } from './at-stake.ts';
import { localName, shortRef } from './branch-actions.ts';
import { foreseeDeletion, foreseeFetch, foreseePublishing, foreseePull, foreseePush } from './outlooks.ts';

/** The remote that the current branch fetches from, or else the likeliest one. */
export function homeRemote(snapshot: Snapshot): string | undefined {
  const names = snapshot.remotes.map(({ name }) => name);
  const likely = [settingOf(snapshot, `branch.${snapshot.head.branch}.remote`), 'origin'];
  return likely.find((name) => name !== undefined && names.includes(name)) ?? names[0];
}

/** The remote that a bare `git push` goes to. */
export function pushRemote(snapshot: Snapshot): string | undefined {
  const chosen = settingOf(snapshot, `branch.${snapshot.head.branch}.pushremote`);
  return chosen ?? settingOf(snapshot, 'remote.pushdefault') ?? homeRemote(snapshot);
}

/** `remote` is a remote's name, or a URL. */
export async function sendingTo(
  place: Place,
  remote: string | undefined,
  tips: readonly string[],
): Promise<Sending> {
  const url = remote && (await place.attempt('remote', 'get-url', '--push', '--', remote));
  return { url: url?.trim() ?? remote, tips };
}

export function fetchFrom(remote: string): Action {
  return {
    label: 'Fetch',
    argv: ['fetch', '--prune', remote],
    outlook: (place) => foreseeFetch(place, remote),
    call: (repo, options) => repo.fetch({ ...options, remote, prune: true }),
  };
}

const PULLS = {
  asConfigured: { label: 'Pull', words: [], settings: {} },
  fastForward: { label: 'Pull', words: ['--ff-only'], settings: { mode: 'merge', fastForward: 'only' } },
  merge: {
    label: 'Pull and merge',
    words: ['--no-rebase', '--ff'],
    settings: { mode: 'merge', fastForward: 'allow' },
  },
  rebase: {
    label: 'Pull and rebase',
    words: ['--rebase', '--ff'],
    settings: { mode: 'rebase', fastForward: 'allow' },
  },
} satisfies Record<string, { label: string; words: string[]; settings: PullOptions }>;

export function pullBy(way: keyof typeof PULLS, autostash = false): Action {
  const { label, words, settings } = PULLS[way];
  const argv = ['pull', ...words, ...(autostash ? ['--autostash'] : [])];
  return {
    label: autostash ? 'Set my changes aside, and pull' : label,
    argv,
    outlook: (place, signal) => foreseePull(place, argv, signal),
    call: (repo, options) => repo.pull({ ...options, ...settings, ...(autostash && { autostash }) }),
    waysOut: ({ code }) => {
      if (code === 'not-fast-forward') return [pullBy('merge'), pullBy('rebase')];
      return code === 'would-lose-work' && !autostash ? [pullBy(way, true)] : [];
    },
  };
}

/** Pulls as the config says. Where that is silent, it merges if the branch has commits of its own. */
export function pull(snapshot: Snapshot): Action {
  const keys = ['pull.rebase', 'pull.ff', `branch.${snapshot.head.branch}.rebase`];
  if (keys.some((key) => settingOf(snapshot, key) !== undefined)) return pullBy('asConfigured');
  return snapshot.status?.tracking?.ahead === 0
    ? pullBy('fastForward')
    : { ...pullBy('merge'), label: 'Pull' };
}

export function push(snapshot: Snapshot): Action {
  const { ref } = snapshot.head;
  let isRewrite = false;
  return {
    label: 'Push',
    argv: ['push'],
    outlook: (place) => foreseePush(place, 'plain'),
    sends: (place) => sendingTo(place, pushRemote(snapshot), ['HEAD']),
    async call(repo, options, git) {
      try {
        return await repo.push(options);
      } catch (error) {
        // With commits that have not been fetched, the reason is `fetch first`.
        const isKnown = messageOf(error).includes('non-fast-forward');
        isRewrite = isKnown && ref !== undefined && (await hasReplacedUpstream(git, repo.dir, ref));
        throw error;
      }
    },
    advice: (failure) => (isRewrite ? REWRITE_ADVICE : rejectionAdvice(failure)),
    waysOut: ({ code }) => {
      if (code !== 'push-rejected') return [];
      const pulls = [pullBy('merge'), pullBy('rebase')];
      return isRewrite ? [forcePush(snapshot), ...pulls] : [...pulls, forcePush(snapshot)];
    },
  };
}

const REWRITE_ADVICE =
  'The remote has only commits that you have since replaced, as by an amend or a rebase. Force the push to replace them there too: its lease refuses if somebody has pushed meanwhile. A pull would bring the old commits back.';

function rejectionAdvice({ code }: Failure): string | undefined {
  if (code !== 'push-rejected') return undefined;
  return 'The remote has commits that this branch lacks. Pull them in, and then push again. Force the push only if you rewrote those commits on purpose.';
}

export function forcePush(snapshot: Snapshot): Action {
  const remote = homeRemote(snapshot);
  const upstream = snapshot.status?.tracking?.upstream;
  return {
    label: 'Force push',
    argv: ['push', '--force-with-lease', '--force-if-includes'],
    about: 'It is refused if the remote has commits that your branch never had.',
    outlook: (place) => foreseePush(place, 'forced'),
    sends: (place) => sendingTo(place, pushRemote(snapshot), ['HEAD']),
    async call(repo, options, git) {
      if (remote !== undefined && upstream !== undefined)
        await downloadBefore({ remote, name: shortRef(upstream), successor: 'HEAD' }, git, repo.dir, options);
      return repo.push({ ...options, forceWithLease: true, forceIfIncludes: true });
    },
    confirm: 'always',
    waysOut: ({ code }) => (code === 'push-rejected' ? [pullBy('merge'), pullBy('rebase')] : []),
  };
}

export function publish(branch: string, remote: string): Action {
  const ref = `refs/heads/${branch}`;
  return {
    label: 'Publish branch',
    argv: ['push', '--set-upstream', remote, ref],
    outlook: (place) => foreseePublishing(place, branch, remote),
    sends: (place) => sendingTo(place, remote, [ref]),
    call: (repo, options) => repo.push({ ...options, remote, refspecs: [ref], setUpstream: true }),
    advice: ({ code }) =>
      code === 'push-rejected'
        ? `${remote} has another branch of this name. Rename yours, or fetch and merge that one first.`
        : undefined,
    waysOut: ({ code }) => (code === 'push-rejected' ? [fetchFrom(remote)] : []),
  };
}

/** Deletes a remote branch, if it still is at the commit that the list showed. */
export function deleteOnRemote({ name, oid }: Pick<Branch, 'name' | 'oid'>, remote: string): Action {
  const branch = localName({ name }, [remote]);
  const ref = `refs/heads/${branch}`;
  const isStale = ({ code, message }: Failure): boolean =>
    code === 'push-rejected' && message.includes('stale info');
  return {
    label: `Delete ${branch} on ${remote}`,
    argv: ['push', `--force-with-lease=${ref}:${oid}`, remote, '--delete', ref],
    about: `It is refused if the branch has moved from ${shortId(oid)}.`,
    outlook: (place) => foreseeDeletion(place, remote, name, oid),
    async call(repo, options, git) {
      await downloadBefore({ remote, name }, git, repo.dir, options);
      return repo.push({ ...options, remote, refspecs: [`:${ref}`], forceWithLease: [{ ref, expect: oid }] });
    },
    confirm: 'always',
    advice: (failure) =>
      isStale(failure)
        ? `${branch} has changed on ${remote} since you last fetched, so nothing was deleted. Fetch, and look at it again.`
        : undefined,
    waysOut: (failure) => (isStale(failure) ? [fetchFrom(remote)] : []),
  };
}

/** The remotes from which a partial or lazy clone takes only part. */
export function partialRemotes({ config }: Pick<Snapshot, 'config'>): string[] {
  return config.flatMap(({ key }) => /^remote\.(.+)\.partialclonefilter$/i.exec(key)?.[1] ?? []);
}

/** Downloads all that a lazy clone left out, and has later fetches bring everything, so that it stays whole. */
export function makeAvailableOffline(snapshot: Pick<Snapshot, 'config'>): Action {
  const keys = snapshot.config
    .map(({ key }) => key)
    .filter((key) => /^remote\..+\.(partialclonefilter|lazy)$/i.test(key));
  return {
    label: 'Make available offline',
    argv: ['backfill'],
    alsoArgv: keys.map((key) => ['config', '--unset', key]),
    about: 'Downloads every version of every file that is still on the server. A download is not undone.',
    async call(repo, options) {
      await repo.backfill(options);
      for (const key of keys) await repo.config.delete({ key });
    },
  };
}
