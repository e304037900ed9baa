import { clashingOptions, defined, fatal, usageError, type GitError } from '../primitives/errors.ts';
import { longName, type Clash, type Command, type Exclusion, type Line } from './table.ts';

// Which options exclude each other. A command lists its exclusions in its table, and a line is checked against
// them before the command runs.

type ParsedLine = Omit<Line, 'clashes'>;

/** One spelling in an exclusion, looked up in a command's table. */
interface Mention {
  readonly key: string;
  readonly negated: boolean;
  /** The value behind `=`, which may end in a placeholder, as `amend:<commit>` does. */
  readonly value: string | undefined;
}

/** A side of an exclusion that a line takes. */
interface TakenSide {
  readonly side: string;
  /** The first of the side's spellings that holds. */
  readonly spelling: string;
  /** The key of that option. An operand has none. */
  readonly key: string | undefined;
}

/** Sides of which a line may take one. Without an `error`, git's usual message names the sides that it took. */
export function exclusive(sides: readonly string[], spec?: Omit<Exclusion, 'sides'>): Exclusion {
  return { sides, ...spec };
}

/** Like `exclusive`, where git's message names all the sides, taken or not. */
export function exclusiveGroup(sides: readonly string[]): Exclusion {
  return { sides, error: () => clashingOptions(...sides) };
}

/**
 * Options that each choose what the command does, so that only one may be given. Git's message names the first
 * two.
 */
export function oneAction(sides: readonly string[]): Exclusion {
  return {
    sides,
    inLineOrder: true,
    error([earlier, later = '']) {
      const subject = later.startsWith('--') ? `option \`${later.slice(2)}'` : `switch \`${later.slice(1)}'`;
      return usageError('invalid-argument', `${subject} is incompatible with ${earlier}`);
    },
  };
}

/** An option that is refused by itself, in one situation. */
export function ruledOut(side: string, when: string, message: string): Exclusion {
  return { sides: [side], when, error: saying(message) };
}

/** The `error` of an exclusion for which git has words of its own behind `fatal:`. */
export function saying(message: string): () => GitError {
  return () => fatal('invalid-argument', message);
}

/** Throws for the first exclusion that the line breaks: of those that always hold, or of those for a situation. */
export function refuseClashes(line: Pick<Line, 'clashes'>, when?: string): void {
  const clash = line.clashes.find((candidate) => candidate.when === when);
  if (clash !== undefined) throw clash.error;
}

/** Every exclusion that a line breaks, in the order of the table. */
export function findClashes(command: Command, line: ParsedLine): Clash[] {
  if (!line.words.some((word) => word.kind === 'option')) return [];
  const clashes: Clash[] = [];
  for (const { sides, when, inLineOrder, error } of command.exclusions ?? []) {
    const taken = takenSides(command, line, sides);
    const allowed = sides.length === 1 ? 0 : 1;
    if (taken.length <= allowed) continue;
    if (inLineOrder) taken.sort((a, b) => positionOf(line, a) - positionOf(line, b));
    const spellings = taken.map(({ spelling }) => spelling);
    const ownError = error?.(spellings, line.operands);
    clashes.push({ when, error: ownError ?? clashingOptions(...taken.map(({ side }) => side)) });
  }
  return clashes;
}

/** The option that a spelling such as `-f`, `--no-patch` or `--format=long` names. Undefined if the table has none. */
export function findMention(command: Command, spelling: string): Mention | undefined {
  const [name, value] = spelling.split('=');
  let negation: Mention | undefined;
  for (const [key, option] of Object.entries(command.options)) {
    const long = longName(key, option);
    if (name === `--${long}` || name === `-${option.short}`) return { key, negated: false, value };
    if (name === `--no-${long}`) negation = { key, negated: true, value };
  }
  return negation;
}

function takenSides(command: Command, line: ParsedLine, sides: readonly string[]): TakenSide[] {
  const taken: TakenSide[] = [];
  for (const side of sides) {
    const spelling = side.split('/').find((candidate) => holds(command, line, candidate));
    if (spelling !== undefined) taken.push({ side, spelling, key: findMention(command, spelling)?.key });
  }
  // `-B` stands for `-b` and more, which does not make it clash with `-b`.
  const meanings = taken.flatMap(({ key }) => meaningsOf(command, key));
  return taken.filter(({ key }) => key === undefined || line.given.has(key) || !meanings.includes(key));
}

/** Whether a line has an operand, for `<…>`, or an option in effect. */
function holds(command: Command, line: ParsedLine, spelling: string): boolean {
  if (spelling.startsWith('<')) return line.operands.length > 0;
  const mention = findMention(command, spelling);
  if (mention === undefined) return false;
  const { kind } = defined(command.options[mention.key]);
  if (kind === 'synonym') return line.given.has(mention.key);

  const value: unknown = line.options[mention.key];
  if (mention.negated) return value === false;
  if (mention.value !== undefined) return typeof value === 'string' && matchesValue(mention.value, value);
  if (Array.isArray(value)) return value.length > 0;
  if (kind === 'count') return value !== 0;
  return value !== undefined && value !== false;
}

function matchesValue(pattern: string, value: string): boolean {
  const placeholder = pattern.indexOf('<');
  return placeholder < 0 ? value === pattern : value.startsWith(pattern.slice(0, placeholder));
}

/** The keys of the basic options that a convenience option stands for. */
function meaningsOf(command: Command, key: string | undefined): (string | undefined)[] {
  const option = key === undefined ? undefined : command.options[key];
  if (option?.kind !== 'synonym') return [];
  return option.means.map((meaning) => findMention(command, meaning)?.key);
}

function positionOf(line: ParsedLine, { key }: TakenSide): number {
  return line.words.findIndex((word) => word.kind === 'option' && word.key === key);
}
