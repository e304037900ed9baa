import type { Draft } from '../../checkout/draft.ts';
import { USUAL_SIMILARITY, type MergeSettings, type MergeTuning } from '../../checkout/merge/settings.ts';
import { mergeTrees, type MergedTree } from '../../checkout/merge/trees.ts';
import { parseAlgorithm } from '../../diff/differ.ts';
import { parseSimilarity } from '../../diff/renames.ts';
import type { ThreeSides } from '../../libgit2/merge-text.ts';
import { fatal, refusal } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { checkOutMerge } from './check-out.ts';
import type { FileChange } from '../../checkout/plan.ts';
import type { Listener } from './events.ts';
import { StateFiles } from './state-files.ts';
import { alignTree } from './subtree.ts';

const STRATEGIES = ['octopus', 'ort', 'ours', 'recursive', 'resolve', 'subtree'] as const;

/** `ours` keeps the current tree whole. `resolve` and `octopus` follow no renames. */
export type MergeStrategy = (typeof STRATEGIES)[number];

export interface StrategyOptions {
  /** By default `ort`, or `octopus` for merging several commits at once. */
  readonly strategy?: MergeStrategy;
  /** The values of git's `-X`, such as `theirs`, `ignore-all-space` or `find-renames=80`. */
  readonly strategyOptions?: readonly string[];
}

interface Tuning extends MergeTuning {
  /** The directory that holds the other project. Empty to have it guessed. */
  readonly subtree?: string;
}

const PLAIN_OPTIONS: Readonly<Record<string, Tuning>> = {
  ours: { favor: 'ours' },
  theirs: { favor: 'theirs' },
  subtree: { subtree: '' },
  patience: { algorithm: 'patience' },
  histogram: { algorithm: 'histogram' },
  'ignore-space-change': { ignoreWhitespace: 'change' },
  'ignore-all-space': { ignoreWhitespace: 'all' },
  'ignore-space-at-eol': { ignoreWhitespace: 'at-eol' },
  'ignore-cr-at-eol': { ignoreWhitespace: 'cr-at-eol' },
  renormalize: { renormalize: true },
  'no-renormalize': { renormalize: false },
  'no-renames': { renames: false },
  'find-renames': { renames: USUAL_SIMILARITY },
};

export function parseStrategy(name: string): MergeStrategy {
  const strategy = STRATEGIES.find((known) => known === name);
  if (strategy !== undefined) return strategy;
  const message = `Could not find merge strategy '${name}'.`;
  const listed = STRATEGIES.filter((known) => known !== 'ort').join(' ');
  throw refusal('invalid-argument', message, {
    stderr: `${message}\nAvailable strategies are: ${listed}.\n`,
  });
}

/** How a strategy and its `-X` options set up the merge of trees. It fails on an unknown option. */
export function tuningOf({ strategy = 'ort', strategyOptions = [] }: StrategyOptions): Tuning {
  if (strategy === 'resolve' || strategy === 'octopus') return { algorithm: 'myers', renames: false };
  const given = strategyOptions.map(parseOption).reduce((all, next) => ({ ...all, ...next }), {});
  // As its manual says, `ort` passes over the options for the algorithm and `no-renames`.
  if (strategy === 'ort') return { ...given, algorithm: 'histogram', renames: given.renames || undefined };
  return { algorithm: 'myers', subtree: strategy === 'subtree' ? '' : undefined, ...given };
}

function parseOption(word: string): Tuning {
  const [, name = word, value = ''] = /^([^=]*)=(.*)$/s.exec(word) ?? [];
  if (Object.hasOwn(PLAIN_OPTIONS, word)) return { ...PLAIN_OPTIONS[word] };
  if (name === 'subtree') return { subtree: value.replace(/\/+$/, '') };
  const algorithm = name === 'diff-algorithm' ? parseAlgorithm(value) : undefined;
  if (algorithm !== undefined) return { algorithm };
  const renames =
    name !== word && /^(find-renames|rename-threshold)$/.test(name) ? parseSimilarity(value) : undefined;
  if (renames !== undefined) return { renames: renames || USUAL_SIMILARITY };
  throw fatal('invalid-argument', `unknown strategy option: -X${word}`);
}

/** Merges three trees as a strategy would. */
export async function mergeWith(
  draft: Draft,
  options: StrategyOptions,
  trees: ThreeSides<Oid>,
  settings: MergeSettings,
): Promise<MergedTree> {
  if (options.strategy === 'ours')
    return { tree: trees.ours, conflicts: new Map(), messages: [], clean: true };
  const { subtree, ...tuning } = tuningOf(options);
  const align = (tree: Oid): Oid =>
    subtree === undefined ? tree : alignTree(draft.objects, trees.ours, tree, subtree);
  return mergeTrees(
    draft,
    { ...trees, base: align(trees.base), theirs: align(trees.theirs) },
    { ...tuning, ...settings },
  );
}

/** Brings what a strategy has made of the tree `from` into the index and the work tree, and reports on it. */
export async function landMerge(
  repo: Repository,
  { strategy = 'ort' }: StrategyOptions,
  from: Oid,
  merged: MergedTree,
  tell: Listener,
): Promise<FileChange[]> {
  const files = checkOutMerge(repo, from, merged, {
    verb: strategy === 'resolve' || strategy === 'octopus' ? 'reset' : 'merge',
  });
  if (strategy === 'ort') new StateFiles(repo).writeLine('AUTO_MERGE', merged.tree);
  await tell({ kind: 'merged', messages: merged.messages });
  return files;
}
