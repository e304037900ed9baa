import { looksBinary } from '../../primitives/bytes.ts';
import { joinPath } from '../../primitives/path.ts';
import { decodeText } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Source } from './sources.ts';

const CACHE_BYTES = 96 * 1024 * 1024;
const ENTRY_BYTES = 150;
/** When no search has begun for this long, the cache is given up. */
const IDLE_MS = 60_000;

export interface FileText {
  readonly looksBinary: boolean;
  /** Undefined for a file that looks binary, if the search has no use for those. */
  readonly text: string | undefined;
}

interface Kept extends FileText {
  readonly bytes: number;
  /** The number of the last search that read it. */
  search: number;
}

/** The texts of blobs. A search box asks at each key, and inflating them takes far longer than searching them. */
const kept = new Map<Oid, Kept>();
let keptBytes = 0;
let searches = 0;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

/** Reads files for one search. */
export class Texts {
  private readonly search = ++searches;
  private isFull = false;

  constructor(private readonly repo: Repository) {
    forgetWhenIdle();
  }

  /** Undefined if the file is not there. */
  read(source: Source, wantsBinary: boolean): FileText | undefined {
    const { path, oid, blob = oid } = source;
    const known = blob === undefined ? undefined : kept.get(blob);
    if (known) known.search = this.search;
    if (known && (known.text !== undefined || !wantsBinary)) return known;

    const { objects, volume } = this.repo;
    const bytes = oid ? objects.readBlob(oid) : volume.readFile(joinPath(this.repo.requireWorkTree(), path));
    if (bytes === undefined) return undefined;
    const isBinary = looksBinary(bytes);
    const text = isBinary && !wantsBinary ? undefined : decodeText(bytes);
    if (blob !== undefined && !this.isFull) {
      // A text that is not ASCII takes two bytes a character.
      const textBytes = text?.length === bytes.length ? text.length : 2 * (text?.length ?? 0);
      this.keep(blob, { looksBinary: isBinary, text, bytes: ENTRY_BYTES + textBytes, search: this.search });
    }
    return { looksBinary: isBinary, text };
  }

  /**
   * Each search reads the files in the same order. Were the oldest to make way for the newest, a work tree that is
   * too large would never find one of its own. So only what neither this search nor the last has read makes way.
   */
  private keep(blob: Oid, entry: Kept): void {
    if (entry.bytes > CACHE_BYTES / 8) return;
    if (keptBytes + entry.bytes > CACHE_BYTES) forget(({ search }) => search < this.search - 1);
    this.isFull = keptBytes + entry.bytes > CACHE_BYTES;
    if (this.isFull) return;
    if (kept.size === 0) forgetWhenIdle();
    keptBytes += entry.bytes - (kept.get(blob)?.bytes ?? 0);
    kept.set(blob, entry);
  }
}

function forgetWhenIdle(): void {
  clearTimeout(idleTimer);
  idleTimer = setTimeout(() => forget(() => true), IDLE_MS);
  // Node would stay alive for it.
  (idleTimer as { unref?: () => void }).unref?.();
}

function forget(isUnwanted: (entry: Kept) => boolean): void {
  for (const [blob, entry] of kept) {
    if (!isUnwanted(entry)) continue;
    kept.delete(blob);
    keptBytes -= entry.bytes;
  }
}
