import { readText, removeRecursively } from '../../storage/files.ts';
import { isOid, type Oid } from '../objects/oid.ts';
import type { Repository } from '../repository.ts';

/** The stash list is this ref's reflog. */
export const STASH_REF = 'refs/stash';

export function pushOntoStashList(repo: Repository, commit: Oid, message: string): void {
  repo.refs.update(STASH_REF, commit, message, { createReflog: true });
}

/** Takes the stash commit that a merge or a rebase keeps in a file of the git directory, and removes the file. */
export function takeAutostash({ volume, gitDir }: Repository, file: string): Oid | undefined {
  const text = readText(volume, `${gitDir}/${file}`)?.trim();
  removeRecursively(volume, `${gitDir}/${file}`);
  return text !== undefined && isOid(text) ? text : undefined;
}

/** Puts an autostash that could not be applied onto the stash list, and tells the user why. */
export function keepAutostash(
  repo: Repository,
  commit: Oid,
  reason: 'conflicted' | 'abandoned' = 'abandoned',
): void {
  pushOntoStashList(repo, commit, 'autostash');
  repo.invocation.warn({ kind: 'autostash-kept', reason });
}
