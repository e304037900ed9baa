import type { Invocation } from '../../repository/invocation.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { joinPath, resolvePath } from '../../primitives/path.ts';
import {
  Config,
  loadConfig,
  parseConfig,
  readEntries,
  withIncludes,
  type ConfigSource,
} from '../../repository/config/config.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';

/** Where settings are read or written. `all` reads every file, and writes the repository's. */
export type SettingsPlace =
  | { readonly kind: 'all' }
  | { readonly kind: 'file'; readonly source: ConfigSource }
  | { readonly kind: 'blob'; readonly name: string }
  | { readonly kind: 'stdin'; readonly bytes: Uint8Array };

export interface ReadSettingsOptions {
  /** Whether included files count. They do by default, except for one file. */
  readonly includes?: boolean;
  /** Whether the settings are to be listed. Then a missing file is an error, where otherwise it has none. */
  readonly listing?: boolean;
}

/** A config file by its path from the current directory. */
export function fileAt({ cwd }: Invocation, repo: Repository | undefined, path: string): ConfigSource {
  const name = path.startsWith('/') ? path : joinPath(repo?.prefix ?? '', path);
  return { path: resolvePath(cwd, path), name, scope: 'command' };
}

export function readSettings(
  invocation: Invocation,
  repo: Repository | undefined,
  place: SettingsPlace,
  { includes = place.kind !== 'file', listing = false }: ReadSettingsOptions = {},
): Config {
  if (place.kind === 'all') {
    const config = repo?.config ?? loadConfig(invocation);
    return includes ? config : new Config(config.entries.filter((entry) => !entry.included));
  }
  let config: Config;
  if (place.kind === 'file') config = readFile(invocation, place.source, listing);
  else if (place.kind === 'blob') config = readBlob(repositoryForBlob(repo), place.name, listing);
  else config = parseConfig(place.bytes, { type: 'standard input', name: '' });
  return includes ? withIncludes(invocation, config.entries, repo) : config;
}

export function repositoryForBlob(repo: Repository | undefined): Repository {
  if (repo === undefined) throw fatal('not-a-repository', '--blob can only be used inside a git repository');
  return repo;
}

function readFile({ volume }: Invocation, source: ConfigSource, listing: boolean): Config {
  const type = volume.stat(source.path)?.type;
  if (listing && (type === undefined || type === 'directory')) {
    const reason = type ? 'Is a directory' : 'No such file or directory';
    throw fatal('not-found', `unable to read config file '${source.name}': ${reason}`);
  }
  return new Config(readEntries(volume, source));
}

function readBlob(repo: Repository, name: string, listing: boolean): Config {
  try {
    const oid = resolveRevision(repo, name);
    if (oid === undefined) throw fatal('unknown-revision', `unable to resolve config blob '${name}'`);
    if (repo.objects.typeOf(oid) !== 'blob')
      throw fatal('wrong-object-type', `reference '${name}' does not point to a blob`);
    return parseConfig(repo.objects.readBlob(oid), name);
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const stderr = `error: ${error.message}\n${listing ? 'fatal: error processing config file(s)\n' : ''}`;
    throw new GitError(error.code, error.message, { ...error, stderr, exitCode: listing ? 128 : 1 });
  }
}
