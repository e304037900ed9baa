import { isChanged, type FileState } from '../session/file-states.ts';
import type { LastCommand } from '../session/session.ts';

export const TREES = ['head', 'index', 'work'] as const;
export type Tree = (typeof TREES)[number];

/** What a command did to one file. */
export interface Fate {
  readonly kind: 'changed' | 'removed' | 'carried over' | 'refused';
  /** The trees in which it is not what it was. */
  readonly trees: readonly Tree[];
}

/** The files that a command changed, carried across a switch, or refused to touch. */
export function aftermathOf({ before, after, exitCode, stderr }: LastCommand): Map<string, Fate> {
  const fates = new Map<string, Fate>();
  if (before === undefined || after === undefined || before.top !== after.top) return fates;
  const earlier = new Map(before.files.map((file) => [file.path, file]));
  const named = new Set(exitCode === 0 ? [] : stderr.split('\n').filter((line) => line.startsWith('\t')));
  const hasMoved = before.head.ref !== after.head.ref || before.head.oid !== after.head.oid;
  const hasSwitched = hasMoved && after.history.moves[0]?.startsWith('checkout: ');

  for (const file of after.files) {
    const old = earlier.get(file.path);
    earlier.delete(file.path);
    const trees = TREES.filter((tree) => old?.[tree] !== file[tree]);
    if (trees.length === 0 && named.has(`\t${file.path}`)) fates.set(file.path, { kind: 'refused', trees });
    else if (hasSwitched && old && isChanged(old) && isChanged(file)) {
      fates.set(file.path, { kind: 'carried over', trees });
    } else if (trees.length > 0) fates.set(file.path, { kind: 'changed', trees });
  }
  for (const old of earlier.values()) {
    fates.set(old.path, { kind: 'removed', trees: TREES.filter((tree) => old[tree] !== undefined) });
  }
  return fates;
}

/** The files, and among them a row for each that the last command removed from all three trees. */
export function withRemoved(
  files: readonly FileState[],
  fates: ReadonlyMap<string, Fate>,
): readonly FileState[] {
  const present = new Set(files.map(({ path }) => path));
  const nowhere = { head: undefined, index: undefined, work: undefined, staged: false, unstaged: false };
  const removed = [...fates]
    .filter(([path, { kind }]) => kind === 'removed' && !present.has(path))
    .map(([path]): FileState => ({ path, ...nowhere, kind: 'tracked' }));
  return removed.length === 0 ? files : [...files, ...removed].sort((a, b) => (a.path < b.path ? -1 : 1));
}
