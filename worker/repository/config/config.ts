import { fatal } from '../../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { dirname, isWithin, joinPath, resolvePath } from '../../primitives/path.ts';
import { ParsedFiles, readText } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';
import { commandSettings } from './environment.ts';
import {
  canonicalKey,
  configText,
  describeOrigin,
  scanConfig,
  splitKey,
  type ConfigOrigin,
  type VariableToken,
} from './syntax.ts';
import { Config, envFlag, type ConfigEntry, type ConfigScope } from './values.ts';
import type { Invocation, Setting } from '../invocation.ts';
import { wildmatch } from '../../primitives/patterns/wildmatch.ts';

export { badSetting, Config, envFlag, parseBool, type ConfigEntry, type ConfigScope } from './values.ts';

export interface ConfigDirectories {
  readonly gitDir: string;
  readonly commonDir: string;
}

/** A config file: where it is, and what git calls it in messages. */
export interface ConfigSource {
  readonly path: string;
  readonly name: string;
  readonly scope: ConfigScope;
}

const COMMAND_LINE: ConfigOrigin = { type: 'command line', name: '' };
const parsedFiles = new ParsedFiles<readonly VariableToken[]>();

/** Every setting that applies to a command, with includes followed. */
export function loadConfig(invocation: Invocation, dirs?: ConfigDirectories): Config {
  const entries = settingEntries(invocation.defaults, 'system');
  const read = (source: ConfigSource): ConfigEntry[] => readEntries(invocation.volume, source);
  if (!envFlag(invocation.env, 'GIT_CONFIG_NOSYSTEM')) entries.push(...read(systemSource(invocation)));
  const global = globalSources(invocation).flatMap(read);
  const local = dirs ? read(repositorySource(invocation, dirs, 'local')) : [];
  const perWorktree =
    dirs && hasWorktreeConfig(local) ? read(repositorySource(invocation, dirs, 'worktree')) : [];
  const command = settingEntries(commandSettings(invocation), 'command');
  return withIncludes(invocation, entries.concat(global, local, perWorktree, command), dirs);
}

/** One file's own settings, without its includes. Empty if there is no such file. */
export function readConfigFile(volume: Volume, path: string, name = path): Config {
  return new Config(readEntries(volume, { path, name, scope: 'unknown' }));
}

/** Settings from bytes. An origin that is only a name is that of a blob. */
export function parseConfig(bytes: Uint8Array, origin: string | ConfigOrigin): Config {
  const from: ConfigOrigin = typeof origin === 'string' ? { type: 'blob', name: origin } : origin;
  return new Config(toEntries(variablesOf(bytes, from), from, 'command'));
}

/** A path from a setting, with `~` replaced. Other users' homes are not known here. */
export function expandUserPath({ env }: Invocation, text: string): string {
  if (!text.startsWith('~')) return text;
  const home = /^~(\/|$)/.test(text) ? env['HOME'] : undefined;
  if (home === undefined) throw fatal('invalid-config', `failed to expand user dir in: '${text}'`);
  return home + text.slice(1);
}

/** A file in the user's `git` folder for settings: `config`, `ignore` or `attributes`. */
export function userFile({ env }: Invocation, name: string): string | undefined {
  if (env['XDG_CONFIG_HOME']) return `${env['XDG_CONFIG_HOME']}/git/${name}`;
  return env['HOME'] === undefined ? undefined : `${env['HOME']}/.config/git/${name}`;
}

export function systemSource({ env, cwd }: Invocation): ConfigSource {
  const name = env['GIT_CONFIG_SYSTEM'] ?? '/etc/gitconfig';
  return { path: resolvePath(cwd, name), name, scope: 'system' };
}

/** The user's own files, the weaker first. */
export function globalSources(invocation: Invocation): ConfigSource[] {
  const { GIT_CONFIG_GLOBAL: chosen, HOME: home } = invocation.env;
  const names =
    chosen === undefined ? [userFile(invocation, 'config'), home && `${home}/.gitconfig`] : [chosen];
  return names.flatMap((name) =>
    name ? { path: resolvePath(invocation.cwd, name), name, scope: 'global' } : [],
  );
}

