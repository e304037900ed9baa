import { listRefs, type ListRefOptions } from '../../commands/for-each-ref.ts';
import {
  deleteRef,
  linkRef,
  updateRef,
  type DeleteRefOptions,
  type MovedRef,
  type UpdateRefOptions,
} from '../../commands/ref.ts';
import type { SetSymbolicRefOptions } from '../../commands/symbolic-ref.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface RefCommands {
  /** Refs by their full names. A pattern is a glob, or the start of a name up to a slash. */
  list(options?: ListRefOptions & CallOptions): Promise<Ref[]>;
  /** Points a ref at an object, if it holds what is `expected`. The index and the work tree stay, even for HEAD's branch. */
  update(options: UpdateRefOptions & CallOptions): Promise<MovedRef>;
  /** Deletes a ref with its reflog, if it holds what is `expected`. */
  delete(options: DeleteRefOptions & CallOptions): Promise<MovedRef>;
  /** Makes a ref stand for another. The index and the work tree stay, even for HEAD. */
  setSymbolic(options: SetSymbolicRefOptions & CallOptions): Promise<void>;
}

export default {
  list: readsRepository(listRefs),
  update: changesRepository(updateRef),
  delete: changesRepository(deleteRef),
  setSymbolic: changesRepository(linkRef),
} satisfies CallsOf<RefCommands>;

export type { ListRefOptions } from '../../commands/for-each-ref.ts';
export type { DeleteRefOptions, MovedRef, UpdateRefOptions } from '../../commands/ref.ts';
export type { SetSymbolicRefOptions } from '../../commands/symbolic-ref.ts';
