import { defined } from '../primitives/errors.ts';
import { parseBool, type Config } from '../repository/config/config.ts';
import { EMPTY_BLOB } from '../repository/objects/oid.ts';
import { byPath } from '../repository/objects/tree-walk.ts';
import { Contents, type Place } from './contents.ts';
import { Matching, type Match, type Source } from './matching.ts';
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
  /** Whether, of two sources that are equally good, the earlier pair is taken. By default it is the earlier path. */
  readonly inGivenOrder?: boolean | undefined;
  /** Told what the limit would have had to be. */
  readonly onLimit?: ((needed: number) => void) | undefined;
}

const DEFAULT_LIMIT = 1000;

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
    return isSource && counts(pair.before) ? [{ side: pair.before, stays: !isGone || pair.score === 0 }] : [];
  });
  for (const side of options.unchanged ?? []) sources.push({ side, stays: true });
  if (!options.inGivenOrder) sources.sort((a, b) => byPath(a.side, b.side));

  const { threshold = 50, onLimit } = options;
  const matching = new Matching(contents, sources, targets, { copies: detect === 'copies', threshold });
  matching.offerEqual();
  if (detect === 'renames' && !pairs.some(isRewrite)) matching.offerNamesakes();
  matching.offerSimilar(options.limit ?? contents.config.int('diff.renameLimit') ?? DEFAULT_LIMIT, onLimit);
  return joinPairs(pairs, matching.matches);
}

/** Of the files made from one that is gone, the last is its rename and the others are copies. */
function joinPairs(pairs: readonly FilePair[], matches: ReadonlyMap<Side, Match>): FilePair[] {
  const derived = new Map<FilePair, Match>();
  const lastHeirs = new Map<Side, FilePair>();
  for (const pair of pairs) {
    const match = pair.after && matches.get(pair.after);
    // A rewritten file may turn out to be most like its own old version.
    if (match === undefined || match.source.side.path === pair.path) continue;
    derived.set(pair, match);
    lastHeirs.set(match.source.side, pair);
  }
  const rewrittenInPlace = new Set(
    pairs.filter((pair) => pair.score !== undefined && !derived.has(pair)).map(oldPathOf),
  );

  return pairs.flatMap((pair): FilePair[] => {
    const match = derived.get(pair);
    if (match === undefined) return pair.status === 'D' && lastHeirs.has(defined(pair.before)) ? [] : [pair];
    const { side, stays } = match.source;
    const isRename = !stays && !rewrittenInPlace.has(side.path) && lastHeirs.get(side) === pair;
    const score = Math.floor(match.score);
    return [{ status: isRename ? 'R' : 'C', path: pair.path, before: side, after: pair.after, score }];
  });
}

/** Digits are what follows a decimal point, unless they have one or a percent sign: `5`, `0.5` and `50%` are alike. */
export function parseSimilarity(text: string): number | undefined {
  if (!/^\d*\.?\d*%?$/.test(text)) return undefined;
  const percent = text.endsWith('%')
    ? parseFloat(text)
    : Number(`${text.includes('.') ? '0' : '0.'}${text}e2`);
  return Math.min(percent || 0, 100);
}
