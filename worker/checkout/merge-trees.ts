import { loadLibgit2, type Libgit2 } from '../libgit2/libgit2.ts';
import type { ThreeSides } from '../libgit2/merge-text.ts';
import { compareText } from '../primitives/text.ts';
import { mergeBases } from '../repository/history.ts';
import type { Conflict } from '../repository/index.ts';
import { EMPTY_TREE, type Oid } from '../repository/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { editTree } from '../repository/tree-edit.ts';
import { byPath } from '../repository/tree-walk.ts';
import { DirectoryFollower } from './merge-directories.ts';
import { RenameFollower, type Renames } from './merge-renames.ts';
import {
  directoryRenameRule,
  renameThreshold,
  type MergeSettings,
  type MergeTuning,
} from './merge-settings.ts';
import { Settler } from './merge-settle.ts';
import { SIDES, Slots, type MergeMessage, type Side } from './merge-slots.ts';
import { VersionMerger } from './merge-versions.ts';

export interface MergedTree {
  /** What the work tree is to hold, conflict markers and all. */
  readonly tree: Oid;
  /** The stages of each unmerged path, in order of path. */
  readonly conflicts: ReadonlyMap<string, Conflict>;
  /** In order of path. */
  readonly messages: readonly MergeMessage[];
  /** A conflict over a directory's new name makes a merge unclean, and leaves no path unmerged. */
  readonly clean: boolean;
}

/** Merges three trees, with the results of git's `ort` strategy. It writes only objects. */
export async function mergeTrees(
  repo: Repository,
  trees: ThreeSides<Oid>,
  settings: MergeSettings,
): Promise<MergedTree> {
  const { objects, config } = repo;
  const libgit2 = await loadLibgit2(repo.invocation);
  const slots = new Slots(objects, trees);
  const versions = new VersionMerger(repo, libgit2, slots, settings);

  let renames = findRenames(repo, libgit2, slots, settings);
  const rule = settings.depth ? 'stay' : directoryRenameRule(config);
  if (rule !== 'stay') renames = new DirectoryFollower(objects, slots, settings.labels, rule).follow(renames);
  new RenameFollower(slots, versions, settings.labels).follow(renames);

  const settler = new Settler(objects, slots, versions, settings);
  settler.settleAll();
  return {
    tree: editTree(objects, trees.ours, settler.results),
    conflicts: new Map([...settler.conflicts].sort(([a], [b]) => compareText(a, b))),
    messages: slots.messages.sort(byPath),
    clean: settler.conflicts.size === 0 && slots.messages.every(({ conflict }) => conflict === undefined),
  };
}

function findRenames(
  { objects, config }: Repository,
  libgit2: Libgit2,
  slots: Slots,
  tuning: MergeTuning,
): Renames {
  const renames = renameThreshold(config, tuning);
  const mayRename = (side: Side): boolean =>
    slots.changes[side].some(({ before }) => !before) && slots.changes[side].some(({ after }) => !after);
  if (renames === false || !SIDES.some(mayRename)) return { ours: [], theirs: [] };
  const limit = config.int('merge.renameLimit') ?? config.int('diff.renameLimit') ?? 0;
  return libgit2.mergeTrees(objects, slots.trees, { renames, renameLimit: limit > 0 ? limit : undefined })
    .renames;
}

/** The tree that two histories are merged against, and its label. */
export interface MergeBase {
  readonly tree: Oid;
  readonly label: string;
}

/** Merges several best common ancestors, given newest first, into one that no commit has. */
export async function virtualBase(
  repo: Repository,
  bases: readonly Oid[],
  tuning: MergeTuning,
  depth = 1,
): Promise<MergeBase> {
  const [oldest, ...others] = bases.toReversed();
  if (oldest === undefined) return { tree: EMPTY_TREE, label: 'empty tree' };
  let tree = repo.objects.treeOf(oldest);
  const merged = [oldest];
  for (const next of others) {
    const base = await virtualBase(repo, mergeBases(repo, next, ...merged), tuning, depth + 1);
    const labels = { base: base.label, ours: 'Temporary merge branch 1', theirs: 'Temporary merge branch 2' };
    const trees = { base: base.tree, ours: tree, theirs: repo.objects.treeOf(next) };
    ({ tree } = await mergeTrees(repo, trees, { ...tuning, labels, depth }));
    merged.push(next);
  }
  return { tree, label: others.length > 0 ? 'merged common ancestors' : repo.abbreviate(oldest) };
}
