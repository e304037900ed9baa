import { GitError } from './error.ts';
import recorded from './option-shapes.json';

// Callers in plain JavaScript have no compiler to tell them of a misspelt option. So `npm run api` writes the
// types of all options to option-shapes.json, and each call is checked against that.

/** A word is a primitive type, a class or a literal. An array is a choice. */
export type Shape = string | readonly Shape[] | { readonly list: Shape } | { readonly record: Shape } | Form;
/** The name of an optional field ends in `?`. */
export type Fields = Readonly<Partial<Record<string, Shape>>>;

interface Form {
  readonly fields: Fields;
  readonly shared?: readonly string[];
}

export interface Shapes {
  readonly shared: Readonly<Record<string, Fields>>;
  /** By names such as `openGit`, `git.clone` and `repo.branch.delete`. */
  readonly calls: Readonly<Record<string, Shape>>;
}

const shapes: Shapes = recorded;

export const callNames: readonly string[] = Object.keys(shapes.calls);

const WORDS: Readonly<Record<string, string>> = {
  boolean: 'true or false',
  function: 'a function',
  number: 'a number',
  string: 'a string',
};

/** Throws unless the options are what a call takes. Gives a copy without those that are undefined. */
export function checkOptions<T extends object>(call: string, options: T): T {
  if (!isRecord(options)) throw invalid(`${call} takes an object of options, not ${kindOf(options)}`);
  check(options, shapes.calls[call] ?? [], call, '');
  return Object.fromEntries(definedEntries(options)) as T;
}

/** Parts the options that concern the caller, such as `signal`, from those of the command. */
export function splitOptions(options: object): [caller: object, own: object] {
  const isShared = (name: string): boolean => Object.values(shapes.shared).some((it) => `${name}?` in it);
  const entries = Object.entries(options);
  return [
    Object.fromEntries(entries.filter(([name]) => isShared(name))),
    Object.fromEntries(entries.filter(([name]) => !isShared(name))),
  ];
}

export function checkWords(call: string, words: unknown): void {
  if (Array.isArray(words) && Array.from(words).every((word) => typeof word === 'string')) return;
  throw invalid(
    `${call} takes the words after \`git\` as an array of strings`,
    "For example: ['switch', '-c', 'topic'].",
  );
}

function check(value: unknown, shape: Shape, call: string, path: string): void {
  const choices: Exclude<Shape, readonly Shape[]>[] = Array.isArray(shape) ? shape : [shape];
  const fitting = choices.filter((choice) => isOfKind(value, choice));
  const [first] = fitting;
  if (first === undefined) {
    const wanted = [...new Set(choices.map(describe))].join(' or ');
    throw invalid(`${call}: '${path}' must be ${wanted}, not ${kindOf(value)}`);
  }
  if (typeof first === 'string') return;
  if ('list' in first) {
    for (const [at, item] of (value as unknown[]).entries()) check(item, first.list, call, `${path}[${at}]`);
    return;
  }
  const given = definedEntries(value as object);
  const prefix = path === '' ? '' : `${path}.`;
  const fields = 'record' in first ? undefined : chooseForm(given, fitting as Form[], call, prefix);
  for (const [name, item] of given) {
    const wanted = 'record' in first ? first.record : (fields?.get(name) ?? fields?.get(`${name}?`));
    check(item, wanted ?? [], call, prefix + name);
  }
}

/** Finds the form that knows every option given, and needs no other. */
function chooseForm(
  given: readonly [string, unknown][],
  choices: readonly Form[],
  call: string,
  prefix: string,
): Map<string, Shape | undefined> {
  const names = given.map(([name]) => name);
  const quote = (name: string): string => `'${prefix}${name}'`;
  const forms = choices.map(({ fields, shared = [] }) => {
    const all = [fields, ...shared.map((name) => shapes.shared[name])];
    return new Map(all.flatMap((it) => Object.entries(it ?? {})));
  });
  const knows = (form: Map<string, unknown>, name: string): boolean =>
    !name.endsWith('?') && (form.has(name) || form.has(`${name}?`));

  const stray = names.find((name) => !forms.some((form) => knows(form, name)));
  if (stray !== undefined) {
    const known = new Set(forms.flatMap((form) => [...form.keys()].map((key) => key.replace('?', ''))));
    const hint = `It takes ${[...known].sort().join(', ')}.`;
    throw new GitError('unknown-option', `${call} has no option ${quote(stray)}`, { hint });
  }
  const knowing = forms.filter((form) => names.every((name) => knows(form, name)));
  if (knowing.length === 0) {
    const clashing = names.filter((name) => !forms.every((form) => knows(form, name)));
    throw invalid(`${call}: ${clashing.map(quote).join(' and ')} cannot be used together`);
  }
  const missing = knowing.map((form) =>
    [...form.keys()].filter((key) => !key.endsWith('?') && !names.includes(key)),
  );
  const complete = knowing.filter((_form, at) => missing[at]?.length === 0);
  // Forms may differ only in the value of a field.
  const agrees = (form: Map<string, Shape | undefined>): boolean =>
    given.every(([name, value]) =>
      [form.get(name) ?? form.get(`${name}?`)].flat().some((it) => isOfKind(value, it)),
    );
  const chosen = complete.find(agrees) ?? complete[0];
  if (chosen !== undefined) return chosen;
  throw invalid(
    `${call} needs ${[...new Set(missing.map((keys) => keys.map(quote).join(' and ')))].join(' or ')}`,
  );
}

function isOfKind(value: unknown, shape: Shape | undefined): boolean {
  if (typeof shape !== 'string') return shape && 'list' in shape ? Array.isArray(value) : isRecord(value);
  if (shape === 'number') return typeof value === 'number' && !Number.isNaN(value);
  if (shape in WORDS) return typeof value === shape;
  if (/^[A-Z]/.test(shape))
    return classOf(value) === shape || (shape === 'Blob' && classOf(value) === 'File');
  return (
    shape ===
    (typeof value === 'string' ? `'${value}'` : typeof value === 'object' && value ? '' : String(value))
  );
}

function describe(shape: Exclude<Shape, readonly Shape[]>): string {
  if (typeof shape !== 'string') return 'list' in shape ? 'an array' : 'an object';
  return WORDS[shape] ?? (/^[A-Z]/.test(shape) ? `${shape.startsWith('A') ? 'an' : 'a'} ${shape}` : shape);
}

/** A text is not shown, as it may be a password. */
function kindOf(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return String(value);
  if (typeof value === 'object') return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'string' ? 'this string' : `a ${typeof value}`;
}

/** Unlike `instanceof`, this knows objects from other frames. */
function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function isRecord(value: unknown): boolean {
  return classOf(value) === 'Object';
}

function definedEntries(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, item]) => item !== undefined);
}

function invalid(message: string, hint?: string): GitError {
  return new GitError('invalid-argument', message, { hint });
}
