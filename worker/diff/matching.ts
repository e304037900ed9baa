import { basename } from '../primitives/path.ts';
import { isRegular } from '../repository/objects/tree.ts';
import type { Contents } from './contents.ts';
import { expectSides } from './expected.ts';
import type { Side } from './pairs.ts';
import { Fingerprint } from './similarity.ts';

/** An old file that a new one may have been made from. */
export interface Source {
  readonly side: Side;
  /** Whether the file is still there afterwards, so that it can only have been copied. */
  readonly stays: boolean;
}

export interface Match {
  readonly source: Source;
  readonly target: Side;
  /** The similarity, in percent. */
  readonly score: number;
}

interface Rules {
  /** Whether a source may be used although it stays, or has been used. */
  readonly copies: boolean;
  /** The least similarity, in percent. */
  readonly threshold: number;
}

/** When other files have taken a new file's best sources, git leaves it without one after this many. */
const CHOICES = 4;

/**
 * Finds a source for each new file, in the rounds that gitdiffcore(7) describes. Each round offers sources to
 * the files that have none yet, and a file keeps the first offer.
 */
export class Matching {
  readonly matches = new Map<Side, Match>();
  /** The sources that are gone and that no file has taken, in order. Taking one of these is a rename. */
  private readonly free: Set<Source>;
  private readonly fingerprints = new Map<string, Fingerprint>();

  constructor(
    private readonly contents: Contents,
    private readonly sources: readonly Source[],
    private readonly targets: readonly Side[],
    private readonly rules: Rules,
  ) {
    this.free = new Set(sources.filter(({ stays }) => !stays));
  }

  /** Offers files of the same content. It speaks for a source that it is free, and that it has the same name. */
  offerEqual(): void {
    const byOid = groupBy(this.sources, ({ side }) => side.oid);
    for (const target of this.targets) {
      const isFree = (source: Source): boolean => this.free.has(source);
      const isNamesake = ({ side }: Source): boolean => sameName(side, target);
      const first = (test: (source: Source) => boolean): Source | undefined =>
        byOid.get(target.oid)?.find((source) => test(source) && couldBecome(source.side, target));

      let source = first((it) => isFree(it) && isNamesake(it));
      if (this.rules.copies) source ??= first((it) => isFree(it) || isNamesake(it)) ?? first(() => true);
      else source ??= first(isFree);
      if (source) this.offer({ source, target, score: 100 });
    }
  }

  /** Offers a file the only source of its name, if their similarity is at least halfway from the threshold to 100. */
  offerNamesakes(): void {
    const sources = groupBy([...this.free], ({ side }) => basename(side.path));
    const namesakes: { source: Source; target: Side }[] = [];
    for (const [name, [target, ...rivals]] of groupBy(this.openTargets, ({ path }) => basename(path))) {
      const [source, ...others] = sources.get(name) ?? [];
      if (source && target && rivals.length + others.length === 0) namesakes.push({ source, target });
    }
    expectSides(this.contents.repo, () => namesakes.flatMap(({ source, target }) => [source.side, target]));
    for (const { source, target } of namesakes) {
      const match = this.compare(source, target);
      if (match.score >= (this.rules.threshold + 100) / 2) this.offer(match);
    }
  }

  /** Compares all that is left, unless that is more than `limit` files on each side. The most similar go first. */
  offerSimilar(limit: number, onLimit?: (needed: number) => void): void {
    const { copies, threshold } = this.rules;
    if (threshold >= 100) return;
    const targets = this.openTargets;
    const sources = copies ? this.sources : [...this.free];
    if (limit > 0 && targets.length * sources.length > limit * limit)
      return onLimit?.(Math.max(targets.length, sources.length));

    expectSides(this.contents.repo, () => [...sources.map(({ side }) => side), ...targets]);
    const choicesOf = (target: Side): Match[] =>
      sources
        .map((source) => this.compare(source, target))
        .filter(({ score }) => score >= threshold)
        .sort(bestFirst)
        .slice(0, CHOICES);
    const ranking = targets.flatMap(choicesOf).sort(bestFirst);
    for (const match of ranking) if (this.free.has(match.source)) this.offer(match);
    if (copies) for (const match of ranking) this.offer(match);
  }

  private get openTargets(): Side[] {
    return this.targets.filter((target) => !this.matches.has(target));
  }

  private offer(match: Match): void {
    if (this.matches.has(match.target)) return;
    this.matches.set(match.target, match);
    this.free.delete(match.source);
  }

  private compare(source: Source, target: Side): Match {
    if (!isRegular(source.side.mode) || !isRegular(target.mode)) return { source, target, score: 0 };
    const a = this.fingerprintOf(source.side);
    const b = this.fingerprintOf(target);
    // Two files share at most the smaller one, so their sizes alone can rule a match out.
    const isHopeless = Math.min(a.size, b.size) * 100 < Math.max(a.size, b.size) * this.rules.threshold;
    return { source, target, score: isHopeless ? 0 : a.similarity(b) };
  }

  private fingerprintOf(side: Side): Fingerprint {
    const fingerprint = this.fingerprints.get(side.oid) ?? new Fingerprint(this.contents.bytesOf(side));
    this.fingerprints.set(side.oid, fingerprint);
    return fingerprint;
  }
}

/** A rename may change the executable bit, but not the kind of file. */
function couldBecome(a: Side, b: Side): boolean {
  return a.mode === b.mode || (isRegular(a.mode) && isRegular(b.mode));
}

function sameName(a: Side, b: Side): boolean {
  return basename(a.path) === basename(b.path);
}

/** By similarity, and among equals, a file that kept its name first. */
function bestFirst(a: Match, b: Match): number {
  const keepsName = ({ source, target }: Match): number => Number(sameName(source.side, target));
  return b.score - a.score || keepsName(b) - keepsName(a);
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
