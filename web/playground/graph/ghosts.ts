import type { ReachableCommit } from '../../client/index.ts';
import type { Commit, Commits, Track } from '../session/history.ts';

/**
 * Puts commits that do not exist yet above the others, which keep their lanes, so that a preview moves no track.
 * `ghosts` has children before their parents. The first parents of `trunk` may use lane 0.
 */
export function withGhosts(
  commits: Commits,
  ghosts: readonly ReachableCommit[],
  trunk: string | undefined,
): Commits {
  if (ghosts.length === 0) return commits;
  const count = ghosts.length;
  const list: Commit[] = [
    ...ghosts.map(({ oid, subject }) => ({ oid, subject, parents: [], lane: 0, tracks: [], isGhost: true })),
    ...commits.list.map((commit) => movedDown(commit, count)),
  ];
  const rows = new Map(list.map(({ oid }, row) => [oid, row]));
  const mainLine = new Set([trunk]);
  for (const { oid, parents } of ghosts) if (mainLine.has(oid)) mainLine.add(parents[0]);

  /** For each lane, the row from which on it is taken. Rows are placed from the bottom up, so all above is free. */
  const takenFrom: number[] = [];
  const take = (lane: number, row: number): void => {
    takenFrom[lane] = Math.min(takenFrom[lane] ?? Infinity, row);
  };
  /** A lane that is free all the way down to a parent: the parent's own if possible. */
  const laneDownTo = (parent: number, least: number): number => {
    const isFree = (lane: number): boolean => lane >= least && (takenFrom[lane] ?? Infinity) >= parent;
    let lane = list[parent]?.lane ?? least;
    if (!isFree(lane)) lane = least;
    while (!isFree(lane)) lane++;
    return lane;
  };
  for (const [row, { lane, tracks, isGhost }] of list.entries()) {
    if (!isGhost) take(lane, row);
    for (const track of tracks) take(track.lane, row);
  }

  for (const [row, ghost] of [...ghosts.entries()].reverse()) {
    const parents = ghost.parents.flatMap((oid) => rows.get(oid) ?? []);
    const least = mainLine.has(ghost.oid) ? 0 : 1;
    const tracks = parents.map((parent): Track => {
      const lane = laneDownTo(parent, least);
      take(lane, row);
      return { child: row, parent, lane };
    });
    const lane = tracks[0]?.lane ?? least;
    take(lane, row);
    list[row] = { oid: ghost.oid, subject: ghost.subject, parents, lane, tracks, isGhost: true };
  }
  return { ...commits, list, rows };
}

function movedDown(commit: Commit, rows: number): Commit {
  return {
    ...commit,
    parents: commit.parents.map((row) => row + rows),
    tracks: commit.tracks.map(({ child, parent, lane }) => ({
      child: child + rows,
      parent: parent + rows,
      lane,
    })),
  };
}
