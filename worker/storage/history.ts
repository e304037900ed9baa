import { dirname, isWithin } from '../primitives/path.ts';
import { Body } from './body.ts';
import type { Change } from './tree-diff.ts';
import type { Content } from './volume.ts';

/** The oldest entries leave once the history has more entries than this, or alone keeps more bytes alive. */
export const HISTORY_LIMITS = { entries: 100, bytes: 256 * 1024 * 1024 } as const;

/** Whether two versions of a file mean the same, although their bytes differ. */
export type SameEffect = (path: string, a: Content, b: Content) => boolean;

/** What a transaction says of itself in order to enter the history. */
export interface Description {
  readonly label: string;
  /** Where the command was run. */
  readonly cwd?: string | undefined;
  /** Whether the command changed something beyond the store, as a push does. */
  readonly irreversible?: boolean | undefined;
  readonly sameEffect?: SameEffect | undefined;
}

export interface HistoryEntry {
  readonly id: number;
  readonly label: string;
  readonly timeMs: number;
  /** A few directories that hold all that the command touched. They tell whose history it is. */
  readonly places: readonly string[];
  readonly irreversible: boolean;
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

  forget(entries: readonly HistoryEntry[]): void {
    if (entries.length > 0) this.entries = this.entries.filter((entry) => !entries.includes(entry));
  }
}

export function deservesEntry(
  { irreversible, sameEffect }: Description,
  changes: readonly Change[],
): boolean {
  const [only] = changes;
  if (irreversible || changes.length > 1) return true;
  if (only === undefined) return false;
  const [a, b] = [only.before, only.after].map((node) => (node?.type === 'file' ? node.data : undefined));
  return !(a instanceof Body && b instanceof Body && a.size === b.size && sameEffect?.(only.path, a, b));
}

/** The history with one more entry. What was undone in the same places can no longer be redone. */
export function withEntry(entries: readonly HistoryEntry[], added: HistoryEntry): HistoryEntry[] {
  const overlaps = ({ places }: HistoryEntry): boolean =>
    anyWithin(places, added.places) || anyWithin(added.places, places);
  return [...entries.filter((entry) => !(entry.undone && overlaps(entry))), added];
}

/** The history without its oldest entry. Redoing goes oldest first, so nothing can be redone without it. */
export function withoutOldest(entries: readonly HistoryEntry[]): HistoryEntry[] {
  return entries.slice(1).filter((entry) => !(entry.undone && entries[0]?.undone));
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
