import { defined } from '../primitives/errors.ts';
import type { Conflict, Index } from '../repository/index/index.ts';
import { loadCode } from '../repository/load-code.ts';
import type { Repository } from '../repository/repository.ts';
import type { MergeTuning } from './merge/settings.ts';
import type { Change } from './plan.ts';

/** Plans to show conflicts afresh in their files, and to bring back into the index those that were resolved. */
export async function planRemerge(
  repo: Repository,
  index: Index,
  conflicts: ReadonlyMap<string, Conflict>,
  { conflictStyle }: Pick<MergeTuning, 'conflictStyle'>,
): Promise<Change[]> {
  if (conflicts.size === 0) return [];
  const { mergeStages } = await loadCode(repo.invocation, 'merging', () => import('./merge/plan.ts'));
  const changes: Change[] = [];
  for (const [path, conflict] of conflicts) {
    const bytes = await mergeStages(repo, path, conflict, { conflictStyle });
    const file = { mode: defined(conflict[1]).mode, bytes };
    changes.push(index.conflictAt(path) ? { path, file } : { path, file, index: { conflict } });
  }
  return changes;
}
