import { Draft } from '../../checkout/draft.ts';
import { virtualBase, type MergedTree } from '../../checkout/merge/trees.ts';
import { defined, refusal, type GitError } from '../../primitives/errors.ts';
import { mergeBases } from '../../history/ancestry.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { diffTrees } from '../../repository/objects/tree-walk.ts';
import { sameVersion } from '../../repository/objects/tree.ts';
import type { ThreeSides } from '../../libgit2/merge-text.ts';
import type { Listener } from '../combining/events.ts';
import { mergeWith, tuningOf, type StrategyOptions } from '../combining/strategies.ts';

/** A commit to merge, and what markers and messages call it. */
export interface NamedCommit {
  readonly name: string;
  readonly commit: Oid;
}

/** Merges commits into `head` by one strategy, or fails if it cannot handle them. It writes nothing. */
export async function attemptMerge(
  repo: Repository,
  options: StrategyOptions,
  head: Oid,
  others: readonly NamedCommit[],
  tell: Listener,
): Promise<MergedTree> {
  const { objects } = repo;
  const { strategy = 'ort' } = options;
  const ours = objects.treeOf(head);
  if (strategy === 'ours') return { tree: ours, conflicts: new Map(), messages: [], clean: true };
  const draft = new Draft(repo);
  if (strategy === 'octopus') return mergeOctopus(draft, head, others, tell);
  const other = defined(others[0]);
  if (others.length > 1) throw refusal('unsupported', 'Not handling anything other than two heads merge.');

  const base = await virtualBase(draft, mergeBases(repo, head, other.commit), tuningOf(options));
  const trees = { base: base.tree, ours, theirs: objects.treeOf(other.commit) };
  if (strategy === 'resolve') {
    await tell({ kind: 'strategy', text: 'Trying simple merge.' });
    if (!isSimple(draft, trees))
      await tell({ kind: 'strategy', text: 'Simple merge failed, trying Automatic merge.' });
  }
  return mergeWith(draft, options, trees, { labels: { base: base.label, ours: 'HEAD', theirs: other.name } });
}

/** Whether no file was removed, and none changed by both sides in different ways. */
export function isSimple({ objects }: Repository, { base, ours, theirs }: ThreeSides<Oid>): boolean {
  const ourChanges = diffTrees(objects, base, ours);
  const theirChanges = diffTrees(objects, base, theirs);
  const ourVersions = new Map(ourChanges.map(({ path, after }) => [path, after]));
  if ([...ourChanges, ...theirChanges].some(({ after }) => after === undefined)) return false;
  return theirChanges.every(
    ({ path, after }) => !ourVersions.has(path) || sameVersion(ourVersions.get(path), after),
  );
}

/** Merges the commits one after another. Only the last may conflict. */
async function mergeOctopus(
  draft: Draft,
  head: Oid,
  others: readonly NamedCommit[],
  tell: Listener,
): Promise<MergedTree> {
  const { objects } = draft;
  const options = { strategy: 'octopus' } as const;
  const say = (text: string): ReturnType<Listener> => tell({ kind: 'strategy', text });
  const failure = (message: string): GitError => refusal('unsupported', message, { stderr: '' });
  if (others.length < 2) throw failure('the octopus strategy needs several commits to merge');
  let merged: MergedTree = { tree: objects.treeOf(head), conflicts: new Map(), messages: [], clean: true };
  let reached = [head];
  for (const { name, commit } of others) {
    await tell({ kind: 'merged', messages: merged.messages });
    if (!merged.clean) {
      await say('Automated merge did not work.\nShould not be doing an octopus.');
      throw failure('several commits cannot be merged at once when one before the last conflicts');
    }
    const bases = mergeBases(draft, commit, ...reached);
    if (bases.length === 0) throw refusal('unrelated-histories', `Unable to find common commit with ${name}`);
    if (reached.length === 1 && bases.join() === reached.join()) {
      await say(`Fast-forwarding to: ${name}`);
      merged = { ...merged, tree: objects.treeOf(commit) };
      reached = [commit];
      continue;
    }
    await say(`Trying simple merge with ${name}`);
    const base = await virtualBase(draft, bases, tuningOf(options));
    const trees = { base: base.tree, ours: merged.tree, theirs: objects.treeOf(commit) };
    merged = await mergeWith(draft, options, trees, {
      labels: { base: base.label, ours: 'HEAD', theirs: name },
    });
    if (merged.messages.length > 0) await say('Simple merge did not work, trying automatic merge.');
    reached.push(commit);
  }
  return merged;
}
