import { basename } from '../primitives/path.ts';
import { parseBool, type Config } from '../repository/config/config.ts';
import { EMPTY_BLOB } from '../repository/objects/oid.ts';
import { Fingerprint } from './similarity.ts';
import { isRegular } from '../repository/objects/tree.ts';
import { byPath } from '../repository/objects/tree-walk.ts';
import { Contents, type Place } from './contents.ts';
import { oldPathOf, type FilePair, type Side } from './pairs.ts';

export type Detection = 'none' | 'renames' | 'copies';

export interface RenameOptions {
  /** By default as `diff.renames` says. */
  readonly detect?: Detection | undefined;
  /** The similarity, in percent, from which two files are paired: 50 by default. */
  readonly threshold?: number | undefined;
  /** With more than this many files on both sides, only equal ones are paired. By default `diff.renameLimit`. */
  readonly limit?: number | undefined;
  /** Files that did not change, but may have been copied. */
  readonly unchanged?: readonly Side[] | undefined;
  /** Whether empty files are paired, as they are by default. */
  readonly empty?: boolean | undefined;
  /** Told what the limit would have had to be. */
  readonly onLimit?: ((needed: number) => void) | undefined;
}

interface Source {
  readonly side: Side;
  /** Whether the file is still there afterwards, so that it can only have been copied. */
  readonly stays: boolean;
  uses: number;
}

interface Match {
  readonly source: Source;
  readonly target: Side;
  readonly score: number;
}

const DEFAULT_LIMIT = 1000;
/** Git weighs only this many sources for each new file. */
const CANDIDATES = 4;

/** What a key such as `diff.renames` asks for. */
export function configuredDetection(config: Config, key = 'diff.renames'): Detection | undefined {
  const value = config.get(key);
  if (value === undefined) return undefined;
  if (/^cop(y|ies)$/i.test(value)) return 'copies';
  return (parseBool(value) ?? config.bool(key)) ? 'renames' : 'none';
}

/** Joins deleted and added files into renames, and finds copies if asked. It needs no libgit2. */
export function findRenames(
  place: Place | Contents,
  pairs: readonly FilePair[],
  options: RenameOptions = {},
): FilePair[] {
  const contents = place instanceof Contents ? place : new Contents(place);
  const { detect = configuredDetection(contents.config) ?? 'renames', empty = true } = options;
  const counts = (side: Side | undefined): side is Side =>
    side !== undefined && (empty || side.oid !== EMPTY_BLOB);
  // A rewritten file has a score. It is as good as deleted, and added again.
  const isRewrite = (pair: FilePair): boolean => pair.score !== undefined;
  const targets = pairs.flatMap((pair) =>
    (pair.status === 'A' || isRewrite(pair)) && counts(pair.after) ? pair.after : [],
  );
  if (detect === 'none' || targets.length === 0) return [...pairs];

  const sources = pairs.flatMap((pair): Source[] => {
    const isGone = pair.status === 'D' || isRewrite(pair);
    const isSource = pair.status !== 'U' && (isGone || detect === 'copies');
    return isSource && counts(pair.before)
      ? [{ side: pair.before, stays: !isGone || pair.score === 0, uses: 0 }]
      : [];
  });
  for (const side of options.unchanged ?? []) sources.push({ side, stays: true, uses: 0 });
  sources.sort((a, b) => byPath(a.side, b.side));

  const matcher = new Matcher(contents, sources, targets, detect === 'copies', options.threshold ?? 50);
  matcher.matchEqual();
  if (detect === 'renames' && !pairs.some(isRewrite)) matcher.matchByName();
  matcher.matchSimilar(
    options.limit ?? contents.config.int('diff.renameLimit') ?? DEFAULT_LIMIT,
    options.onLimit,
  );
  return joinPairs(pairs, matcher.matches);
}

/** Of the files made from one that is gone, the last is its rename and the others are copies. */
function joinPairs(pairs: readonly FilePair[], matches: ReadonlyMap<Side, Match>): FilePair[] {
  const used = new Set([...matches.values()].map(({ source }) => source.side));
  const matchOf = ({ after, path }: FilePair): Match | undefined => {
    const match = after && matches.get(after);
    return match?.source.side.path === path ? undefined : match;
  };
  const replaced = new Set(pairs.filter(matchOf).map(({ path }) => path));
  const rewritten = new Set(pairs.filter(({ score }) => score !== undefined).map(oldPathOf));
  return pairs.flatMap((pair): FilePair[] => {
    const match = matchOf(pair);
    if (match === undefined) return pair.status === 'D' && pair.before && used.has(pair.before) ? [] : [pair];
    const { source, score } = match;
    const stays = source.stays || (rewritten.has(source.side.path) && !replaced.has(source.side.path));
    const status = --source.uses > 0 || stays ? 'C' : 'R';
    return [{ status, path: pair.path, before: source.side, after: pair.after, score: Math.floor(score) }];
  });
}

