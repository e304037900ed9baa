import { oldPathOf, pairOf, type FilePair } from '../../diff/pairs.ts';
import { findRenames } from '../../diff/renames.ts';
import { dirname, leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import type { Repository } from '../../repository/repository.ts';
import { sameVersion } from '../../repository/objects/tree.ts';
import { renameThreshold, type MergeSettings } from './settings.ts';
import { opposite, type Side, type Slots } from './slots.ts';

export interface Rename {
  readonly from: string;
  readonly to: string;
}

export type Renames = Readonly<Record<Side, readonly Rename[]>>;

/** The default of `merge.renameLimit`. */
const USUAL_LIMIT = 7000;

/**
 * Finds what each side has renamed. As in git, a file that was also edited on its way is looked for only if that
 * matters: the other side has changed it, or with `followsDirectories`, has added to a directory that it has left.
 */
export function pairRenames(
  repo: Repository,
  slots: Slots,
  tuning: MergeSettings,
  followsDirectories: boolean,
): Renames {
  const { config, invocation } = repo;
  const threshold = renameThreshold(config, tuning);
  if (threshold === false) return { ours: [], theirs: [] };
  const configured = config.int('merge.renameLimit') ?? config.int('diff.renameLimit') ?? 0;
  const options = {
    detect: 'renames',
    empty: false,
    inGivenOrder: true,
    limit: configured > 0 ? configured : USUAL_LIMIT,
    onLimit(needed: number): void {
      invocation.warn('exhaustive rename detection was skipped due to too many files.');
      invocation.warn(
        `you may want to set your merge.renamelimit variable to at least ${needed} and retry the command.`,
      );
    },
  } as const;

  const renamesOf = (side: Side): Rename[] => {
    const other = opposite(side);
    const grown = new Set(followsDirectories ? slots.additionsOf(other).map(dirname) : []);
    const matters = ({ status, path }: FilePair): boolean => {
      if (status !== 'D') return false;
      const slot = slots.at(path);
      if (!sameVersion(slot.base, slot[other])) return true;
      return leadingDirectories(path).some(
        (directory) => grown.has(directory) && slots.lacksDirectory(side, directory),
      );
    };
    const pairs = slots.changes[side].map(({ path, before, after }) =>
      pairOf(before && { ...before, path }, after && { ...after, path }),
    );
    if (!pairs.some(matters)) return [];
    const exact = findRenames(repo, inOrderOfPreference(slots, other, pairs), { ...options, threshold: 100 });
    const open = exact.filter(
      (pair) => pair.status === 'A' || matters(pair) || (pair.status === 'D' && tuning.allRenameSources),
    );
    const found = [
      ...exact,
      ...findRenames(repo, inOrderOfPreference(slots, other, open), { ...options, threshold }),
    ];
    return found.flatMap((pair) => (pair.status === 'R' ? { from: oldPathOf(pair), to: pair.path } : []));
  };
  return { ours: renamesOf('ours'), theirs: renamesOf('theirs') };
}

/**
 * Of two sources or two new files that fit equally well, the earlier is taken. Git has a directory's files before names that
 * merely start like it, and last those in directories that the `other` side has left alone.
 */
function inOrderOfPreference(slots: Slots, other: Side, pairs: readonly FilePair[]): FilePair[] {
  const touched = new Set(slots.changes[other].flatMap(({ path }) => [path, ...leadingDirectories(path)]));
  const keyOf = ({ path }: FilePair): string => {
    const comesLast = leadingDirectories(path).some((directory) => !touched.has(directory));
    // With NUL for the slash, `a/b` sorts before `a.txt`.
    return (comesLast ? '1' : '0') + path.replaceAll('/', '\0');
  };
  return pairs.toSorted((a, b) => compareText(keyOf(a), keyOf(b)));
}
