import {
  listRemotes,
  addRemote,
  deleteRemote,
  renameRemote,
  setRemoteUrl,
  type AddRemoteOptions,
  type DeleteRemoteOutcome,
  type RemoteInfo,
  type RemoteNameOptions,
  type RenameRemoteOptions,
  type SetRemoteUrlOptions,
} from '../../commands/remote.ts';
import {
  pruneRemote,
  type PruneRemoteOptions,
  type PruneRemoteOutcome,
} from '../../commands/remote/prune.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions, NetworkCallOptions } from '../call-options.ts';

export interface RemoteCommands {
  /** In order of their names. */
  list(options?: CallOptions): Promise<RemoteInfo[]>;
  /** Names a remote, and fetches nothing. */
  add(options: AddRemoteOptions & CallOptions): Promise<void>;
  /** Forgets a remote, its remote-tracking refs, and that any branch has its upstream there. */
  delete(options: RemoteNameOptions & CallOptions): Promise<DeleteRemoteOutcome>;
  /** Renames a remote, and with it its remote-tracking refs and every setting that names it. */
  rename(options: RenameRemoteOptions & CallOptions): Promise<void>;
  setUrl(options: SetRemoteUrlOptions & CallOptions): Promise<void>;
  /** Deletes the remote-tracking branches whose sources are gone from a remote, and fetches nothing. */
  prune(options: PruneRemoteOptions & NetworkCallOptions): Promise<PruneRemoteOutcome>;
}

export default {
  list: readsRepository(listRemotes),
  add: changesRepository(addRemote),
  delete: changesRepository(deleteRemote),
  rename: changesRepository(renameRemote),
  setUrl: changesRepository(setRemoteUrl),
  prune: changesRepository(pruneRemote),
} satisfies CallsOf<RemoteCommands>;

export type {
  AddRemoteOptions,
  DeleteRemoteOutcome,
  RemoteInfo,
  RemoteNameOptions,
  RenameRemoteOptions,
  SetRemoteUrlOptions,
} from '../../commands/remote.ts';
export type { PruneRemoteOptions, PruneRemoteOutcome } from '../../commands/remote/prune.ts';
