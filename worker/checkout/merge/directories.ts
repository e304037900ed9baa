import { basename, dirname, joinPath, leadingDirectories } from '../../primitives/path.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import type { Rename, Renames } from './pairing.ts';
import type { MergeSettings } from './settings.ts';
import { opposite, type Side, type Slots } from './slots.ts';

/** New directory names by old ones. */
type Moves = ReadonlyMap<string, string>;

/** Takes files that one side put into a directory along to where the other side moved that directory. */
export class DirectoryFollower {
  constructor(
    private readonly objects: Objects,
    private readonly slots: Slots,
    private readonly labels: MergeSettings['labels'],
    private readonly rule: 'move' | 'conflict',
  ) {}

  /** Gives the renames, with their targets where they now are. */
  follow(renames: Renames): Renames {
    const moves = {
      ours: this.movesOf('ours', renames.ours),
      theirs: this.movesOf('theirs', renames.theirs),
    };
    // A directory that both sides have renamed is followed by neither.
    for (const directory of moves.ours.keys())
      if (moves.theirs.delete(directory)) moves.ours.delete(directory);
    return {
      ours: this.carry('ours', renames.ours, moves.theirs, moves.ours),
      theirs: this.carry('theirs', renames.theirs, moves.ours, moves.theirs),
    };
  }

  /** Which directories a side has renamed. One that is gone counts as moved to where most of its files went. */
  private movesOf(side: Side, renames: readonly Rename[]): Map<string, string> {
    // Only a directory that gained a file of its own is followed, and with it those below.
    const wanted = new Set(this.slots.additionsOf(opposite(side)).map(dirname));
    const votes = new Map<string, Map<string, number>>();
    for (const rename of renames) {
      let from = dirname(rename.from);
      let to = dirname(rename.to);
      while (from !== '' && this.slots.lacksDirectory(side, from)) {
        if (wanted.has(from)) {
          const tally = votes.get(from) ?? new Map<string, number>();
          votes.set(from, tally.set(to, (tally.get(to) ?? 0) + 1));
        }
        // From `a/x` to `b/x` is also a vote for `a` to `b`.
        if (basename(from) !== basename(to)) break;
        from = dirname(from);
        to = dirname(to);
      }
    }
    const moves = new Map<string, string>();
    for (const [directory, tally] of votes) {
      const ranked = [...tally].map(([target, count]) => ({ target, count }));
      const [first, second] = ranked.sort((a, b) => b.count - a.count);
      if (first && first.count !== second?.count) moves.set(directory, first.target);
      else this.reportSplit(directory);
    }
    return moves;
  }

  private reportSplit(directory: string): void {
    const reason =
      'it was renamed to multiple other directories, with no destination getting a majority of the files.';
    this.slots.conflict(
      directory,
      'directory rename split',
      `Unclear where to rename ${directory} to; ${reason}`,
    );
  }

  /**
   * Moves the files that `side` added into directories that the other side renamed (`moves`). Gives its
   * renames, updated.
   */
  private carry(side: Side, renames: readonly Rename[], moves: Moves, ownMoves: Moves): Rename[] {
    const arrivals = new Map<string, string[]>();
    for (const path of moves.size > 0 ? this.slots.additionsOf(side) : []) {
      const from = leadingDirectories(path).findLast((directory) => moves.has(directory));
      const to = from === undefined ? undefined : moves.get(from);
      if (from === undefined || to === undefined) continue;
      if (ownMoves.has(to)) {
        this.slots.note(
          from,
          `WARNING: Avoiding applying ${from} -> ${to} rename to ${path}, because ${to} itself was renamed.`,
        );
        continue;
      }
      const target = joinPath(to, path.slice(from.length + 1));
      arrivals.set(target, [...(arrivals.get(target) ?? []), path]);
    }
    const sources = new Map(renames.map(({ from, to }) => [to, from]));
    const carried = new Map<string, string>();
    for (const [target, paths] of arrivals) {
      const [path] = paths;
      if (path === undefined || !this.checkFree(side, target, paths)) continue;
      this.move(side, path, target, sources.get(path));
      carried.set(path, target);
    }
    return renames.map(({ from, to }) => ({ from, to: carried.get(to) ?? to }));
  }

  private checkFree(side: Side, target: string, paths: readonly string[]): boolean {
    const list = paths.join(', ');
    const taken = lookUpPath(this.objects, this.slots.trees[side], target) !== undefined;
    if (!taken && paths.length === 1) return true;
    const problem = taken
      ? `Existing file/dir at ${target} in the way of implicit directory rename(s) putting the following path(s) there: ${list}.`
      : `Cannot map more than one path to ${target}; implicit directory renames tried to put these paths there: ${list}`;
    this.slots.conflict(target, 'implicit dir rename', problem);
    return false;
  }

  private move(side: Side, path: string, target: string, renamedFrom: string | undefined): void {
    const { slots, labels } = this;
    const old = slots.at(path);
    const slot = slots.at(target);
    slot[side] = old[side];
    slot.origins[side] = path;
    old[side] = undefined;
    const what =
      renamedFrom === undefined
        ? `${path} added in ${labels[side]}`
        : `${renamedFrom} renamed to ${path} in ${labels[side]},`;
    const story = `${what} inside a directory that was renamed in ${labels[opposite(side)]}`;
    if (this.rule === 'move') return slots.note(target, `Path updated: ${story}; moving it to ${target}.`);
    slot.disputed = true;
    slots.conflict(target, 'file location', `${story}, suggesting it should perhaps be moved to ${target}.`);
  }
}
