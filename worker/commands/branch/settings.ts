import { resolveStartPoint } from '../../checkout/new-branch.ts';
import { planUpstream, writeUpstream, type UpstreamSetup } from '../../checkout/tracking.ts';
import { defined, fatal, GitError, refusal } from '../../primitives/errors.ts';
import type { ConfigFile } from '../../repository/config/edit.ts';
import { editText } from '../../repository/programs/editor.ts';
import { HEADS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { expandBranchName } from '../../history/revisions/revisions.ts';
import { commentCharOf, stripSpace } from '../../repository/commits/message.ts';
import { upstreamOf } from '../../repository/refs/upstream.ts';
import { noCommitYet } from './move.ts';

export interface BranchSettingOptions {
  /** By default, the current branch. */
  readonly branch?: string;
}

export interface SetUpstreamOptions extends BranchSettingOptions {
  /** A remote-tracking branch, as `origin/main`, or a local one. */
  readonly upstream: string;
}

export interface DescribeBranchOptions extends BranchSettingOptions {
  /** Without one, a person edits it. An empty one removes it. */
  readonly description?: string;
}

/**
 * Makes a branch track another. A branch cannot track itself: then nothing is set, and the result is undefined.
 */
export function setUpstream(repo: Repository, options: SetUpstreamOptions): UpstreamSetup | undefined {
  const branch = branchMeant(
    repo,
    options.branch,
    `could not set upstream of HEAD to ${options.upstream} when it does not point to any branch.`,
  );
  if (!repo.refs.exists(HEADS + branch)) {
    throw branch === repo.refs.head().branch
      ? noCommitYet(branch)
      : fatal('not-a-branch', `branch '${branch}' does not exist`);
  }
  const setup = planUpstream(
    repo,
    branch,
    defined(resolveStartPoint(repo, options.upstream, true).ref),
    'direct',
  );
  if (setup === undefined) return undefined;
  explainIfLocked(
    () => writeUpstream(repo, setup),
    'error: unable to write upstream branch configuration',
    1,
  );
  return setup;
}

export function unsetUpstream(repo: Repository, options: BranchSettingOptions = {}): void {
  const branch = branchMeant(
    repo,
    options.branch,
    'could not unset upstream of HEAD when it does not point to any branch.',
  );
  if (upstreamOf(repo, branch) === undefined)
    throw fatal('no-upstream', `Branch '${branch}' has no upstream information`);
  const unset = (file: ConfigFile): void =>
    ['remote', 'merge'].forEach((name) => file.unset(`branch.${branch}.${name}`));
  explainIfLocked(() => repo.editConfig(unset), `fatal: could not unset 'branch.${branch}.remote'`, 128);
}

/** Says what a branch is for. */
export async function describeBranch(repo: Repository, options: DescribeBranchOptions = {}): Promise<void> {
  const branch = branchMeant(repo, options.branch, 'Cannot give description to detached HEAD');
  if (!repo.refs.exists(HEADS + branch)) {
    const unborn = branch === repo.refs.head().branch;
    throw unborn
      ? refusal('unborn-branch', noCommitYet(branch).message)
      : refusal('not-a-branch', `No branch named '${branch}'.`);
  }
  const key = `branch.${branch}.description`;
  const comment = commentCharOf(repo.config);
  const prompt = `${comment} Say what the branch '${branch}' is for. Lines that start with '${comment}' are dropped.\n`;
  const text = `${repo.config.text(key)?.replace(/\n$/, '') ?? ''}\n${prompt}`;
  let description: string;
  if (options.description === undefined) {
    const edited = await editText(repo, { purpose: 'other', path: `${repo.gitDir}/EDIT_DESCRIPTION`, text });
    description = stripSpace(edited, comment);
  } else {
    description = stripSpace(options.description);
  }
  repo.editConfig((file) => (description === '' ? file.unset(key) : file.set(key, description)));
}

/** Runs an edit of the config. If the file is locked, the error gets `consequence` as its last line. */
function explainIfLocked(edit: () => void, consequence: string, exitCode: number): void {
  try {
    edit();
  } catch (error) {
    if (!(error instanceof GitError) || error.code !== 'locked') throw error;
    throw new GitError(error.code, error.message, { exitCode, stderr: `${error.stderr}${consequence}\n` });
  }
}

function branchMeant(repo: Repository, word: string | undefined, ifDetached: string): string {
  const branch = !word || word === 'HEAD' ? repo.refs.head().branch : expandBranchName(repo, word);
  if (branch === undefined) throw fatal('detached-head', ifDetached);
  return branch;
}
