// Callers in plain JavaScript have no compiler to tell them of a misspelt option. So the build derives the shape
// of each call's options from its type (scripts/api/option-shapes.ts), and the call is checked against that.
//
// Page and worker share this file and check.ts, which therefore import nothing else.

/** An array is a choice. */
export type Shape = Kind | readonly Shape[];
/** A word is a primitive type, a class or a literal. */
export type Kind = string | { readonly list: Shape } | { readonly record: Shape } | Form;
/** The name of an optional field ends in `?`. */
export type Fields = Readonly<Partial<Record<string, Shape>>>;

export interface Form {
  readonly fields: Fields;
  /** The names of the shared fields that it has too. */
  readonly shared?: readonly string[];
}

export interface Shapes {
  readonly shared: Readonly<Record<string, Fields>>;
  /** By names such as `openGit`, `git.clone` and `repo.branch.delete`. Null if the other side checks it. */
  readonly calls: Readonly<Record<string, Shape | null>>;
}

export type FieldTable = ReadonlyMap<string, { readonly shape: Shape; readonly optional: boolean }>;

/** What the worker is sent in place of a value that cannot cross to it, such as a function. */
export interface StandIn {
  /** What `typeof` and `classOf` said of the value. */
  readonly $standsFor: { readonly type: string; readonly className: string };
}

const PRIMITIVES: Readonly<Record<string, string>> = {
  boolean: 'true or false',
  function: 'a function',
  number: 'a number',
  string: 'a string',
};

export function kindsOf(shape: Shape): Kind[] {
  return Array.isArray(shape) ? shape : [shape as Kind];
}

export function fieldsOf(shapes: Shapes, { fields, shared = [] }: Form): FieldTable {
  const entries = [fields, ...shared.map((name) => shapes.shared[name])].flatMap((it) =>
    Object.entries(it ?? {}),
  );
  return new Map(
    entries.map(([key, shape = []]) => [key.replace('?', ''), { shape, optional: key.endsWith('?') }]),
  );
}

/** It does not look inside arrays and objects. */
export function isOfKind(value: unknown, kind: Kind): boolean {
  if (typeof kind !== 'string') return 'list' in kind ? Array.isArray(value) : classOf(value) === 'Object';
  if (kind in PRIMITIVES) return typeOf(value) === kind && !Number.isNaN(value);
  if (isClass(kind)) return classOf(value) === kind || (kind === 'Blob' && classOf(value) === 'File');
  if (typeof value === 'string') return kind === `'${value}'`;
  return (value === null || typeof value !== 'object') && kind === String(value);
}

export function describeKind(kind: Kind): string {
  if (typeof kind !== 'string') return 'list' in kind ? 'an array' : 'an object';
  if (isClass(kind)) return `${kind.startsWith('A') ? 'an' : 'a'} ${kind}`;
  return PRIMITIVES[kind] ?? kind;
}

/** A text is not shown, as it may be a password. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return String(value);
  if (typeOf(value) === 'object') return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'string' ? 'this string' : `a ${typeOf(value)}`;
}

function isClass(word: string): boolean {
  return /^[A-Z]/.test(word);
}

/** Unlike `instanceof`, this knows objects from other frames. */
export function classOf(value: unknown): string {
  if (isStandIn(value)) return value.$standsFor.className;
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function typeOf(value: unknown): string {
  return isStandIn(value) ? value.$standsFor.type : typeof value;
}

function isStandIn(value: unknown): value is StandIn {
  return typeof value === 'object' && value !== null && '$standsFor' in value;
}
