import type { LoggedCommit, RebaseStep } from '../../client/index.ts';

export const STEP_ACTIONS = {
  pick: 'Keep it as it is',
  reword: 'Change its message',
  edit: 'Stop here, to change its files',
  squash: 'Meld it into the commit above, with both messages',
  fixup: 'Meld it into the commit above, without its message',
  drop: 'Leave it out',
};
export type StepAction = keyof typeof STEP_ACTIONS;

/** One commit of an interactive rebase. A plan lists them oldest first, as git's to-do list does. */
export interface PlannedStep {
  readonly commit: LoggedCommit;
  readonly action: StepAction;
  /** What was typed for the commit that this step starts. */
  readonly typed?: string;
}

export function isMelded({ action }: PlannedStep): boolean {
  return action === 'squash' || action === 'fixup';
}

/** The steps that make each new commit: one that starts it, and those that are melded into it. */
export function groupsOf(plan: readonly PlannedStep[]): [PlannedStep, ...PlannedStep[]][] {
  const groups: [PlannedStep, ...PlannedStep[]][] = [];
  for (const step of plan) {
    const last = groups.at(-1);
    if (last && isMelded(step)) last.push(step);
    else if (step.action !== 'drop') groups.push([step]);
  }
  return groups;
}

/** The message of a group's commit, if it is one for the person to write. */
export function newMessageOf([first, ...melded]: [PlannedStep, ...PlannedStep[]]): string | undefined {
  const squashed = melded.filter(({ action }) => action === 'squash');
  if (first.action !== 'reword' && squashed.length === 0) return undefined;
  return first.typed ?? [first, ...squashed].map(({ commit }) => commit.message.trimEnd()).join('\n\n');
}

/** Why a plan cannot be carried out. */
export function flawOf(plan: readonly PlannedStep[]): string | undefined {
  const groups = groupsOf(plan);
  if (groups[0] && isMelded(groups[0][0])) return 'The first commit has none above it to be melded into.';
  if (groups.some((group) => newMessageOf(group)?.trim() === '')) return 'A commit needs a message.';
  return undefined;
}

/** The plan as `repo.rebase.start` takes it. Each step that would open an editor has its message. */
export function stepsOf(plan: readonly PlannedStep[]): RebaseStep[] {
  const messages = new Map<PlannedStep, string | undefined>();
  for (const group of groupsOf(plan)) for (const step of group) messages.set(step, newMessageOf(group));
  return plan.map((step) => {
    const { action, commit } = step;
    const message = action === 'reword' || action === 'squash' ? messages.get(step) : undefined;
    return { action, commit: commit.oid, text: commit.subject, message };
  });
}

/** A step as it is kept between visits. */
export interface KeptStep extends Omit<PlannedStep, 'commit'> {
  readonly oid: string;
}

export function keptSteps(plan: readonly PlannedStep[]): KeptStep[] {
  return plan.map(({ commit, action, typed }) => ({ oid: commit.oid, action, typed }));
}

/**
 * A fresh plan with the order, actions and messages of an earlier one. Commits that the earlier one lacks stay in
 * their places. Undefined unless all of its commits are still there.
 */
export function resumed(fresh: readonly PlannedStep[], kept: readonly KeptStep[]): PlannedStep[] | undefined {
  const steps = kept.flatMap(({ oid, action, typed }) => {
    const commit = fresh.find((step) => step.commit.oid === oid)?.commit;
    return commit ? [{ commit, action, typed }] : [];
  });
  if (steps.length === 0 || steps.length < kept.length) return undefined;
  return fresh.map((step) =>
    kept.some(({ oid }) => oid === step.commit.oid) ? (steps.shift() ?? step) : step,
  );
}

export function moved<T>(list: readonly T[], from: number, to: number): T[] {
  return list.toSpliced(from, 1).toSpliced(to, 0, ...list.slice(from, from + 1));
}
