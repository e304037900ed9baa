import { listTree, type ListTreeOptions, type ListedTreeEntry } from '../../commands/ls-tree.ts';
import { mergeTree, type MergeTreeOptions, type MergeTreeOutcome } from '../../commands/merge-tree.ts';
import { readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface TreeCommands {
  /** What a directory holds at a revision, in git's order. */
  list(options?: ListTreeOptions & CallOptions): Promise<ListedTreeEntry[]>;
  /** Merges two commits with no checkout, and tells whether they conflict. It writes only objects. */
  merge(options: MergeTreeOptions & CallOptions): Promise<MergeTreeOutcome>;
}

export default {
  list: readsRepository(listTree),
  merge: readsRepository(mergeTree),
} satisfies CallsOf<TreeCommands>;

export type { ListedTreeEntry, ListTreeOptions, TreeEntryKind } from '../../commands/ls-tree.ts';
export type { MergeTreeConflict, MergeTreeOptions, MergeTreeOutcome } from '../../commands/merge-tree.ts';
