import type { Repo } from '../../client/index.ts';
import { counted, messageOf } from '../text.ts';
import { flawOf, type PlannedStep } from './rebase-plan.ts';
import { rebaseOptions, type RebaseRange } from './rebase-range.ts';

const MOST_PATHS = 5;

export interface Verdict {
  /** With `stop`, the rebase cannot be started. */
  readonly signal: 'clear' | 'caution' | 'stop';
  readonly text: string;
}

/** Tries a plan on a fork of the repository, and says how it would end. */
export async function foreseeRebase(
  repo: Repo,
  range: RebaseRange,
  plan: readonly PlannedStep[],
  signal: AbortSignal,
): Promise<Verdict> {
  const flaw = flawOf(plan);
  if (flaw) return { signal: 'stop', text: flaw };
  try {
    const { outcome, files } = await repo.preview.rebase.start({ ...rebaseOptions(range, plan), signal });
    const { stopped, commit } = outcome;
    if (stopped) {
      const subject = plan.find((step) => step.commit.oid === stopped.commit)?.commit.subject ?? stopped.text;
      const where = `It would stop at “${subject}”`;
      if (stopped.reason === 'conflict')
        return { signal: 'caution', text: `${where}, with a conflict in ${listed(stopped.conflicts)}.` };
      if (stopped.reason === 'empty')
        return { signal: 'caution', text: `${where}, which would change nothing there.` };
      return { signal: 'clear', text: `${where}, for you to change it and then continue.` };
    }
    if (commit === range.head.oid) return { signal: 'clear', text: 'This list changes nothing yet.' };
    if (files.length === 0)
      return { signal: 'clear', text: 'No conflicts. Your files end up just as they are.' };
    const paths = listed(files.map(({ path }) => path));
    return {
      signal: 'clear',
      text: `No conflicts. ${counted(files.length, 'file')} would change: ${paths}.`,
    };
  } catch (error) {
    return { signal: 'stop', text: `It would be refused: ${messageOf(error)}` };
  }
}

function listed(paths: readonly string[]): string {
  const left = paths.length - MOST_PATHS;
  return paths.slice(0, MOST_PATHS).join(', ') + (left > 0 ? ` and ${counted(left, 'other')}` : '');
}
