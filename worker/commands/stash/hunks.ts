import type { PatchMode } from '../../checkout/hunks/mode.ts';
import { planHunks, type Choice } from '../../checkout/hunks/plan.ts';
import { applyPlan } from '../../checkout/writer.ts';
import type { Index } from '../../repository/index/index.ts';
import { indexOfTree } from '../../repository/index/trees.ts';
import { writeTree } from '../../repository/index/write-tree.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';

/** For `stash --patch`: stores what a tree becomes with the hunks of the work tree that `choose` gives. */
export async function treeWithHunks(
  repo: Repository,
  tree: Oid,
  choose: (index: Index, mode: PatchMode) => Promise<readonly Choice[]>,
): Promise<Oid> {
  const index = indexOfTree(repo.objects, tree);
  const mode: PatchMode = { action: 'stash', tree, places: ['index'] };
  applyPlan(repo, index, planHunks(repo, index, mode, await choose(index, mode)));
  return writeTree(repo.objects, index);
}
