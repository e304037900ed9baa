import type { Branch } from '../../client/index.ts';
import { Place } from '../session/place.ts';
import { pick, type Option } from '../work/picker.ts';
import { ranked } from '../work/ranking.ts';
import type { Work } from '../work/work.ts';
import type { Action } from '../work/action.ts';
import { createAndSwitch, localName, switchTo } from './branch-actions.ts';
import { branchNameOf, newBranch } from './forms.ts';

/** Local branches, then remote ones, each with the latest commit first. */
export async function listBranches(work: Work): Promise<Branch[]> {
  const all = await work.repo.branch.list({ kind: 'all', sort: ['-committerdate'], details: true });
  const real = all.filter(({ target, ref }) => target === undefined && ref.startsWith('refs/'));
  return [...real.filter(({ remote }) => !remote), ...real.filter(({ remote }) => remote)];
}

/** When each branch's last commit was made, in seconds, by the branch's ref. */
export async function readTimes({ session, repo }: Work): Promise<Map<string, number>> {
  const format = '--format=%(refname) %(committerdate:unix)';
  const text = await new Place(session.git, repo.dir).output([
    'for-each-ref',
    format,
    'refs/heads',
    'refs/remotes',
  ]);
  return new Map(Array.from(text.matchAll(/^(.+) (\d+)$/gm), ([, ref = '', time]) => [ref, Number(time)]));
}

/** A remote branch is switched to through the local one of its name, which is made if need be. */
export function switchActionOf(
  branch: Branch,
  locals: ReadonlySet<string>,
  remotes: readonly string[],
): Action {
  if (!branch.remote) return switchTo(branch.name);
  const name = localName(branch, remotes);
  return locals.has(name)
    ? switchTo(name)
    : { ...createAndSwitch(name, branch.name), label: `Switch to ${name}` };
}

export function localNames(branches: readonly Branch[]): Set<string> {
  return new Set(branches.filter(({ remote }) => !remote).map(({ name }) => name));
}

export function openSwitcher(work: Work): void {
  const remotes = work.session.snapshot?.remotes.map(({ name }) => name) ?? [];
  const listing = listBranches(work);
  const options = async (query: string): Promise<Option[]> => {
    const branches = await listing;
    const locals = localNames(branches);
    const worthListing = branches.filter((it) => !it.remote || !locals.has(localName(it, remotes)));
    const name = branchNameOf(query);
    const found = ranked(worthListing, name, (it) => it.name).map((branch) => ({
      text: branch.name,
      detail: branch.subject,
      aside: branch.current ? 'current' : undefined,
      choice: switchActionOf(branch, locals, remotes),
    }));
    if (name === '')
      return [
        ...found,
        { text: 'New branch…', choice: { label: 'New branch', choose: () => newBranch(work) } },
      ];
    return locals.has(name)
      ? found
      : [...found, { text: `Create branch ${name}`, choice: createAndSwitch(name) }];
  };
  pick(work, { title: 'Switch branch', placeholder: 'Find a branch, or name a new one', options });
}