export function repositorySource(
  { cwd, env }: Invocation,
  { gitDir, commonDir }: ConfigDirectories,
  scope: 'local' | 'worktree',
): ConfigSource {
  const directory = scope === 'local' ? commonDir : gitDir;
  const file = scope === 'local' ? 'config' : 'config.worktree';
  const path = joinPath(directory, file);
  // Git names the file from where it works, which is the top of the work tree or the bare repository.
  let name = path;
  if (directory === gitDir) {
    if (env['GIT_DIR'] !== undefined && resolvePath(cwd, env['GIT_DIR']) === gitDir)
      name = `${env['GIT_DIR']}/${file}`;
    else if (cwd === gitDir) name = file;
    else if (gitDir.endsWith('/.git') && isWithin(dirname(gitDir), cwd) && !isWithin(gitDir, cwd))
      name = `.git/${file}`;
  }
  return { path, name, scope };
}

function hasWorktreeConfig(local: readonly ConfigEntry[]): boolean {
  const key = 'extensions.worktreeconfig';
  return new Config(local.filter((entry) => entry.key === key)).bool(key) ?? false;
}

/** The settings of one file, without its includes. */
export function readEntries(volume: Volume, { path, name, scope }: ConfigSource): ConfigEntry[] {
  const origin: ConfigOrigin = { type: 'file', name };
  const variables = parsedFiles.read(volume, path, (bytes) => variablesOf(bytes, origin)) ?? [];
  return toEntries(variables, origin, scope, path);
}

function variablesOf(bytes: Uint8Array, origin: ConfigOrigin): VariableToken[] {
  return scanConfig(configText(bytes, origin), origin).filter((token) => token.kind === 'variable');
}

function toEntries(
  variables: readonly VariableToken[],
  origin: ConfigOrigin,
  scope: ConfigScope,
  path?: string,
): ConfigEntry[] {
  return variables.map(({ key, value, line }) => ({ key, value, line, origin, scope, path }));
}

function settingEntries(settings: readonly Setting[], scope: ConfigScope): ConfigEntry[] {
  return settings.map(([key, value]) => ({
    key: canonicalKey(key),
    value,
    scope,
    origin: COMMAND_LINE,
    line: 0,
  }));
}

const HAS_REMOTE = 'hasconfig:remote.*.url:';

/** Puts the settings of each included file behind the entry that includes it. */
export function withIncludes(
  invocation: Invocation,
  entries: readonly ConfigEntry[],
  dirs: ConfigDirectories | undefined,
): Config {
  let urls: string[] | undefined;
  const holds = (condition: string, entry: ConfigEntry): boolean => {
    if (!condition.startsWith(HAS_REMOTE))
      return dirs !== undefined && placeMatches(invocation, dirs, condition, entry);
    urls ??= remoteUrls(invocation, entries, holds);
    return urls.some((url) => wildmatch(condition.slice(HAS_REMOTE.length), url, { pathname: true }));
  };
  return new Config(expandIncludes(invocation, entries, holds));
}

type Condition = (condition: string, entry: ConfigEntry) => boolean;

function expandIncludes(
  invocation: Invocation,
  entries: readonly ConfigEntry[],
  holds: Condition,
): ConfigEntry[] {
  const expanded: ConfigEntry[] = [];
  let includes = 0;
  const visit = (entry: ConfigEntry, depth: number): void => {
    expanded.push(entry);
    if (expanded.length > LIMITS.entries) throw limitExceeded('the number of settings', LIMITS.entries);
    if (!entry.key.startsWith('include')) return;
    const { section, subsection, name } = splitKey(entry.key);
    const conditional = section === 'includeif' && subsection !== undefined && name === 'path';
    const isFollowed = conditional ? holds(subsection, entry) : entry.key === 'include.path';
    if (!isFollowed) return;
    if (++includes > LIMITS.includes) throw limitExceeded('the number of includes', LIMITS.includes);
    const source = includedSource(invocation, entry);
    if (depth === LIMITS.includeDepth && invocation.volume.stat(source.path)) throw tooDeep(source, entry);
    for (const included of readEntries(invocation.volume, source))
      visit({ ...included, included: true }, depth + 1);
  };
  for (const entry of entries) visit(entry, 0);
  return expanded;
}

