import { defined } from '../../primitives/errors.ts';
import { joinPath } from '../../primitives/path.ts';
import type { Stat } from '../../storage/volume.ts';
import type { Index, IndexEntry } from '../index/index.ts';
import type { PathFilter } from '../objects/tree-walk.ts';

/** Where the index and the work tree may differ, as far as can be told without reading a file. */
export interface Survey {
  /** The merged entries whose files may differ, in order. */
  readonly suspects: readonly IndexEntry[];
  /**
   * What the index does not know, within the directories that it does: each is untracked, ignored or a
   * submodule.
   */
  readonly unindexed: readonly (readonly [path: string, stat: Stat])[];
}

/** The work tree, as a survey sees it. */
export interface SurveyedTree {
  /** The settings that `isSurelyClean` depends on. */
  readonly settings: string;
  list(directory: string): ReadonlyMap<string, Stat> | undefined;
  /** An object that stays the same while nothing in the directory changes. A disk has none. */
  versionOf(directory: string): object | undefined;
  isSurelyClean(entry: IndexEntry, stat: Stat): boolean;
}

interface Remembered extends Survey {
  readonly settings: string;
  /**
   * The index entries that were surveyed. They are immutable, so while they and the directory stay, the survey
   * holds.
   */
  readonly entries: readonly IndexEntry[];
}

const remembered = new WeakMap<object, Remembered>();

/**
 * Goes through the index and the work tree side by side. In a store, only directories that have changed since
 * the last time are entered. `filter` saves work, and what it rejects may still be in the result.
 */
export function survey(tree: SurveyedTree, index: Index, filter: PathFilter | undefined): Survey {
  const { entries } = index;
  const suspects: IndexEntry[] = [];
  const unindexed: (readonly [string, Stat])[] = [];
  let skipped = 0;

  function visit(directory: string, start: number, end: number): void {
    const version = tree.versionOf(directory);
    const known = version && remembered.get(version);
    if (known?.settings === tree.settings && isSlice(known.entries, entries, start, end)) {
      for (const entry of known.suspects) suspects.push(entry);
      for (const found of known.unindexed) unindexed.push(found);
      return;
    }
    const before = { suspects: suspects.length, unindexed: unindexed.length, skipped };
    compare(directory, start, end);
    if (version === undefined || skipped > before.skipped) return;
    remembered.set(version, {
      settings: tree.settings,
      entries: entries.slice(start, end),
      suspects: suspects.slice(before.suspects),
      unindexed: unindexed.slice(before.unindexed),
    });
  }

  function compare(directory: string, start: number, end: number): void {
    const listing = tree.list(directory);
    const nameStart = directory === '' ? 0 : directory.length + 1;
    const accounted: string[] = [];
    for (let at = start; at < end;) {
      const entry = defined(entries[at]);
      const slash = entry.path.indexOf('/', nameStart);
      const name = slash < 0 ? entry.path.slice(nameStart) : entry.path.slice(nameStart, slash);
      const stat = listing?.get(name);
      if (slash < 0) {
        if (stat !== undefined && stat.type !== 'directory' && accounted.at(-1) !== name)
          accounted.push(name);
        if (isWatched(entry) && (stat === undefined || !tree.isSurelyClean(entry, stat)))
          suspects.push(entry);
        at++;
        continue;
      }
      const path = entry.path.slice(0, slash);
      const next = index.rangeUnder(path)[1];
      if (stat?.type === 'directory') accounted.push(name);
      if (filter?.mayMatchUnder(path) === false) skipped++;
      else visit(path, at, next);
      at = next;
    }
    if (listing === undefined || listing.size === accounted.length) return;
    const known = new Set(accounted);
    for (const [name, stat] of listing)
      if (!known.has(name)) unindexed.push([joinPath(directory, name), stat]);
  }

  visit('', 0, entries.length);
  return { suspects, unindexed };
}

function isWatched({ stage, skipWorktree, assumeUnchanged }: IndexEntry): boolean {
  return stage === 0 && !skipWorktree && !assumeUnchanged;
}

function isSlice<T>(part: readonly T[], whole: readonly T[], start: number, end: number): boolean {
  if (part.length !== end - start) return false;
  for (let at = start; at < end; at++) if (whole[at] !== part[at - start]) return false;
  return true;
}
