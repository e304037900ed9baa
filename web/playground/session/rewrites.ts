// Git keeps no record of which commit has replaced which. This works it out from the reflogs, which name each
// commit that an amend or a rebase has made, but not the one that a rebase made it from.

import type { LoggedCommit } from '../../client/index.ts';
import type { Place } from './place.ts';
import type { ReflogEntry } from './reflog.ts';

/** The contents of more commits than these are not compared, to find the one that a squash took in. */
const MOST_COMPARED = 50;

/** The reflog's message for a branch whose commits the app has made again under the person's name. */
export const RENAMED = 'put my name on my commits';

export interface Rewrites {
  /** For a commit that was replaced, the one that took its place. That may have been replaced in turn. */
  readonly successors: ReadonlyMap<string, string>;
  /** For a commit that a rebase made with no work of a person's in it, the one that it was made from. */
  readonly originals: ReadonlyMap<string, string>;
  /** The commits that a rebase made only to amend them itself, on the way to a squash or a new message. */
  readonly interim: ReadonlySet<string>;
}

export const NO_REWRITES: Rewrites = { successors: new Map(), originals: new Map(), interim: new Set() };

interface Rebase {
  readonly start: ReflogEntry;
  readonly steps: ReflogEntry[];
  /** Undefined while it is under way, and for one of a detached HEAD, whose end is not logged. */
  end?: ReflogEntry;
}

export function isRewrite(entry: ReflogEntry): boolean {
  return verbOf(entry) !== undefined;
}

/** `amend`, or the part of a rebase, as in `rebase (pick): …` and `pull --rebase (start): …`. */
function verbOf({ message }: ReflogEntry): string | undefined {
  if (message.startsWith('commit (amend)')) return 'amend';
  return /^(?:rebase|pull)(?: (?:[^:]|:\S)*?)? \((\w+)\):/.exec(message)?.[1];
}

/** The reflogs have their newest entries first. */
export async function findRewrites(
  place: Place,
  commits: readonly LoggedCommit[],
  ofHead: readonly ReflogEntry[],
  ofBranches: readonly ReflogEntry[],
): Promise<Rewrites> {
  const renamings = [...ofHead, ...ofBranches].filter(({ message }) => message === RENAMED);
  if (!ofHead.some(isRewrite) && renamings.length === 0) return NO_REWRITES;
  const finder = new Finder(place, new Map(commits.map((commit) => [commit.oid, commit])), ofBranches);
  let rebase: Rebase | undefined;
  for (const entry of [...ofHead].reverse()) {
    const verb = verbOf(entry);
    const isEnd = verb === 'finish' || verb === 'abort';
    if (rebase && (isEnd || verb === 'start' || entry.message.startsWith('checkout: '))) {
      if (isEnd) rebase.end = entry;
      await finder.follow(rebase);
      rebase = undefined;
    }
    if (verb === 'start') rebase = { start: entry, steps: [] };
    else if (rebase) rebase.steps.push(entry);
    else if (verb === 'amend') finder.link(entry.from, entry.to);
  }
  if (rebase) await finder.follow(rebase);
  for (const { from, to } of renamings) finder.linkCopies(from, to);
  const { successors, originals, interim } = finder;
  return { successors, originals, interim };
}

class Finder {
  readonly successors = new Map<string, string>();
  readonly originals = new Map<string, string>();
  readonly interim = new Set<string>();
  private readonly changes = new Map<string, Promise<Set<string>>>();

  constructor(
    private readonly place: Place,
    private readonly commits: ReadonlyMap<string, LoggedCommit>,
    private readonly ofBranches: readonly ReflogEntry[],
  ) {}

  link(from: string | undefined, to: string | undefined): void {
    if (from === undefined || to === undefined || from === to) return;
    // Two amends within a second can lead back to the first commit. The links must not go round in a circle.
    let later: string | undefined = to;
    while (later !== undefined && later !== from) later = this.successors.get(later);
    if (later === from) this.successors.delete(to);
    this.successors.set(from, to);
  }

  /** Links the commits of two histories of the same shape, down to where they meet. */
  linkCopies(oldTip = '', newTip = ''): void {
    const copies = new Map([[oldTip, newTip]]);
    for (const [original, copy] of copies) {
      if (original === copy) continue;
      this.link(original, copy);
      const parents = this.commits.get(original)?.parents ?? [];
      for (const [at, parent] of parents.entries())
        copies.set(parent, this.commits.get(copy)?.parents[at] ?? parent);
    }
  }

