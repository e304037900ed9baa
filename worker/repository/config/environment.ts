import { fatal, GitError } from '../../primitives/errors.ts';
import { unquoteWord } from '../../primitives/shell-words.ts';
import { checkKey } from './syntax.ts';
import type { Invocation, Setting } from '../invocation.ts';

/**
 * The settings that override every file, with canonical keys: those from environment variables, then those of
 * `-c`.
 */
export function commandSettings({ env, overrides }: Invocation): Setting[] {
  try {
    const settings = [
      ...countedSettings(env),
      ...parseParameters(env['GIT_CONFIG_PARAMETERS']),
      ...overrides,
    ];
    return settings.map(([key, value]) => {
      if (key === '') throw fatal('invalid-config', 'empty config key');
      return [checkKey(key), value];
    });
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const conclusion = 'unable to parse command-line config';
    throw fatal('invalid-config', error.message, { problems: [error.message], conclusion });
  }
}

function countedSettings(env: Invocation['env']): Setting[] {
  const count = env['GIT_CONFIG_COUNT'] ?? '';
  if (!/^(\s*[-+]?\d+)?$/.test(count)) throw fatal('invalid-config', 'bogus count in GIT_CONFIG_COUNT');
  if (Number(count) < 0 || Number(count) >= 2 ** 31) {
    throw fatal('invalid-config', 'too many entries in GIT_CONFIG_COUNT');
  }
  const settings: Setting[] = [];
  for (let i = 0; i < Number(count); i++) {
    const key = env[`GIT_CONFIG_KEY_${i}`];
    const value = env[`GIT_CONFIG_VALUE_${i}`];
    if (key === undefined) throw fatal('invalid-config', `missing config key GIT_CONFIG_KEY_${i}`);
    if (value === undefined) throw fatal('invalid-config', `missing config value GIT_CONFIG_VALUE_${i}`);
    settings.push([key, value]);
  }
  return settings;
}

const QUOTED = String.raw`'[^']*'(?:\\['!]'[^']*')*`;
const PARAMETER = new RegExp(String.raw`(${QUOTED})(=(${QUOTED})?)?(?:\s+|$)`, 'y');

/** How git hands `-c` to the programs it starts: `'key'='value'`, `'key'=` or `'key=value'`, quoted for a shell. */
function parseParameters(text = ''): Setting[] {
  const settings: Setting[] = [];
  PARAMETER.lastIndex = 0;
  while (PARAMETER.lastIndex < text.length) {
    const [, first, assignment, second] = PARAMETER.exec(text) ?? [];
    if (first === undefined) throw fatal('invalid-config', 'bogus format in GIT_CONFIG_PARAMETERS');
    const word = unquoteWord(first);
    const equals = word.indexOf('=');
    if (assignment !== undefined) settings.push([word, second === undefined ? null : unquoteWord(second)]);
    else if (equals < 0) settings.push([word.trim(), null]);
    else settings.push([word.slice(0, equals).trim(), word.slice(equals + 1)]);
  }
  return settings;
}