function includedSource(invocation: Invocation, entry: ConfigEntry): ConfigSource {
  const { key, value, scope, origin, path } = entry;
  if (value === null) throw unusableLine(entry, `missing value for '${key}'`);
  if (/^~[^/]/.test(value) || (value.startsWith('~') && invocation.env['HOME'] === undefined)) {
    throw unusableLine(entry, `could not expand include path '${value}'`);
  }
  const target = expandUserPath(invocation, value);
  if (target.startsWith('/')) return { path: resolvePath('/', target), name: target, scope };
  if (path === undefined) throw unusableLine(entry, 'relative config includes must come from files');
  const name = origin.name.slice(0, origin.name.lastIndexOf('/') + 1) + target;
  return { path: resolvePath(dirname(path), target), name, scope };
}

/** The error for a setting that stops the reading of its file. It gives the problem, and then the place. */
export function unusableLine({ origin, line }: ConfigEntry, problem: string): Error {
  const place =
    origin.type === 'command line'
      ? 'unable to parse command-line config'
      : `bad config line ${line} in ${describeOrigin(origin)}`;
  return fatal('invalid-config', problem, { problems: [problem], conclusion: place });
}

function tooDeep(source: ConfigSource, { origin }: ConfigEntry): Error {
  const from = origin.name || 'the command line';
  const message = `exceeded maximum include depth (${LIMITS.includeDepth}) while including\n\t${source.name}\nfrom\n\t${from}`;
  return fatal('limit-exceeded', message, { hint: 'Look for files that include each other.' });
}

/**
 * The remote URLs that `includeIf "hasconfig:remote.*.url:…"` tests. A file that is included that way must not
 * set any, or the condition would depend on itself.
 */
function remoteUrls(invocation: Invocation, entries: readonly ConfigEntry[], holds: Condition): string[] {
  const urlsIf = (assumed: boolean): string[] =>
    expandIncludes(invocation, entries, (text, entry) =>
      text.startsWith(HAS_REMOTE) ? assumed : holds(text, entry),
    )
      .filter(({ key }) => /^remote\..*\.url$/s.test(key))
      .map(({ value }) => value ?? '');
  const urls = urlsIf(false);
  if (urlsIf(true).length === urls.length) return urls;
  throw fatal(
    'invalid-config',
    'remote URLs cannot be configured in file directly or indirectly included by includeIf.hasconfig:remote.*.url',
  );
}

/** Tests a `gitdir:`, `gitdir/i:` or `onbranch:` condition. Any other is false. */
function placeMatches(
  invocation: Invocation,
  { gitDir }: ConfigDirectories,
  condition: string,
  { path }: ConfigEntry,
): boolean {
  const { volume, env } = invocation;
  const [, kind, written = ''] = /^(gitdir|gitdir\/i|onbranch):(.*)$/s.exec(condition) ?? [];
  if (kind === undefined) return false;
  let pattern = written.endsWith('/') ? `${written}**` : written;
  if (kind === 'onbranch') {
    const branch = /^ref:\s*refs\/heads\/(.*?)\s*$/.exec(readText(volume, `${gitDir}/HEAD`) ?? '')?.[1];
    return branch !== undefined && wildmatch(pattern, branch, { pathname: true });
  }
  const real = (place: string): string => volume.realpath(place) ?? place;
  const literal = (place: string): string => place.replace(/[*?[\\]/g, '\\$&').replace(/\/$/, '');
  if (pattern.startsWith('~/') && env['HOME'] !== undefined)
    pattern = literal(real(env['HOME'])) + pattern.slice(1);
  else if (pattern.startsWith('./') && path !== undefined)
    pattern = literal(dirname(real(path))) + pattern.slice(1);
  else if (!pattern.startsWith('/')) pattern = `**/${pattern}`;
  const options = { pathname: true, ignoreCase: kind === 'gitdir/i' };
  return wildmatch(pattern, real(gitDir), options) || wildmatch(pattern, gitDir, options);
}
