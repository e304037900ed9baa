import { equalBytes } from '../primitives/bytes.ts';
import { dirname, isWithin } from '../primitives/path.ts';
import { Body } from './body.ts';
import type { TreeNode } from './nodes.ts';
import type { Change } from './tree-diff.ts';
import type { Content } from './volume.ts';

/** Entries leave once the history has more entries than this, or alone keeps more bytes alive. */
export const HISTORY_LIMITS = { entries: 100, bytes: 256 * 1024 * 1024 } as const;

/** So many of the latest entries are not given up to make room for older ones that hold discarded work. */
const LATEST_ENTRIES = 20;

/** Whether two versions of a file mean the same, although their bytes differ. Undefined stands for no file. */
export type SameEffect = (path: string, a: Content | undefined, b: Content | undefined) => boolean;

/** What a transaction says of itself in order to enter the history. */
export interface Description {
  readonly label: string;
  /** Where the command was run. */
  readonly cwd?: string | undefined;
  /** Whether the command changed something beyond the store, as a push does. */
  readonly irreversible?: boolean | undefined;
  /** Whether the command destroyed uncommitted work, which only its entry then holds. */
  readonly discardsWork?: boolean | undefined;
  /** Whether the transaction joins the latest entry, if that has the same label. */
  readonly amend?: boolean | undefined;
  readonly sameEffect?: SameEffect | undefined;
}

export interface HistoryEntry {
  readonly id: number;
  readonly label: string;
  readonly timeMs: number;
  /** A few directories that hold all that the command touched. They tell whose history it is. */
  readonly places: readonly string[];
  readonly irreversible: boolean;
  readonly discardsWork?: boolean | undefined;
  readonly undone: boolean;
}

/** The undo history as one transaction sees and changes it. */
export class History {
  /** Set if the running transaction is to become an entry. */
  description: Description | undefined = undefined;

  constructor(
    /** Oldest first. */
    public entries: readonly HistoryEntry[],
    readonly changesOf: (entry: HistoryEntry) => Promise<Change[]>,
  ) {}

  fork(): History {
    return new History(this.entries, this.changesOf);
  }

  /** The entries that touched something in one of `directories`, oldest first. */
  within(directories: readonly string[]): HistoryEntry[] {
    return this.entries.filter((entry) => anyWithin(directories, entry.places));
  }

  mark({ id }: HistoryEntry, undone: boolean): void {
    this.entries = this.entries.map((entry) => (entry.id === id ? { ...entry, undone } : entry));
  }

  /** The changes for the running transaction's entry. An entry that it amends is forgotten, and its changes come along. */
  async takeOver(changes: Change[]): Promise<Change[]> {
    const { description } = this;
    const latest = this.entries.at(-1);
    if (!description?.amend || latest?.label !== description.label) return changes;
    if (latest.undone || latest.irreversible || latest.discardsWork) return changes;

    const joined = new Map((await this.changesOf(latest)).map((change) => [change.path, change]));
    for (const change of changes)
      joined.set(change.path, { ...change, before: (joined.get(change.path) ?? change).before });
    this.forget([latest]);
    // A directory comes before its contents.
    return [...joined.values()]
      .filter(({ before, after }) => before ?? after)
      .sort((a, b) => a.path.length - b.path.length);
  }

  forget(entries: readonly HistoryEntry[]): void {
    if (entries.length > 0) this.entries = this.entries.filter((entry) => !entries.includes(entry));
  }
}

/** Whether a transaction changed anything that a person could want back. */
export function deservesEntry(
  { irreversible, sameEffect }: Description,
  changes: readonly Change[],
): boolean {
  if (irreversible) return true;
  // Most commands make or remove a file, which settles it before any bytes are compared.
  const isRewrite = ({ before, after }: Change): boolean =>
    bodyOf(before) !== undefined && bodyOf(after) !== undefined;
  const matters = (change: Change): boolean => !changesNothing(change, sameEffect);
  return (
    changes.some((change) => !isRewrite(change) && matters(change)) ||
    changes.some((change) => isRewrite(change) && matters(change))
  );
}

function changesNothing({ path, before, after }: Change, sameEffect: SameEffect | undefined): boolean {
  if (before && after && (before.type !== after.type || before.mode !== after.mode)) return false;
  if (before?.type === 'directory' || after?.type === 'directory') {
    return before?.type === after?.type || path.includes('/.git/');
  }
  if (before?.type === 'symlink') return before.data === after?.data;
  if (before?.blob !== undefined) return before.blob === after?.blob;
  const old = bodyOf(before);
  const now = bodyOf(after);
  if (after && !now) return false;
  if (old && now?.size === old.size && equalBytes(old.read(0, old.size), now.read(0, now.size))) return true;
  return sameEffect?.(path, old, now) ?? false;
}

function bodyOf(node: TreeNode | undefined): Body | undefined {
  return node?.type === 'file' && node.data instanceof Body ? node.data : undefined;
}

/** The history with one more entry. What was undone in the same places can no longer be redone. */
export function withEntry(entries: readonly HistoryEntry[], added: HistoryEntry): HistoryEntry[] {
  const overlaps = ({ places }: HistoryEntry): boolean =>
    anyWithin(places, added.places) || anyWithin(added.places, places);
  return [...entries.filter((entry) => !(entry.undone && overlaps(entry))), added];
}

/**
 * The history without the entry that can best be spared: the oldest, except that discarded work leaves last.
 * Redoing goes oldest first, so what was undone after that entry leaves with it.
 */
export function withoutOldest(entries: readonly HistoryEntry[]): HistoryEntry[] {
  const candidates = entries.length > HISTORY_LIMITS.entries ? entries.slice(0, -LATEST_ENTRIES) : entries;
  const leaving = candidates.find(({ discardsWork, undone }) => undone || !discardsWork) ?? entries[0];
  return entries.filter((entry) => entry !== leaving && !(entry.undone && leaving?.undone));
}

/** Each `.git` that was touched, the directory that holds all other changes, and `cwd`. */
export function placesOf(changes: readonly Change[], cwd: string | undefined): string[] {
  const places = new Set(cwd === undefined ? [] : [cwd]);
  let shared: string | undefined;
  for (const { path } of changes) {
    const git = path.indexOf('/.git/');
    if (git >= 0) places.add(path.slice(0, git + '/.git'.length));
    else for (shared ??= path; !isWithin(shared, path);) shared = dirname(shared);
  }
  return [...(shared === undefined ? places : places.add(shared))];
}

function anyWithin(directories: readonly string[], paths: readonly string[]): boolean {
  return paths.some((path) => directories.some((directory) => isWithin(directory, path)));
}
