import { dirname, leadingDirectories } from '../../primitives/path.ts';
import { Cone } from '../rules/cone.ts';
import { repairCacheTree } from './trees.ts';
import { indexEntry, type Index, type IndexEntry } from './index.ts';
import { parsePatterns } from '../rules/patterns.ts';
import type { Repository } from '../repository.ts';
import { Mode } from '../objects/tree.ts';
import { byPath } from '../objects/tree-walk.ts';

export function sparseFile(repo: Repository): string {
  return `${repo.gitDir}/info/sparse-checkout`;
}

/** The topmost directories outside the cone in which every tracked path is a skipped file. */
export function hiddenDirectories(index: Index, cone: Cone): string[] {
  const inUse = new Set(
    index.entries
      .filter((entry) => !entry.skipWorktree || entry.mode === Mode.gitlink)
      .flatMap((entry) => leadingDirectories(entry.path)),
  );
  const isHidden = (directory: string): boolean => !inUse.has(directory) && !cone.reaches(directory);
  const directories = new Set(index.entries.map((entry) => dirname(entry.path)));
  return [...new Set([...directories].flatMap((it) => [...leadingDirectories(it), it].find(isHidden) ?? []))];
}

/** The entries of a sparse index, in which each hidden directory is one. Undefined unless `index.sparse` asks for it. */
export function sparseEntries(repo: Repository, index: Index): IndexEntry[] | undefined {
  const cone = coneOfSparseIndex(repo);
  if (cone === undefined || index.unmergedPaths().length > 0) return undefined;
  repairCacheTree(repo.objects, index);
  const collapsed = new Map<string, IndexEntry>();
  for (const directory of hiddenDirectories(index, cone)) {
    const oid = index.cacheTree.get(directory)?.oid;
    if (oid)
      collapsed.set(directory, {
        ...indexEntry(`${directory}/`, { mode: Mode.tree, oid }),
        skipWorktree: true,
      });
  }
  const others = index.entries.filter(
    ({ path }) => !leadingDirectories(path).some((it) => collapsed.has(it)),
  );
  return [...others, ...collapsed.values()].sort(byPath);
}

function coneOfSparseIndex(repo: Repository): Cone | undefined {
  const { config, volume } = repo;
  if (!['index.sparse', 'core.sparseCheckout', 'core.sparseCheckoutCone'].every((key) => config.bool(key)))
    return undefined;
  const bytes = volume.readFile(sparseFile(repo));
  const cone =
    bytes && Cone.from(parsePatterns(bytes, '', sparseFile(repo)), config.bool('core.ignoreCase') ?? false);
  return cone instanceof Cone ? cone : undefined;
}
