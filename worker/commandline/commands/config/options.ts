import { fatal, usageError, type GitError } from '../../../primitives/errors.ts';
import { choice, flag, inModes, synonym, text, type Line, type Synonym } from '../../table.ts';

export const TYPES = ['bool', 'int', 'bool-or-int', 'bool-or-str', 'path', 'expiry-date', 'color'] as const;
export type ValueType = (typeof TYPES)[number];

const typeSynonym = (type: ValueType): Synonym =>
  synonym([`--type=${type}`], `Take values as ${type}.`, { noNegation: true });

export const actions = {
  ...inModes(['read'], {
    get: flag('Print the last value of a key.'),
    getAll: flag('Print every value of a key.'),
    getRegexp: flag('Print the settings whose keys match a regular expression.'),
    getUrlmatch: flag('Print the settings of a section that fit a URL best.'),
    getColor: flag("Print a colour's escape sequence."),
    getColorbool: flag('Say whether a key turns colour on.'),
    list: flag('Print all settings.', { short: 'l' }),
  }),
  ...inModes(['write'], {
    add: flag('Give a key one more value.'),
    replaceAll: flag('Replace every value of a key.'),
    unset: flag('Remove the one value of a key.'),
    unsetAll: flag('Remove every value of a key.'),
    renameSection: flag('Rename a section.'),
    removeSection: flag('Remove a section.'),
    edit: flag('Open the file in an editor.', { short: 'e' }),
  }),
};

export const options = {
  ...actions,
  ...inModes(['read'], {
    blob: text('<blob>', 'Read the settings from a blob.'),
    null: flag('End each value with a NUL.', { short: 'z' }),
    nameOnly: flag('Print keys without their values.'),
    includes: flag('Follow includes. That is the default unless a file is named.'),
    showOrigin: flag('Say which file each setting is from.'),
    showScope: flag('Say which level each setting is from.'),
    default: text('<value>', 'The value of a key that is not set.'),
  }),
  system: flag("Use the machine's file."),
  global: flag("Use the user's file."),
  local: flag("Use the repository's file."),
  worktree: flag("Use this worktree's file."),
  file: text('<file>', 'Use this file, or with `-` stdin.', { short: 'f', completes: 'path' }),
  fixedValue: flag('Take the pattern for values to the letter.'),
  type: choice(TYPES, 'Check values, and put them in their usual form.', {
    short: 't',
    invalid: (type) => fatal('invalid-argument', `unrecognized --type argument, ${type}`),
  }),
  bool: typeSynonym('bool'),
  int: typeSynonym('int'),
  boolOrInt: typeSynonym('bool-or-int'),
  boolOrStr: typeSynonym('bool-or-str'),
  path: typeSynonym('path'),
  expiryDate: typeSynonym('expiry-date'),
};

export type ConfigLine = Line<typeof options>;

export function misuse(message: string): GitError {
  return usageError('invalid-argument', message);
}
