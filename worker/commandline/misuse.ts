import { usageError, type GitError } from '../primitives/errors.ts';
import { longName, type Line, type Options } from './table.ts';

/** The one option of a group that a line gives, as with `cat-file -t` and `-s`. A second is git's error. */
export function chosenOption<O extends Options, Key extends keyof O & string>(
  table: O,
  line: Line<O>,
  group: readonly Key[],
): Key | undefined {
  const given = line.words.flatMap((word) =>
    group.filter((key) => word.kind === 'option' && word.key === key && line.given.has(key)),
  );
  const [first, second] = new Set(given);
  if (first === undefined || second === undefined) return first;
  const [earlier, later] = [first, second].map((key) => {
    const option = table[key];
    return option?.own ? `-${option.short}` : option && `--${longName(key, option)}`;
  });
  const subject = later?.startsWith('--') ? `option \`${later.slice(2)}'` : `switch \`${later?.slice(1)}'`;
  throw usageError('invalid-argument', `${subject} is incompatible with ${earlier}`);
}

/** A line for which git prints its usage, and no reason. */
export function wrongOperands(): GitError {
  return usageError('invalid-argument', 'wrong number of arguments', { stderr: '' });
}

/** A line for which git prints a reason behind `fatal:`, and then its usage. */
export function wrongUse(message: string): Error {
  return usageError('invalid-argument', message, { stderr: `fatal: ${message}\n\n` });
}
