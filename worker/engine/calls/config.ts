import {
  listConfig,
  getConfig,
  setConfig,
  addConfig,
  deleteConfig,
  type ConfigSetting,
  type DeleteConfigOptions,
  type GetConfigOptions,
  type ListConfigOptions,
  type SetConfigOptions,
} from '../../commands/config.ts';
import { changesAnywhere, readsAnywhere, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface ConfigCommands {
  /** Settings in the order in which they are read, so that the last of a key wins. */
  list(options?: ListConfigOptions & CallOptions): Promise<ConfigSetting[]>;
  /** The value that counts, or undefined if the key is not set. */
  get(options: GetConfigOptions & CallOptions): Promise<string | undefined>;
  /** Gives a key one value, in place of all that it had in that file. */
  set(options: SetConfigOptions & CallOptions): Promise<void>;
  /** Gives a key one more value. */
  add(options: SetConfigOptions & CallOptions): Promise<void>;
  /** Removes all of a key's values from one file. False if it had none. */
  delete(options: DeleteConfigOptions & CallOptions): Promise<boolean>;
}

export default {
  list: readsAnywhere(listConfig),
  get: readsAnywhere(getConfig),
  set: changesAnywhere(setConfig),
  add: changesAnywhere(addConfig),
  delete: changesAnywhere(deleteConfig),
} satisfies CallsOf<ConfigCommands>;

export type {
  ConfigSetting,
  DeleteConfigOptions,
  GetConfigOptions,
  ListConfigOptions,
  SetConfigOptions,
} from '../../commands/config.ts';
export type { ConfigLevel } from '../../commands/config/place.ts';
export type { ConfigScope } from '../../repository/config/values.ts';
