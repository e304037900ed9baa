import { listTree, type ListTreeOptions, type ListedTreeEntry } from '../../commands/ls-tree.ts';
import { readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface TreeCommands {
  /** What a directory holds at a revision, in git's order. */
  list(options?: ListTreeOptions & CallOptions): Promise<ListedTreeEntry[]>;
}

export default {
  list: readsRepository(listTree),
} satisfies CallsOf<TreeCommands>;

export type { ListedTreeEntry, ListTreeOptions, TreeEntryKind } from '../../commands/ls-tree.ts';
