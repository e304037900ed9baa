import {
  createBundle,
  listBundle,
  unbundle,
  verifyBundle,
  type CreateBundleOptions,
  type CreateBundleOutcome,
  type ReadBundleOptions,
} from '../../commands/bundle.ts';
import type { BundleHeader } from '../../remote/bundle-format.ts';
import { changesRepository, readsAnywhere, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface BundleCommands {
  /** Refs and their history as the bytes of one file. `clone` and `fetch` take that file's path as a remote. */
  create(options: CreateBundleOptions & CallOptions): Promise<CreateBundleOutcome>;
  /** A bundle's refs, and the commits that it builds on. */
  list(options: ReadBundleOptions & CallOptions): Promise<BundleHeader>;
  /** Like `list`, but it rejects if the bundle is damaged, or builds on a commit that is not here. */
  verify(options: ReadBundleOptions & CallOptions): Promise<BundleHeader>;
  /** Like `verify`, and it stores the bundle's objects. No ref moves. */
  unbundle(options: ReadBundleOptions & CallOptions): Promise<BundleHeader>;
}

export default {
  create: readsRepository(createBundle),
  list: readsAnywhere(listBundle),
  verify: readsRepository(verifyBundle),
  unbundle: changesRepository(unbundle),
} satisfies CallsOf<BundleCommands>;

export type { CreateBundleOptions, CreateBundleOutcome, ReadBundleOptions } from '../../commands/bundle.ts';
export type { BundleHeader, BundleRef } from '../../remote/bundle-format.ts';
