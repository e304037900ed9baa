import { listReflog, type ListReflogOptions, type ReflogListing } from '../../commands/reflog.ts';
import { readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface ReflogCommands {
  /** Where a ref has been, the newest first. */
  list(options?: ListReflogOptions & CallOptions): Promise<ReflogListing>;
}

export default {
  list: readsRepository(listReflog),
} satisfies CallsOf<ReflogCommands>;

export type { ListedReflogEntry, ListReflogOptions, ReflogListing } from '../../commands/reflog.ts';
