import { fatal, refusal } from '../../primitives/errors.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import type { Index } from '../../repository/index/index.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode, sameVersion, type Version } from '../../repository/objects/tree.ts';
import { byPath } from '../../repository/objects/tree-walk.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { Draft } from '../draft.ts';
import type { Change, Plan, Unstored } from '../plan.ts';
import { patchContent } from './apply.ts';
import type { PatchMode, Place } from './mode.ts';
import type { Offer } from './offer.ts';
import { reversePatch, type FilePatch } from './patch.ts';
import { writeObject } from '../../repository/objects/write.ts';

/** The chosen hunks of one file. */
export interface Choice extends FilePatch {
  /** Where they are applied, if not in all the mode's places. */
  readonly places?: readonly Place[];
}

/** Some files of the index or the work tree, in memory, to apply patches to. */
export class PatchTargets {
  private readonly contents = { index: new Map<string, Unstored>(), worktree: new Map<string, Unstored>() };

  /** The intent-to-add paths. They count as empty files in the index, yet a patch may create them. */
  private readonly intended = new Set<string>();

  constructor(repo: Repository, index: Index, places: readonly Place[], paths: readonly string[]) {
    const workTree = places.includes('worktree') ? new WorkTree(repo, index) : undefined;
    for (const path of paths) {
      const entry = index.get(path);
      if (entry) this.contents.index.set(path, contentOf(repo, entry));
      if (entry?.intentToAdd) this.intended.add(path);
      const file = workTree && readFile(repo, index, workTree, path);
      if (file) this.contents.worktree.set(path, file);
    }
  }

  get(place: Place, path: string): Unstored | undefined {
    return this.contents[place].get(path);
  }

  /** What a patch would make of its file. It throws if the patch does not apply. */
  patched(place: Place, patch: FilePatch, { action }: PatchMode): Unstored | undefined {
    const forward = action === 'discard' ? reversePatch(patch) : patch;
    const isFree = place === 'index' && forward.before === undefined && this.intended.has(patch.path);
    return patchContent(isFree ? undefined : this.get(place, patch.path), forward, place);
  }

  apply(place: Place, patch: FilePatch, mode: PatchMode): void {
    const content = this.patched(place, patch, mode);
    if (content) this.contents[place].set(patch.path, content);
    else this.contents[place].delete(patch.path);
  }
}

/** Refuses choices that were made from other versions than are on offer now. */
export function checkStillOffered(offer: Offer, choices: readonly Choice[]): void {
  const isOffered = ({ path, before, after }: Choice): boolean =>
    offer.files.some(
      (it) => it.path === path && sameVersion(it.before, before) && sameVersion(it.after, after),
    );
  const paths = choices.filter((choice) => !isOffered(choice)).map(({ path }) => path);
  if (paths.length === 0) return;
  throw refusal('changed-meanwhile', `changed since the hunks were listed: ${paths.join(', ')}`, {
    paths,
    hint: 'Nothing was applied. List the hunks again.',
  });
}

/** Plans to apply some choices. It throws if one does not apply. */
export function planHunks(repo: Repository, index: Index, mode: PatchMode, choices: readonly Choice[]): Plan {
  const chosen = choices.filter(({ hunks }) => hunks.length > 0);
  const paths = [...new Set(chosen.map(({ path }) => path))];
  const targets = new PatchTargets(repo, index, mode.places, paths);
  const touched = { index: new Set<string>(), worktree: new Set<string>() };
  // A file must go before a symlink can take its place.
  const isRemoval = ({ before, after }: Choice): boolean => !(mode.action === 'discard' ? before : after);
  const removalsFirst = [...chosen.filter(isRemoval), ...chosen.filter((choice) => !isRemoval(choice))];
  for (const choice of removalsFirst) {
    for (const place of choice.places ?? mode.places) {
      targets.apply(place, choice, mode);
      touched[place].add(choice.path);
    }
  }
  const draft = new Draft(repo);
  const changes = paths.map((path): Change => {
    const file = touched.worktree.has(path) ? (targets.get('worktree', path) ?? 'remove') : undefined;
    if (!touched.index.has(path)) return { path, index: undefined, file };
    const staged = targets.get('index', path);
    return { path, index: staged ? draftVersion(draft, path, staged) : 'remove', file };
  });
  return { changes: changes.sort(byPath), obstacles: [], newObjects: draft.newObjects };
}

export function readFile(
  repo: Repository,
  index: Index,
  workTree: WorkTree,
  path: string,
): Unstored | undefined {
  const entry = index.get(path);
  const stat = workTree.lstat(path);
  if (stat === undefined || stat.type === 'other') return undefined;
  if (stat.type !== 'directory')
    return { mode: workTree.modeOf(stat, entry?.mode), bytes: workTree.readAsBlob(path, stat) };
  const version = workTree.versionOf(path) ?? (entry?.mode === Mode.gitlink ? entry : undefined);
  return version && contentOf(repo, version);
}

export function contentOf({ objects }: Repository, { mode, oid }: Version): Unstored {
  return {
    mode,
    bytes: mode === Mode.gitlink ? encodeText(`Subproject commit ${oid}\n`) : objects.readBlob(oid),
  };
}

/** What the index is to hold for some content. The reverse of `contentOf`. */
export function draftVersion({ objects }: Draft, path: string, { mode, bytes }: Unstored): Version {
  if (mode !== Mode.gitlink) return { mode, oid: writeObject(objects, 'blob', bytes) };
  const oid = /^Subproject commit ([0-9a-f]{40})/.exec(decodeText(bytes))?.[1];
  if (oid === undefined) throw fatal('patch-does-not-apply', `corrupt patch for submodule ${path}`);
  return { mode, oid };
}
