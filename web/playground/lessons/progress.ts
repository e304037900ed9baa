import type { Git } from '../../client/index.ts';
import type { Lesson } from './lesson.ts';

/** It is kept in the lesson's own store, so that it lasts exactly as long as the work that it is about. */
const PROGRESS_FILE = '/.lesson-progress.json';

export interface Answer {
  readonly text: string;
  readonly isRight: boolean;
}

/** What is known of an attempt, beside its repository. */
export interface Progress {
  /** The set-up that the store was filled by. */
  readonly setup: string;
  /** The commit of each mark. */
  readonly marks: Readonly<Record<string, string>>;
  /** The length of HEAD's reflog when the set-up ended. */
  readonly moves: number;
  /** How many steps are ticked off. */
  readonly steps: number;
  readonly completed: boolean;
  /** The directory of the remote, as it was when the set-up ended. */
  readonly remote?: string;
  /** For each of the teammate's pushes so far, why it failed, if it did. */
  readonly pushes: readonly { readonly failure?: string }[];
  /** The keys of the `ran` checks that a line has met. */
  readonly ran: readonly string[];
  /** The last answer to each question, by its id. */
  readonly answers: Readonly<Record<string, Answer>>;
}

/** A file may lack these fields. */
export const NOTHING_YET = { pushes: [], ran: [], answers: {} } as const;

/** All of a lesson that decides what its store holds. Stores have this text, so its form is fixed. */
export function setupOf({ id, setup, marks, repository, remote, teammate }: Lesson): string {
  const pushes = teammate?.pushes.map(({ message, ...push }) => push);
  const more = (repository ?? remote ?? pushes) ? [repository, remote, pushes] : [];
  return JSON.stringify([id, setup, marks, ...more]);
}

/** Undefined if the store was not set up for this lesson as it is written. */
export async function readProgress(git: Git, lesson: Lesson): Promise<Progress | undefined> {
  try {
    const progress = JSON.parse(await git.fs.promises.readFile(PROGRESS_FILE, 'utf8')) as Progress;
    return progress.setup === setupOf(lesson) ? { ...NOTHING_YET, ...progress } : undefined;
  } catch {
    return undefined;
  }
}

export function saveProgress(git: Git, progress: Progress): Promise<void> {
  return git.fs.promises.writeFile(PROGRESS_FILE, JSON.stringify(progress));
}
