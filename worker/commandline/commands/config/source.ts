import { fileOfLevel } from '../../../commands/config/place.ts';
import { fatal, GitError } from '../../../primitives/errors.ts';
import { joinPath, resolvePath } from '../../../primitives/path.ts';
import {
  Config,
  parseConfig,
  readEntries,
  withIncludes,
  type ConfigSource,
} from '../../../repository/config/config.ts';
import type { Repository } from '../../../repository/repository.ts';
import { resolveRevision } from '../../../history/revisions/revisions.ts';
import type { Cli } from '../../cli.ts';
import { misuse, type ConfigLine } from './options.ts';

const LEVELS = ['system', 'global', 'local', 'worktree'] as const;

/** Where a line reads or writes. `all` reads every file, and writes the repository's. */
export type Place =
  | { readonly kind: 'all' | 'stdin' }
  | { readonly kind: 'blob'; readonly name: string }
  | { readonly kind: 'file'; readonly source: ConfigSource };

export function placeOf({ options }: ConfigLine, cli: Cli): Place {
  const { invocation } = cli;
  const { blob, file = invocation.env.GIT_CONFIG } = options;
  const [level, ...otherLevels] = LEVELS.filter((name) => options[name]);
  if ([level, ...otherLevels, blob, file].filter((it) => it !== undefined).length > 1) {
    throw misuse('only one config file at a time');
  }
  if (level !== undefined) return { kind: 'file', source: fileOfLevel(invocation, cli.repoIfAny, level) };
  if (blob !== undefined) {
    if (cli.repoIfAny) return { kind: 'blob', name: blob };
    throw fatal('not-a-repository', '--blob can only be used inside a git repository');
  }
  if (file === undefined || file === '-') return { kind: file ? 'stdin' : 'all' };
  const name = file.startsWith('/') ? file : joinPath(cli.repoIfAny?.prefix ?? '', file);
  return { kind: 'file', source: { path: resolvePath(invocation.cwd, file), name, scope: 'command' } };
}

/** A file that is missing has no settings, but a `list` of it is an error. */
export async function readPlace(place: Place, { options }: ConfigLine, cli: Cli): Promise<Config> {
  const { invocation } = cli;
  if (place.kind === 'all') {
    return options.includes === false
      ? new Config(cli.config.entries.filter((it) => !it.included))
      : cli.config;
  }
  let config: Config;
  if (place.kind === 'file') {
    const type = invocation.volume.stat(place.source.path)?.type;
    if (options.list && (type === undefined || type === 'directory')) {
      const reason = type ? 'Is a directory' : 'No such file or directory';
      throw fatal('not-found', `unable to read config file '${place.source.name}': ${reason}`);
    }
    config = new Config(readEntries(invocation.volume, place.source));
  } else if (place.kind === 'blob') config = readBlob(cli.repo, place.name, options.list);
  else config = parseConfig(await cli.stdin(), { type: 'standard input', name: '' });
  const includes = options.includes ?? place.kind !== 'file';
  return includes ? withIncludes(invocation, config.entries, cli.repoIfAny) : config;
}

function readBlob(repo: Repository, name: string, listing = false): Config {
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

export function fileToWrite(place: Place, cli: Cli): ConfigSource {
  if (place.kind === 'stdin') throw fatal('invalid-argument', 'writing to stdin is not supported');
  if (place.kind === 'blob') throw fatal('invalid-argument', 'writing config blobs is not supported');
  return place.kind === 'file' ? place.source : fileOfLevel(cli.invocation, cli.repoIfAny, undefined);
}
