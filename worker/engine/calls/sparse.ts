import type { SparseCheckoutOutcome } from '../../checkout/sparsify.ts';
import {
  listSparse,
  setSparse,
  addSparse,
  reapplySparse,
  disableSparse,
  type SparseListing,
} from '../../commands/sparse-checkout.ts';
import type {
  SparseAddOptions,
  SparseModeOptions,
  SparseSetOptions,
} from '../../commands/sparse-checkout/options.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface SparseCommands {
  list(options?: CallOptions): Promise<SparseListing>;
  /** Checks out just some directories or patterns, and the files at the top. */
  set(options: SparseSetOptions & CallOptions): Promise<SparseCheckoutOutcome>;
  /** Checks out some more directories or patterns. */
  add(options: SparseAddOptions & CallOptions): Promise<SparseCheckoutOutcome>;
  /** Hides again what other commands had to bring out, and brings out what could not be before. */
  reapply(options?: SparseModeOptions & CallOptions): Promise<SparseCheckoutOutcome>;
  /** Checks out every tracked file. */
  disable(options?: CallOptions): Promise<SparseCheckoutOutcome>;
}

export default {
  list: readsRepository(listSparse),
  set: changesRepository(setSparse),
  add: changesRepository(addSparse),
  reapply: changesRepository(reapplySparse),
  disable: changesRepository(disableSparse),
} satisfies CallsOf<SparseCommands>;

export type { SparseListing } from '../../commands/sparse-checkout.ts';
export type {
  SparseAddOptions,
  SparseModeOptions,
  SparseSetOptions,
} from '../../commands/sparse-checkout/options.ts';
