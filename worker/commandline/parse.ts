import { defined } from '../primitives/errors.ts';
import { findClashes } from './exclusions.ts';
import { scan } from './scan.ts';
import { longName, type BasicOption, type Command, type Line, type Synonym, type Word } from './table.ts';
import { quoteWord } from '../primitives/shell-words.ts';

type OptionWord = Extract<Word, { kind: 'option' }>;
type Value = boolean | number | string | readonly string[] | undefined;

/** Expands a line's convenience options, and works out the value of each basic one. */
export function parse(command: Command, scanned: readonly Word[]): Line {
  const words = withLastAtEnd(command, withoutTakenBack(command, scanned)).flatMap((word) =>
    expand(command, word),
  );

  const options: Record<string, Value> = {};
  for (const [key, option] of Object.entries(command.options)) {
    if (option.kind === 'synonym') continue;
    const uses = words.filter((word): word is OptionWord => word.kind === 'option' && word.key === key);
    options[key] = uses.reduce((value, word) => valueAfter(option, value, word), defaultOf(option));
  }
  const operandsOf = (some: readonly Word[]): string[] =>
    some.flatMap((it) => (it.kind === 'operand' ? it.text : []));
  const dashes = words.findIndex((word) => word.kind === 'dashes');
  const line = {
    options: options as Line['options'],
    given: givenKeys(scanned),
    operands: operandsOf(words),
    dashes: dashes < 0 ? undefined : operandsOf(words.slice(0, dashes)).length,
    words,
  };
  return { ...line, clashes: findClashes(command, line) };
}

/** Spells a line out in long, basic options that mean the same. `--explain` prints it. */
export function basicForm(command: Command, line: Line): string[] {
  return line.words.map((word) => {
    if (word.kind !== 'option') return word.kind === 'dashes' ? '--' : word.text;
    const name = longName(word.key, defined(command.options[word.key]));
    if (word.form === 'default') return `--default-${name}`;
    if (word.form === 'negated')
      return name.startsWith('no-') ? `--${name.slice('no-'.length)}` : `--no-${name}`;
    return word.value === undefined ? `--${name}` : `--${name}=${word.value}`;
  });
}

export function explain(name: string, command: Command, line: Line): string {
  return `${['git', name, ...basicForm(command, line).map(quoteWord)].join(' ')}\n`;
}

/** The options that a line spells out, and does not take back later with `--no-` or `--default-`. */
function givenKeys(words: readonly Word[]): Set<string> {
  const given = new Set<string>();
  for (const word of words) {
    if (word.kind !== 'option') continue;
    if (word.form === 'set') given.add(word.key);
    else given.delete(word.key);
  }
  return given;
}

/** Drops the `--no-` form of each convenience option, together with the earlier uses that it takes back. */
function withoutTakenBack(command: Command, words: readonly Word[]): Word[] {
  let kept: Word[] = [];
  for (const word of words) {
    if (word.kind === 'option' && word.form !== 'set' && synonymOf(command, word)) {
      kept = kept.filter((earlier) => earlier.kind !== 'option' || earlier.key !== word.key);
    } else {
      kept.push(word);
    }
  }
  return kept;
}

/** Moves the convenience options that are marked `last` behind all other options, so that they win. */
function withLastAtEnd(command: Command, words: readonly Word[]): Word[] {
  const isLast = (word: Word): boolean => synonymOf(command, word)?.last ?? false;
  const others = words.filter((word) => !isLast(word));
  const afterOptions = others.findLastIndex((word) => word.kind === 'option') + 1;
  return others.toSpliced(afterOptions, 0, ...words.filter(isLast));
}

function synonymOf(command: Command, word: Word): Synonym | undefined {
  const option = word.kind === 'option' ? command.options[word.key] : undefined;
  return option?.kind === 'synonym' ? option : undefined;
}

function expand(command: Command, word: Word): readonly Word[] {
  const synonym = synonymOf(command, word);
  if (synonym === undefined || word.kind !== 'option') return [word];
  const meanings = synonym.means.map((meaning) => meaning.replace('{}', () => word.value ?? ''));
  return scan(command, meanings).words;
}

function defaultOf(option: BasicOption): Value {
  if (option.kind === 'count') return 0;
  return option.kind === 'list' ? [] : undefined;
}

/** An option's value after one more use of it. */
function valueAfter(option: BasicOption, current: Value, { form, value = '' }: OptionWord): Value {
  if (form === 'default') return defaultOf(option);
  const set = form === 'set';
  switch (option.kind) {
    case 'flag':
      return set;
    case 'count':
      return set ? Number(current) + 1 : 0;
    case 'integer':
      return set ? Number(value) : undefined;
    case 'list':
      return set ? [...(current as readonly string[]), value] : [];
    default:
      return set ? value : option.negated;
  }
}
