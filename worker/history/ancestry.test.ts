import fc from 'fast-check';
import { expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { shapedHistory, shapes } from '../../e2e/oracle/shaped-history.ts';
import { aheadBehind, independent, isAncestor, mergeBases } from './ancestry.ts';
import { reachedTest, reachTest } from './reach.ts';
import { walkCommits } from './plain-walk.ts';

const clocks = {
  right: (n: number) => n,
  stopped: () => 0,
  wrong: (n: number) => (n * 37) % 23,
};

test.each(Object.entries(clocks))('with clocks that are %s, ancestry is as sets say', (kind, clock) => {
  for (const shape of fc.sample(shapes, { seed: 3, numRuns: 6 })) {
    const repo = repositoryIn(shapedHistory(shape, clock));
    const oids = shape.map((_, n) => repo.refs.resolve(`refs/heads/c${n}`) ?? '');
    const reach = new Map<string, Set<string>>();
    const below = (oid = '') => reach.get(oid) ?? new Set<string>();
    oids.forEach((oid, n) => {
      const inherited = shape[n]?.flatMap((parent) => [...below(oids[parent])]) ?? [];
      reach.set(oid, new Set([oid, ...inherited]));
    });
    const tops = (all: string[]) => all.filter((x) => !all.some((y) => x !== y && below(y).has(x)));
    const only = (a: string, b: string) => [...below(a)].filter((oid) => !below(b).has(oid));

    const commit = fc.constantFrom(...oids);
    for (const [a, b, c] of fc.sample(fc.tuple(commit, commit, commit), { seed: 4, numRuns: 40 })) {
      const common = [...below(a)].filter((oid) => below(b).has(oid) || below(c).has(oid));
      expect(mergeBases(repo, a, b, c).sort()).toEqual(tops(common).sort());
      expect(independent(repo, [a, b, c])).toEqual(tops([...new Set([a, b, c])]));
      const answers = [isAncestor(repo, a, b), reachTest(repo, [a])(b), reachedTest(repo, [b])(a)];
      expect(answers).toEqual(answers.map(() => below(b).has(a)));
      // A range trusts the clocks beyond a margin.
      if (kind === 'wrong') continue;
      expect(aheadBehind(repo, a, b)).toEqual({ ahead: only(a, b).length, behind: only(b, a).length });
      const range = Array.from(walkCommits(repo, { include: [a], exclude: [b] }), ({ oid }) => oid);
      expect(range.sort()).toEqual(only(a, b).sort());
    }
  }
});
