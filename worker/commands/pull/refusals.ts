import { fatal, followedBy, refusal, type GitError } from '../../primitives/errors.ts';
import { withoutCredentials } from '../../remote/address.ts';
import { defaultRemoteName } from '../../remote/remote.ts';
import type { Repository } from '../../repository/repository.ts';
import { upstreamOf } from '../../repository/refs/upstream.ts';
import { unmergedFiles } from '../combining/check-out.ts';
import { StateFiles } from '../combining/state-files.ts';
import type { MergeOptions } from '../merge/options.ts';
import type { PullRequest } from './options.ts';
import { uncleanWorkTree } from '../rebase/session.ts';

export function checkNoMergeUnderWay(repo: Repository): void {
  const unmerged = repo.readIndex().unmergedPaths();
  if (unmerged.length > 0) {
    throw followedBy(
      unmergedFiles('Pulling', unmerged),
      ['fatal: Exiting because of an unresolved conflict.'],
      { exitCode: 128 },
    );
  }
  if (!new StateFiles(repo).has('MERGE_HEAD')) return;
  const message = 'You have not concluded your merge (MERGE_HEAD exists).';
  throw fatal('operation-in-progress', message, {
    problems: [message],
    conclusion: 'Exiting because of unfinished merge.',
    hint: 'Commit it first, or give it up with `git merge --abort`.',
  });
}

export function checkClean(repo: Repository): void {
  const unclean = uncleanWorkTree(repo);
  if (unclean === undefined) return;
  const reworded = (text: string): string => text.replace('cannot rebase', 'cannot pull with rebase');
  const stderr = `${reworded(unclean.stderr)}error: please commit or stash them.\n`;
  throw fatal(unclean.code, reworded(unclean.message), { paths: unclean.paths, stderr });
}

export function diverged(fastForward: MergeOptions['fastForward']): GitError {
  if (fastForward === 'only') return fatal('not-fast-forward', 'Not possible to fast-forward, aborting.');
  return fatal('not-fast-forward', 'Need to specify how to reconcile divergent branches.', {
    hint: 'Both sides have commits of their own. Pull with --no-rebase to merge them, or with --rebase to put\nyours on top. The setting pull.rebase makes either the rule.',
  });
}

export function nothingToMerge(repo: Repository, { remote, refspecs = [] }: PullRequest): GitError {
  const { branch } = repo.refs.head();
  const failure = (
    code: 'not-found' | 'detached-head' | 'no-upstream',
    message: string,
    hint: string,
  ): GitError => refusal(code, message, { stderr: `${message}\n`, hint });
  const name = withoutCredentials(remote ?? defaultRemoteName(repo));
  const nameOne = `Name the branch to pull: \`git pull ${name} <branch>\``;
  if (refspecs.length > 0) return failure('not-found', 'Nothing that was fetched can be merged.', nameOne);
  if (branch === undefined) return failure('detached-head', 'You are not currently on a branch.', nameOne);
  const upstream = upstreamOf(repo, branch);
  if (upstream === undefined) {
    const setOne = `To pull it from now on: \`git branch --set-upstream-to=${name}/<branch>\``;
    return failure(
      'no-upstream',
      'There is no tracking information for the current branch.',
      `${nameOne}\n${setOne}`,
    );
  }
  return upstream.remote === name
    ? failure(
        'not-found',
        `The upstream '${upstream.merge}' is not on the remote.`,
        'It may have been deleted or renamed there.',
      )
    : failure(
        'no-upstream',
        `The current branch has its upstream on another remote than '${name}'.`,
        nameOne,
      );
}
