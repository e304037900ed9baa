import derived from 'virtual:option-shapes';
import { GitError } from '../../primitives/errors.ts';
import { checkAgainst, splitOptions, type Side } from './check.ts';
import type { Shapes } from './shapes.ts';

/** The shapes of all calls. They come with the rest of the worker, so a new call costs no page anything. */
export const shapes = derived as Shapes;

const worker: Side = { shapes, refusal: (code, message, hint) => new GitError(code, message, { hint }) };

/** Checks the options that the page sent unchecked, and gives those that are the command's own. */
export function ownOptions(call: string, options: object): object {
  const [, own] = splitOptions(shapes, checkAgainst(worker, call, shapes.calls[call] ?? [], options));
  return own;
}
