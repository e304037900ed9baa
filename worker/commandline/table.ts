import type { GitError } from '../primitives/errors.ts';
import type { Cli } from './cli.ts';

// A command's table drives its parsing, help, completion, reference page and `--explain`.
// An option's key is its long name in camel case: `discardChanges` is `--discard-changes`.

/** What an operand or a value may be completed to. */
export type Completes = 'branch' | 'revision' | 'tag' | 'remote' | 'path';

interface Described {
  readonly help: string;
  readonly short?: string;
  /** The long name, where the key cannot spell it. */
  readonly long?: string;
  /** The modes of the command that the option fits. Without any, it fits all. */
  readonly modes?: readonly string[];
  /**
   * Marks a long name that git does not have. It cannot be abbreviated, so that it makes none of git's
   * abbreviations ambiguous.
   */
  readonly own?: true;
  /** Git refuses its `--no-` form. */
  readonly noNegation?: true;
  /** Left out of help and completion. */
  readonly hidden?: true;
}

interface Valued extends Described {
  /** The value's name in the help, as `<branch>`. */
  readonly value: string;
  /**
   * The value that the option has when it is given bare. With this, a value must be attached, as in
   * `--color=never`.
   */
  readonly bare?: string;
  /** The value that it has as the last word of the line, as `--contains` means HEAD there. */
  readonly whenLast?: string;
  readonly completes?: Completes;
}

/** An option with no value. It is true if given, false in its `--no-` form, and otherwise undefined. */
export interface Flag extends Described {
  readonly kind: 'flag';
}
/** An option whose value is how often it is given, as in `-vv`. */
export interface Count extends Described {
  readonly kind: 'count';
}
export interface Text extends Valued {
  readonly kind: 'text';
  /** What the `--no-` form sets, if not the default. */
  readonly negated?: string;
}
export interface Integer extends Valued {
  readonly kind: 'integer';
}
/** An option that may be repeated, and collects its values. */
export interface List extends Valued {
  readonly kind: 'list';
}
export interface Choice<T extends string = string> extends Omit<Valued, 'value'> {
  readonly kind: 'choice';
  readonly choices: readonly T[];
  /** What the `--no-` form sets, if not the default. */
  readonly negated?: T;
  /** Git's error for any other value. */
  readonly invalid?: (value: string) => GitError;
}
/** A convenience option, which stands for some basic ones. Its `--no-` form takes back its earlier uses. */
export interface Synonym extends Omit<Valued, 'value'> {
  readonly kind: 'synonym';
  readonly value?: string;
  /** The basic options that it stands for, by their long names. `{}` is replaced by its value. */
  readonly means: readonly string[];
  /** It outweighs options that come after it, so its expansion goes to the end of the line. */
  readonly last?: true;
}

export type BasicOption = Flag | Count | Text | Integer | List | Choice;
export type Option = BasicOption | Synonym;
export type Options = Readonly<Record<string, Option>>;

type Spec<T> = Omit<T, 'kind' | 'help' | 'value' | 'choices' | 'means'>;

export const flag = (help: string, spec?: Spec<Flag>): Flag => ({ kind: 'flag', help, ...spec });
export const count = (help: string, spec?: Spec<Count>): Count => ({ kind: 'count', help, ...spec });
export function text(value: string, help: string, spec?: Spec<Text>): Text {
  return { kind: 'text', value, help, ...spec };
}
export function integer(value: string, help: string, spec?: Spec<Integer>): Integer {
  return { kind: 'integer', value, help, ...spec };
}
export function list(value: string, help: string, spec?: Spec<List>): List {
  return { kind: 'list', value, help, ...spec };
}
export function choice<const T extends string, const Negated extends string = never>(
  choices: readonly T[],
  help: string,
  spec?: Spec<Choice<Negated>>,
): Choice<T | NoInfer<Negated>> {
  return { kind: 'choice', choices, help, ...spec };
}
export function synonym(
  means: readonly string[],
  help: string,
  spec?: Spec<Synonym> & { value?: string },
): Synonym {
  return { kind: 'synonym', means, help, ...spec };
}

/** The same options, for some modes only. */
export function inModes<O extends Options>(modes: readonly string[], options: O): O {
  return Object.fromEntries(Object.entries(options).map(([key, option]) => [key, { modes, ...option }])) as O;
}

