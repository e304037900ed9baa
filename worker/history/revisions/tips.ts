import { ZERO_OID } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveRange } from './ranges.ts';
import type { RangeEnd } from '../range.ts';
import { fatal, type GitError } from '../../primitives/errors.ts';
import { listWorktrees } from '../../repository/worktrees/worktrees.ts';

/** What a word adds to a walk, in the order in which git takes it. Undefined if it names nothing. */
export function tipsOf(repo: Repository, word: string, ignoreMissing = false): RangeEnd[] | undefined {
  const ends = resolveRange(repo, word);
  const missing = ends?.find(({ oid }) => !repo.objects.has(oid));
  if (ignoreMissing && (missing || ends === undefined)) return [];
  if (missing && word.includes('..')) {
    const kind = word.includes('...') ? 'symmetric difference expression' : 'revision range';
    throw fatal('missing-object', `Invalid ${kind} ${word}`);
  }
  if (missing) throw fatal('missing-object', `bad object ${missing.name}`);
  if (word.endsWith('^!') && ends) return [...ends.slice(1), ...ends.slice(0, 1)];
  return word.endsWith('^@') ? ends : ends?.reverse();
}

/** HEAD, where a walk starts unless told otherwise. */
export function headTip(repo: Repository): RangeEnd {
  const { oid } = repo.refs.head();
  if (oid === undefined) throw unbornError(repo);
  return { oid, name: 'HEAD', excluded: false };
}

function unbornError(repo: Repository): GitError {
  const { branch } = repo.refs.head();
  return branch === undefined
    ? fatal('corrupt-ref', 'your current branch appears to be broken')
    : fatal('unborn-branch', `your current branch '${branch}' does not have any commits yet`);
}

/** HEAD, and unless `onlyCurrent`, that of every other worktree. */
export function headTips(repo: Repository, onlyCurrent = false): RangeEnd[] {
  const others = onlyCurrent ? [] : listWorktrees(repo).filter(({ current }) => !current);
  return [
    { oid: repo.refs.resolve('HEAD'), name: 'HEAD' },
    ...others.map(({ id, oid }) => ({
      oid,
      name: `${id === undefined ? 'main-worktree' : `worktrees/${id}`}/HEAD`,
    })),
  ].flatMap(({ oid, name }) => (oid === undefined ? [] : { oid, name, excluded: false }));
}

/** Every commit that a reflog mentions, and that is still there. */
export function reflogTips({ reflogs, objects }: Repository): RangeEnd[] {
  const oids = reflogs
    .names()
    .flatMap((ref) => reflogs.read(ref).flatMap(({ before, after }) => [before, after]));
  return [...new Set(oids)]
    .filter((oid) => oid !== ZERO_OID && objects.has(oid))
    .map((oid) => ({ oid, name: '', excluded: false }));
}
