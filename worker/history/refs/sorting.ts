import { compareText } from '../../primitives/text.ts';
import { compileField } from './fields.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import type { Repository } from '../../repository/repository.ts';
import { lowerAscii } from '../../primitives/patterns/wildmatch.ts';

/** Sorts by fields such as `-committerdate` or `version:refname`. The last key counts most, and the name least. */
export function sortRefs<T extends Ref>(
  repo: Repository,
  refs: readonly T[],
  keys: readonly string[],
  ignoreCase = false,
): T[] {
  const fold = ignoreCase ? lowerAscii : (text: string): string => text;
  const suffixes = repo.config.getAll(
    repo.config.has('versionsort.suffix') ? 'versionsort.suffix' : 'versionsort.prereleaseSuffix',
  );
  // Each pass is stable, so it keeps the order of the passes before it among equals.
  return ['refname', ...keys].reduce<T[]>(
    (sorted, key) => {
      const [, minus, version, name = ''] = /^(-)?(v:|version:)?(.*)$/s.exec(key) ?? [];
      const field = compileField(repo, name);
      const compare = version
        ? (a: string, b: string): number => compareVersions(a, b, suffixes)
        : compareText;
      return sorted
        .map((ref) => {
          const rank = version ? undefined : field.rank?.(ref);
          if (rank !== undefined) return { ref, rank, text: '' };
          return { ref, rank: 0, text: version ? field.text(ref) : fold(field.text(ref)) };
        })
        .sort((a, b) => (a.rank - b.rank || compare(a.text, b.text)) * (minus ? -1 : 1))
        .map(({ ref }) => ref);
    },
    [...refs],
  );
}

/** The order of strverscmp(3), but that a name with one of the suffixes, such as `-rc`, goes before the release. */
function compareVersions(a: string, b: string, suffixes: readonly string[] = []): number {
  if (a === b) return 0;
  let at = 0;
  while (a[at] === b[at]) at++;
  const first = suffixRank(a, at, suffixes);
  const second = suffixRank(b, at, suffixes);
  if (first !== second) return first - second;

  const shared = /(?<!\d)\d*$/.exec(a.slice(0, at))?.[0] ?? '';
  const [x = '', y = ''] = [a, b].map((text) => shared + (/^\d*/.exec(text.slice(at))?.[0] ?? ''));
  const isWhole = (digits: string): boolean => /^[1-9]/.test(digits);
  if (isWhole(x) && isWhole(y) && x.length !== y.length) return x.length - y.length;
  // Leading zeros make a fraction, which is smaller than the zeros alone.
  if (/^0+$/.test(shared) && (x === shared) !== (y === shared)) return x === shared ? 1 : -1;
  return compareText(a.slice(at), b.slice(at));
}

/** Which suffix lies across the first difference: the earliest, and of those the longest. None ranks last. */
function suffixRank(text: string, difference: number, suffixes: readonly string[]): number {
  const found = suffixes
    .map((suffix, rank) => ({
      rank,
      length: suffix.length,
      at: text.indexOf(suffix, difference - suffix.length),
    }))
    .filter(({ at }) => at >= 0 && at <= difference)
    .sort((x, y) => x.at - y.at || y.length - x.length);
  return found[0]?.rank ?? suffixes.length;
}
