import {
  describeKind,
  describeValue,
  fieldsOf,
  isOfKind,
  kindsOf,
  type FieldTable,
  type Form,
  type Shape,
  type Shapes,
} from './shapes.ts';

type Entry = [name: string, value: unknown];

/** The page or the worker: the shapes that it has, and how it makes its kind of `GitError`. */
export interface Side {
  readonly shapes: Shapes;
  refusal(code: 'invalid-argument' | 'unknown-option', message: string, hint?: string): Error;
}

/** Where a value is: in which call, and under which name, such as `user.email`. */
interface Place {
  readonly side: Side;
  readonly call: string;
  readonly path: string;
}

/** Throws unless the options are what a call takes. Gives a copy, without those that are undefined. */
export function checkAgainst(side: Side, call: string, shape: Shape, options: unknown): object {
  const place = { side, call, path: '' };
  if (!isOfKind(options, { fields: {} })) {
    throw invalid(place, `${call} takes an object of options, not ${describeValue(options)}`);
  }
  return checked(options, shape, place) as object;
}

/** The form of the options that concern the caller, such as `signal`. */
export function callerForm(shapes: Shapes): Form {
  return { fields: {}, shared: Object.keys(shapes.shared) };
}

/**
 * Parts the options that concern the caller from those of the command. One is the caller's if it has both the name
 * and the kind of such an option, so a command may use the same name for a value of another kind.
 */
export function splitOptions(shapes: Shapes, options: object): [caller: object, own: object] {
  const shared = fieldsOf(shapes, callerForm(shapes));
  const isCallers = ([name, value]: Entry): boolean => fits(value, shared.get(name)?.shape);
  const entries = Object.entries(options);
  return [
    Object.fromEntries(entries.filter(isCallers)),
    Object.fromEntries(entries.filter((it) => !isCallers(it))),
  ];
}

function checked(value: unknown, shape: Shape, place: Place): unknown {
  const { call, path } = place;
  const fitting = kindsOf(shape).filter((kind) => isOfKind(value, kind));
  const [kind] = fitting;
  if (kind === undefined) {
    const wanted = [...new Set(kindsOf(shape).map(describeKind))].join(' or ');
    throw invalid(place, `${call}: '${path}' must be ${wanted}, not ${describeValue(value)}`);
  }
  if (typeof kind === 'string') return value;
  if ('list' in kind) {
    return Array.from(value as unknown[], (item, at) =>
      checked(item, kind.list, { ...place, path: `${path}[${at}]` }),
    );
  }
  const entries = Object.entries(value as object);
  if ('record' in kind) {
    const checkEntry = ([name, item]: Entry): Entry => [
      name,
      checked(item, kind.record, inside(place, name)),
    ];
    return Object.fromEntries(entries.map(checkEntry));
  }
  const forms = (fitting as Form[]).map((form) => fieldsOf(place.side.shapes, form));
  return checkedFields(entries, forms, place);
}

function checkedFields(entries: Entry[], forms: FieldTable[], place: Place): object {
  const isKnown = ([name]: Entry): boolean => forms.some((form) => form.has(name));
  const defined = entries.filter(([, value]) => value !== undefined);
  const stray = defined.find((entry) => !isKnown(entry));
  // What is in an array often comes from an outcome, and holds more than is needed.
  if (stray !== undefined && !place.path.includes('[')) {
    const known = [...new Set(forms.flatMap((form) => [...form.keys()]))].sort();
    const message = `${place.call} has no option '${inside(place, stray[0]).path}'`;
    throw place.side.refusal('unknown-option', message, `It takes ${known.join(', ')}.`);
  }
  const given = defined.filter(isKnown);
  const form = chooseForm(given, forms, place);
  return Object.fromEntries(
    given.map(([name, value]) => [name, checked(value, form.get(name)?.shape ?? [], inside(place, name))]),
  );
}

/** Finds the form that has every field given, and needs no other. */
function chooseForm(given: Entry[], forms: FieldTable[], place: Place): FieldTable {
  const names = given.map(([name]) => name);
  const listed = (some: string[]): string =>
    some.map((name) => `'${inside(place, name).path}'`).join(' and ');
  const candidates = forms.filter((form) => names.every((name) => form.has(name)));
  if (candidates.length === 0) {
    const clashing = names.filter((name) => !forms.every((form) => form.has(name)));
    throw invalid(place, `${place.call}: ${listed(clashing)} cannot be used together`);
  }

  const missingFrom = (form: FieldTable): string[] =>
    [...form].filter(([name, { optional }]) => !optional && !names.includes(name)).map(([name]) => name);
  const complete = candidates.filter((form) => missingFrom(form).length === 0);
  // Forms may differ only in the value of a field.
  const agrees = (form: FieldTable): boolean =>
    given.every(([name, value]) => fits(value, form.get(name)?.shape));
  const chosen = complete.find(agrees) ?? complete[0];
  if (chosen !== undefined) return chosen;
  throw invalid(
    place,
    `${place.call} needs ${[...new Set(candidates.map(missingFrom).map(listed))].join(' or ')}`,
  );
}

function fits(value: unknown, shape: Shape = []): boolean {
  return kindsOf(shape).some((kind) => isOfKind(value, kind));
}

function inside(place: Place, name: string): Place {
  return { ...place, path: place.path === '' ? name : `${place.path}.${name}` };
}

function invalid({ side }: Place, message: string): Error {
  return side.refusal('invalid-argument', message);
}
