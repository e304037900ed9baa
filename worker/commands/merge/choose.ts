import type { MergedTree } from '../../checkout/merge/trees.ts';
import type { FileChange } from '../../checkout/plan.ts';
import { defined, followedBy, refusal, type GitError } from '../../primitives/errors.ts';
import { mergeBases } from '../../history/ancestry.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { isRefusal, stagedChangesInTheWay, stagedPaths } from '../combining/check-out.ts';
import { unheard, type Listener } from '../combining/events.ts';
import { landMerge, parseStrategy, tuningOf, type MergeStrategy } from '../combining/strategies.ts';
import { attemptMerge, isSimple, type NamedCommit } from './attempt.ts';

export interface MergeRequest {
  readonly head: Oid;
  readonly others: readonly NamedCommit[];
  /** Tried in turn. If there are none, the config or the number of commits decides. */
  readonly strategies: readonly MergeStrategy[];
  readonly strategyOptions: readonly string[] | undefined;
  /** Whether a clean result is going to be committed. */
  readonly commits: boolean;
}

/** A merge's result, once it is in the index and the work tree. */
export interface Landed extends MergedTree {
  readonly files: readonly FileChange[];
  /** How the merge was made, as the reflog puts it: `Merge made by the 'ort' strategy.` */
  readonly summary: string;
}

/** Git's exit code for a merge that no strategy could attempt. One that stops at conflicts exits with 1. */
export const STRATEGY_FAILED = 2;

/** Takes the first strategy's result that is clean, or else the one with the fewest conflicts, into the work tree. */
export async function mergeByBestStrategy(
  repo: Repository,
  request: MergeRequest,
  tell: Listener,
): Promise<Landed> {
  const { head, others, strategyOptions } = request;
  const strategies =
    request.strategies.length > 0 ? request.strategies : configuredStrategies(repo, others.length);
  // Refuse an unknown strategy option before any strategy is tried.
  for (const strategy of strategies) tuningOf({ strategy, strategyOptions });
  const from = repo.objects.treeOf(head);
  const failure = (cause: GitError): GitError => {
    const verdict =
      strategies.length > 1
        ? 'No merge strategy handled the merge.'
        : `Merge with strategy ${strategies.join()} failed.`;
    return followedBy(cause, [verdict], { exitCode: STRATEGY_FAILED });
  };

  try {
    checkNothingStaged(repo, from);
    if (strategies.every((strategy) => strategy === 'resolve' || strategy === 'octopus')) {
      const trivial = await mergeTrivially(repo, request, tell);
      if (trivial !== undefined) return trivial;
    }
    const { strategy, merged } = await tryStrategies(repo, { ...request, strategies }, tell);
    const files = await landMerge(repo, { strategy }, from, merged, tell);
    return { ...merged, files, summary: `Merge made by the '${strategy}' strategy.` };
  } catch (error) {
    throw isRefusal(error) && error.exitCode === 1 ? failure(error) : error;
  }
}

function checkNothingStaged(repo: Repository, headTree: Oid): void {
  const index = repo.readIndex();
  const staged = stagedPaths(repo, index, headTree);
  // Git treats an intent-to-add path as a fatal error, and other staged changes as a failure of the strategy.
  if (staged.some((path) => index.get(path)?.intentToAdd))
    throw followedBy(stagedChangesInTheWay(staged), [], { exitCode: 128 });
  if (staged.length > 0) throw stagedChangesInTheWay(staged);
}

interface Attempt {
  readonly strategy: MergeStrategy;
  readonly merged: MergedTree;
}

/** Tries each strategy until one is clean, and gives the best attempt. Of equally good ones, the last wins. */
async function tryStrategies(
  repo: Repository,
  { head, others, strategies, strategyOptions }: MergeRequest,
  tell: Listener,
): Promise<Attempt> {
  const several = strategies.length > 1;
  const say = (text: string): ReturnType<Listener> => tell({ kind: 'strategy', text });
  let best: Attempt | undefined;
  for (const [position, strategy] of strategies.entries()) {
    if (position > 0) await say('Rewinding the tree to pristine...');
    if (several) await say(`Trying merge strategy ${strategy}...`);
    let merged: MergedTree;
    try {
      merged = await attemptMerge(repo, { strategy, strategyOptions }, head, others, tell);
    } catch (error) {
      if (several && isRefusal(error)) continue;
      throw error;
    }
    if (best === undefined || merged.conflicts.size <= best.merged.conflicts.size)
      best = { strategy, merged };
    if (merged.clean) break;
  }
  if (best === undefined) throw refusal('unsupported', 'no strategy can merge these commits', { stderr: '' });
  if (!best.merged.clean && best.strategy !== strategies.at(-1)) {
    const choice = `Using the ${best.strategy} strategy to prepare resolving by hand.`;
    await say(`Rewinding the tree to pristine...\n${choice}`);
  }
  return best;
}

function configuredStrategies({ config }: Repository, count: number): MergeStrategy[] {
  const setting = count > 1 ? config.text('pull.octopus') : config.text('pull.twohead');
  return (setting ?? (count > 1 ? 'octopus' : 'ort')).split(' ').filter(Boolean).map(parseStrategy);
}

/** The first try of `resolve` and `octopus`: a merge that only takes whole files from one side or the other. */
async function mergeTrivially(
  repo: Repository,
  { head, others, commits }: MergeRequest,
  tell: Listener,
): Promise<Landed | undefined> {
  const { objects } = repo;
  const { commit } = defined(others[0]);
  const bases = mergeBases(repo, head, commit);
  if (others.length > 1 || bases.length !== 1 || !commits) return undefined;
  await tell({ kind: 'strategy', text: 'Trying really trivial in-index merge...' });
  const trees = {
    base: objects.treeOf(bases[0]),
    ours: objects.treeOf(head),
    theirs: objects.treeOf(commit),
  };
  const options = { strategy: 'resolve' } as const;
  const merged = isSimple(repo, trees) ? await attemptMerge(repo, options, head, others, unheard) : undefined;
  if (!merged?.clean) {
    await tell({ kind: 'strategy', text: 'Nope.' });
    return undefined;
  }
  const files = await landMerge(repo, options, trees.ours, merged, tell);
  await tell({ kind: 'strategy', text: 'Wonderful.' });
  return { ...merged, files, summary: 'In-index merge' };
}
