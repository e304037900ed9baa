import { listRefs, type ListRefOptions } from '../../commands/for-each-ref.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import { readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface RefCommands {
  /** Refs by their full names. A pattern is a glob, or the start of a name up to a slash. */
  list(options?: ListRefOptions & CallOptions): Promise<Ref[]>;
}

export default {
  list: readsRepository(listRefs),
} satisfies CallsOf<RefCommands>;

export type { ListRefOptions } from '../../commands/for-each-ref.ts';
