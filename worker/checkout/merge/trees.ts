import { blobsOf } from '../../diff/expected.ts';
import { loadLibgit2 } from '../../libgit2/libgit2.ts';
import type { ThreeSides } from '../../libgit2/merge-text.ts';
import { compareText } from '../../primitives/text.ts';
import { mergeBases } from '../../history/ancestry.ts';
import type { Conflict } from '../../repository/index/index.ts';
import { EMPTY_TREE, type Oid } from '../../repository/objects/oid.ts';
import { editTree } from '../../repository/objects/tree-edit.ts';
import { byPath } from '../../repository/objects/tree-walk.ts';
import type { Draft } from '../draft.ts';
import type { NewObjects } from '../plan.ts';
import { DirectoryFollower } from './directories.ts';
import { pairRenames } from './pairing.ts';
import { RenameFollower } from './renames.ts';
import { directoryRenameRule, type MergeSettings, type MergeTuning } from './settings.ts';
import { Settler } from './settle.ts';
import { Slots, type MergeMessage } from './slots.ts';
import { VersionMerger } from './versions.ts';

/** What it takes to check a merge out. */
export interface MergeResult {
  /** What the work tree is to hold, conflict markers and all. */
  readonly tree: Oid;
  /** The stages of each unmerged path, in order of path. */
  readonly conflicts: ReadonlyMap<string, Conflict>;
  /** The blobs and trees that the merge has made. None of them is stored yet. */
  readonly newObjects?: NewObjects;
}

export interface MergedTree extends MergeResult {
  /** In order of path. */
  readonly messages: readonly MergeMessage[];
  /**
   * Whether there was no conflict. It can be false with no unmerged path, after a conflict over a directory's
   * new name.
   */
  readonly clean: boolean;
}

/** Merges three trees, with the results of git's `ort` strategy. */
export async function mergeTrees(
  draft: Draft,
  trees: ThreeSides<Oid>,
  settings: MergeSettings,
): Promise<MergedTree> {
  const { objects, config } = draft;
  const slots = new Slots(objects, trees);
  objects.promised.expect('merge', () => blobsOf(slots.contested));
  const rule = settings.depth ? 'stay' : directoryRenameRule(config);
  let renames = pairRenames(draft, slots, settings, rule !== 'stay');
  const mayMergeTexts = slots.overlaps || renames.ours.length + renames.theirs.length > 0;
  const libgit2 = mayMergeTexts ? await loadLibgit2(draft.invocation) : undefined;
  const versions = new VersionMerger(draft, libgit2, slots, settings);

  if (rule !== 'stay') renames = new DirectoryFollower(objects, slots, settings.labels, rule).follow(renames);
  await new RenameFollower(slots, versions, settings.labels).follow(renames);

  const settler = new Settler(objects, slots, versions, settings);
  await settler.settleAll();
  return {
    tree: editTree(objects, trees.ours, settler.results),
    conflicts: new Map([...settler.conflicts].sort(([a], [b]) => compareText(a, b))),
    newObjects: draft.newObjects,
    messages: slots.messages.sort(byPath),
    clean: settler.conflicts.size === 0 && slots.messages.every(({ conflict }) => conflict === undefined),
  };
}

/** The tree that two histories are merged against, and its label. */
export interface MergeBase {
  readonly tree: Oid;
  readonly label: string;
}

/** Merges several best common ancestors, given newest first, into one that no commit has. */
export async function virtualBase(
  draft: Draft,
  bases: readonly Oid[],
  tuning: MergeTuning,
  depth = 1,
): Promise<MergeBase> {
  const [oldest, ...others] = bases.toReversed();
  if (oldest === undefined) return { tree: EMPTY_TREE, label: 'empty tree' };
  let tree = draft.objects.treeOf(oldest);
  const merged = [oldest];
  for (const next of others) {
    const base = await virtualBase(draft, mergeBases(draft, next, ...merged), tuning, depth + 1);
    const labels = { base: base.label, ours: 'Temporary merge branch 1', theirs: 'Temporary merge branch 2' };
    const trees = { base: base.tree, ours: tree, theirs: draft.objects.treeOf(next) };
    ({ tree } = await mergeTrees(draft, trees, { ...tuning, labels, depth }));
    merged.push(next);
  }
  return { tree, label: others.length > 0 ? 'merged common ancestors' : draft.abbreviate(oldest) };
}
