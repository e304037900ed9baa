import type { Session } from '../session/session.ts';
import { PROJECT } from '../session/setup.ts';
import type { Lesson } from './lesson.ts';

/**
 * Whether the terminal has left the lesson's repository, for no repository or another one. The checks then see nothing
 * of what the learner does. A lesson that itself leads to other directories is left to its own wrong turns.
 */
export function isElsewhere(lesson: Lesson, { shell, snapshot }: Session): boolean {
  if (shell.cwd === PROJECT || snapshot?.top === PROJECT || lesson.repository !== undefined) return false;
  const told = [
    ...(lesson.solution ?? []),
    ...lesson.steps.flatMap(({ text, hints = [] }) => [text, ...hints]),
  ];
  return !told.some((text) => /\bcd\b/.test(text));
}
