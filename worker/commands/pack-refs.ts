import { checkUnlocked } from '../repository/state/lock-file.ts';
import { readPackedRefs, writePackedRefs } from '../repository/refs/packed.ts';
import { refFilesUnder, refPath, removeRefFile } from '../repository/refs/files.ts';
import { isPerWorktree, TAGS } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';

export interface PackRefsOptions {
  /** Whether to pack every ref. By default only tags, which seldom move. */
  readonly all?: boolean;
  /** Whether the files of the packed refs are removed. They are by default. */
  readonly prune?: boolean;
}

/** Moves loose refs into `packed-refs`. Symbolic and broken refs, and a worktree's own, stay as they are. */
export function packRefs(repo: Repository, { all = false, prune = true }: PackRefsOptions = {}): void {
  const loose = refFilesUnder(repo, 'refs').flatMap((name) => {
    const value = !isPerWorktree(name) && (all || name.startsWith(TAGS)) ? repo.refs.read(name) : undefined;
    return value?.kind === 'direct' && repo.objects.has(value.oid) ? [[name, value.oid] as const] : [];
  });
  for (const [name] of loose) checkUnlocked(repo.volume, refPath(repo, name), `cannot lock ref '${name}': `);
  writePackedRefs(repo, new Map([...readPackedRefs(repo), ...loose]));
  if (prune) for (const [name] of loose) removeRefFile(repo, name);
}
