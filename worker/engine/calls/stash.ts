import {
  listStashes,
  pushStash,
  applyStash,
  popStash,
  deleteStash,
  clearStashes,
  type StashApplyOptions,
  type StashApplyOutcome,
  type StashChoice,
  type StashDeleteOutcome,
  type StashEntry,
  type StashPushOptions,
  type StashPushOutcome,
} from '../../commands/stash.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';
import { unlessEmpty } from '../empty-selection.ts';

export interface StashCommands {
  /** The newest first. */
  list(options?: CallOptions): Promise<StashEntry[]>;
  /** Saves the local changes as a new entry, and takes them out of the index and the work tree. */
  push(options?: StashPushOptions & CallOptions): Promise<StashPushOutcome>;
  /** Merges an entry into the work tree. It stays in the list. */
  apply(options?: StashApplyOptions & CallOptions): Promise<StashApplyOutcome>;
  /** Merges an entry into the work tree, and deletes it unless there was a conflict. */
  pop(options?: StashApplyOptions & CallOptions): Promise<StashApplyOutcome>;
  delete(options?: StashChoice & CallOptions): Promise<StashDeleteOutcome>;
  /** Deletes every entry. */
  clear(options?: CallOptions): Promise<void>;
}

export default {
  list: readsRepository(listStashes),
  push: changesRepository(unlessEmpty('paths', pushStash, () => ({ entry: undefined, files: [] }))),
  apply: changesRepository(applyStash),
  pop: changesRepository(popStash),
  delete: changesRepository(deleteStash),
  clear: changesRepository(clearStashes),
} satisfies CallsOf<StashCommands>;

export type {
  StashApplyOptions,
  StashApplyOutcome,
  StashChoice,
  StashDeleteOutcome,
  StashEntry,
  StashPushOptions,
  StashPushOutcome,
} from '../../commands/stash.ts';
export type { StashUntracked } from '../../commands/stash/snapshot.ts';
