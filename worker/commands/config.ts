import { Config, loadConfig, readEntries, type ConfigScope } from '../repository/config/config.ts';
import { ConfigFile } from '../repository/config/edit.ts';
import { checkKey } from '../repository/config/syntax.ts';
import { findRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import { fileOfLevel, type ConfigLevel } from './config/place.ts';

export type { ConfigLevel };

export interface ListConfigOptions {
  /** Only the values of this key. */
  readonly key?: string;
  /** Only what this one file says. By default, all that applies here. */
  readonly level?: ConfigLevel;
}

export interface GetConfigOptions extends ListConfigOptions {
  /** As `user.name` or `remote.origin.url`. */
  readonly key: string;
}

export interface DeleteConfigOptions {
  /** As `user.name` or `remote.origin.url`. */
  readonly key: string;
  /** The file to change. By default `local`, the repository's. */
  readonly level?: ConfigLevel;
}

export interface SetConfigOptions extends DeleteConfigOptions {
  /** Any text. It is quoted as it needs to be. */
  readonly value: string;
}

export interface ConfigSetting {
  /** In lower case, but for its subsection. */
  readonly key: string;
  /** A key with no `=` reads as `true`. */
  readonly value: string;
  /** Where it was set. `command` is for this call alone. */
  readonly scope: ConfigScope;
}

/** Settings in the order in which they are read, so that the last of a key wins. */
export function listConfig(invocation: Invocation, { key, level }: ListConfigOptions = {}): ConfigSetting[] {
  const repo = findRepository(invocation);
  const config =
    level === undefined
      ? loadConfig(invocation, repo)
      : new Config(readEntries(invocation.volume, fileOfLevel(invocation, repo, level)));
  const entries = key === undefined ? config.entries : config.entriesOf(checkKey(key));
  return entries.map(({ key, value, scope }) => ({ key, value: value ?? 'true', scope }));
}

/** The value that counts, or undefined if the key is not set. */
export function getConfig(invocation: Invocation, options: GetConfigOptions): string | undefined {
  return listConfig(invocation, options).at(-1)?.value;
}

/** Gives a key one value, in place of all that it had in that file. */
export function setConfig(invocation: Invocation, { key, value, level }: SetConfigOptions): void {
  fileToEdit(invocation, level).set(key, value);
}

/** Gives a key one more value. */
export function addConfig(invocation: Invocation, { key, value, level }: SetConfigOptions): void {
  fileToEdit(invocation, level).add(key, value);
}

/** Removes all of a key's values from one file. False if it had none. */
export function deleteConfig(invocation: Invocation, { key, level }: DeleteConfigOptions): boolean {
  return fileToEdit(invocation, level).unset(key);
}

function fileToEdit(invocation: Invocation, level: ConfigLevel | undefined): ConfigFile {
  const { path, name } = fileOfLevel(invocation, findRepository(invocation), level);
  return new ConfigFile(invocation.volume, path, name);
}
