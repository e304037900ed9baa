import type { Libgit2 } from '../../libgit2/libgit2.ts';
import type { ThreeSides } from '../../libgit2/merge-text.ts';
import { defined } from '../../primitives/errors.ts';
import { repositoryAt } from '../../repository/discovery.ts';
import { holdsRepository } from '../../repository/location.ts';
import { isAncestor } from '../../history/ancestry.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { isRegular, Mode, sameKind, type Version } from '../../repository/objects/tree.ts';
import type { Draft } from '../draft.ts';
import { ContentMerger } from './content.ts';
import type { MergeSettings } from './settings.ts';
import type { Slot, Slots } from './slots.ts';
import { writeObject } from '../../repository/objects/write.ts';

export interface MergedVersion {
  /** Undefined only in a merge of ancestors, for a conflict with no base to fall back on. */
  readonly version: Version | undefined;
  readonly clean: boolean;
}

interface MergedObject {
  readonly oid: Oid | undefined;
  readonly clean: boolean;
}

/** Merges two versions of one kind: files, symlinks or submodules. */
export class VersionMerger {
  private readonly contents: ContentMerger;

  constructor(
    private readonly draft: Draft,
    libgit2: Libgit2 | undefined,
    private readonly slots: Slots,
    private readonly settings: MergeSettings,
  ) {
    this.contents = new ContentMerger(draft, libgit2, settings);
  }

  /** Merges a slot's modes and contents. The slot must have a version from each side. */
  async merge(path: string, slot: Slot, nested = false): Promise<MergedVersion> {
    const { base } = slot;
    const ours = defined(slot.ours);
    const theirs = defined(slot.theirs);
    const mode = ours.mode === base?.mode ? theirs.mode : ours.mode;
    const modesAgree = mode === theirs.mode || theirs.mode === base?.mode;
    const { oid, clean } = await this.mergeObjects(path, { ...slot, ours, theirs }, nested);
    if (oid === undefined) return { version: base, clean };
    return { version: { mode, oid }, clean: clean && modesAgree };
  }

  private async mergeObjects(
    path: string,
    slot: Slot & Record<'ours' | 'theirs', Version>,
    nested: boolean,
  ): Promise<MergedObject> {
    const { ours, theirs } = slot;
    if (ours.oid === theirs.oid || theirs.oid === slot.base?.oid) return { oid: ours.oid, clean: true };
    if (ours.oid === slot.base?.oid) return { oid: theirs.oid, clean: true };
    const base = slot.base && sameKind(slot.base.mode, ours.mode) ? slot.base.oid : undefined;
    const oids = { base, ours: ours.oid, theirs: theirs.oid };
    if (isRegular(ours.mode)) return this.mergeFiles(path, oids, this.labelsFor(path, slot), nested);

    const { favor, depth } = this.settings;
    if (ours.mode === Mode.gitlink) {
      const later = this.laterCommit(path, oids);
      if (later !== undefined) return { oid: later, clean: true };
    } else if (favor && !depth) {
      // A symlink cannot be merged, but `-X ours` or `-X theirs` chooses one.
      return { oid: slot[favor].oid, clean: true };
    }
    return { oid: depth ? undefined : ours.oid, clean: false };
  }

  /** Where a file was renamed, each label says what its side calls it. */
  private labelsFor(path: string, { origins }: Slot): ThreeSides<string> {
    const { labels } = this.settings;
    const { base = path, ours = path, theirs = path } = origins;
    if (base === ours && base === theirs) return labels;
    return {
      base: `${labels.base}:${base}`,
      ours: `${labels.ours}:${ours}`,
      theirs: `${labels.theirs}:${theirs}`,
    };
  }

  private async mergeFiles(
    path: string,
    oids: ThreeSides<Oid | undefined>,
    labels: ThreeSides<string>,
    nested: boolean,
  ): Promise<MergedObject> {
    const { objects } = this.draft;
    const read = (oid: Oid | undefined): Uint8Array => (oid ? objects.readBlob(oid) : new Uint8Array());
    const contents = { base: read(oids.base), ours: read(oids.ours), theirs: read(oids.theirs) };
    const { bytes, conflicted, binary } = await this.contents.merge(path, contents, labels, nested);
    if (binary && conflicted)
      this.slots.note(
        path,
        `warning: Cannot merge binary files: ${path} (${labels.ours} vs. ${labels.theirs})`,
      );
    this.slots.note(path, `Auto-merging ${path}`);
    return { oid: writeObject(objects, 'blob', bytes), clean: !conflicted };
  }

  /**
   * Of two commits of a submodule, the one that contains the other. A submodule merges only by such a
   * fast-forward.
   */
  private laterCommit(
    path: string,
    { base, ours, theirs }: { base: Oid | undefined; ours: Oid; theirs: Oid },
  ): Oid | undefined {
    const fail = (reason?: string): undefined => {
      this.slots.note(path, `Failed to merge submodule ${path}${reason ? ` (${reason})` : ''}`);
      return undefined;
    };
    const { volume, invocation, workTree } = this.draft;
    const directory = `${workTree}/${path}`;
    const submodule = holdsRepository(volume, directory) ? repositoryAt(invocation, directory) : undefined;
    if (submodule === undefined) return fail('not checked out');
    if (base === undefined) return fail('no merge base');
    if (![base, ours, theirs].every((oid) => submodule.objects.has(oid))) return fail('commits not present');
    if (![ours, theirs].every((oid) => isAncestor(submodule, base, oid)))
      return fail("commits don't follow merge-base");
    const later = [ours, theirs].find((oid) => isAncestor(submodule, oid === ours ? theirs : ours, oid));
    if (later === undefined) return fail();
    this.slots.note(path, `Note: Fast-forwarding submodule ${path} to ${later}`);
    return later;
  }
}
