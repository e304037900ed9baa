import { fatal, refusal } from '../../../primitives/errors.ts';
import { dirname } from '../../../primitives/path.ts';
import type { ConfigSource } from '../../../repository/config/config.ts';
import { ConfigFile } from '../../../repository/config/edit.ts';
import { checkKey } from '../../../repository/config/syntax.ts';
import { editText } from '../../../repository/programs/editor.ts';
import { isDirectory, readText } from '../../../storage/files.ts';
import type { Cli } from '../../cli.ts';
import type { ConfigLine } from './options.ts';
import { storedValue, valueFilter } from './values.ts';

/** One of the actions that change a file. It gives the exit code. */
export type Writer = (source: ConfigSource, line: ConfigLine, cli: Cli) => number | Promise<number>;

/** Git's exit code when there is no value, or more than one, to change. */
const NOT_ONE_VALUE = 5;

export const set: Writer = (source, line, cli) => {
  const {
    options,
    operands: [key = '', typed = '', pattern],
  } = line;
  const value = storedValue(cli.invocation, key, typed, options.type);
  checkKey(key);
  const file = open(source, line, cli);
  const only = options.add ? () => false : valueFilter(pattern, options.fixedValue);
  if (options.replaceAll || file.count(key, only) <= 1) {
    file.set(key, value, only);
    return 0;
  }
  cli.invocation.warn(`${checkKey(key)} has multiple values`);
  if (pattern !== undefined) return NOT_ONE_VALUE;
  const advice = `Use a regexp, --add or --replace-all to change ${key}.`;
  throw refusal('ambiguous', `cannot overwrite multiple values with a single value\n       ${advice}`, {
    exitCode: NOT_ONE_VALUE,
  });
};

export const unset: Writer = (source, line, cli) => {
  const {
    options,
    operands: [key = '', pattern],
  } = line;
  const file = open(source, line, cli);
  const only = valueFilter(pattern, options.fixedValue);
  if (options.unsetAll || file.count(key, only) <= 1) return file.unset(key, only) ? 0 : NOT_ONE_VALUE;
  cli.invocation.warn(`${checkKey(key)} has multiple values`);
  return NOT_ONE_VALUE;
};

export const changeSection: Writer = (source, line, cli) => {
  const [name = '', newName] = line.operands;
  const file = open(source, line, cli);
  if (newName === undefined ? file.removeSection(name) : file.renameSection(name, newName)) return 0;
  throw fatal('not-found', `no such section: ${name}`);
};

export const edit: Writer = async ({ path }, _line, cli) => {
  const { invocation } = cli;
  const where = cli.repoIfAny ?? { invocation, volume: invocation.volume, config: cli.config };
  await editText(where, { purpose: 'other', path, text: readText(invocation.volume, path) ?? '' });
  return 0;
};

function open(
  { path, name }: ConfigSource,
  { options }: ConfigLine,
  { invocation: { volume } }: Cli,
): ConfigFile {
  if (isDirectory(volume, path)) throw refusal('file-system', `invalid config file ${name}`, { exitCode: 3 });
  if (options.file !== undefined && !isDirectory(volume, dirname(path))) {
    throw refusal('file-system', `could not lock config file ${name}: No such file or directory`, {
      exitCode: 255,
    });
  }
  return new ConfigFile(volume, path, name);
}
