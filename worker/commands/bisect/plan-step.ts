import { isAncestor, mergeBases } from '../../history/ancestry.ts';
import type { RangeEnd } from '../../history/range.ts';
import { Walk } from '../../history/walk.ts';
import { defined } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import { programDirectory } from '../../repository/programs/programs.ts';
import { Repository } from '../../repository/repository.ts';
import { stepsFor, Suspects } from './halving.ts';
import type { Bisection } from './state.ts';

/** A commit is to be tested. It is checked out, or with `noCheckout`, `BISECT_HEAD` is at it. */
export interface BisectTest {
  readonly status: 'testing';
  readonly commit: Oid;
  /** The commits and, roughly, the tests that are left after this one. Undefined while a merge base is tested. */
  readonly remaining: { readonly commits: number; readonly steps: number } | undefined;
}

/** Where a bisection stands. */
export type BisectStep =
  | BisectTest
  /** A bad and a good commit must be marked before the search can begin. */
  | { readonly status: 'waiting'; readonly hasBad: boolean; readonly goodCount: number }
  /** This is the first bad commit. */
  | { readonly status: 'found'; readonly commit: Oid }
  /** One of these is the first bad commit, and skipped commits hide which. */
  | { readonly status: 'only-skipped'; readonly candidates: readonly Oid[] }
  /** The common ancestor of the good and the bad is bad, so the fault was mended on the way to the good. */
  | { readonly status: 'bad-merge-base'; readonly commit: Oid }
  /** The bad commit is an ancestor of a good one. */
  | { readonly status: 'reversed' }
  | { readonly status: 'good-and-bad'; readonly commit: Oid }
  /** No commit between the good and the bad changes the paths. */
  | { readonly status: 'no-suspects' };

/**
 * Halving finds a change between the good commits and the bad one. A good commit on another branch bounds the search
 * only if history was good where that branch forked, so each such fork is tested first. Undefined if none is left.
 */
export function planForkTest({ repo, files, marks }: Bisection, bad: Oid): BisectStep | undefined {
  const { good, skipped } = marks;
  if (good.every((commit) => isAncestor(repo, commit, bad))) return undefined;
  const forks = mergeBases(repo, bad, ...good);
  if (forks.includes(bad)) {
    const wasTested = files.line('BISECT_EXPECTED_REV') === bad;
    return wasTested ? { status: 'bad-merge-base', commit: bad } : { status: 'reversed' };
  }
  const unjudged = forks.filter((fork) => !good.includes(fork));
  const commit = unjudged.find((fork) => !skipped.includes(fork));
  if (commit !== undefined) return { status: 'testing', commit, remaining: undefined };
  if (unjudged.length === 0) return undefined;
  repo.invocation.warn(`the merge base between ${bad} and [${good.join(' ')}] must be skipped.`);
  repo.invocation.warn({
    kind: 'advice',
    hint: 'The search goes on as if it had passed. If the change is older, the commit that is found is the wrong one.',
  });
  return undefined;
}

/** Finds the commit to test, or that the search has ended. It writes nothing. */
export function planStep(bisection: Bisection, bad: Oid): BisectStep {
  const { repo, paths, firstParent, marks } = bisection;
  const atTop = new Repository({ ...repo.invocation, cwd: programDirectory(repo) }, repo);
  const suspects = new Suspects(
    new Walk(repo, {
      tips: rangeOf(bad, marks.good),
      paths: paths.length > 0 ? parsePathspec(atTop, paths) : undefined,
      firstParent,
    }),
  );
  if (suspects.isRangeEmpty) return { status: 'good-and-bad', commit: bad };
  if (suspects.count === 0) return { status: 'no-suspects' };

  const skips = new Set(marks.skipped);
  const ranked = skips.size === 0 ? [suspects.middle()] : suspects.ranked();
  const best = defined(ranked[0]);
  const skipped = ranked.filter(({ oid }) => skips.has(oid));
  const testable = ranked.filter(({ oid }) => !skips.has(oid) && oid !== bad);
  if (testable.length === 0) {
    if (skipped.length === 0) return { status: 'found', commit: bad };
    return { status: 'only-skipped', candidates: ranked.map(({ oid }) => oid) };
  }
  return {
    status: 'testing',
    commit: skips.has(best.oid) ? suspects.awayFrom(skipped, testable).oid : best.oid,
    remaining: { commits: suspects.count - best.weight - 1, steps: stepsFor(suspects.count) },
  };
}

export function rangeOf(bad: Oid, good: readonly Oid[]): RangeEnd[] {
  return [bad, ...good].map((oid, at) => ({ oid, name: oid, excluded: at > 0 }));
}
