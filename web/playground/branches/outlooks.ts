/** What a fetch, a pull or a push would do, as far as the last fetch tells. */
import { unlessMissing } from '../files.ts';
import { briefDate } from '../history/dates.ts';
import type { Place } from '../session/place.ts';
import { forecastOf } from '../terminal/foresight-text.ts';
import { counted } from '../text.ts';
import { failureIn, type CommitList, type Outlook } from '../work/action.ts';
import { MOST_LISTED, refusalText } from '../work/prospect.ts';
import { commitsIn, commitsOnlyOn } from './at-stake.ts';
import { shortRef } from './branch-actions.ts';

type Counted = Required<CommitList>;

export async function foreseeFetch(place: Place, remote: string): Promise<Outlook> {
  const gitDir = (await place.output(['rev-parse', '--absolute-git-dir'])).slice(0, -1);
  const last = await unlessMissing(place.git.fs.promises.stat(`${gitDir}/FETCH_HEAD`));
  const when = last ? ` Last fetched: ${briefDate({ time: last.mtimeMs / 1000 })}.` : '';
  const text = `Downloads what is new on ${remote}. Your branches and files stay as they are.${when}`;
  return { signal: 'clear', text };
}

/** Tries the pull on a fork, from the upstream as it was last fetched. */
export async function foreseePull(
  place: Place,
  argv: readonly string[],
  signal?: AbortSignal,
): Promise<Outlook> {
  const upstream = await refOf(place, '@{upstream}');
  if (upstream === undefined) return { signal: 'clear', text: 'Downloads the upstream, and brings it in.' };
  const name = shortRef(upstream);
  const crossing = await listOf(place, 'Commits that would come in', [`HEAD..${upstream}`]);
  if (crossing.total === 0)
    return {
      signal: 'clear',
      text: `Brings in what is new on ${name}. At the last fetch, that was nothing.`,
    };

  const coming = `As of the last fetch, ${counted(crossing.total, 'commit')} would come in from ${name}.`;
  const { outcome, ...effects } = await place.git.preview([...argv, '--quiet', '.', upstream], {
    cwd: place.directory,
    signal,
    env: { GIT_EDITOR: ':' },
  });
  const forecast = forecastOf({ ...effects, outcome });
  const hasConflicts = effects.index.some(({ change }) => change === 'unmerged');
  if (outcome.exitCode !== 0 && !hasConflicts) {
    const reason = forecast?.text ?? `${refusalText(failureIn(outcome)).replace(/\.$/, '')}.`;
    return { signal: 'stop', text: `${reason} ${coming}`, crossing };
  }
  const text = [coming, !hasConflicts && 'No conflicts.', forecast?.text].filter(Boolean).join(' ');
  return { signal: forecast?.signal ?? 'clear', text, crossing, effects };
}

export async function foreseePush(place: Place, kind: 'plain' | 'forced'): Promise<Outlook> {
  const target = await refOf(place, '@{push}');
  if (target === undefined)
    return { signal: 'caution', text: 'Sends this branch, if the config says where to.' };
  const name = shortRef(target);
  const [crossing, theirs] = await Promise.all([
    listOf(place, 'Commits that would go out', [`${target}..HEAD`]),
    listOf(place, `Commits that ${name} would lose`, [`HEAD..${target}`]),
  ]);
  const sending = `Sends ${summaryOf(crossing)} to ${name}.`;
  if (theirs.total === 0)
    return { signal: crossing.total === 0 ? 'clear' : 'caution', text: sending, crossing };
  if (kind === 'forced')
    return {
      signal: 'caution',
      text: `${name} would lose ${summaryOf(theirs)}. ${sending}`,
      crossing,
      atStake: [theirs],
    };
  const text = `Would be rejected: ${name} has ${counted(theirs.total, 'commit')} that this branch lacks.`;
  return { signal: 'stop', text, crossing };
}

export async function foreseePublishing(place: Place, branch: string, remote: string): Promise<Outlook> {
  const range = [`refs/heads/${branch}`, '--not', `--remotes=${remote}`];
  const crossing = await listOf(place, 'Commits that would go out', range);
  const text = `Creates ${branch} on ${remote} with ${summaryOf(crossing)}, and tracks it.`;
  return { signal: 'caution', text, crossing };
}

/** `name` is the remote branch, as `origin/topic`. */
export async function foreseeDeletion(
  place: Place,
  remote: string,
  name: string,
  tip: string,
): Promise<Outlook> {
  const atStake = await commitsOnlyOn(place, name, tip);
  const isKept = atStake.every(({ commits }) => commits.length === 0);
  const kept = isKept ? ' Other remote branches have all of its commits.' : '';
  return {
    signal: 'caution',
    text: `Deletes the branch on ${remote}, for everyone who uses it.${kept}`,
    atStake,
  };
}

async function refOf(place: Place, revision: string): Promise<string | undefined> {
  return (await place.attempt('rev-parse', '--symbolic-full-name', revision))?.trim() || undefined;
}

async function listOf(place: Place, title: string, range: readonly string[]): Promise<Counted> {
  const commits = await commitsIn(place, [`--max-count=${MOST_LISTED}`, ...range]);
  if (commits.length < MOST_LISTED) return { title, commits, total: commits.length };
  return { title, commits, total: Number(await place.output(['rev-list', '--count', ...range, '--'])) };
}

/** As `“Fix the header” and 2 older commits`. */
function summaryOf({ commits: [newest], total }: Counted): string {
  if (newest === undefined) return 'no new commit';
  return total === 1
    ? `“${newest.subject}”`
    : `“${newest.subject}” and ${counted(total - 1, 'older commit')}`;
}
