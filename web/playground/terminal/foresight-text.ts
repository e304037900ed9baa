import type { Head } from '../../client/index.ts';
import type { ForeseenPush, PushedRef } from '../session/foreseen-push.ts';
import type { Foresight } from '../session/foresight.ts';
import { counted, shortId, visibleLine } from '../text.ts';

const MOST_NAMES = 3;

export interface Forecast {
  readonly signal: 'clear' | 'caution' | 'stop';
  readonly text: string;
}

/** A preview in a sentence or two, with the worst news first. Undefined if the line would change nothing. */
export function forecastOf(foresight: Foresight): Forecast | undefined {
  if (foresight.push) return forecastOfPush(foresight.push);
  const { head, refs, files, index, lost, outcome } = foresight;
  const stranded = describeUnreachable(foresight);
  const replaced = foresight.unreachable.filter(({ replacedBy }) => replacedBy !== undefined);
  const conflicts = index.filter(({ change }) => change === 'unmerged');
  const others = refs.filter(({ name, before }) => name !== head?.after.ref || before === undefined);
  const isPullRefused = foresight.command === 'pull' && outcome.exitCode !== 0 && conflicts.length === 0;
  const effects = [
    lost.length > 0 && `Would destroy uncommitted work in ${listed(lost.map(({ path }) => path))}.`,
    conflicts.length > 0 && `Would stop at a conflict in ${listed(conflicts.map(({ path }) => path))}.`,
    stranded,
    replaced.length > 0 && `Would replace ${counted(replaced.length, 'commit')}.`,
    head && describeMove(head.before, head.after),
    ...others.slice(0, MOST_NAMES).map(({ name, before, after }) => {
      const shortName = name.replace(/^refs\/(\w+\/)?/, '');
      if (before === undefined) return `Creates ${shortName}.`;
      return `${after === undefined ? 'Deletes' : 'Moves'} ${shortName}.`;
    }),
    ...(['modified', 'added', 'deleted'] as const).map((kind) => {
      const paths = files.filter(({ change }) => change === kind).map(({ path }) => path);
      return (
        paths.length > 0 &&
        `${{ modified: 'Rewrites', added: 'Adds', deleted: 'Removes' }[kind]} ${listed(paths)}.`
      );
    }),
    files.length === 0 &&
      index.length > 0 &&
      `Changes the index for ${listed(index.map(({ path }) => path))}.`,
  ].filter(Boolean);

  if (effects.length === 0) return outcome.exitCode === 0 ? undefined : refusalIn(outcome.stderr);
  if (isPullRefused)
    return (
      refusalIn(outcome.stderr) ?? { signal: 'caution', text: 'Would fetch, and then stop with an error.' }
    );
  const isDetaching = head !== undefined && head.after.ref === undefined;
  const text = visibleLine(effects.join(' '));
  if (lost.length > 0) return { signal: 'stop', text };
  const needsCare = isDetaching || stranded !== undefined || conflicts.length > 0;
  return { signal: needsCare ? 'caution' : 'clear', text };
}

function forecastOfPush({ refs }: ForeseenPush): Forecast | undefined {
  const rejected = refs.filter(({ fate }) => fate === 'rejected');
  const harsh = refs.filter(({ fate }) => fate === 'forced' || fate === 'deleted');
  const worstFirst = [...new Set([...rejected, ...harsh, ...refs])];
  if (worstFirst.length === 0) return undefined;
  const text = visibleLine(worstFirst.slice(0, MOST_NAMES).map(describePushed).join(' '));
  if (rejected.length > 0) return { signal: 'stop', text };
  return { signal: harsh.length > 0 ? 'caution' : 'clear', text };
}

function describePushed({ ref, fate, reason }: PushedRef): string {
  const name = ref.replace(/^refs\/(\w+\/)?/, '');
  if (fate === 'rejected') return `The push of ${name} would be rejected${reason ? ` (${reason})` : ''}.`;
  if (fate === 'forced') return `Would overwrite ${name} on the remote, and drop commits from it.`;
  return `${{ moved: 'Moves', created: 'Creates', deleted: 'Deletes' }[fate]} ${name} on the remote.`;
}

function describeUnreachable({ unreachable, gitFiles, files }: Foresight): string | undefined {
  const left = unreachable.filter(({ replacedBy }) => replacedBy === undefined);
  const [newest, ...older] = left;
  if (newest === undefined) return undefined;
  // The work in a stash that is popped goes back into the files.
  if (gitFiles.some(({ path }) => path.endsWith('logs/refs/stash')))
    return files.length > 0 ? undefined : 'Would drop stashed work.';
  const named = older.length > 0 ? `${newest.subject}, and ${older.length} more` : newest.subject;
  return `Would leave ${counted(left.length, 'commit')} behind, on no branch: ${named}.`;
}

function describeMove(before: Head, after: Head): string {
  const commit = shortId(after.oid ?? '');
  if (after.ref === undefined)
    return before.ref ? `HEAD would detach at ${commit}.` : `HEAD would move to ${commit}.`;
  if (after.ref !== before.ref) return `HEAD would go to the branch ${after.branch}.`;
  return `${after.branch} would move, and HEAD with it.`;
}

/** Most errors only mean that the line is not finished. The one worth telling early is work in the way. */
function refusalIn(stderr: string): Forecast | undefined {
  const paths = [...stderr.matchAll(/^\t(.+)$/gm)].map(([, path = '']) => path);
  if (paths.length === 0 || !/would (be |lose )|would overwrite/.test(stderr)) return undefined;
  return { signal: 'stop', text: visibleLine(`Would be refused, to protect your work in ${listed(paths)}.`) };
}

function listed(paths: readonly string[]): string {
  const names = [...new Set(paths)];
  if (names.length <= MOST_NAMES) return names.join(', ');
  return `${names.slice(0, MOST_NAMES - 1).join(', ')} and ${counted(names.length - MOST_NAMES + 1, 'other file')}`;
}
