import { defined } from '../../primitives/errors.ts';
import { isRegular, sameVersion } from '../../repository/objects/tree.ts';
import type { Rename, Renames } from './pairing.ts';
import type { MergeSettings } from './settings.ts';
import { opposite, SIDES, type Side, type Slot, type Slots } from './slots.ts';
import type { VersionMerger } from './versions.ts';

/** Brings the versions of each renamed file together under its new name. */
export class RenameFollower {
  constructor(
    private readonly slots: Slots,
    private readonly versions: VersionMerger,
    private readonly labels: MergeSettings['labels'],
  ) {}

  async follow(renames: Renames): Promise<void> {
    const targets = {
      ours: new Map(renames.ours.map(({ from, to }) => [from, to])),
      theirs: new Map(renames.theirs.map(({ from, to }) => [from, to])),
    };
    for (const side of SIDES) {
      for (const rename of renames[side]) {
        const rival = targets[opposite(side)].get(rename.from);
        if (rival === undefined) await this.followOne(side, rename);
        else if (side === 'ours') await this.followBoth(rename.from, rename.to, rival);
      }
    }
  }

  /** Follows a file that only `side` has renamed. */
  private async followOne(side: Side, { from, to }: Rename): Promise<void> {
    const { slots, labels } = this;
    const other = opposite(side);
    const source = slots.at(from);
    const target = slots.at(to);
    const { base, [other]: counterpart } = source;
    const collides = target[other] !== undefined;
    source.base = undefined;
    if (counterpart && isRegular(counterpart.mode) !== isRegular(defined(target[side]).mode)) {
      // The other side has put a thing of another kind at the old path. It is not this file, so it stays there.
      target.base = base;
      target.origins.base = from;
      return;
    }
    source[other] = undefined;
    if (counterpart === undefined) {
      slots.conflict(
        to,
        'rename/delete',
        `${from} renamed to ${to} in ${labels[side]}, but deleted in ${labels[other]}.`,
      );
      target.disputed = true;
      if (!collides) target.base = base;
    } else if (collides) {
      const origins = { base: from, [other]: from, [side]: to };
      const file: Slot = { base, [other]: counterpart, [side]: target[side], origins, disputed: false };
      const { version, clean } = await this.versions.merge(from, file, true);
      target[side] = version;
      if (clean) return;
      const problem = `rename of ${from} -> ${to} has content conflicts AND collides with another path`;
      slots.conflict(
        to,
        'rename involved in collision',
        `${problem}; this may result in nested conflict markers.`,
      );
    } else {
      Object.assign(target, { base, [other]: counterpart });
      Object.assign(target.origins, { base: from, [other]: from });
    }
  }

  /** Follows a file that both sides have renamed. Two different new names are a conflict. */
  private async followBoth(from: string, ourPath: string, theirPath: string): Promise<void> {
    const { slots, labels } = this;
    const source = slots.at(from);
    const ours = slots.at(ourPath);
    const theirs = slots.at(theirPath);
    if (ourPath === theirPath) {
      ours.base = source.base;
      source.base = undefined;
      return;
    }
    const origins = { base: from, ours: ourPath, theirs: theirPath };
    const file: Slot = {
      base: source.base,
      ours: ours.ours,
      theirs: theirs.theirs,
      origins,
      disputed: false,
    };
    const { version, clean } = await this.versions.merge(from, file, true);
    theirs.agreed = sameVersion(theirs.ours, theirs.theirs);
    ours.agreed = sameVersion(ours.ours, ours.theirs);
    // Each name gets the merged content, unless nothing could be merged.
    if (clean || !sameVersion(version, ours.ours)) theirs.theirs = version;
    ours.ours = version;
    for (const slot of [source, ours, theirs]) slot.disputed = true;
    slots.conflict(
      from,
      'rename/rename',
      `${from} renamed to ${ourPath} in ${labels.ours} and to ${theirPath} in ${labels.theirs}.`,
    );
  }
}