class Matcher {
  readonly matches = new Map<Side, Match>();
  private readonly fingerprints = new Map<string, Fingerprint>();

  constructor(
    private readonly contents: Contents,
    private readonly sources: readonly Source[],
    private readonly targets: readonly Side[],
    private readonly copies: boolean,
    private readonly threshold: number,
  ) {}

  /** Among equal files, one that is still free is best, and then one of the same name. */
  matchEqual(): void {
    const byOid = groupBy(this.sources, ({ side }) => side.oid);
    for (const target of this.targets) {
      const merit = (source: Source): number =>
        Number(isFree(source)) + Number(sameName(source.side, target));
      let best: Source | undefined;
      for (const source of byOid.get(target.oid) ?? []) {
        const { mode } = source.side;
        const fits = mode === target.mode || (isRegular(mode) && isRegular(target.mode));
        if (fits && (this.copies || isFree(source)) && (!best || merit(source) > merit(best))) best = source;
        if (best && merit(best) === 2) break;
      }
      if (best) this.accept({ source: best, target, score: 100 });
    }
  }

  /** A file that kept a name that no other has is taken for moved, if it is well above the threshold. */
  matchByName(): void {
    const sources = groupBy(this.sources.filter(isFree), ({ side }) => basename(side.path));
    for (const [name, [target, ...rivals]] of groupBy(this.openTargets, ({ path }) => basename(path))) {
      const [source, ...others] = sources.get(name) ?? [];
      if (!source || !target || rivals.length + others.length > 0) continue;
      const score = this.similarity(source.side, target);
      if (score >= (this.threshold + 100) / 2) this.accept({ source, target, score });
    }
  }

  /** The most similar files are paired first. */
  matchSimilar(limit: number, onLimit: RenameOptions['onLimit']): void {
    if (this.threshold >= 100) return;
    const targets = this.openTargets;
    const sources = this.copies ? this.sources : this.sources.filter(isFree);
    if (limit > 0 && targets.length * sources.length > limit * limit)
      return onLimit?.(Math.max(targets.length, sources.length));

    const bestFirst = (a: Match, b: Match): number =>
      b.score - a.score ||
      Number(sameName(b.source.side, b.target)) - Number(sameName(a.source.side, a.target));
    const candidates = targets.flatMap((target) =>
      sources
        .map((source) => ({ source, target, score: this.similarity(source.side, target) }))
        .filter(({ score }) => score >= this.threshold)
        .sort(bestFirst)
        .slice(0, CANDIDATES),
    );
    candidates.sort(bestFirst);
    for (const match of candidates) if (isFree(match.source)) this.accept(match);
    if (this.copies) for (const match of candidates) this.accept(match);
  }

  private get openTargets(): Side[] {
    return this.targets.filter((target) => !this.matches.has(target));
  }

  private accept(match: Match): void {
    if (this.matches.has(match.target)) return;
    this.matches.set(match.target, match);
    match.source.uses++;
  }

  private similarity(a: Side, b: Side): number {
    if (!isRegular(a.mode) || !isRegular(b.mode)) return 0;
    const [x, y] = [this.fingerprintOf(a), this.fingerprintOf(b)];
    return Math.min(x.size, y.size) * 100 < Math.max(x.size, y.size) * this.threshold ? 0 : x.similarity(y);
  }

  private fingerprintOf(side: Side): Fingerprint {
    const fingerprint = this.fingerprints.get(side.oid) ?? new Fingerprint(this.contents.bytesOf(side));
    this.fingerprints.set(side.oid, fingerprint);
    return fingerprint;
  }
}

function isFree({ stays, uses }: Source): boolean {
  return !stays && uses === 0;
}

function sameName(a: Side, b: Side): boolean {
  return basename(a.path) === basename(b.path);
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}

/** Digits are what follows a decimal point, unless they have one or a percent sign: `5`, `0.5` and `50%` are alike. */
export function parseSimilarity(text: string): number | undefined {
  if (!/^\d*\.?\d*%?$/.test(text)) return undefined;
  const percent = text.endsWith('%')
    ? parseFloat(text)
    : Number(`${text.includes('.') ? '0' : '0.'}${text}e2`);
  return Math.min(percent || 0, 100);
}
