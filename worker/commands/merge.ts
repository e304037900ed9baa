import type { FileChange } from '../checkout/plan.ts';
import { clashingOptions, fatal, followedBy } from '../primitives/errors.ts';
import { parseBool } from '../repository/config/config.ts';
import { independent, mergeBases } from '../history/ancestry.ts';
import { cleanupMode } from '../repository/commits/message.ts';
import { EMPTY_TREE } from '../repository/objects/oid.ts';
import { clearMergeState } from '../repository/state/operation-state.ts';
import type { Repository } from '../repository/repository.ts';
import { takeAutostash } from '../repository/refs/stash-list.ts';
import { checkOutTree, isRefusal, unmergedFiles } from './combining/check-out.ts';
import { unheard, type Listener } from './combining/events.ts';
import { StateFiles } from './combining/state-files.ts';
import { parseStrategy } from './combining/strategies.ts';
import { commit, type CommitOutcome } from './commit.ts';
import { findHeads, isLooseTag, headsWorthMerging, type MergeHead } from './merge/heads.ts';
import { AUTOSTASH, MergeRun } from './merge/run.ts';
import { checkSignedTips } from './merge/signatures.ts';
import { reset } from './reset.ts';
import { applyOrKeep, type AutostashResult } from './stash/autostash.ts';
import type { ContinueMergeOptions, MergeOptions, MergeOutcome } from './merge/options.ts';

export interface MergeAbortOutcome {
  /** The files that were written or removed. */
  readonly files: readonly FileChange[];
  /** What became of the changes that were put aside, if any. */
  readonly autostash: AutostashResult | undefined;
}

/** Joins other histories to the current branch. Local changes stay, and refuse the merge if they are in its way. */
export async function merge(
  repo: Repository,
  options: MergeOptions = {},
  tell: Listener = unheard,
): Promise<MergeOutcome> {
  const strategies = [options.strategy ?? []].flat().map(parseStrategy);
  checkNothingUnfinished(repo);
  // Refuse an unknown cleanup mode before anything is changed.
  cleanupMode(options.cleanup, false);
  const wanted = options.fastForward ?? configuredFastForward(repo);
  if (options.conclude === 'squash' && wanted === 'never') throw clashingOptions('--squash', '--no-ff.');
  const named = findHeads(repo, options.commits ?? []);
  const head = repo.refs.resolve('HEAD');
  if (head === undefined) {
    await checkSignedTips(repo, named, options, tell);
    return mergeIntoUnborn(repo, named, { ...options, fastForward: wanted });
  }

  const { heads, reachesHead } = headsWorthMerging(repo, head, named);
  await checkSignedTips(repo, heads, options, tell);
  const needsCommit =
    strategies.some((it) => it === 'ours' || it === 'subtree') ||
    (wanted === 'allow' && heads.some((it) => isLooseTag(repo, it)));
  const fastForward = needsCommit ? 'never' : wanted;
  const run = new MergeRun(repo, head, heads, { ...options, fastForward }, tell);
  repo.refs.update('ORIG_HEAD', head, 'updating ORIG_HEAD');
  if (heads.length === 0) {
    clearMergeState(repo);
    return run.outcome('up-to-date');
  }
  if (
    !options.allowUnrelatedHistories &&
    heads.some(({ commit }) => mergeBases(repo, head, commit).length === 0)
  )
    throw fatal('unrelated-histories', 'refusing to merge unrelated histories');
  if (reachesHead && heads.length === 1 && fastForward !== 'never') return run.fastForward();
  if (fastForward === 'only') throw fatal('not-fast-forward', 'Not possible to fast-forward, aborting.');
  return run.merge(strategies, reachesHead);
}

/** Commits a merge whose conflicts have been resolved and staged, with the prepared message. */
export function continueMerge(repo: Repository, options: ContinueMergeOptions = {}): Promise<CommitOutcome> {
  checkMerging(repo);
  // The prepared message lists the conflicts in comments. In a given one, a line may well start with `#12`.
  const cleanup = options.message === undefined ? 'strip' : undefined;
  return commit(repo, { edit: false, cleanup, ...options });
}

/** Goes back to before a merge that has stopped. Unstaged changes to files that it did not touch stay. */
export async function abortMerge(repo: Repository): Promise<MergeAbortOutcome> {
  const state = new StateFiles(repo);
  if (!state.has('MERGE_HEAD'))
    throw fatal('no-operation-in-progress', 'There is no merge to abort (MERGE_HEAD missing).');
  const stash = takeAutostash(repo, AUTOSTASH);
  const { files } = await reset(repo, { mode: 'merge' }).catch((error: unknown) => {
    if (stash !== undefined) state.writeLine(AUTOSTASH, stash);
    throw error;
  });
  return { files, autostash: stash === undefined ? undefined : await applyOrKeep(repo, stash) };
}

/** Forgets a merge that has stopped, and leaves the index and the work tree as they are. */
export function quitMerge(repo: Repository): void {
  clearMergeState(repo);
}

export function checkMerging(repo: Repository): void {
  if (!new StateFiles(repo).has('MERGE_HEAD'))
    throw fatal('no-operation-in-progress', 'There is no merge in progress (MERGE_HEAD missing).');
}

function checkNothingUnfinished(repo: Repository): void {
  repo.requireWorkTree();
  const unmerged = repo.readIndex().unmergedPaths();
  if (unmerged.length > 0)
    throw followedBy(
      unmergedFiles('Merging', unmerged),
      ['fatal: Exiting because of an unresolved conflict.'],
      { exitCode: 128 },
    );
  const stateFiles = { merge: 'MERGE_HEAD', 'cherry-pick': 'CHERRY_PICK_HEAD' };
  for (const [operation, file] of Object.entries(stateFiles)) {
    if (!new StateFiles(repo).has(file)) continue;
    throw fatal('operation-in-progress', `You have not concluded your ${operation} (${file} exists).`, {
      hint: `Commit it first, or give it up with \`git ${operation} --abort\`.`,
      advice: 'resolveConflict',
    });
  }
}

function configuredFastForward({ config }: Repository): NonNullable<MergeOptions['fastForward']> {
  const setting = config.get('merge.ff') ?? 'true';
  if (setting === 'only') return 'only';
  return parseBool(setting) === false ? 'never' : 'allow';
}

/** On a branch with no commit there is nothing to merge with, so the branch just starts at the other commit. */
function mergeIntoUnborn(repo: Repository, heads: readonly MergeHead[], options: MergeOptions): MergeOutcome {
  if (options.conclude === 'squash')
    throw fatal('unborn-branch', 'Squash commit into empty head not supported yet');
  if (options.fastForward === 'never')
    throw fatal('unborn-branch', 'Non-fast-forward commit does not make sense into an empty head');
  const [commit, ...others] = independent(
    repo,
    heads.map((head) => head.commit),
  );
  if (commit === undefined || others.length > 0)
    throw fatal('unborn-branch', 'Can merge only exactly one commit into empty head');
  try {
    const files = checkOutTree(repo, EMPTY_TREE, repo.objects.treeOf(commit), { verb: 'reset' });
    repo.refs.update('HEAD', commit, 'initial pull');
    return { status: 'fast-forwarded', previous: undefined, commit, conflicts: [], messages: [], files };
  } catch (error) {
    throw isRefusal(error) ? followedBy(error, ['fatal: read-tree failed'], { exitCode: 128 }) : error;
  }
}
