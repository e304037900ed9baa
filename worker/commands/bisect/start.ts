import { resolveCommit } from '../../history/revisions/revisions.ts';
import { fatal, refusal, type GitError } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { carryOut, resolveMove, runPostCheckoutHook } from '../switch.ts';
import { advance, type BisectListener } from './advance.ts';
import type { BisectStep } from './plan-step.ts';
import { Bisection, checkTerms, quotedWords, USUAL_TERMS, type BisectTerms } from './state.ts';

export interface BisectStartOptions {
  /** A revision that has the change which is sought. */
  readonly bad?: string;
  /** Revisions that do not have it. */
  readonly good?: readonly string[];
  /** Only commits that change these pathspecs are tested. */
  readonly paths?: readonly string[];
  /** The words that the command line and the log use for good and bad. */
  readonly terms?: Partial<BisectTerms>;
  /** Follows only the first parent of each merge. */
  readonly firstParent?: boolean;
  /** Moves `BISECT_HEAD`, and leaves HEAD and the files alone. A bare repository always does. */
  readonly noCheckout?: boolean;
}

/** A start whose revisions have been looked up. */
interface Start {
  /** The bad commit, and then the good ones. */
  readonly commits: readonly Oid[];
  readonly terms: Partial<BisectTerms>;
  readonly firstParent: boolean;
  readonly noCheckout: boolean;
  /** The words for `BISECT_NAMES`: pathspecs, perhaps behind `--`. */
  readonly names: readonly string[];
}

const TERM_OPTION = /^--term-(good|old|bad|new)(?:=(.*))?$/s;

/** Begins a bisection, in the place of any that is under way. */
export async function startBisect(repo: Repository, options: BisectStartOptions = {}): Promise<BisectStep> {
  const { bad, good = [], paths = [], terms = {} } = options;
  const commitOf = (revision: string): Oid => resolveCommit(repo, revision) ?? refuseRevision(revision);
  if (bad === undefined && good.length > 0)
    throw fatal('invalid-argument', 'good commits can be given at the start only with a bad one');
  const words = [
    ...(terms.bad === undefined ? [] : [`--term-bad=${terms.bad}`]),
    ...(terms.good === undefined ? [] : [`--term-good=${terms.good}`]),
    ...(options.firstParent ? ['--first-parent'] : []),
    ...(options.noCheckout ? ['--no-checkout'] : []),
    ...(bad === undefined ? [] : [bad, ...good].map(commitOf)),
    ...(paths.length > 0 ? ['--', ...paths] : []),
  ];
  return startFromWords(repo, words, {});
}

/** A start is logged as the words of its command line, and `replay` reads them from there. */
export async function startFromWords(
  repo: Repository,
  typed: readonly string[],
  listener: BisectListener,
): Promise<BisectStep> {
  const words = withPathsFromTop(repo, typed);
  const start = readStart(repo, words);
  const terms = { good: start.terms.good ?? USUAL_TERMS.good, bad: start.terms.bad ?? USUAL_TERMS.bad };
  checkTerms(terms);
  const bisection = new Bisection(repo);
  const { files } = bisection;
  const head = repo.refs.resolve('HEAD');
  if (head === undefined) throw refusal('unborn-branch', 'bad HEAD - I need a HEAD');
  const earlier = bisection.origin;
  const origin = earlier ?? repo.refs.head().branch ?? head;
  if (earlier !== undefined && !start.noCheckout) await returnTo(repo, earlier, listener);

  bisection.clear();
  try {
    files.writeLine('BISECT_START', origin);
    if (start.firstParent) files.writeLine('BISECT_FIRST_PARENT', '');
    if (start.noCheckout) files.writeLine('BISECT_HEAD', resolveCommit(repo, origin) ?? head);
    files.writeLine('BISECT_NAMES', quotedWords(start.names));
    if (start.commits.length > 0 || Object.keys(start.terms).length > 0) bisection.setTerms(terms);
    start.commits.forEach((commit, at) => bisection.mark(at === 0 ? 'bad' : 'good', commit));
    bisection.log(`git bisect start${quotedWords(words)}`);
    const step = await advance(bisection, listener);
    if (!['waiting', 'testing', 'found'].includes(step.status)) bisection.clear();
    return step;
  } catch (error) {
    // A disk is not rolled back.
    bisection.clear();
    throw error;
  }
}

/** Checks out a branch or a commit, even one that another worktree has taken meanwhile. */
export async function returnTo(repo: Repository, target: string, listener: BisectListener): Promise<void> {
  const move = resolveMove(repo, { branch: target }, 'checkout');
  const outcome = await carryOut(repo, move, { ignoreOtherWorktrees: true });
  listener.returned?.(outcome, move);
  await runPostCheckoutHook(repo, outcome.from.commit, outcome.to.commit, true);
}

/** Git bisects only from the top of the work tree, and reads the stored paths from there. */
function withPathsFromTop(repo: Repository, words: readonly string[]): readonly string[] {
  if (repo.prefix === '') return words;
  const { names } = readStart(repo, words);
  const fromTop = (name: string): string => {
    if (name.startsWith(':'))
      throw fatal(
        'unsupported',
        `bisect takes a pathspec such as '${name}' only at the top of the work tree`,
      );
    return name === '--' ? name : resolveUserPath(repo, name) || '.';
  };
  return [...words.slice(0, words.length - names.length), ...names.map(fromTop)];
}

function readStart(repo: Repository, words: readonly string[]): Start {
  const commits: Oid[] = [];
  const terms: { good?: string; bad?: string } = {};
  let firstParent = false;
  let noCheckout = repo.isBare;
  const rest = [...words];
  for (let word = rest[0]; word !== undefined && word !== '--'; word = rest[0]) {
    const [, side, attached] = TERM_OPTION.exec(word) ?? [];
    if (side !== undefined) {
      if (attached === undefined) rest.shift();
      terms[side === 'good' || side === 'old' ? 'good' : 'bad'] = attached ?? rest[0] ?? '';
    } else if (word === '--first-parent') firstParent = true;
    else if (word === '--no-checkout') noCheckout = true;
    else if (word.startsWith('--')) throw unknownStartOption(word);
    else {
      const commit = resolveCommit(repo, word);
      if (commit === undefined && !words.includes('--')) break;
      commits.push(commit ?? refuseRevision(word));
    }
    rest.shift();
  }
  // Git passes over a last word that stands alone, be it `--` or a path.
  return { commits, terms, firstParent, noCheckout, names: rest.length > 1 ? rest : [] };
}

export function unknownStartOption(word: string): GitError {
  return refusal('unknown-option', `unrecognized option: '${word}'`);
}

function refuseRevision(revision: string): never {
  throw fatal('unknown-revision', `'${revision}' does not appear to be a valid revision`);
}
