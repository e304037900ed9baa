// The checks on what has happened in the lesson, which the repository does not show.
import type { CheckOf } from '../lesson.ts';
import type { Tests } from './tests.ts';

/** A line that the learner ran. */
export interface RanLine {
  readonly line: string;
  readonly exitCode: number;
}

export const LEARNER_TESTS = {
  ran: (check, { progress }) => progress.ran.includes(keyOf(check)),
  step: ({ number }, { progress }) => progress.steps >= number,
  answered: ({ question }, { progress }) => progress.answers[question]?.isRight === true,
  'teammate-pushed': ({ times = 1 }, { progress }) =>
    progress.pushes.filter(({ failure }) => failure === undefined).length >= times,
} satisfies Partial<Tests>;

/** How the progress remembers that a line met the check. */
export function keyOf(check: CheckOf<'ran'>): string {
  return JSON.stringify([check.command, check.with, check.fails]);
}

export function meets({ line, exitCode }: RanLine, check: CheckOf<'ran'>): boolean {
  if (check.fails !== undefined && check.fails !== (exitCode !== 0)) return false;
  const start = wordsOf(check.command);
  return commandsIn(line)
    .map(wordsOf)
    .some((words) => {
      if (!start.every((word, at) => word === words[at])) return false;
      return (
        check.with?.some((wanted) =>
          words.some((word) => word === wanted || word.startsWith(`${wanted}=`)),
        ) ?? true
      );
    });
}

/** Whether the line, or one of its commands, starts with the text. */
export function startsLike(line: string, start: string): boolean {
  return [line, ...commandsIn(line)].some((command) => wordsOf(command).join(' ').startsWith(start));
}

/** Quoted text is left out, so that a commit message is not taken for a command or an option. */
function commandsIn(line: string): string[] {
  return line.replace(/'[^']*'|"[^"]*"/g, "''").split(/[;&|\n]+/);
}

function wordsOf(command: string): string[] {
  return command.trim().split(/\s+/);
}
