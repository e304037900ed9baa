import { defined, fatal } from '../../primitives/errors.ts';
import { parseBool } from '../../repository/config/config.ts';
import type { Repository } from '../../repository/repository.ts';
import type { MergeOptions } from '../merge/options.ts';
import type { PullRequest } from './options.ts';

/** Undefined for a word that is none of git's for `--rebase`. */
export function parsePullMode(word: string): PullRequest['mode'] {
  if (/^m(erges)?$/.test(word)) return 'merges';
  if (/^i(nteractive)?$/.test(word)) return 'interactive';
  const rebases = parseBool(word);
  if (rebases === undefined) return undefined;
  return rebases ? 'rebase' : 'merge';
}

export function configuredMode({ config, refs }: Repository): PullRequest['mode'] {
  const { branch } = refs.head();
  const key = [...(branch ? [`branch.${branch}.rebase`] : []), 'pull.rebase'].find((it) => config.has(it));
  if (key === undefined) return undefined;
  const word = defined(config.get(key));
  const mode = parsePullMode(word);
  if (mode === undefined) throw fatal('invalid-config', `invalid value for '${key}': '${word}'`);
  return mode;
}

/** What `pull.ff` says. A mode that the caller has asked for outweighs a setting of `only`. */
export function configuredFastForward({ config }: Repository, hasMode: boolean): MergeOptions['fastForward'] {
  const word = config.get('pull.ff');
  if (word === undefined) return undefined;
  if (word === 'only') return hasMode ? 'allow' : word;
  const allows = parseBool(word);
  if (allows === undefined) throw fatal('invalid-config', `invalid value for 'pull.ff': '${word}'`);
  return allows ? 'allow' : 'never';
}
