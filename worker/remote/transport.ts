import type { IndexedPack } from '../libgit2/index-pack.ts';
import type { Oid, RawObject } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';

/** A way to another repository: over HTTP, or on the same volume. It waits through `Invocation.outside`. */
export interface Transport {
  /** The remote's refs: all of them, or at least those that start with one of `prefixes`. */
  list(prefixes?: readonly string[]): Promise<Advertisement>;
  /** Gets what `request.into` lacks, and stores none of it. `list` must have been called. */
  download(request: DownloadRequest): Promise<Download>;
  /** Whether the remote can leave objects out, and hand them over later. `list` must have been called. */
  readonly canFilter: boolean;
  /** Gets some promised objects, with the trees below those that are trees. It needs no `list`, and stores nothing. */
  downloadById(oids: readonly Oid[]): Promise<IndexedPack>;
  /** Sends those of `plan`'s updates that are accepted so far, and gives all with their final status. */
  push(from: Repository, plan: PushPlanner, options: SendOptions): Promise<readonly PushUpdate[]>;
}

export interface RemoteRef {
  readonly name: string;
  readonly oid: Oid;
  /** What an annotated tag leads to. */
  readonly peeled?: Oid;
  /** The ref that a symbolic ref is on. */
  readonly target?: string;
}

export interface Advertisement {
  /** In the remote's order, HEAD first. Those with names that git forbids are left out. */
  readonly refs: readonly RemoteRef[];
  /** The branch that HEAD is on, if that has no commit yet and the remote tells. */
  readonly unbornHead?: string;
}

/** Where to cut history off. */
export interface Deepening {
  /** How many commits to have from each tip, or with `relative`, how many more than now. */
  readonly depth?: number;
  readonly relative?: boolean;
  /** In seconds since 1970. */
  readonly since?: number;
  /** Refs of the remote whose history is left out. */
  readonly exclude?: readonly string[];
}

/** The depth that stands for all of history. */
export const WHOLE_HISTORY = 0x7fffffff;

export interface DownloadRequest {
  readonly wants: readonly Oid[];
  readonly into: Repository;
  readonly deepening?: Deepening;
  /** Whether to add the annotated tags that lead to what is sent. */
  readonly includeTags?: boolean;
  /** What to leave out, such as `blob:none`. */
  readonly filter?: string | undefined;
  /** Whether the remote promises what its packs lead to. */
  readonly isPromisor?: boolean;
}

export interface Download {
  readonly objects: IndexedPack | ReadonlyMap<Oid, RawObject>;
  /** The commits at which history is now cut off, and those at which it no longer is. */
  readonly shallow: readonly Oid[];
  readonly unshallow: readonly Oid[];
}

/** Why a ref was not sent. */
export type PushRejection =
  | 'non-fast-forward'
  | 'fetch first'
  | 'already exists'
  | 'needs force'
  | 'stale info'
  | 'remote ref updated since checkout'
  | 'remote does not support deleting refs'
  | 'atomic push failed';

export type PushStatus =
  | { readonly status: 'up-to-date' | 'created' | 'fast-forward' | 'forced' | 'deleted' }
  | { readonly status: 'rejected'; readonly reason: PushRejection }
  /** The remote, or one of its hooks, said no. `reason` is in its words. */
  | { readonly status: 'declined'; readonly reason: string };

export type PushUpdate = PushStatus & {
  /** The local ref or revision. Undefined for a deletion. */
  readonly source: string | undefined;
  /** The ref on the remote, and its value before and after. Undefined where it does not exist. */
  readonly destination: string;
  readonly before: Oid | undefined;
  readonly after: Oid | undefined;
};

export type PushPlanner = (refs: readonly RemoteRef[]) => Promise<readonly PushUpdate[]>;

export interface SendOptions {
  readonly dryRun?: boolean;
  /** Whether the remote must take all updates or none. */
  readonly atomic?: boolean;
  /** Whether deltas may build on objects that are not sent. By default they may, if the remote allows it. */
  readonly thin?: boolean;
  /** Strings for the remote's hooks. */
  readonly pushOptions?: readonly string[];
  /** Awaited before anything is sent, with what the remote's refs are at. If it throws, nothing is. */
  readonly beforeSending?: (updates: readonly PushUpdate[], known: readonly Oid[]) => Promise<void>;
  /** For a remote on this volume that wants its work tree to follow a push. It gives the reason if it cannot. */
  readonly updateWorkTree: (remote: Repository, commit: Oid) => string | undefined;
}

export function isRefused(update: PushUpdate): update is PushUpdate & { reason: string } {
  return update.status === 'rejected' || update.status === 'declined';
}

export function needsSending(update: PushUpdate): boolean {
  return update.status !== 'up-to-date' && !isRefused(update);
}
