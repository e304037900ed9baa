import { fileOfLevel } from '../../../commands/config/place.ts';
import {
  fileAt,
  readSettings,
  repositoryForBlob,
  type SettingsPlace,
} from '../../../commands/config/source.ts';
import { fatal } from '../../../primitives/errors.ts';
import type { Config } from '../../../repository/config/config.ts';
import type { ConfigSource } from '../../../repository/config/config.ts';
import type { Cli } from '../../cli.ts';
import { misuse, type ConfigLine } from './options.ts';

const LEVELS = ['system', 'global', 'local', 'worktree'] as const;

/** Where a line reads or writes. Stdin is not read before it is clear that it is needed. */
export type Place = Exclude<SettingsPlace, { kind: 'stdin' }> | { readonly kind: 'stdin' };

export function placeOf({ options }: ConfigLine, cli: Cli): Place {
  const { invocation } = cli;
  const { blob, file = invocation.env.GIT_CONFIG } = options;
  const level = LEVELS.find((name) => options[name]);
  // The table cannot see a file that the environment names.
  if (file !== undefined && (level !== undefined || blob !== undefined)) {
    throw misuse('only one config file at a time');
  }
  if (level !== undefined) return { kind: 'file', source: fileOfLevel(invocation, cli.repoIfAny, level) };
  if (blob !== undefined) {
    repositoryForBlob(cli.repoIfAny);
    return { kind: 'blob', name: blob };
  }
  if (file === undefined) return { kind: 'all' };
  return file === '-' ? { kind: 'stdin' } : { kind: 'file', source: fileAt(invocation, cli.repoIfAny, file) };
}

export async function readPlace(place: Place, { options }: ConfigLine, cli: Cli): Promise<Config> {
  const source = place.kind === 'stdin' ? { ...place, bytes: await cli.stdin() } : place;
  return readSettings(cli.invocation, cli.repoIfAny, source, {
    includes: options.includes,
    listing: options.list,
  });
}

export function fileToWrite(place: Place, cli: Cli): ConfigSource {
  if (place.kind === 'stdin') throw fatal('invalid-argument', 'writing to stdin is not supported');
  if (place.kind === 'blob') throw fatal('invalid-argument', 'writing config blobs is not supported');
  return place.kind === 'file' ? place.source : fileOfLevel(cli.invocation, cli.repoIfAny, undefined);
}
