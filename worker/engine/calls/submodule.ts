import {
  listSubmodules,
  addSubmodule,
  initSubmodules,
  updateSubmodules,
  syncSubmodules,
  deinitSubmodules,
  type AddSubmoduleOptions,
  type DeinitSubmodulesOptions,
  type NestedSubmoduleOptions,
  type SubmoduleInfo,
  type SubmoduleOptions,
  type SubmoduleOutcome,
  type UpdateSubmodulesOptions,
} from '../../commands/submodule.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions, NetworkCallOptions } from '../call-options.ts';
import { unlessEmpty } from '../empty-selection.ts';

export interface SubmoduleCommands {
  /** The submodules that the index has, in order of their paths. */
  list(options?: NestedSubmoduleOptions & CallOptions): Promise<SubmoduleInfo[]>;
  /** Clones a repository into the work tree, and stages it with its entry in `.gitmodules`. */
  add(options: AddSubmoduleOptions & NetworkCallOptions): Promise<SubmoduleOutcome>;
  /** Makes submodules active, and copies their URLs from `.gitmodules` to the repository's own config. */
  init(options?: SubmoduleOptions & CallOptions): Promise<SubmoduleOutcome>;
  /**
   * Clones the active submodules that are missing, and brings each to the commit that is recorded for it. Here `fetch`
   * is a flag, so a host's own `fetch` function is given to `openGit`.
   */
  update(options?: UpdateSubmodulesOptions & Omit<NetworkCallOptions, 'fetch'>): Promise<SubmoduleOutcome>;
  /** Copies the URLs in `.gitmodules` to the config of the repository, and to that of each active submodule. */
  sync(options?: NestedSubmoduleOptions & CallOptions): Promise<SubmoduleOutcome>;
  /** Empties submodules' directories, and forgets their settings. Their repositories stay, in this one's. */
  deinit(options: DeinitSubmodulesOptions & CallOptions): Promise<SubmoduleOutcome>;
}

export default {
  list: readsRepository(listSubmodules),
  add: changesRepository(addSubmodule),
  init: changesRepository(unlessEmpty('paths', initSubmodules, () => ({ events: [] }))),
  update: changesRepository(unlessEmpty('paths', updateSubmodules, () => ({ events: [] }))),
  sync: changesRepository(unlessEmpty('paths', syncSubmodules, () => ({ events: [] }))),
  deinit: changesRepository(deinitSubmodules),
} satisfies CallsOf<SubmoduleCommands>;

export type {
  AddSubmoduleOptions,
  DeinitSubmodulesOptions,
  NestedSubmoduleOptions,
  SubmoduleEvent,
  SubmoduleInfo,
  SubmoduleOptions,
  SubmoduleOutcome,
  UpdateSubmodulesOptions,
} from '../../commands/submodule.ts';
