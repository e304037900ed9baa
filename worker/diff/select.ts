import { fatal } from '../primitives/errors.ts';
import { leadingDirectories } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { wildmatch } from '../primitives/patterns/wildmatch.ts';
import { isRewrite, type Differ } from './differ.ts';
import { expectPairs } from './expected.ts';
import { oldPathOf, reversePairs, type FilePair, type Side } from './pairs.ts';
import { matchesPickaxe, type Pickaxe } from './pickaxe.ts';
import { findRenames, type RenameOptions } from './renames.ts';
import { markRewrites, type RewriteOptions } from './rewrites.ts';

/** The steps of gitdiffcore(7), which turn a plain comparison into the pairs that are shown. */
export interface Selection {
  readonly reverse?: boolean | undefined;
  /** Only paths that start with this. */
  readonly within?: string | undefined;
  readonly rewrites?: RewriteOptions | undefined;
  readonly renames?: RenameOptions | undefined;
  /** Whether files that did not change may be the source of a copy. */
  readonly copiesHarder?: boolean | undefined;
  readonly pickaxe?: Pickaxe | undefined;
  /** Whether one match of the pickaxe keeps all the pairs. */
  readonly pickaxeAll?: boolean | undefined;
  /** Globs, in the order in which their paths come. */
  readonly order?: readonly string[] | undefined;
  /** The path to begin at. Those before it move to the end, or are skipped. If `strict`, it must be there. */
  readonly start?: { readonly path: string; readonly skip: boolean; readonly strict: boolean } | undefined;
  /** The letters of `--diff-filter`. */
  readonly statuses?: string | undefined;
}

/** `originals` gives every file of the earlier side, and is called only for `copiesHarder`. */
export function selectPairs(
  differ: Differ,
  compared: readonly FilePair[],
  selection: Selection,
  originals: () => readonly Side[] = () => [],
): FilePair[] {
  const { within = '', rewrites, pickaxe, order, start, statuses } = selection;
  let pairs = (selection.reverse ? reversePairs(compared) : compared).filter(({ path }) =>
    path.startsWith(within),
  );
  if (rewrites || pickaxe) expectPairs(differ.contents.repo, pairs);
  if (rewrites) pairs = markRewrites(differ.contents, pairs, rewrites);
  const changed = new Set(pairs.map(oldPathOf));
  const mayCopy = selection.copiesHarder && pairs.some(({ status }) => status === 'A');
  const unchanged = mayCopy
    ? originals().filter(({ path }) => !changed.has(path) && path.startsWith(within))
    : [];
  pairs = findRenames(differ.contents, pairs, { ...selection.renames, unchanged });
  if (pickaxe) pairs = keep(pairs, (pair) => matchesPickaxe(differ, pair, pickaxe), selection.pickaxeAll);
  if (order) pairs = inOrder(pairs, order);
  if (start) pairs = startingAt(pairs, start);
  if (statuses) pairs = keep(pairs, statusTest(statuses), statuses.includes('*'));
  return pairs;
}

function keep(pairs: FilePair[], test: (pair: FilePair) => boolean, allOrNone = false): FilePair[] {
  if (!allOrNone) return pairs.filter(test);
  return pairs.some(test) ? pairs : [];
}

/** A capital letter lets a status in, and a small one keeps it out. */
function statusTest(letters: string): (pair: FilePair) => boolean {
  return (pair) => {
    const letter = isRewrite(pair) ? 'B' : pair.status;
    return (letters.includes(letter) || !/[A-Z]/.test(letters)) && !letters.includes(letter.toLowerCase());
  };
}

export function inOrder<T extends { readonly path: string }>(
  files: readonly T[],
  globs: readonly string[],
): T[] {
  const rankOf = ({ path }: T): number => {
    const names = [path, ...leadingDirectories(path)];
    const rank = globs.findIndex((glob) => names.some((name) => wildmatch(glob, name)));
    return rank < 0 ? globs.length : rank;
  };
  return files
    .map((file) => ({ file, rank: rankOf(file) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ file }) => file);
}

function startingAt(pairs: FilePair[], { path, skip, strict }: NonNullable<Selection['start']>): FilePair[] {
  const at = pairs.findIndex((pair) => (strict ? pair.path === path : compareText(pair.path, path) >= 0));
  if (at < 0 && strict && pairs.length > 0) throw fatal('not-found', `No such path '${path}' in the diff`);
  return at < 0 ? pairs : [...pairs.slice(at), ...(skip ? [] : pairs.slice(0, at))];
}
