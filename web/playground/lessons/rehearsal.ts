import type { EditRequest, Git } from '../../client/index.ts';
import { copyOfStore, writeCapture, type Capture } from '../element/capture.ts';
import { fillOnce, openScratchStore, PROJECT } from '../session/setup.ts';
import { Shell } from '../shell/shell.ts';
import { shortId } from '../text.ts';
import { Attempt } from './attempt.ts';
import type { Lesson } from './lesson.ts';

/** A lesson that is played by a script, with nobody watching. */
export class Rehearsal {
  /** The lines so far, each with what it printed. */
  transcript = '';
  private readonly shell: Shell;

  private constructor(
    readonly attempt: Attempt,
    private readonly start: Capture,
  ) {
    this.shell = new Shell(attempt.place.git, PROJECT);
  }

  /** Empties a store, and sets the lesson up in it. */
  static async begin(git: Git, lesson: Lesson): Promise<Rehearsal> {
    await fillOnce(git, () => Attempt.setUp(git, lesson), true);
    return Rehearsal.resume(git, lesson, await copyOfStore(git));
  }

  private static async resume(git: Git, lesson: Lesson, start: Capture): Promise<Rehearsal> {
    const attempt = await Attempt.resume(git, lesson);
    if (attempt === undefined) throw new Error('the lesson could not be set up');
    await attempt.assess();
    return new Rehearsal(attempt, start);
  }

  /** Puts the store back as it was after the set-up, and gives a new rehearsal in place of this one. */
  async again(): Promise<Rehearsal> {
    const { lesson, place } = this.attempt;
    await fillOnce(place.git, () => writeCapture(place.git, this.start), true);
    await place.git.repo('/').history.clear();
    return Rehearsal.resume(place.git, lesson, this.start);
  }

  /** Runs a line of the lesson with its replies, and gives its exit code. An editor with no reply is left as it is. */
  async run(written: string): Promise<number> {
    const { attempt } = this;
    const reply = attempt.lesson.replies?.find(({ to }) => to === written);
    const texts = [...(reply?.editor ?? [])];
    const answers = [...(reply?.input ?? [])];
    const line = attempt.fill(written);
    let output = '';
    const exitCode = await this.shell.run(line, {
      write: (text) => void (output += text),
      onEdit: (request) => edited(request, texts.shift()),
      onInput: () => answers.shift(),
      edit: () => undefined,
    });
    this.transcript += `$ ${line}\n${output.replace(/\r(?!\n)/g, '\n')}`;
    await this.answerFrom(output);
    await attempt.assess({ line, exitCode });
    if (attempt.problem !== undefined) throw new Error(attempt.problem);
    return exitCode;
  }

  /** Answers each question whose answer has been printed, as a learner could. */
  private async answerFrom(output: string): Promise<void> {
    const { attempt } = this;
    for (const question of attempt.lesson.questions ?? []) {
      if (attempt.answerTo(question)?.isRight) continue;
      const commit = question.commit && (await attempt.subject().commit(question.commit));
      const right = commit ? [shortId(commit.oid)] : (question.accept ?? []);
      const printed = right.find((text) => output.toLowerCase().includes(text.toLowerCase()));
      if (printed !== undefined) await attempt.answer(question, printed);
    }
  }
}

/**
 * Plays a lesson's solution in a store in memory, and gives what `read` finds there. The store is then closed.
 * `readStart` gets to look before the first line.
 */
export async function whenSolved<T>(
  lesson: Lesson,
  read: (attempt: Attempt) => Promise<T>,
  readStart?: (attempt: Attempt) => Promise<void>,
): Promise<T> {
  const git = await openScratchStore(undefined);
  try {
    const rehearsal = await Rehearsal.begin(git, lesson);
    await readStart?.(rehearsal.attempt);
    for (const line of lesson.solution ?? []) await rehearsal.run(line);
    return await read(rehearsal.attempt);
  } finally {
    await git.close();
  }
}

/** In a reply to a rebase's list, a commit is named by its subject. It gets its id from the list that git offered. */
function edited({ purpose, text: offered }: EditRequest, reply: string | undefined): string {
  if (reply === undefined) return offered;
  if (purpose !== 'todo-list') return `${reply}\n`;
  const rows = [...offered.matchAll(/^\w+ ([\da-f]{7,}) (.*)$/gm)];
  const withIds = reply.replace(/^(\w+) (.*)$/gm, (line, verb: string, subject: string) => {
    const id = rows.find((row) => row[2] === subject)?.[1];
    return id === undefined ? line : `${verb} ${id} ${subject}`;
  });
  return `${withIds}\n`;
}
