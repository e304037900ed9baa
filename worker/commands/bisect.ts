import { resolveRange } from '../history/revisions/ranges.ts';
import { resolveCommit } from '../history/revisions/revisions.ts';
import { Walk } from '../history/walk.ts';
import { refusal, type GitError } from '../primitives/errors.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { advance, search, type BisectListener } from './bisect/advance.ts';
import type { BisectStep } from './bisect/plan-step.ts';
import { returnTo } from './bisect/start.ts';
import { Bisection, type BisectMarks, type BisectTerms, type BisectVerdict } from './bisect/state.ts';

export interface BisectMarkOptions {
  readonly verdict: BisectVerdict;
  /** By default the commit that is being tested. `bad` takes one, and `skip` also takes ranges. */
  readonly revisions?: readonly string[];
}

export interface BisectResetOptions {
  /** What to check out. By default the branch or commit at which the bisection began. */
  readonly target?: string;
}

export interface BisectState extends BisectMarks {
  /** The branch or commit at which it began. */
  readonly origin: string;
  /** The commit that a verdict would apply to. */
  readonly current: Oid | undefined;
  readonly terms: BisectTerms;
  readonly paths: readonly string[];
  readonly firstParent: boolean;
  readonly noCheckout: boolean;
  /** What `git bisect log` prints, and `replay` takes. */
  readonly log: string;
}

export function getBisect(repo: Repository): BisectState | undefined {
  const bisection = new Bisection(repo);
  const { origin, terms, paths, firstParent } = bisection;
  if (origin === undefined) return undefined;
  return {
    ...bisection.marks,
    origin,
    current: repo.refs.resolve(bisection.head),
    terms,
    paths,
    firstParent,
    noCheckout: !bisection.checksOut,
    log: bisection.files.read('BISECT_LOG') ?? '',
  };
}

/** Records a verdict, and takes the next step. `firstTerms` hold from here on, if none have been chosen. */
export async function markBisect(
  repo: Repository,
  { verdict, revisions }: BisectMarkOptions,
  listener: BisectListener = {},
  firstTerms?: BisectTerms,
): Promise<BisectStep> {
  const bisection = new Bisection(repo);
  const { files } = bisection;
  bisection.requireStarted();
  const terms = firstTerms ?? bisection.terms;
  const named = revisions ?? [bisection.head];
  if (verdict === 'bad' && named.length > 1)
    throw refusal('invalid-argument', `'git bisect ${terms.bad}' can take only one argument.`);
  const commits = named.flatMap((revision) =>
    verdict === 'skip' && revision.includes('..') ? commitsIn(repo, revision) : commitOf(repo, revision),
  );

  if (verdict !== 'skip') bisection.setTerms(terms);
  for (const commit of commits) bisection.log(`git bisect ${bisection.mark(verdict, commit)} ${commit}`);
  // A commit of the user's own choosing may lie anywhere, so the merge bases have to be checked again.
  const expected = files.line('BISECT_EXPECTED_REV');
  if (expected !== undefined && commits.some((commit) => commit !== expected))
    files.remove('BISECT_ANCESTORS_OK', 'BISECT_EXPECTED_REV');
  return advance(bisection, listener);
}

/** Takes the step that the marks call for. With no good commit, all of the bad one's history is searched. */
export async function nextBisect(repo: Repository, listener: BisectListener = {}): Promise<BisectStep> {
  const bisection = new Bisection(repo);
  bisection.requireStarted();
  const { bad, good } = bisection.marks;
  if (bad === undefined) {
    throw refusal(
      'invalid-argument',
      'You need to give me at least one bad|new and good|old revision.\n' +
        'You can use "git bisect bad|new" and "git bisect good|old" for that.',
    );
  }
  if (good.length === 0) repo.invocation.warn(`bisecting only with a ${bisection.terms.bad} commit`);
  return search(bisection, bad, listener);
}

/** Ends a bisection, and says whether there was one. */
export async function resetBisect(
  repo: Repository,
  { target }: BisectResetOptions = {},
  listener: BisectListener = {},
): Promise<{ wasBisecting: boolean }> {
  const bisection = new Bisection(repo);
  const { origin } = bisection;
  if (target !== undefined && resolveCommit(repo, target) === undefined)
    throw refusal('unknown-revision', `'${target}' is not a valid commit`);
  const destination = target ?? origin;
  if (destination !== undefined && bisection.checksOut) await returnTo(repo, destination, listener);
  bisection.clear();
  return { wasBisecting: origin !== undefined };
}

export function commitOf(repo: Repository, revision: string): Oid {
  const commit = resolveCommit(repo, revision);
  if (commit === undefined) throw badRevision(revision);
  return commit;
}

function commitsIn(repo: Repository, range: string): Oid[] {
  const tips = resolveRange(repo, range);
  if (tips === undefined) throw badRevision(range);
  return [...new Walk(repo, { tips })].map(({ node }) => node.oid);
}

function badRevision(revision: string): GitError {
  return refusal('unknown-revision', `Bad rev input: ${revision}`);
}
