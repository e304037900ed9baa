/** What it takes for neither side of a conflict to be lost when it is settled. */
import { isWithin, joinPath, relativePath } from '../../primitives/path.ts';
import { splitLines } from '../../primitives/text.ts';
import { repositoryAt } from '../../repository/discovery.ts';
import type { Invocation } from '../../repository/invocation.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { readText, writeText } from '../../storage/files.ts';
import type { Change } from '../../storage/tree-diff.ts';
import { isObject } from './git-paths.ts';
import type { MirrorConflict } from './options.ts';

/** Names below `refs/`, with their commits. */
export type Tips = ReadonlyMap<string, Oid>;

/** All that a repository's commits are reached from: its refs, a detached HEAD, and each stash. */
export function tipsOf(invocation: Invocation, gitDir: string): Tips {
  const refs = repositoryAt(invocation, gitDir)?.refs;
  const tips = new Map(refs?.list().map(({ name, oid }) => [name.slice('refs/'.length), oid]));
  const head = refs?.head();
  if (head?.oid !== undefined && head.ref === undefined) tips.set('detached', head.oid);
  tips.delete('stash');
  for (const line of splitLines(readText(invocation.volume, `${gitDir}/logs/refs/stash`) ?? '')) {
    const oid = /^\w{40} (\w{40}) /.exec(line)?.[1];
    if (oid !== undefined) tips.set(`stash/${oid.slice(0, 12)}`, oid);
  }
  return tips;
}

/** Keeps under `refs/mirror/<n>/` each of the `lost` tips that the repository does not have as it is. */
export function keepTips(invocation: Invocation, gitDir: string, lost: Tips): void {
  const present = tipsOf(invocation, gitDir);
  const names = [...present.keys()];
  let count = 1;
  while (names.some((name) => name.startsWith(`mirror/${count}/`))) count++;
  for (const [name, oid] of lost) {
    if (present.get(name) !== oid)
      writeText(invocation.volume, `${gitDir}/refs/mirror/${count}/${name}`, `${oid}\n`);
  }
}

/** The changes by which the folder's side of some conflicts came in. Objects are left out, as both sides keep all. */
export function changesFor(
  changes: readonly Change[],
  dir: string,
  conflicts: readonly MirrorConflict[],
): Change[] {
  return changes.filter((change) =>
    conflicts.some(({ path, kind }) => {
      const top = placeOf(dir, path);
      return isWithin(top, change.path) && (kind === 'file' || !isObject(relativePath(top, change.path)));
    }),
  );
}

/** Where a conflict is in the store. */
export function placeOf(dir: string, path: string): string {
  return path === '.' ? dir : joinPath(dir, path);
}
