import type { StatusChange, StatusOutcome } from '../../client/index.ts';
import type { ListedFile } from '../diff/file-list.ts';

export const GROUPS = ['conflicts', 'unstaged', 'staged'] as const;
export type Group = (typeof GROUPS)[number];
export type Groups = Readonly<Record<Group, readonly ListedFile[]>>;

/** A file in one of the lists, and its row there. */
export interface Spot {
  readonly group: Group;
  readonly file: ListedFile;
  readonly row: number;
}

export function groupsOf(status: StatusOutcome | undefined): Groups {
  const { changes = [], conflicts = [], untracked = [] } = status ?? {};
  const unstaged: ListedFile[] = [
    ...changes.flatMap((change) => listed(change, change.unstaged)),
    ...untracked.map((path) => ({ path, status: 'untracked' as const })),
  ];
  return {
    conflicts: conflicts.map(({ path }) => ({ path, status: 'unmerged' })),
    unstaged: unstaged.sort((a, b) => (a.path < b.path ? -1 : 1)),
    staged: changes.flatMap((change) => listed(change, change.staged)),
  };
}

function listed({ path, from }: StatusChange, status: StatusChange['staged']): ListedFile[] {
  if (status === undefined) return [];
  const hasMoved = from !== undefined && (status === 'renamed' || status === 'copied');
  return [{ path, status, before: hasMoved ? { path: from } : undefined }];
}

/** Where a path is listed: in `group` if that is given, or else in the first group that has it. */
export function findSpot(groups: Groups, path: string | undefined, group?: Group): Spot | undefined {
  for (const name of group ? [group] : GROUPS) {
    const spot = spotAt(
      groups,
      name,
      groups[name].findIndex((file) => file.path === path),
    );
    if (spot) return spot;
  }
  return undefined;
}

/** What to show after the lists have changed: the same file, or the one that took its row, or wherever it went. */
export function spotAfter(groups: Groups, last: Spot | undefined): Spot | undefined {
  const first = GROUPS.map((group) => spotAt(groups, group, 0)).find(Boolean);
  if (last === undefined) return first;
  const { group, file, row } = last;
  const neighbour = spotAt(groups, group, Math.min(row, groups[group].length - 1));
  return findSpot(groups, file.path, group) ?? neighbour ?? findSpot(groups, file.path) ?? first;
}

function spotAt(groups: Groups, group: Group, row: number): Spot | undefined {
  const file = groups[group][row];
  return file && { group, file, row };
}
