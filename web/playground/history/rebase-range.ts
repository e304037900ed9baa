import type { Head, LoggedCommit, RebaseOptions, Repo } from '../../client/index.ts';
import { counted } from '../text.ts';
import type { Action } from '../work/action.ts';
import { idOf } from './commit-actions.ts';
import { stepsOf, type PlannedStep } from './rebase-plan.ts';

const MOST_STEPS = 300;

/** The commits that an interactive rebase starts out with. */
export interface RebaseRange {
  /** HEAD when they were listed. */
  readonly head: Head;
  /** The commit that they are made again on. Undefined if they start from the root. */
  readonly base: LoggedCommit | undefined;
  readonly plan: readonly PlannedStep[];
  /** How many merges lie among them, which a rebase leaves out. */
  readonly merges: number;
}

/**
 * A commit of the current branch is rebased along with all after it. For any other commit, the branch's own commits
 * are moved onto it.
 */
export async function readRebaseRange(
  repo: Repo,
  commit: LoggedCommit,
  signal: AbortSignal,
): Promise<RebaseRange> {
  const head = await repo.head();
  const tip = head.oid ?? 'HEAD';
  const bases = await repo.revision.listMergeBases({ revisions: [tip, commit.oid], signal });
  const upstream = bases.includes(commit.oid) ? commit.parents[0] : commit.oid;
  const revisions = upstream === undefined ? [tip] : [`${upstream}..${tip}`];
  const { commits, next } = await repo.log({ revisions, maxCount: MOST_STEPS, signal });
  if (next !== undefined)
    throw new Error(
      `That would rebase more than ${counted(MOST_STEPS, 'commit')}. Choose a later one to start from.`,
    );

  const steps = await repo.rebase.plan({ upstream, root: upstream === undefined, autosquash: false, signal });
  const plan = steps.flatMap((step): PlannedStep[] => {
    const planned = commits.find(({ oid }) => oid === step.commit);
    return planned ? [{ commit: planned, action: 'pick' }] : [];
  });
  const below =
    upstream === undefined ? undefined : await repo.log({ revisions: [upstream], maxCount: 1, signal });
  const merges = commits.filter(({ parents }) => parents.length > 1).length;
  return { head, base: below?.commits[0], plan, merges };
}

/** The options of `repo.rebase.start`. Uncommitted changes are set aside, and put back at the end. */
export function rebaseOptions({ base }: RebaseRange, plan: readonly PlannedStep[]): RebaseOptions {
  return { upstream: base?.oid, root: base === undefined, steps: stepsOf(plan), autostash: true };
}

export function rebaseAction(range: RebaseRange, plan: readonly PlannedStep[]): Action {
  const { base, head } = range;
  const rebase = rebaseOptions(range, plan);
  return {
    label: 'Start rebase',
    argv: ['rebase', '--interactive', '--autostash', base ? idOf(base.oid) : '--root'],
    async call(repo, options) {
      // A commit that the list does not name would be dropped.
      if (!isSameHead(await repo.head(), head))
        throw new Error('HEAD has moved since the commits were listed.');
      return repo.rebase.start({ ...rebase, ...options });
    },
    preview: (preview, options) => preview.rebase.start({ ...rebase, ...options }),
  };
}

export function isSameHead(a: Head | undefined, b: Head): boolean {
  return a?.oid === b.oid && a?.ref === b.ref;
}
