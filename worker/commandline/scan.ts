import { usageError, type GitError } from '../primitives/errors.ts';
import { nearest } from './nearest.ts';
import { longName, takesValue, type Command, type Form, type Option, type Word } from './table.ts';

export interface Scanned {
  /** The words as they were given, with convenience options still in them. */
  readonly words: readonly Word[];
  /** A request to describe the line, and not to run it. */
  readonly instead: 'help' | 'explain' | undefined;
}

interface Spelling {
  readonly name: string;
  readonly key: string;
  readonly option: Option;
  readonly form: Form;
  readonly abbreviable: boolean;
}

/** Tells options from operands, and finds each option and its value, by the rules of gitcli(7). */
export function scan(command: Command, argv: readonly string[]): Scanned {
  const rest = [...argv];
  const words: Word[] = [];
  let instead: Scanned['instead'];
  let optionsEnded = false;
  let pastDashes = false;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--' && !pastDashes && !(optionsEnded && command.optionsFirst)) {
      words.push({ kind: 'dashes' });
      optionsEnded = true;
      pastDashes = true;
    } else if (optionsEnded || word === '-' || !word.startsWith('-')) {
      words.push({ kind: 'operand', text: word });
      optionsEnded ||= command.optionsFirst ?? false;
    } else if (word === '--end-of-options') {
      optionsEnded = true;
    } else if (word === '--help' || (word === '-h' && (argv.length === 1 || !shortOption(command, 'h')))) {
      return { words, instead: 'help' };
    } else if (word === '--explain') {
      instead = 'explain';
    } else {
      words.push(
        ...(word.startsWith('--') ? [scanLong(command, word, rest)] : scanShort(command, word, rest)),
      );
    }
  }
  return { words, instead };
}

/** Every way to write a command's options in full, without the dashes. */
export function spellings(command: Command): Spelling[] {
  return Object.entries(command.options).flatMap(([key, option]) => {
    const name = longName(key, option);
    const abbreviable = !option.own && !command.noAbbreviations;
    const negated = name.startsWith('no-') ? name.slice('no-'.length) : `no-${name}`;
    return [
      { name, key, option, form: 'set', abbreviable },
      ...(option.noNegation ? [] : [{ name: negated, key, option, form: 'negated', abbreviable } as const]),
      ...(option.kind === 'synonym'
        ? []
        : [{ name: `default-${name}`, key, option, form: 'default', abbreviable: false } as const]),
    ];
  });
}

function scanLong(command: Command, word: string, rest: string[]): Word {
  const [, name = '', attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  const spelling = findSpelling(command, name, word);
  if (spelling === undefined) {
    const known = spellings(command).filter(({ form, option }) => form !== 'default' && !option.hidden);
    const [close] = nearest(name, new Set(known.map((candidate) => candidate.name)));
    return unknown(
      command,
      word,
      `unknown option \`${word.slice(2)}'`,
      close && `Did you mean \`--${close}\`?`,
    );
  }
  const { key, option, form } = spelling;
  if (form === 'set' && takesValue(option)) {
    const value = attached ?? option.bare ?? rest.shift() ?? option.whenLast;
    return { kind: 'option', key, form, value: checkValue(option, `option \`${spelling.name}'`, value) };
  }
  if (attached !== undefined) throw valueError(`option \`${spelling.name}' takes no value`);
  return { kind: 'option', key, form };
}

/** The spelling that a long option's name is, or is the only one to abbreviate. */
function findSpelling(command: Command, name: string, word: string): Spelling | undefined {
  const all = spellings(command);
  const exact = all.filter((spelling) => spelling.name === name);
  if (exact.length > 0) return exact.find(({ form }) => form === 'set') ?? exact[0];
  const candidates = all.filter((spelling) => spelling.abbreviable && spelling.name.startsWith(name));
  if (new Set(candidates.map((spelling) => spelling.name)).size <= 1) return candidates[0];
  const [a, b] = candidates.slice(-2).map((spelling) => `--${spelling.name}`);
  throw usageError('unknown-option', `ambiguous option: ${word.slice(2)} (could be ${a} or ${b})`);
}

/**
 * Reads a bundle of short options, such as `-am`. One that takes a value uses up the rest of the word, or the
 * next word.
 */
function scanShort(command: Command, word: string, rest: string[]): Word[] {
  const words: Word[] = [];
  for (let letters = word.slice(1); letters !== '';) {
    const [letter = ''] = letters;
    const [key, option] = shortOption(command, letter) ?? [];
    const digits = /^\d+/.exec(letters)?.[0];
    if (option === undefined && digits !== undefined && command.digits !== undefined) {
      words.push({ kind: 'option', key: command.digits, form: 'set', value: digits });
      letters = letters.slice(digits.length);
      continue;
    }
    letters = letters.slice(letter.length);
    if (key === undefined || option === undefined) {
      checkForMissingDash(command, word.slice(1));
      return [unknown(command, word, `unknown switch \`${letter}'`)];
    }
    if (takesValue(option)) {
      const value = checkValue(option, `switch \`${letter}'`, letters || (option.bare ?? rest.shift()));
      return [...words, { kind: 'option', key, form: 'set', value }];
    }
    if (words.length === 0) checkForMissingDash(command, word.slice(1));
    words.push({ kind: 'option', key, form: 'set' });
  }
  return words;
}

function shortOption(command: Command, letter: string): [string, Option] | undefined {
  return Object.entries(command.options).find(([, option]) => option.short === letter);
}

/** Refuses a word such as `-amend`, which is more likely a long option that lacks a dash than a bundle. */
function checkForMissingDash(command: Command, letters: string): void {
  if (letters.length < 3 || command.unknownOption !== undefined) return;
  if (
    letters.startsWith('no-') ||
    spellings(command).some((it) => it.abbreviable && it.name.startsWith(letters))
  ) {
    throw valueError(`did you mean \`--${letters}\` (with two dashes)?`);
  }
}

/**
 * Gives an option's value, or fails if it is missing or of the wrong kind. `subject` names the option as it was
 * written.
 */
function checkValue(option: Option, subject: string, value: string | undefined): string {
  if (value === undefined) throw valueError(`${subject} requires a value`);
  if (option.kind === 'integer' && !/^[+-]?\d+$/.test(value))
    throw valueError(`${subject} expects a numerical value`);
  if (option.kind === 'choice' && !option.choices.includes(value)) {
    const choices = option.choices.map((name) => `"${name}"`);
    const expected = [choices.slice(0, -1).join(', '), choices.at(-1)].filter(Boolean).join(' or ');
    throw option.invalid?.(value) ?? valueError(`${subject} expects ${expected}`);
  }
  return value;
}

/** Fails on an unknown option, unless the command takes such a word for an operand. */
function unknown(command: Command, word: string, message: string, hint?: string): Word {
  const error = command.unknownOption
    ? command.unknownOption(word)
    : usageError('unknown-option', message, { hint });
  if (error !== undefined) throw error;
  return { kind: 'operand', text: word };
}

function valueError(message: string): GitError {
  return usageError('invalid-argument', message);
}