type ValueOf<T> = T extends Flag
  ? boolean | undefined
  : T extends Count
    ? number
    : T extends Integer
      ? number | undefined
      : T extends List
        ? readonly string[]
        : T extends Choice<infer C>
          ? C | undefined
          : string | undefined;

export type Values<O extends Options> = {
  readonly [K in keyof O as O[K] extends Synonym ? never : K]: ValueOf<O[K]>;
};

/** Options that exclude each other. `exclusions.ts` has the functions that make and check these. */
export interface Exclusion {
  /**
   * A line may take one side at most, and a lone side not at all. A side is spelled as on the command line:
   * `-a`, `--no-patch`, `--format=long`, `<path>` for any operand, or several of those with `/` between them.
   */
  readonly sides: readonly string[];
  /**
   * The only situation in which it holds, in words for the reference. Such an exclusion is checked when `run`
   * finds itself in that situation and calls `refuseClashes` with it.
   */
  readonly when?: string;
  /** Git's error, where it is not the usual one. It gets the spelling that holds of each side that is taken. */
  readonly error?: (spellings: readonly string[], operands: readonly string[]) => GitError;
  /** Whether `error` gets the spellings in the order of the line, and not of the sides. */
  readonly inLineOrder?: true;
}

/** An exclusion that a line breaks. */
export interface Clash {
  readonly when: string | undefined;
  readonly error: GitError;
}

/** A parsed line. */
export interface Line<O extends Options = Options> {
  /** The basic options, with every convenience option expanded. */
  readonly options: Values<O>;
  /**
   * The options that the line itself spells out and does not take back. Some of git's refusals depend on the
   * spelling.
   */
  readonly given: ReadonlySet<keyof O>;
  /** The words that are no options, on either side of `--`. */
  readonly operands: readonly string[];
  /** How many operands stand before `--`. Undefined without one. */
  readonly dashes: number | undefined;
  /** The line in basic options, in order, for the commands in which order matters, such as `--not`. */
  readonly words: readonly Word[];
  /** The exclusions that it breaks. Those that always hold have been refused before `run` sees the line. */
  readonly clashes: readonly Clash[];
}

export type Word =
  | { readonly kind: 'operand'; readonly text: string }
  | { readonly kind: 'dashes' }
  | { readonly kind: 'option'; readonly key: string; readonly form: Form; readonly value?: string };

/** `--name`, `--no-name` or `--default-name`. */
export type Form = 'set' | 'negated' | 'default';

export interface Command<O extends Options = Options> {
  /** One sentence. */
  readonly summary: string;
  /** Each way to call it, after its name. */
  readonly usage: readonly string[];
  /** The title of each mode, by the name that options give it. */
  readonly modes?: Readonly<Record<string, string>>;
  /** The mode that `--` chooses. */
  readonly dashesMode?: string;
  readonly options: O;
  /**
   * What must exist before the options are checked. As in git, its lack is then the error that a faulty line
   * gets.
   */
  readonly needs?: 'repository' | 'work-tree';
  /** In the order in which git checks them. */
  readonly exclusions?: readonly Exclusion[];
  readonly completes?: readonly Completes[];
  /** The integer option that `-3` sets. */
  readonly digits?: string;
  /** Whether options must be spelled out, as in `git log`. */
  readonly noAbbreviations?: true;
  /** Whether options end at the first operand. */
  readonly optionsFirst?: true;
  /** Git's error for an unknown option, where it is not the usual one. Undefined makes the word an operand. */
  readonly unknownOption?: (word: string) => GitError | undefined;
  /** Chosen by the first operand. This command's own options stand before it, and are handed on. */
  readonly subcommands?: Readonly<Record<string, Command>>;
  /** Whether a subcommand counts only as the very first word. */
  readonly subcommandFirst?: true;
  /** Turns the line into a typed call, and prints its outcome. It gives the exit code, if that is not 0. */
  run(line: Line<O>, cli: Cli): Exit | Promise<Exit>;
}

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type
type Exit = number | void;

export function defineCommand<O extends Options>(command: Command<O>): Command {
  return command as unknown as Command;
}

export function longName(key: string, option: Option): string {
  return option.long ?? key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function takesValue(option: Option): option is Text | Integer | List | Choice | Synonym {
  return option.kind === 'choice' || ('value' in option && option.value !== undefined);
}
