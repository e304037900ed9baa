import { exclusive } from '../exclusions.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, longName } from '../table.ts';
import { actions, misuse, options, type ConfigLine } from './config/options.ts';
import { get, getColor, getColorBool, getForUrl, list, type Reader } from './config/read.ts';
import { fileToWrite, placeOf, readPlace } from './config/source.ts';
import { changeSection, edit, set, unset, type Writer } from './config/write.ts';

type ActionName = keyof typeof actions | 'set';

type Action = ({ readonly read: Reader } | { readonly write: Writer }) & {
  readonly operands: readonly [least: number, most: number];
  /** Whether the last operand, if all are given, picks among the values. */
  readonly hasPattern?: true;
};

const ACTIONS: Readonly<Record<ActionName, Action>> = {
  get: { read: get, operands: [1, 2], hasPattern: true },
  getAll: { read: get, operands: [1, 2], hasPattern: true },
  getRegexp: { read: get, operands: [1, 2], hasPattern: true },
  getUrlmatch: { read: getForUrl, operands: [2, 2] },
  getColor: { read: getColor, operands: [1, 2] },
  getColorbool: { read: getColorBool, operands: [1, 2] },
  list: { read: list, operands: [0, 0] },
  set: { write: set, operands: [2, 3], hasPattern: true },
  add: { write: set, operands: [2, 2] },
  replaceAll: { write: set, operands: [2, 3], hasPattern: true },
  unset: { write: unset, operands: [1, 2], hasPattern: true },
  unsetAll: { write: unset, operands: [1, 2], hasPattern: true },
  renameSection: { write: changeSection, operands: [2, 2] },
  removeSection: { write: changeSection, operands: [1, 1] },
  edit: { write: edit, operands: [0, 0] },
};

export const command = defineCommand({
  summary: 'Read and change settings.',
  usage: [
    '[<options>] <key> [<value> [<value-pattern>]]',
    '[<options>] (--get | --get-all | --get-regexp | --unset | --unset-all) <key> [<value-pattern>]',
    '[<options>] (--add | --replace-all) <key> <value>',
    '[<options>] (--rename-section <old> <new> | --remove-section <name>)',
    '[<options>] (--list | --edit)',
  ],
  modes: { read: 'Reading', write: 'Writing' },
  options,
  exclusions: [
    exclusive(['--system', '--global', '--local', '--worktree', '--blob', '--file'], {
      error: () => misuse('only one config file at a time'),
    }),
    exclusive(['--type', '--get-color/--get-colorbool'], {
      error: () => misuse('--get-color and variable type are incoherent'),
    }),
    exclusive(
      Object.entries(actions).map(([key, option]) => `--${longName(key, option)}`),
      { error: () => misuse('only one action at a time') },
    ),
  ],
  optionsFirst: true,
  async run(line, cli) {
    checkOneType(line);
    const place = placeOf(line, cli);
    const action = chooseAction(line);
    if ('write' in action) return action.write(fileToWrite(place, cli), line, cli);
    return action.read(await readPlace(place, line, cli), line, cli);
  },
});

function checkOneType({ words }: ConfigLine): void {
  let type: string | undefined;
  for (const word of words) {
    if (word.kind !== 'option' || word.key !== 'type') continue;
    if (type !== undefined && word.value !== undefined && word.value !== type)
      throw misuse('only one type at a time');
    type = word.value;
  }
}

function chooseAction({ options, operands }: ConfigLine): Action {
  const named = (Object.keys(actions) as (keyof typeof actions)[]).find((key) => options[key]);
  if (named === undefined && (operands.length === 0 || operands.length > 3)) {
    throw wrongOperands();
  }
  const name = named ?? (operands.length === 1 ? 'get' : 'set');
  const action = ACTIONS[name];
  const [least, most] = action.operands;
  if (options.nameOnly && name !== 'list' && name !== 'getRegexp') {
    throw misuse('--name-only is only applicable to --list or --get-regexp');
  }
  if (options.showOrigin && !/^(get|getAll|getRegexp|list)$/.test(name)) {
    throw misuse('--show-origin is only applicable to --get, --get-all, --get-regexp, and --list');
  }
  if (options.default !== undefined && name !== 'get') throw misuse('--default is only applicable to --get');
  if (options.fixedValue && !(action.hasPattern && operands.length >= most)) {
    throw misuse("--fixed-value only applies with 'value-pattern'");
  }
  if (operands.length < least || operands.length > most) {
    throw misuse(
      `wrong number of arguments, should be ${least === most ? least : `from ${least} to ${most}`}`,
    );
  }
  return action;
}
