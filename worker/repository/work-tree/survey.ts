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
  /** The top directory, as `Volume.version` gives it. A disk has none, and is read through `list`. */
  readonly version: Stat | undefined;
  list(directory: string): ReadonlyMap<string, Stat> | undefined;
  isSurelyClean(entry: IndexEntry, stat: Stat): boolean;
}

interface Remembered extends Survey {
  readonly settings: string;
  /** Where the directory was. A rename leaves it the same object. */
  readonly directory: string;
  /**
   * The index entries that were surveyed. They are immutable, so while they and the directory stay, the survey
   * holds.
   */
  readonly entries: readonly IndexEntry[];
}

/** In a large index, a directory with fewer entries is surveyed again sooner than its survey is remembered. */
const FEW_ENTRIES = 8;
const LARGE_INDEX = 1000;

const remembered = new WeakMap<object, Remembered>();

/**
 * Goes through the index and the work tree side by side. In a store, only directories that have changed since
 * the last time are entered. `filter` saves work, and what it rejects may still be in the result.
 */
export function survey(tree: SurveyedTree, index: Index, filter: PathFilter | undefined): Survey {
  const { entries } = index;
  const suspects: IndexEntry[] = [];
  const unindexed: (readonly [string, Stat])[] = [];
  const worthRemembering = entries.length < LARGE_INDEX ? 0 : FEW_ENTRIES;
  let skipped = 0;

  /** Surveys a directory whose entries begin at `start`, and gives the position at which they end. */
  function visit(directory: string, version: Stat | undefined, start: number): number {
    const known = version && remembered.get(version);
    if (known?.settings === tree.settings && stillHolds(known, directory, entries, start)) {
      for (const entry of known.suspects) suspects.push(entry);
      for (const found of known.unindexed) unindexed.push(found);
      return start + known.entries.length;
    }
    const before = { suspects: suspects.length, unindexed: unindexed.length, skipped };
    const end = compare(directory, version?.entries ?? tree.list(directory), start);
    if (version === undefined || skipped > before.skipped || end - start < worthRemembering) return end;
    remembered.set(version, {
      settings: tree.settings,
      directory,
      entries: entries.slice(start, end),
      suspects: suspects.slice(before.suspects),
      unindexed: unindexed.slice(before.unindexed),
    });
    return end;
  }

  function compare(directory: string, listing: ReadonlyMap<string, Stat> | undefined, start: number): number {
    const nameStart = directory === '' ? 0 : directory.length + 1;
    const accounted: string[] = [];
    let at = start;
    for (let entry = entries[at]; entry !== undefined && isBelow(directory, entry); entry = entries[at]) {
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
      if (stat?.type === 'directory') accounted.push(name);
      if (filter?.mayMatchUnder(path) === false) {
        skipped++;
        at = index.rangeUnder(path)[1];
      } else {
        at = visit(path, stat?.entries ? stat : undefined, at);
      }
    }
    if (listing === undefined || listing.size === accounted.length) return at;
    const known = new Set(accounted);
    for (const [name, stat] of listing)
      if (!known.has(name)) unindexed.push([joinPath(directory, name), stat]);
    return at;
  }

  visit('', tree.version, 0);
  return { suspects, unindexed };
}

function isBelow(directory: string, { path }: IndexEntry): boolean {
  return directory === '' || (path[directory.length] === '/' && path.startsWith(directory));
}

function isWatched({ stage, skipWorktree, assumeUnchanged }: IndexEntry): boolean {
  return stage === 0 && !skipWorktree && !assumeUnchanged;
}

/** Whether the directory is where it was, and the index has the very same entries for it, from `start` on. */
function stillHolds(
  known: Remembered,
  directory: string,
  entries: readonly IndexEntry[],
  start: number,
): boolean {
  const end = start + known.entries.length;
  const next = entries[end];
  if (known.directory !== directory || (next !== undefined && isBelow(directory, next))) return false;
  for (let at = start; at < end; at++) if (entries[at] !== known.entries[at - start]) return false;
  return true;
}
