import { Draft } from '../../checkout/draft.ts';
import type { MergedTree } from '../../checkout/merge/trees.ts';
import { refusal } from '../../primitives/errors.ts';
import type { Commit, Signature } from '../../repository/objects/commit.ts';
import { writeTree } from '../../repository/index/write-tree.ts';
import { cleanMessage, commentCharOf, type Cleanup } from '../../repository/commits/message.ts';
import { commitToHead } from '../../repository/commits/new-commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { findHook, runHook } from '../../repository/programs/programs.ts';
import type { Repository } from '../../repository/repository.ts';
import { checkOutTree, stagedPaths, unmergedFiles } from './check-out.ts';
import type { Listener } from './events.ts';
import { StateFiles } from './state-files.ts';
import { landMerge, mergeWith, type StrategyOptions } from './strategies.ts';

// The steps that cherry-pick, revert and rebase share.

export type PickingCommand = 'cherry-pick' | 'revert' | 'rebase';

/** What one commit changed, seen from one of its parents. */
export interface CommitChange {
  readonly commit: Commit;
  /** Undefined for a root commit. */
  readonly parent: Oid | undefined;
  /** Whether the change is taken back. */
  readonly reversed?: boolean;
}

const DOING: Record<PickingCommand, string> = {
  'cherry-pick': 'Cherry-picking',
  revert: 'Reverting',
  rebase: 'Rebasing',
};

/** The message without the blank lines before it. */
export function messageOf({ message }: Commit): string {
  return message.replace(/^([ \t\r]*\n)+/, '');
}

/**
 * The first line of a commit's message. These commands name a commit by that, not by its whole subject
 * paragraph.
 */
export function firstLineOf(commit: Commit): string {
  return messageOf(commit).split('\n', 1).join('');
}

export function checkMerged(repo: Repository, command: PickingCommand): void {
  const unmerged = repo.readIndex().unmergedPaths();
  if (unmerged.length > 0) throw unmergedFiles(DOING[command], unmerged);
}

/** Fails if anything is staged or unmerged, since the new commit must hold the picked change alone. */
export function checkNothingStaged(repo: Repository, command: PickingCommand): void {
  checkMerged(repo, command);
  const paths = stagedPaths(repo, repo.readIndex(), repo.objects.treeOf(repo.refs.resolve('HEAD')));
  if (paths.length === 0) return;
  throw refusal('would-lose-work', `your local changes would be overwritten by ${command}.`, {
    paths,
    hint: 'Commit or stash what is staged, and try again.',
    advice: 'commitBeforeMerge',
  });
}

/** The parent that a commit's change is seen from. For a merge, `mainline` must say which, counting from 1. */
export function parentOf({ oid, parents }: Commit, mainline: number | undefined): Oid | undefined {
  if (parents.length > 1 && mainline === undefined)
    throw refusal('invalid-argument', `commit ${oid} is a merge but no -m option was given.`);
  const parent = parents[(mainline ?? 1) - 1];
  if (parent === undefined && parents.length > 0)
    throw refusal('invalid-argument', `commit ${oid} does not have parent ${mainline}`);
  return parent;
}

export function isEmptyCommit({ objects }: Repository, { tree, parents }: Commit): boolean {
  return tree === objects.treeOf(parents[0]);
}

/** Merges a change into the index and the work tree. */
export async function mergeChange(
  repo: Repository,
  { commit, parent, reversed }: CommitChange,
  options: StrategyOptions,
  tell: Listener,
): Promise<MergedTree> {
  const { objects } = repo;
  const label = `${repo.abbreviate(commit.oid)} (${firstLineOf(commit)})`;
  const after = { tree: commit.tree, label };
  const before = {
    tree: objects.treeOf(parent),
    label: parent === undefined ? '(empty tree)' : `parent of ${label}`,
  };
  const [base, theirs] = reversed ? [after, before] : [before, after];
  const ours = writeTree(objects, repo.readIndex());
  const labels = { base: base.label, ours: 'HEAD', theirs: theirs.label };
  const merged = await mergeWith(
    new Draft(repo),
    options,
    { base: base.tree, ours, theirs: theirs.tree },
    { labels },
  );
  await landMerge(repo, options, ours, merged, tell);
  return merged;
}

/** Takes a commit as it is, where HEAD is its parent. */
export function fastForwardTo(repo: Repository, commit: Oid, action: string): void {
  const { objects, refs } = repo;
  checkOutTree(repo, objects.treeOf(refs.resolve('HEAD')), objects.treeOf(commit));
  refs.update('HEAD', commit, `${action}: fast-forward`);
}

export interface PickedCommit {
  readonly tree: Oid;
  readonly parents: readonly Oid[];
  readonly message: string;
  readonly author: Signature | undefined;
  readonly committer?: Signature;
  readonly sign: boolean | string | undefined;
  readonly cleanup: Cleanup;
  /** What the reflog says before the subject. */
  readonly action: string;
}

/** Commits with no editor, and of the hooks just `prepare-commit-msg` and `post-commit`. */
export async function commitPicked(repo: Repository, picked: PickedCommit): Promise<Commit> {
  const files = new StateFiles(repo);
  const env = { GIT_INDEX_FILE: repo.displayPath(repo.indexPath), GIT_EDITOR: ':' };
  let { message } = picked;
  if (findHook(repo, 'prepare-commit-msg') !== undefined) {
    files.write('COMMIT_EDITMSG', message);
    const hookArguments = [repo.displayPath(files.path('COMMIT_EDITMSG')), 'message'];
    if ((await runHook(repo, 'prepare-commit-msg', hookArguments, { env })) !== 0)
      throw refusal('program-failed', "'prepare-commit-msg' hook failed");
    message = files.read('COMMIT_EDITMSG') ?? '';
  }
  message = cleanMessage(message, picked.cleanup, commentCharOf(repo.config));
  const commit = await commitToHead(repo, { ...picked, message }, picked.action);
  await runHook(repo, 'post-commit', [], { env });
  files.remove('CHERRY_PICK_HEAD', 'MERGE_MSG');
  return commit;
}
