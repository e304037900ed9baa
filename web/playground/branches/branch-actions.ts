import type { Branch, SwitchOptions } from '../../client/index.ts';
import type { Action } from '../work/action.ts';

/** Where a switch goes, as a typed call and as a line say it. */
interface Target {
  readonly label: string;
  readonly options: SwitchOptions;
  readonly words: readonly string[];
}

/** The name that a local branch gets for a remote one: `topic` for `origin/topic`. */
export function localName({ name }: Pick<Branch, 'name'>, remotes: readonly string[]): string {
  const remote = remotes.findLast((it) => name.startsWith(`${it}/`));
  return name.slice(remote === undefined ? name.indexOf('/') + 1 : remote.length + 1);
}

export function switchTo(branch: string): Action {
  return switching({ label: `Switch to ${branch}`, options: { branch }, words: [branch] });
}

/** Without `startPoint`, the branch starts at HEAD. One that starts at a remote branch tracks it. */
export function createAndSwitch(create: string, startPoint?: string): Action {
  const words = startPoint === undefined ? ['-c', create] : ['-c', create, startPoint];
  return switching({ label: `Create branch ${create}`, options: { create, startPoint }, words });
}

export function detachAt(commit: string): Action {
  const label = 'Switch to this commit, on no branch';
  return switching({ label, options: { detach: commit }, words: ['--detach', commit] });
}

function switching({ label, options: target, words }: Target): Action {
  const carry: Action = {
    label: 'Merge my changes',
    argv: ['switch', '--merge', ...words],
    call: (repo, options) => repo.switch({ ...options, ...target, localChanges: 'merge' }),
    waysOut: () => [stash, discard],
  };
  const discard: Action = {
    label: 'Discard and switch',
    argv: ['switch', '--discard-changes', ...words],
    call: (repo, options) => repo.switch({ ...options, ...target, localChanges: 'discard' }),
    confirm: 'if-work-is-lost',
  };
  const stash: Action = {
    label: 'Stash and switch',
    argv: ['stash', 'push', '--include-untracked'],
    alsoArgv: [['switch', ...words]],
    about: 'Puts all uncommitted work into a stash, and then switches.',
    call: (repo, options, git) =>
      git.group(
        async (group) => {
          await group.repo(repo.dir).stash.push({ ...options, untracked: 'unignored' });
          await group.repo(repo.dir).switch({ ...options, ...target });
        },
        { label: `stash push --include-untracked && git switch ${words.join(' ')}`, signal: options.signal },
      ),
  };
  return {
    label,
    argv: ['switch', ...words],
    call: (repo, options) => repo.switch({ ...options, ...target }),
    confirm: 'if-head-is-detached',
    waysOut: ({ code }) => (code === 'would-lose-work' ? [carry, stash, discard] : []),
  };
}

export function renameBranch(from: string, to: string): Action {
  return { label: `Rename ${from} to ${to}`, argv: ['branch', '--move', '--', from, to] };
}

export function deleteBranch(name: string): Action {
  const forced: Action = {
    label: `Delete ${name} anyway`,
    argv: ['branch', '-D', '--', name],
    confirm: 'if-work-is-lost',
  };
  return {
    label: `Delete ${name}`,
    argv: ['branch', '-d', '--', name],
    call: (repo, options) => repo.branch.delete({ ...options, names: [name] }),
    waysOut: ({ code }) => (code === 'not-fully-merged' ? [forced] : []),
  };
}

export function mergeBranch({ name, ref }: Branch, into: string, isAmbiguous: boolean): Action {
  return {
    label: `Merge ${name} into ${into}`,
    argv: ['merge', isAmbiguous ? ref : name],
    confirm: 'always',
  };
}

export function rebaseOnto({ name, ref }: Branch, current: string, isAmbiguous: boolean): Action {
  return {
    label: `Rebase ${current} onto ${name}`,
    argv: ['rebase', isAmbiguous ? ref : name],
    confirm: 'always',
  };
}

export function shortRef(ref: string): string {
  return ref.replace(/^refs\/(heads|remotes)\//, '');
}
