import { GitError } from '../client/index.ts';
import { messageOf } from './text.ts';

/** A hint of git's, with the app's button in place of a command that is meant for a terminal. */
export function hintForApp(hint: string, button = 'Make available offline'): string {
  return hint.replaceAll('`git backfill`', `“${button}”`);
}

/** An error's cause, and in a paragraph of its own its hint. A failed line has that in its text, after `hint:`. */
export function problemOf(error: unknown, button?: string): string {
  const [cause = '', ...printed] = messageOf(error).split(/\nhint: ?/);
  const hint = (error instanceof GitError ? error.hint : undefined) ?? printed.join('\n');
  return hint === '' ? cause : `${cause}\n\n${hintForApp(hint, button)}`;
}
