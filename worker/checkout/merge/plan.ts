import { loadLibgit2 } from '../../libgit2/libgit2.ts';
import type { Conflict, Index } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode, type Version } from '../../repository/objects/tree.ts';
import { byPath, lookUpPath } from '../../repository/objects/tree-walk.ts';
import { Draft } from '../draft.ts';
import type { Permissions } from '../guard.ts';
import { ContentMerger } from './content.ts';
import type { MergeTuning } from './settings.ts';
import type { MergeResult } from './trees.ts';
import { planSwitch } from '../plan-switch.ts';
import type { Plan } from '../plan.ts';

/**
 * Plans the way from `from`, the merge's own side, to its result. Like a switch, it keeps local changes,
 * and has an obstacle for each that is in the way.
 */
export function planMerge(
  repo: Repository,
  index: Index,
  from: Oid,
  merged: MergeResult,
  permissions: Pick<Permissions, 'overwriteIgnored'> = {},
): Plan {
  const draft = new Draft(repo, merged.newObjects);
  return withConflicts(draft, index, planSwitch(draft, index, from, merged.tree, permissions), merged);
}

/** Adds a merge's conflicts and new objects to a plan that leads to its tree. A sparse checkout hides no conflict. */
export function withConflicts(
  draft: Draft,
  index: Index,
  plan: Plan,
  { tree, conflicts }: MergeResult,
): Plan {
  const changes = new Map(plan.changes.map((change) => [change.path, change]));
  for (const [path, conflict] of conflicts) {
    const change = changes.get(path);
    const staged = change?.index ?? index.get(path);
    const hidden = typeof staged === 'object' && 'skipWorktree' in staged && staged.skipWorktree;
    const file = hidden ? lookUpPath(draft.objects, tree, path) : change?.file;
    changes.set(path, { path, index: { conflict }, file });
  }
  return { ...plan, changes: [...changes.values()].sort(byPath), newObjects: draft.newObjects };
}

/** An unmerged path's text with its markers, as `checkout -m <path>` makes it. A missing stage counts as empty. */
export async function mergeStages(
  repo: Repository,
  path: string,
  [base, ours, theirs]: Conflict,
  tuning: Pick<MergeTuning, 'conflictStyle'> = {},
): Promise<Uint8Array> {
  const read = (version: Version | undefined): Uint8Array =>
    version && version.mode !== Mode.gitlink ? repo.objects.readBlob(version.oid) : new Uint8Array();
  const merger = new ContentMerger(repo, await loadLibgit2(repo.invocation), {
    ...tuning,
    algorithm: 'myers',
  });
  const contents = { base: read(base), ours: read(ours), theirs: read(theirs) };
  const { bytes, binary } = await merger.merge(path, contents, {
    base: 'base',
    ours: 'ours',
    theirs: 'theirs',
  });
  if (binary) repo.invocation.warn(`Cannot merge binary files: ${path} (ours vs. theirs)`);
  return bytes;
}
