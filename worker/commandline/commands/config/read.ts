import { GitError } from '../../../primitives/errors.ts';
import { compareText } from '../../../primitives/text.ts';
import type { Config, ConfigEntry } from '../../../repository/config/config.ts';
import { canonicalKey, checkKey } from '../../../repository/config/syntax.ts';
import { settingsForUrl } from '../../../repository/config/url.ts';
import { boolValue } from '../../../repository/config/values.ts';
import type { Cli } from '../../cli.ts';
import type { ConfigLine } from './options.ts';
import { checkedColor, checkedRegex, shownValue, typedEntry, valueFilter } from './values.ts';

/** One of the actions that print settings. It gives the exit code. */
export type Reader = (config: Config, line: ConfigLine, cli: Cli) => number;

export const list: Reader = (config, line, cli) => {
  print(config.entries, { ...line, options: { ...line.options, type: undefined } }, cli, '=');
  return 0;
};

export const get: Reader = (config, line, cli) => {
  const {
    options,
    operands: [key = '', pattern],
  } = line;
  const keep = valueFilter(pattern, options.fixedValue) ?? (() => true);
  const entries = (options.getRegexp ? withKeysLike(config, key) : withKey(config, key)).filter(({ value }) =>
    keep(value),
  );
  if (entries.length === 0 && options.default !== undefined) entries.push(typedEntry(key, options.default));
  print(
    options.getAll || options.getRegexp ? entries : entries.slice(-1),
    line,
    cli,
    options.getRegexp ? ' ' : undefined,
  );
  return entries.length > 0 ? 0 : 1;
};

function withKey(config: Config, key: string): readonly ConfigEntry[] {
  try {
    return config.entriesOf(checkKey(key));
  } catch (error) {
    throw error instanceof GitError
      ? new GitError(error.code, error.message, { ...error, exitCode: 1 })
      : error;
  }
}

function withKeysLike(config: Config, pattern: string): readonly ConfigEntry[] {
  const regex = checkedRegex(canonicalKey(pattern), `invalid key pattern: ${pattern}`);
  return config.entries.filter(({ key }) => regex.test(key));
}

export const getForUrl: Reader = (config, line, cli) => {
  const [key = '', url = ''] = line.operands;
  const [section = '', wanted] = key.toLowerCase().split('.');
  const entries = [...settingsForUrl(config, section, url)]
    .filter(([name]) => name === (wanted ?? name))
    .map(([name, entry]) => ({ ...entry, key: `${section}.${name}` }))
    .sort((a, b) => compareText(a.key, b.key));
  print(entries, line, cli, wanted === undefined ? ' ' : undefined);
  return entries.length > 0 ? 0 : 1;
};

export const getColor: Reader = (config, { operands: [key = '', fallback = ''] }, cli) => {
  const entry = config.entriesOf(key).at(-1);
  const sequence = entry && shownValue(cli.invocation, entry, 'color');
  cli.write(sequence ?? checkedColor(fallback, 'unable to parse default color value'));
  return 0;
};

export const getColorBool: Reader = (config, { operands: [key = '', isTerminal] }, cli) => {
  const deciding = [key, ...(key === 'color.diff' ? ['diff.color'] : []), 'color.ui'].find((it) =>
    config.has(it),
  );
  const when = (deciding && config.get(deciding)?.toLowerCase()) ?? 'auto';
  const watched =
    isTerminal === undefined
      ? cli.terminal.interactive
      : boolValue({ key: 'command line', value: isTerminal });
  const allowed =
    when !== 'never' && (when === 'always' || when === 'auto' || config.bool(deciding ?? key) === true);
  const on = when === 'always' || (allowed && watched && (cli.invocation.env.TERM ?? 'dumb') !== 'dumb');
  if (isTerminal === undefined) return on ? 0 : 1;
  cli.out(String(on));
  return 0;
};

/** `separator` stands between a key and its value. Without one, only values are printed. */
function print(
  entries: readonly ConfigEntry[],
  { options }: ConfigLine,
  cli: Cli,
  separator: string | undefined,
): void {
  const tab = options.null ? '\0' : '\t';
  const equals = options.null ? '\n' : separator;
  const end = options.null ? '\0' : '\n';
  const records = entries.map((entry) => {
    const { key, scope, origin } = entry;
    const value = options.nameOnly ? null : shownValue(cli.invocation, entry, options.type);
    const withKey = value === null ? key : `${key}${equals}${value}`;
    const fields = [
      options.showScope ? scope : [],
      options.showOrigin ? `${origin.type}:${options.null ? origin.name : cli.quote(origin.name)}` : [],
      separator === undefined ? (value ?? '') : withKey,
    ];
    return fields.flat().join(tab) + end;
  });
  cli.write(records.join(''));
}
