import { EMPTY_TREE } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';

// To a typed call, a branch with no commit yet has no history and no files. Lines keep git's own refusals.

/** Whether a revision is HEAD, or the name of its branch, while that has no commit. */
export function namesUnbornHead(repo: Repository, revision: string): boolean {
  const { ref, branch, oid } = repo.refs.head();
  if (oid !== undefined) return false;
  if (revision === branch) return !repo.refs.exists(`refs/tags/${branch}`);
  return revision === 'HEAD' || revision === '@' || revision === ref;
}

/** A revision whose files are wanted, with the empty tree in place of an unborn HEAD. */
export function orEmptyTree(repo: Repository, revision: string): string {
  return namesUnbornHead(repo, revision) ? EMPTY_TREE : revision;
}

/** What is left of a revision or a range once an unborn HEAD is taken out of it. */
export function withoutUnbornHead(repo: Repository, word: string): string[] {
  const isBorn = (revision: string): boolean => !namesUnbornHead(repo, revision);
  const [, left, dots, right] = /^([^:]*?)(\.\.\.?)(.*)$/s.exec(word) ?? [];
  if (dots === undefined) return isBorn(word.replace(/^\^/, '')) ? [word] : [];

  const from = left || 'HEAD';
  const to = right || 'HEAD';
  if (isBorn(from) && isBorn(to)) return [word];
  if (isBorn(to)) return [to];
  if (!isBorn(from)) return [];
  return [dots === '..' ? `^${from}` : from];
}
