import { GitError } from './error.ts';
import type { CallOptions, NetworkOptions, OpenOptions, RunOptions, StoreOptions } from './options.ts';

// Callers in plain JavaScript have no compiler to tell them of a misspelt option.

type Kind = readonly [description: string, test: (value: unknown) => boolean];
type Shape<Options> = Readonly<Record<keyof Options, Kind>>;

const isText = (value: unknown): boolean => typeof value === 'string';
const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';
const recordOf = (description: string, ...types: string[]): Kind => [
  `an object of ${description}`,
  (value) => isRecord(value) && Object.values(value).every((it) => types.includes(typeof it)),
];

const text: Kind = ['a string', isText];
const flag: Kind = ['true or false', (value) => typeof value === 'boolean'];
const callback: Kind = ['a function', (value) => typeof value === 'function'];
const address: Kind = ['a string or a URL', (value) => isText(value) || value instanceof URL];
const env = recordOf('strings', 'string', 'undefined');

const NETWORK: Shape<NetworkOptions> = {
  onAuth: callback,
  headers: recordOf('strings', 'string'),
  corsProxy: text,
};
const CALL: Shape<CallOptions> = {
  signal: ['an AbortSignal', (value) => typeof (value as AbortSignal | null)?.aborted === 'boolean'],
  onProgress: callback,
  onWarning: callback,
  onEdit: callback,
};
export const TYPED_CALL = { ...CALL, ...NETWORK };
export const STORE: Shape<StoreOptions> = { name: text, workerUrl: address };
export const OPEN: Shape<OpenOptions> = {
  ...STORE,
  ...NETWORK,
  onEdit: callback,
  onWarning: callback,
  storage: ["'indexeddb' or 'memory'", (value) => value === 'indexeddb' || value === 'memory'],
  user: ['{ name, email }', (value) => isRecord(value) && isText(value.name) && isText(value.email)],
  config: recordOf('strings, numbers and booleans', 'string', 'number', 'boolean'),
  env,
  network: flag,
  wasmUrl: address,
};
export const COMPLETE = { cwd: text, signal: CALL.signal };
export const RUN: Shape<RunOptions> = {
  ...NETWORK,
  ...COMPLETE,
  onProgress: callback,
  onEdit: callback,
  env,
  stdin: ['a string or a Uint8Array', (value) => isText(value) || ArrayBuffer.isView(value)],
  onInput: callback,
  onOutput: callback,
  interactive: flag,
  columns: ['a whole number above 0', (value) => Number.isInteger(value) && (value as number) > 0],
};

/** Checks the options that `shape` knows, and parts them from the rest. Those that are undefined are dropped. */
export function splitOptions(call: string, options: unknown, shape: Record<string, Kind>): [object, object] {
  if (!isRecord(options)) throw new GitError('invalid-argument', `${call} takes an object of options`);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const known = given.filter(([name]) => Object.hasOwn(shape, name));
  for (const [name, value] of known) {
    const [description, test] = shape[name] ?? text;
    if (!test(value)) throw new GitError('invalid-argument', `${call}: '${name}' must be ${description}`);
  }
  return [Object.fromEntries(known), Object.fromEntries(given.filter((entry) => !known.includes(entry)))];
}

/** Like `splitOptions`, for a call that takes no others. */
export function checkOptions<T extends object>(call: string, options: T, shape: Record<string, Kind>): T {
  const [known, others] = splitOptions(call, options, shape);
  const [stray] = Object.keys(others);
  if (stray === undefined) return known as T;
  throw new GitError('unknown-option', `${call} has no option '${stray}'`, {
    hint: `It takes ${Object.keys(shape).sort().join(', ')}.`,
  });
}

export function checkWords(call: string, words: unknown): void {
  if (Array.isArray(words) && words.every(isText)) return;
  throw new GitError('invalid-argument', `${call} takes the words after \`git\` as an array of strings`, {
    hint: "For example: ['switch', '-c', 'topic'].",
  });
}
