import { readText, removeRecursively } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';
import { branchNameOf } from '../refs/names.ts';
import type { Repository } from '../repository.ts';
import { keepAutostash, takeAutostash } from '../refs/stash-list.ts';

/** A command that stops part of the way, and leaves files that say so. */
export type Operation = 'merge' | 'rebase' | 'am' | 'cherry-pick' | 'revert' | 'bisect';

const MERGE_FILES = ['MERGE_HEAD', 'MERGE_RR', 'MERGE_MSG', 'MERGE_MODE', 'AUTO_MERGE'];

/** The operations under way in one worktree, the innermost first. */
export function operationsInProgress({ volume, gitDir }: { volume: Volume; gitDir: string }): Operation[] {
  const has = (name: string): boolean => volume.lstat(`${gitDir}/${name}`) !== undefined;
  const nextStep = /^\s*(p|pick|revert)\s/.exec(readText(volume, `${gitDir}/sequencer/todo`) ?? '')?.[1];
  const applying = has('rebase-apply/applying');
  const found: Record<Operation, boolean> = {
    merge: has('MERGE_HEAD'),
    am: applying,
    rebase: has('rebase-merge') || (has('rebase-apply') && !applying),
    'cherry-pick': has('CHERRY_PICK_HEAD') || nextStep === 'pick' || nextStep === 'p',
    revert: has('REVERT_HEAD') || nextStep === 'revert',
    bisect: has('BISECT_LOG'),
  };
  return (Object.keys(found) as Operation[]).filter((operation) => found[operation]);
}

/** The branch that a rebase or bisection in a worktree will go back to. */
export function branchUnder(
  operation: 'rebase' | 'bisect',
  volume: Volume,
  gitDir: string,
): string | undefined {
  const read = (name: string): string | undefined => readText(volume, `${gitDir}/${name}`)?.trimEnd();
  if (operation === 'rebase')
    return branchNameOf(read('rebase-merge/head-name') ?? read('rebase-apply/head-name'));
  return read('BISECT_LOG') === undefined ? undefined : read('BISECT_START')?.replace(/^refs\/heads\//, '');
}

/** Forgets a merge in progress. If it had autostashed changes, they go to the stash list. */
export function clearMergeState(repo: Repository): void {
  const autostash = takeAutostash(repo, 'MERGE_AUTOSTASH');
  if (autostash !== undefined) keepAutostash(repo, autostash);
  for (const name of MERGE_FILES) removeRecursively(repo.volume, `${repo.gitDir}/${name}`);
}

/** Forgets the commit being picked or reverted, and its sequence too if it was the last. Gives which it was. */
function clearPickState({ volume, gitDir }: Repository): ('cherry-pick' | 'revert')[] {
  const heads = { 'cherry-pick': `${gitDir}/CHERRY_PICK_HEAD`, revert: `${gitDir}/REVERT_HEAD` };
  const cancelled = (['cherry-pick', 'revert'] as const).filter((operation) =>
    volume.lstat(heads[operation]),
  );
  for (const operation of cancelled) volume.unlink(heads[operation]);
  const todo = readText(volume, `${gitDir}/sequencer/todo`);
  const isLastStep = todo !== undefined && !/\n./s.test(todo);
  if (cancelled.length > 0 && isLastStep) removeRecursively(volume, `${gitDir}/sequencer`);
  return cancelled;
}

/** What a switch or a reset forgets: a merge, a squash, and the commit being picked or reverted. */
export function clearBranchState(repo: Repository): ('cherry-pick' | 'revert')[] {
  const cancelled = clearPickState(repo);
  removeRecursively(repo.volume, `${repo.gitDir}/SQUASH_MSG`);
  clearMergeState(repo);
  return cancelled;
}
