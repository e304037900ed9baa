/** What a mirror remembers, in the store's side tree: a header, and one file for each directory. */
import { defined } from '../../primitives/errors.ts';
import { basename, dirname, joinPath } from '../../primitives/path.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import { hashObject } from '../../repository/objects/oid.ts';
import { ParsedFiles, readText, removeRecursively, writeText } from '../../storage/files.ts';
import type { TreeVolume } from '../../storage/tree-volume.ts';

/** What is at a path: one of the two below, `object`, or a kind of file with the hash of its content. */
export type Version = string;
export const ABSENT: Version = 'absent';
export const DIRECTORY: Version = 'directory';

/** A path's state when the two sides last agreed. */
export interface Agreement {
  readonly version: Version;
  /** While the store's file has this serial, it has that version. */
  readonly serial?: number | undefined;
  /** While the folder's file has this stamp, it has that version, unless the stamp is racy. */
  readonly stamp?: string | undefined;
  /** Whether the file was so new that another edit could have got the same stamp. */
  readonly isRacy?: boolean | undefined;
  /** What was about to be written to the folder. If the folder has it, that write took place. */
  readonly sending?: Version | undefined;
}

interface Header {
  /** Marks this mirror's temporary files and locks, so that it can clear away those that it left. */
  readonly mark: string;
  /** The latest starts of the mirror that are known to have had the folder which these agreements are about. */
  readonly sessions: readonly string[];
}

type Listing = ReadonlyMap<string, Agreement>;
type StoredListing = [directory: string, entries: [name: string, agreement: Agreement][]];

const HEADER = 'header';
const MOST_SESSIONS = 16;
const NOTHING: Listing = new Map();
const parsed = new ParsedFiles<[directory: string, listing: Listing]>();

export class Agreements {
  private readonly home: string;
  private header: Header;
  private readonly stored = new Map<string, Listing>();
  private readonly changed = new Map<string, Map<string, Agreement>>();
  private readonly unsaved = new Set<string>();
  private isHeaderUnsaved = false;

  /** Call it within a transaction. The result may outlast that. */
  constructor(volume: TreeVolume, dir: string) {
    const side = defined(volume.side);
    this.home = homeOf(dir);
    const header = readText(side, `${this.home}/${HEADER}`);
    this.header = header ? (JSON.parse(header) as Header) : { mark: randomWord(), sessions: [] };
    for (const name of side.list(this.home)?.keys() ?? []) {
      if (name !== HEADER) this.stored.set(...defined(parsed.read(side, `${this.home}/${name}`, parse)));
    }
  }

  get mark(): string {
    return this.header.mark;
  }

  get isSaved(): boolean {
    return this.unsaved.size === 0 && !this.isHeaderUnsaved;
  }

  knows(session: string): boolean {
    return this.header.sessions.includes(session);
  }

  admit(session: string): void {
    this.header = { ...this.header, sessions: [...this.header.sessions, session].slice(-MOST_SESSIONS) };
    this.isHeaderUnsaved = true;
  }

  in(directory: string): Listing {
    return this.changed.get(directory) ?? this.stored.get(directory) ?? NOTHING;
  }

  get(path: string): Agreement | undefined {
    return this.in(dirname(path)).get(basename(path));
  }

  /** Those that were stored when this was made. */
  *all(): Generator<[path: string, agreement: Agreement]> {
    for (const [directory, listing] of this.stored) {
      for (const [name, agreement] of listing) yield [joinPath(directory, name), agreement];
    }
  }

  /** A directory stays listed while anything in it is, so that a walk from the top finds every agreement. */
  set(path: string, agreement: Agreement): void {
    const directory = dirname(path);
    const isVoid = agreement.version === ABSENT && !agreement.sending && this.in(path).size === 0;
    if (JSON.stringify(this.get(path)) === JSON.stringify(isVoid ? undefined : agreement)) return;
    if (isVoid) return void this.edit(directory).delete(basename(path));
    this.edit(directory).set(basename(path), agreement);
    if (directory !== '' && !this.get(directory)) this.set(directory, { version: ABSENT });
  }

  /** Starts anew, for a folder that is not the one remembered. */
  clear(): void {
    for (const directory of this.stored.keys()) this.edit(directory).clear();
    this.header = { ...this.header, sessions: [] };
  }

  save(volume: TreeVolume): void {
    const side = defined(volume.side);
    if (this.isHeaderUnsaved) writeText(side, `${this.home}/${HEADER}`, JSON.stringify(this.header));
    for (const directory of this.unsaved) {
      const file = `${this.home}/${hashOf(directory)}`;
      const listing: StoredListing = [directory, [...this.in(directory)]];
      if (this.in(directory).size === 0) removeRecursively(side, file);
      else writeText(side, file, JSON.stringify(listing));
    }
    this.unsaved.clear();
    this.isHeaderUnsaved = false;
  }

  private edit(directory: string): Map<string, Agreement> {
    const listing = this.changed.get(directory) ?? new Map(this.in(directory));
    this.changed.set(directory, listing);
    this.unsaved.add(directory);
    return listing;
  }
}

export function forgetAgreements(volume: TreeVolume, dir: string): void {
  removeRecursively(defined(volume.side), homeOf(dir));
}

function randomWord(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('');
}

function homeOf(dir: string): string {
  return `/mirrors/${hashOf(dir)}`;
}

function hashOf(path: string): string {
  return hashObject('blob', encodeText(path));
}

function parse(bytes: Uint8Array): [directory: string, listing: Listing] {
  const [directory, entries] = JSON.parse(decodeText(bytes)) as StoredListing;
  return [directory, new Map(entries)];
}
