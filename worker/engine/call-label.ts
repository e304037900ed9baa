import type { TypedRequest } from './protocol.ts';

/** The options that say what a command was applied to. None of them is a URL, which may hold a password. */
const SUBJECTS = [
  'mode',
  'branch',
  'create',
  'detach',
  'orphan',
  'name',
  'names',
  'target',
  'commits',
  'upstream',
  'from',
  'to',
  'paths',
];
const MOST_SUBJECTS = 5;

/** Names a typed call in the undo history, such as `branch delete topic`. */
export function labelOf({ name, options }: TypedRequest): string {
  const values = SUBJECTS.flatMap((key) => (options as Record<string, unknown>)[key]);
  const subjects = values.filter((value) => typeof value === 'string');
  const more = subjects.length > MOST_SUBJECTS ? ['...'] : [];
  const [, ...path] = name.replace(/\.start$/, '').split('.');
  const words = path.map((word) => word.replace(/[A-Z]/g, '-$&').toLowerCase());
  return [...words, ...subjects.slice(0, MOST_SUBJECTS), ...more].join(' ');
}
