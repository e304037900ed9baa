import derived from 'virtual:option-shapes/page';
import { callerForm, checkAgainst, splitOptions, type Side } from '../../worker/engine/option-check/check.ts';
import { classOf, type Shapes, type StandIn } from '../../worker/engine/option-check/shapes.ts';
import { GitError } from './error.ts';

// The page checks the calls that it carries out itself, and those of the worker's core. The shapes of all others
// come with the rest of the worker, and are checked there by the same code.

/** The objects, other than plain ones, that a typed call may take. */
const CROSSING_CLASSES = ['ArrayBuffer', 'Blob', 'Date', 'File', 'FileSystemDirectoryHandle', 'Uint8Array'];

const shapes = derived as Shapes;
const page: Side = { shapes, refusal: (code, message, hint) => new GitError(code, message, { hint }) };

/** Such as `git.clone` and `repo.branch.delete`. */
export const callNames = Object.keys(shapes.calls);

/** Throws unless the options are what a call takes. Gives a copy, without those that are undefined. */
export function checkOptions<T extends object>(call: string, options: T): T {
  return checkAgainst(page, call, shapes.calls[call] ?? [], options) as T;
}

/** A typed call's options: those that stay on the page, such as `signal`, and those that the worker is sent. */
export function partOptions(
  call: string,
  options: object,
): { caller: object; options: object; isChecked: boolean } {
  if (shapes.calls[call] !== null || classOf(options) !== 'Object') {
    const [caller, own] = splitOptions(shapes, checkOptions(call, options));
    return { caller, options: own, isChecked: true };
  }
  const [given] = splitOptions(shapes, options);
  const caller = checkAgainst(page, call, callerForm(shapes), given);
  return { caller, options: sendable(options, new Map()) as object, isChecked: false };
}

export function checkWords(call: string, words: unknown): void {
  if (Array.isArray(words) && Array.from(words).every((word) => typeof word === 'string')) return;
  const hint = "For example: ['switch', '-c', 'topic'].";
  throw page.refusal(
    'invalid-argument',
    `${call} takes the words after \`git\` as an array of strings`,
    hint,
  );
}

/**
 * A copy that `postMessage` takes, even of a framework's proxy or of data that leads back to itself. `copies` has
 * those that are made so far.
 */
function sendable(value: unknown, copies: Map<unknown, object>): unknown {
  const type = typeof value;
  if (value === null || !['object', 'function', 'symbol'].includes(type)) return value;
  const className = classOf(value);
  if (CROSSING_CLASSES.includes(className)) return value;
  if (className !== 'Object' && className !== 'Array')
    return { $standsFor: { type, className } } satisfies StandIn;
  if (copies.has(value)) return copies.get(value);

  const copy = Array.isArray(value) ? new Array<unknown>(value.length) : (Object.create(null) as object);
  copies.set(value, copy);
  for (const [name, item] of Object.entries(value as object)) Reflect.set(copy, name, sendable(item, copies));
  return copy;
}
