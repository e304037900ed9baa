import { mergeBases } from '../ancestry.ts';
import type { RangeEnd } from '../range.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveCommit, resolveRevision } from './revisions.ts';

/**
 * What a word adds to a walk: `A`, `^A`, `A..B`, `A...B`, `A^@`, `A^!` or `A^-2`, in the order in which
 * `rev-parse` prints the ends. Undefined if it names nothing.
 */
export function resolveRange(repo: Repository, word: string): RangeEnd[] | undefined {
  const ends = resolveDots(repo, word) ?? resolveParents(repo, word);
  if (ends !== undefined) return ends;
  const name = word.replace(/^\^/, '');
  const oid = resolveRevision(repo, name);
  return oid === undefined ? undefined : [{ oid, name, excluded: name !== word }];
}

function resolveDots(repo: Repository, word: string): RangeEnd[] | undefined {
  const [, before, dots, after] = /^(.*?)(\.\.\.?)(.*)$/s.exec(word) ?? [];
  // Two dots alone are the parent directory.
  if (dots === undefined || word === '..') return undefined;
  const from = before || 'HEAD';
  const to = after || 'HEAD';
  const left = resolveRevision(repo, from, 'commit');
  const right = left && resolveRevision(repo, to, 'commit');
  if (left === undefined || right === undefined) return undefined;
  if (dots === '..') {
    return [
      { oid: right, name: to, excluded: false },
      { oid: left, name: from, excluded: true },
    ];
  }
  const [a, b] = [left, right].map((oid) => repo.objects.peel(oid, 'commit'));
  if (a === undefined || b === undefined) return undefined;
  return [
    { oid: right, name: to, excluded: false, side: 'right' },
    { oid: left, name: from, excluded: false, side: 'left' },
    ...mergeBases(repo, a, b).map((oid) => ({ oid, name: undefined, excluded: true })),
  ];
}

function resolveParents(repo: Repository, word: string): RangeEnd[] | undefined {
  const [, name, form, digits] = /^(.*)\^([@!]|-(\d*))$/s.exec(word) ?? [];
  const oid = name === undefined ? undefined : resolveCommit(repo, name);
  if (oid === undefined) return undefined;
  const parents = repo.objects
    .readCommit(oid)
    .parents.map((parent, index) => ({ oid: parent, name: `${name}^${index + 1}`, excluded: form !== '@' }));
  if (form === '@') return parents;
  const self = { oid, name, excluded: false };
  if (form === '!') return [self, ...parents];
  const parent = parents[Number(digits || 1) - 1];
  return parent && [self, parent];
}
