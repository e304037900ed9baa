import type { ThreeSides } from '../../libgit2/merge-text.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { Mode, type Version } from '../../repository/objects/tree.ts';
import { diffTrees, lookUpPath, type Difference } from '../../repository/objects/tree-walk.ts';

export type Side = 'ours' | 'theirs';
export const SIDES: readonly Side[] = ['ours', 'theirs'];

export function opposite(side: Side): Side {
  return side === 'ours' ? 'theirs' : 'ours';
}

/** Something that a merge has to say about a path. */
export interface MergeMessage {
  readonly path: string;
  /** What kind of conflict it reports, as in `content` or `modify/delete`. Undefined if it reports none. */
  readonly conflict: string | undefined;
  /** The line that git prints for it. */
  readonly text: string;
}

/** The versions that meet at one path of the result. Following a rename moves versions between slots. */
export interface Slot {
  base?: Version | undefined;
  ours?: Version | undefined;
  theirs?: Version | undefined;
  /** Where a version came from, if from another path. */
  readonly origins: Partial<Record<Side | 'base', string>>;
  /** Whether the sides disagree on where the file belongs, which no merging of its content settles. */
  disputed: boolean;
  /** Whether both sides had the same here before a rename brought something else, so that ours stands unmerged. */
  agreed?: boolean;
}

/** The paths that either side changed, and what has been said about them. */
export class Slots {
  readonly byPath = new Map<string, Slot>();
  readonly changes: Readonly<Record<Side, readonly Difference[]>>;
  readonly messages: MergeMessage[] = [];

  constructor(
    private readonly objects: Objects,
    readonly trees: ThreeSides<Oid>,
  ) {
    this.changes = {
      ours: diffTrees(objects, trees.base, trees.ours),
      theirs: diffTrees(objects, trees.base, trees.theirs),
    };
    for (const side of SIDES) {
      for (const { path, before, after } of this.changes[side]) {
        if (!this.byPath.has(path))
          Object.assign(this.at(path), { base: before, ours: before, theirs: before });
        this.at(path)[side] = after;
      }
    }
  }

  /** Whether some path was changed by both sides. */
  get overlaps(): boolean {
    return this.byPath.size < this.changes.ours.length + this.changes.theirs.length;
  }

  /** The versions at the paths where neither side has simply kept the base, whose texts may have to be merged. */
  get contested(): (Version | undefined)[] {
    return [...this.byPath.values()].flatMap(({ base, ours, theirs }) =>
      ours && theirs && new Set([base?.oid, ours.oid, theirs.oid]).size === 3 ? [base, ours, theirs] : [],
    );
  }

  /** The paths that a side has added. */
  additionsOf(side: Side): string[] {
    return this.changes[side].flatMap(({ path, before }) => (before ? [] : path));
  }

  /** Whether a side has no directory at a path. */
  lacksDirectory(side: Side, path: string): boolean {
    return lookUpPath(this.objects, this.trees[side], path)?.mode !== Mode.tree;
  }

  /** The slot of a path, which is made if there is none. */
  at(path: string): Slot {
    const slot = this.byPath.get(path) ?? { origins: {}, disputed: false };
    this.byPath.set(path, slot);
    return slot;
  }

  note(path: string, text: string): void {
    this.messages.push({ path, conflict: undefined, text });
  }

  conflict(path: string, kind: string, text: string): void {
    this.messages.push({ path, conflict: kind, text: `CONFLICT (${kind}): ${text}` });
  }
}
