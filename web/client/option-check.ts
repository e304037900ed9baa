import { GitError } from './error.ts';
import {
  describeKind,
  describeValue,
  fieldsOf,
  isOfKind,
  kindsOf,
  shapes,
  type FieldTable,
  type Form,
  type Shape,
} from './shapes.ts';

type Entry = [name: string, value: unknown];

/** Where a value is: in which call, and under which name, such as `user.email`. */
interface Place {
  readonly call: string;
  readonly path: string;
}

/** Throws unless the options are what a call takes. Gives a copy, without those that are undefined. */
export function checkOptions<T extends object>(call: string, options: T): T {
  if (!isOfKind(options, { fields: {} })) {
    throw invalid(`${call} takes an object of options, not ${describeValue(options)}`);
  }
  return checked(options, shapes.calls[call] ?? [], { call, path: '' }) as T;
}

/** Parts the options that concern the caller, such as `signal`, from those of the command. */
export function splitOptions(options: object): [caller: object, own: object] {
  const shared = fieldsOf({ fields: {}, shared: Object.keys(shapes.shared) });
  const entries = Object.entries(options);
  return [
    Object.fromEntries(entries.filter(([name]) => shared.has(name))),
    Object.fromEntries(entries.filter(([name]) => !shared.has(name))),
  ];
}

export function checkWords(call: string, words: unknown): void {
  if (Array.isArray(words) && Array.from(words).every((word) => typeof word === 'string')) return;
  const hint = "For example: ['switch', '-c', 'topic'].";
  throw invalid(`${call} takes the words after \`git\` as an array of strings`, hint);
}

function checked(value: unknown, shape: Shape, place: Place): unknown {
  const { call, path } = place;
  const fitting = kindsOf(shape).filter((kind) => isOfKind(value, kind));
  const [kind] = fitting;
  if (kind === undefined) {
    const wanted = [...new Set(kindsOf(shape).map(describeKind))].join(' or ');
    throw invalid(`${call}: '${path}' must be ${wanted}, not ${describeValue(value)}`);
  }
  if (typeof kind === 'string') return value;
  if ('list' in kind) {
    return Array.from(value as unknown[], (item, at) =>
      checked(item, kind.list, { call, path: `${path}[${at}]` }),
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
  return checkedFields(entries, (fitting as Form[]).map(fieldsOf), place);
}

function checkedFields(entries: Entry[], forms: FieldTable[], place: Place): object {
  const isKnown = ([name]: Entry): boolean => forms.some((form) => form.has(name));
  const defined = entries.filter(([, value]) => value !== undefined);
  const stray = defined.find((entry) => !isKnown(entry));
  // What is in an array often comes from an outcome, and holds more than is needed.
  if (stray !== undefined && !place.path.includes('[')) {
    const known = [...new Set(forms.flatMap((form) => [...form.keys()]))].sort();
    throw new GitError('unknown-option', `${place.call} has no option '${inside(place, stray[0]).path}'`, {
      hint: `It takes ${known.join(', ')}.`,
    });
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
    throw invalid(`${place.call}: ${listed(clashing)} cannot be used together`);
  }

  const missingFrom = (form: FieldTable): string[] =>
    [...form].filter(([name, { optional }]) => !optional && !names.includes(name)).map(([name]) => name);
  const complete = candidates.filter((form) => missingFrom(form).length === 0);
  // Forms may differ only in the value of a field.
  const agrees = (form: FieldTable): boolean =>
    given.every(([name, value]) =>
      kindsOf(form.get(name)?.shape ?? []).some((kind) => isOfKind(value, kind)),
    );
  const chosen = complete.find(agrees) ?? complete[0];
  if (chosen !== undefined) return chosen;
  throw invalid(`${place.call} needs ${[...new Set(candidates.map(missingFrom).map(listed))].join(' or ')}`);
}

function inside({ call, path }: Place, name: string): Place {
  return { call, path: path === '' ? name : `${path}.${name}` };
}

function invalid(message: string, hint?: string): GitError {
  return new GitError('invalid-argument', message, { hint });
}
