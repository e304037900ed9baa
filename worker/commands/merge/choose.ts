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

export interface Landed extends MergedTree {
  readonly files: readonly FileChange[];
  /** Git's words for how it was made. */
  readonly summary: string;
}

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
  for (const strategy of strategies) tuningOf({ strategy, strategyOptions });
  const from = repo.objects.treeOf(head);
  const several = strategies.length > 1;
  const say = (text: string): ReturnType<Listener> => tell({ kind: 'strategy', text });
  const failure = (cause: GitError): GitError => {
    const verdict = several
      ? 'No merge strategy handled the merge.'
      : `Merge with strategy ${strategies.join()} failed.`;
    return followedBy(cause, [verdict], { exitCode: STRATEGY_FAILED });
  };
  try {
    const index = repo.readIndex();
    const staged = stagedPaths(repo, index, from);
    // Git stumbles over a path that is only intended before any strategy has had its turn.
    if (staged.some((path) => index.get(path)?.intentToAdd))
      throw followedBy(stagedChangesInTheWay(staged), [], { exitCode: 128 });
    if (staged.length > 0) throw stagedChangesInTheWay(staged);
    if (strategies.every((strategy) => strategy === 'resolve' || strategy === 'octopus')) {
      const trivial = await mergeTrivially(repo, request, tell);
      if (trivial !== undefined) return trivial;
    }

    let best: { strategy: MergeStrategy; merged: MergedTree } | undefined;
    for (const [position, strategy] of strategies.entries()) {
      if (position > 0) await say('Rewinding the tree to pristine...');
      if (several) await say(`Trying merge strategy ${strategy}...`);
      const merged = await attemptMerge(repo, { strategy, strategyOptions }, head, others, tell).catch(
        (error: unknown) => {
          if (!several || !isRefusal(error)) throw error;
        },
      );
      if (merged && merged.conflicts.size <= (best?.merged.conflicts.size ?? Infinity))
        best = { strategy, merged };
      if (merged?.clean) break;
    }
    if (best === undefined)
      throw refusal('unsupported', 'no strategy can merge these commits', { stderr: '' });
    const { strategy, merged } = best;
    if (!merged.clean && strategy !== strategies.at(-1))
      await say(
        `Rewinding the tree to pristine...\nUsing the ${strategy} strategy to prepare resolving by hand.`,
      );
    const files = await landMerge(repo, { strategy }, from, merged, tell);
    return { ...merged, files, summary: `Merge made by the '${strategy}' strategy.` };
  } catch (error) {
    throw isRefusal(error) && error.exitCode === 1 ? failure(error) : error;
  }
}

function configuredStrategies({ config }: Repository, count: number): MergeStrategy[] {
  const setting = count > 1 ? config.text('pull.octopus') : config.text('pull.twohead');
  return (setting ?? (count > 1 ? 'octopus' : 'ort')).split(' ').filter(Boolean).map(parseStrategy);
}

/** The older strategies first try whether whole files settle it. */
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
  if (!merged?.clean) return void (await tell({ kind: 'strategy', text: 'Nope.' }));
  const files = await landMerge(repo, options, trees.ours, merged, tell);
  await tell({ kind: 'strategy', text: 'Wonderful.' });
  return { ...merged, files, summary: 'In-index merge' };
}
