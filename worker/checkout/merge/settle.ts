import { defined } from '../../primitives/errors.ts';
import { leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import type { Conflict } from '../../repository/index/index.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { isRegular, Mode, sameKind, sameVersion, type Version } from '../../repository/objects/tree.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import type { MergeSettings } from './settings.ts';
import { opposite, SIDES, type Side, type Slot, type Slots } from './slots.ts';
import type { VersionMerger } from './versions.ts';

/** Decides what the result holds at each slot, and which stages the index gets there. */
export class Settler {
  /** Undefined where the result has no file. */
  readonly results = new Map<string, Version | undefined>();
  readonly conflicts = new Map<string, Conflict>();
  private readonly directories = new Set<string>();

  constructor(
    private readonly objects: Objects,
    private readonly slots: Slots,
    private readonly versions: VersionMerger,
    private readonly settings: MergeSettings,
  ) {}

  /** Settles the paths from last to first, so that at each file it is known whether a directory of its name stays. */
  async settleAll(): Promise<void> {
    const slots = [...this.slots.byPath].sort(([a], [b]) => compareText(b, a));
    for (const [path, slot] of slots) {
      this.results.set(path, undefined);
      if (!this.directories.has(path)) await this.settle(path, slot);
      else if (!isRemoved(slot)) await this.moveAside(path, slot);
    }
  }

  private async settle(path: string, slot: Slot): Promise<void> {
    const { base, ours, theirs } = slot;
    if (slot.agreed || sameVersion(ours, theirs))
      return this.record(path, slot, ours, Boolean(base && !ours && slot.disputed));
    if (ours && theirs) {
      const oneSided =
        slot.origins.base === undefined && (sameVersion(base, ours) || sameVersion(base, theirs));
      if (oneSided) return this.record(path, slot, sameVersion(base, ours) ? theirs : ours);
      return sameKind(ours.mode, theirs.mode)
        ? await this.mergeContents(path, slot)
        : this.keepBothKinds(path, slot);
    }
    if (isRemoved(slot)) return this.record(path, slot, undefined);
    if (base === undefined) return this.record(path, slot, ours ?? theirs);
    this.keepModified(path, slot, ours ? 'ours' : 'theirs');
  }

  private async mergeContents(path: string, slot: Slot): Promise<void> {
    const { version, clean } = await this.versions.merge(path, slot);
    if (!clean) this.slots.conflict(path, kindOfConflict(slot, version), `Merge conflict in ${path}`);
    this.record(path, slot, version, !clean);
  }

  /** Keeps a file that one side modified and the other deleted, as a conflict. */
  private keepModified(path: string, slot: Slot, side: Side): void {
    const { labels, depth } = this.settings;
    // Where a file was only renamed, its rename/delete conflict has said it all.
    if (!slot.disputed || slot[side]?.oid !== slot.base?.oid) {
      const story = `${path} deleted in ${labels[opposite(side)]} and modified in ${labels[side]}.`;
      this.slots.conflict(
        path,
        'modify/delete',
        `${story}  Version ${labels[side]} of ${path} left in tree.`,
      );
    }
    this.record(path, slot, depth ? slot.base : slot[side], true);
  }

  /** Keeps both sides where they differ in kind. A regular file is renamed, or if neither is one, both are. */
  private keepBothKinds(path: string, slot: Slot): void {
    if (this.settings.depth) return this.record(path, slot, slot.base, true);
    const regular = SIDES.find((side) => isRegular(defined(slot[side]).mode));
    const which = regular === undefined ? 'both' : 'one';
    const remedy = `renamed ${which} of them so each can be recorded somewhere.`;
    this.slots.conflict(path, 'distinct types', `${path} had different types on each side; ${remedy}`);
    for (const side of SIDES) {
      const version = defined(slot[side]);
      const base = slot.base && sameKind(slot.base.mode, version.mode) ? slot.base : undefined;
      const place = regular === opposite(side) ? path : this.freePath(path, side);
      this.record(place, { base, [side]: version, origins: {}, disputed: true }, version);
    }
  }

  /** Renames a file to `path~side`, because the result has a directory at its path. */
  private async moveAside(path: string, slot: Slot): Promise<void> {
    const side = slot.ours && this.slots.lacksDirectory('ours', path) ? 'ours' : 'theirs';
    const place = this.freePath(path, side);
    const problem = `directory in the way of ${path} from ${this.settings.labels[side]}`;
    this.slots.conflict(place, 'file/directory', `${problem}; moving it to ${place} instead.`);
    const moved = { ...slot, origins: { base: path, ours: path, theirs: path, ...slot.origins } };
    await this.settle(place, moved);
    if (this.conflicts.has(place)) return;
    const version = this.results.get(place);
    this.conflicts.set(place, [
      undefined,
      side === 'ours' ? version : undefined,
      side === 'theirs' ? version : undefined,
    ]);
  }

  private freePath(path: string, side: Side): string {
    const stem = `${path}~${this.settings.labels[side].replaceAll('/', '_')}`;
    const isTaken = (name: string): boolean =>
      this.results.has(name) ||
      Object.values(this.slots.trees).some((tree: string) => lookUpPath(this.objects, tree, name));
    let name = stem;
    for (let attempt = 0; isTaken(name); attempt++) name = `${stem}_${attempt}`;
    return name;
  }

  private record(path: string, slot: Slot, version: Version | undefined, conflicted = false): void {
    this.results.set(path, version);
    if (version !== undefined)
      for (const directory of leadingDirectories(path)) this.directories.add(directory);
    if (conflicted || (slot.disputed && version))
      this.conflicts.set(path, [slot.base, slot.ours, slot.theirs]);
  }
}

function kindOfConflict(slot: Slot, merged: Version | undefined): string {
  if (merged?.mode === Mode.gitlink) return 'submodule';
  return slot.base ? 'content' : 'add/add';
}

/** Whether the file is gone with no conflict: from both sides, or from one while the other left it alone. */
function isRemoved({ base, ours, theirs, disputed, origins }: Slot): boolean {
  if (ours && theirs) return false;
  const survivor = ours ?? theirs;
  return survivor === undefined || (!disputed && origins.base === undefined && sameVersion(base, survivor));
}
