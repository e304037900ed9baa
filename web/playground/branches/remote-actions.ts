import type { PullOptions } from '../../client/index.ts';
import { settingOf, type Snapshot } from '../session/snapshot.ts';
import { counted } from '../text.ts';
import type { Action, Failure } from '../work/action.ts';

/** The remote that the current branch fetches from, or else the likeliest one. */
export function homeRemote(snapshot: Snapshot): string | undefined {
  const names = snapshot.remotes.map(({ name }) => name);
  const likely = [settingOf(snapshot, `branch.${snapshot.head.branch}.remote`), 'origin'];
  return likely.find((name) => name !== undefined && names.includes(name)) ?? names[0];
}

export function fetchFrom(remote: string): Action {
  return {
    label: 'Fetch',
    argv: ['fetch', '--prune', remote],
    about: `Downloads what is new on ${remote}. Your branches and files stay as they are.`,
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
  const joining = way === 'rebase' ? 'puts your commits on top' : 'brings it into this branch';
  return {
    label: autostash ? 'Set my changes aside, and pull' : label,
    argv: ['pull', ...words, ...(autostash ? ['--autostash'] : [])],
    about: `Downloads what is new upstream, and ${joining}.`,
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

export function push({ status }: Snapshot): Action {
  const { ahead = 0, upstream = 'the remote' } = status?.tracking ?? {};
  return {
    label: 'Push',
    argv: ['push'],
    about: `Sends ${ahead === 0 ? 'nothing new' : counted(ahead, 'commit')} to ${shortRef(upstream)}.`,
    call: (repo, options) => repo.push(options),
    advice: rejectionAdvice,
    waysOut: ({ code }) => (code === 'push-rejected' ? [pullBy('merge'), pullBy('rebase'), forcePush()] : []),
  };
}

function rejectionAdvice({ code }: Failure): string | undefined {
  if (code !== 'push-rejected') return undefined;
  return 'The remote has commits that this branch lacks. Pull them in, and then push again. Force the push only if you rewrote those commits on purpose.';
}

export function forcePush(): Action {
  return {
    label: 'Force push',
    argv: ['push', '--force-with-lease', '--force-if-includes'],
    about:
      'Replaces the remote’s branch with yours. It is refused if the remote has commits that your branch never had.',
    call: (repo, options) => repo.push({ ...options, forceWithLease: true, forceIfIncludes: true }),
    confirm: 'always',
    waysOut: ({ code }) => (code === 'push-rejected' ? [pullBy('merge'), pullBy('rebase')] : []),
  };
}

export function publish(branch: string, remote: string): Action {
  const ref = `refs/heads/${branch}`;
  return {
    label: 'Publish branch',
    argv: ['push', '--set-upstream', remote, ref],
    about: `Sends ${branch} to ${remote}, and makes it track the copy there.`,
    call: (repo, options) => repo.push({ ...options, remote, refspecs: [ref], setUpstream: true }),
    advice: ({ code }) =>
      code === 'push-rejected'
        ? `${remote} has another branch of this name. Rename yours, or fetch and merge that one first.`
        : undefined,
    waysOut: ({ code }) => (code === 'push-rejected' ? [fetchFrom(remote)] : []),
  };
}

export function deleteOnRemote(branch: string, remote: string): Action {
  return {
    label: `Delete ${branch} on ${remote}`,
    argv: ['push', remote, '--delete', `refs/heads/${branch}`],
    about: `Deletes the branch on ${remote}, for everyone who uses it.`,
    confirm: 'always',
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

export function shortRef(ref: string): string {
  return ref.replace(/^refs\/(heads|remotes)\//, '');
}