  async follow(rebase: Rebase): Promise<void> {
    const { start, steps, end } = rebase;
    const isAborted = end !== undefined && verbOf(end) === 'abort';
    const oldTip = this.oldTipOf(rebase);
    /** The old commits that no step has been matched with yet, oldest first. */
    const waiting = new Set(this.between(start.to, oldTip));
    const old = this.ancestorsOf(oldTip);
    const replace = (from: string | undefined, to: string): void => {
      if (!isAborted || !old.has(from ?? '')) this.link(from, to);
    };
    const take = (original: LoggedCommit | undefined, to: string): void => {
      if (original && waiting.delete(original)) replace(original.oid, to);
    };
    const folds: ReflogEntry[] = [];
    /** The commits that a person has reset away since the rebase last stopped, perhaps to split them. */
    let undone: LoggedCommit[] = [];

    for (const step of steps) {
      const made = this.commits.get(step.to ?? '');
      const verb = verbOf(step);
      if (step.message.startsWith('reset: ')) undone.push(...this.between(step.to, step.from));
      else if (verb !== undefined && verb !== 'amend') undone = [];
      if (made === undefined || waiting.delete(made) || old.has(made.oid)) continue;
      if (step.from === undefined || verb === 'reset') continue;
      const isMechanical = verb !== undefined && verb !== 'amend' && verb !== 'continue';
      let source: string | undefined;
      if (verb !== undefined && verb !== 'pick' && this.hasSameParents(step.from, made)) {
        replace(step.from, made.oid);
        if (isMechanical && !old.has(step.from) && this.originals.has(step.from)) this.interim.add(step.from);
        if (verb === 'squash' || verb === 'fixup' || verb === 'continue') folds.push(step);
        source = old.has(step.from) ? step.from : this.originals.get(step.from);
      } else if (verb !== undefined || step.message.startsWith('commit')) {
        const original = originalOf(made, [...waiting], verb !== undefined);
        take(original, made.oid);
        source = original?.oid;
        for (const whole of undone) if (await this.isPieceOf(whole, made)) replace(whole.oid, made.oid);
      }
      if (isMechanical && source !== undefined) this.originals.set(made.oid, source);
    }
    for (const fold of folds) take(await this.foldedBy(fold, [...waiting]), fold.to ?? '');

    if (end?.to === undefined || isAborted) return;
    // A rebase leaves out merges, and commits that the new base has a copy of. Nothing is lost with those.
    const upstream = waiting.size > 0 ? this.between(oldTip, start.to) : [];
    for (const left of waiting) {
      const copy = upstream.find((it) => it.subject === left.subject && hasSameAuthor(it, left));
      this.link(left.oid, left.parents.length > 1 ? end.to : copy?.oid);
    }
  }

  /** HEAD need not have been on the branch when the rebase began, so the branch's own reflog is asked first. */
  private oldTipOf({ start, end }: Rebase): string | undefined {
    if (end === undefined) return start.from;
    if (verbOf(end) === 'abort') return end.to;
    const ref = end.message.split(' ').at(-1);
    const moves = this.ofBranches.filter(
      ({ to, message }) => to === end.to && message.includes(`: ${ref} onto `),
    );
    return (moves.find(({ from }) => from === start.from) ?? moves[0] ?? start).from;
  }

  /** The commit that a squash or a fixup took in: the one whose changes are most like those of the step. */
  private async foldedBy(step: ReflogEntry, candidates: LoggedCommit[]): Promise<LoggedCommit | undefined> {
    // After a conflict, a squash is logged as `continue`. So is a mere amend, which takes in no commit.
    const isSure = verbOf(step) !== 'continue';
    if (isSure && candidates.length <= 1) return candidates[0];
    const added = await this.changesBetween(step.from ?? '', step.to ?? '');
    let best = isSure ? candidates[0] : undefined;
    let bestLikeness = 0;
    for (const candidate of candidates.slice(0, MOST_COMPARED)) {
      const own = await this.changesBetween(`${candidate.oid}^`, candidate.oid);
      const shared = [...own].filter((line) => added.has(line)).length;
      const all = own.size + added.size - shared;
      const likeness = all === 0 ? Number(isSure) : shared / all;
      if (likeness <= bestLikeness) continue;
      best = candidate;
      bestLikeness = likeness;
    }
    return best;
  }

  /** Whether a commit makes some of the changes of another. */
  private async isPieceOf(whole: LoggedCommit, piece: LoggedCommit): Promise<boolean> {
    const ofWhole = await this.changesBetween(`${whole.oid}^`, whole.oid);
    const ofPiece = [...(await this.changesBetween(`${piece.oid}^`, piece.oid))];
    // To change the same file is not enough, unless it has no lines to compare.
    const lines = ofPiece.filter((line) => !/^(diff|---|\+\+\+) /.test(line));
    return (lines.length > 0 ? lines : ofPiece).some((line) => ofWhole.has(line));
  }

  /** The lines that are added and removed, and those that name the files. */
  private changesBetween(from: string, to: string): Promise<Set<string>> {
    const read = async (): Promise<Set<string>> => {
      const patch = await this.place.attempt('diff-tree', '-p', '-U0', from, to);
      return new Set(patch?.split('\n').filter((line) => /^([+-]|diff )/.test(line)));
    };
    const key = `${from} ${to}`;
    const changes = this.changes.get(key) ?? read();
    this.changes.set(key, changes);
    return changes;
  }

  private hasSameParents(oid: string, other: LoggedCommit): boolean {
    return this.commits.get(oid)?.parents.join() === other.parents.join();
  }

  /** The commits of `base..tip`, oldest first. */
  private between(base: string | undefined, tip: string | undefined): LoggedCommit[] {
    const included = this.ancestorsOf(tip);
    const excluded = this.ancestorsOf(base);
    return [...this.commits.values()].filter(({ oid }) => included.has(oid) && !excluded.has(oid)).reverse();
  }

  private ancestorsOf(tip: string | undefined): Set<string> {
    const reached = new Set(tip === undefined ? [] : [tip]);
    for (const oid of reached) for (const parent of this.commits.get(oid)?.parents ?? []) reached.add(parent);
    return reached;
  }
}

/** A copy has its original's author and date, and unless it was reworded, its message. */
function originalOf(
  copy: LoggedCommit,
  candidates: LoggedCommit[],
  mayBeReworded: boolean,
): LoggedCommit | undefined {
  const byAuthor = candidates.filter((it) => hasSameAuthor(it, copy));
  const hasSubject = (it: LoggedCommit): boolean => it.subject === copy.subject;
  return (
    byAuthor.find(hasSubject) ?? candidates.find(hasSubject) ?? (mayBeReworded ? byAuthor[0] : undefined)
  );
}

function hasSameAuthor({ author: a }: LoggedCommit, { author: b }: LoggedCommit): boolean {
  return a.time === b.time && a.email === b.email;
}
