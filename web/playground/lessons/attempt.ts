import type { Git } from '../../client/index.ts';
import { resolvePath } from '../paths.ts';
import { Place } from '../session/place.ts';
import { PROJECT, runSetup } from '../session/setup.ts';
import { messageOf } from '../text.ts';
import { allHold, checksIn } from './checks/checks.ts';
import { keyOf, meets, startsLike, type RanLine } from './checks/learner.ts';
import { movesOfHead, Subject } from './checks/subject.ts';
import type { Lesson, Question, WrongTurn } from './lesson.ts';
import { fillPlaceholders, readPlaceholders } from './placeholders.ts';
import { NOTHING_YET, readProgress, saveProgress, setupOf, type Answer, type Progress } from './progress.ts';
import { pushAs, resolveMarks } from './teammate.ts';

/** What the teammate has said. */
export interface Message {
  readonly text: string;
  /** The number of the step that it follows, or 0 for the start. */
  readonly afterStep: number;
  /** Why the push could not be made. */
  readonly failure: string | undefined;
}

/** Someone's work on a lesson. */
export class Attempt {
  /** Whether each part of the goal holds now. */
  aims: readonly boolean[] = [];
  /** The first of the wrong turns that hold now. A completed lesson has none. */
  wrongTurn: WrongTurn | undefined;
  /** Why the repository could not be assessed. */
  problem: string | undefined;
  /** The address that the lesson's links and pictures are relative to. By default the page's. */
  base: string | undefined;
  /** The repository that the checks look at. */
  readonly place: Place;

  private placeholders: ReadonlyMap<string, string> = new Map();
  /** Assessments and answers take turns, as each changes the progress. */
  private turn: Promise<void> = Promise.resolve();

  private constructor(
    readonly lesson: Lesson,
    git: Git,
    private progress: Progress,
  ) {
    this.place = placeOf(git, lesson);
  }

  /** Fills an empty store. */
  static async setUp(git: Git, lesson: Lesson): Promise<void> {
    await runSetup(git, PROJECT, lesson.setup);
    const place = placeOf(git, lesson);
    const remote = await remoteOf(lesson, place);
    const places = remote === undefined ? [place] : [place, new Place(git, remote)];
    const marks = await resolveMarks(lesson.marks, places, 'the set-up');
    const moves = (await movesOfHead(place)).length;
    const progress = {
      ...NOTHING_YET,
      marks,
      moves,
      remote,
      setup: setupOf(lesson),
      steps: 0,
      completed: false,
    };
    const attempt = new Attempt(lesson, git, progress);
    while (await attempt.pushIfDue()) {
      const { failure } = attempt.messages.at(-1) ?? {};
      if (failure) throw new Error(`teammate.pushes[${attempt.messages.length - 1}]: ${failure}`);
    }
    await saveProgress(git, attempt.progress);
  }

  /** Undefined if the store was not set up for this lesson as it is now. */
  static async resume(git: Git, lesson: Lesson): Promise<Attempt | undefined> {
    const progress = await readProgress(git, lesson);
    if (progress === undefined) return undefined;
    const remote = progress.remote ?? (await remoteOf(lesson, placeOf(git, lesson)));
    return new Attempt(lesson, git, { ...progress, remote });
  }

  get stepsDone(): number {
    return this.progress.steps;
  }

  /** Whether the goal has been reached. It stays so, whatever is tried afterwards. */
  get completed(): boolean {
    return this.progress.completed;
  }

  /** The directory of the lesson's remote in the store, if it has one. */
  get remote(): string | undefined {
    return this.progress.remote;
  }

  get messages(): Message[] {
    const { pushes } = this.progress;
    const made = this.lesson.teammate?.pushes.slice(0, pushes.length) ?? [];
    return made.map(({ message, afterStep = 0 }, at) => ({
      text: message,
      afterStep,
      failure: pushes[at]?.failure,
    }));
  }

  /** Names what the learner should not miss, if anything: the end, a wrong turn, or the teammate's last push. */
  get news(): string | undefined {
    const { completed, pushes } = this.progress;
    if (completed) return 'completed';
    if (this.wrongTurn) return `wrong turn ${this.wrongTurn.id}`;
    return pushes.length > 0 ? `push ${pushes.length}` : undefined;
  }

  answerTo({ id }: Question): Answer | undefined {
    return Object.hasOwn(this.progress.answers, id) ? this.progress.answers[id] : undefined;
  }

  /** A text or a line of the lesson, with its placeholders as they were at the last assessment. */
  fill(text: string): string {
    return fillPlaceholders(text, this.placeholders);
  }

  /** The repository as it is now, for checks. */
  subject(): Subject {
    return new Subject(this.place, this.progress);
  }

  /** Judges an answer, and keeps it. The next assessment takes it into account. */
  answer(question: Question, text: string): Promise<void> {
    return this.inTurn(async () => {
      const answer = { text, isRight: await isRight(question, text, this.subject()) };
      this.progress = { ...this.progress, answers: { ...this.progress.answers, [question.id]: answer } };
    });
  }

  /**
   * Looks at the repository, lets the teammate push if that is due, and saves what has been reached.
   * `ran` is the line that has just ended.
   */
  assess(ran?: RanLine): Promise<void> {
    return this.inTurn(async () => {
      if (ran) this.remember(ran);
      let subject = this.subject();
      await this.tickSteps(subject, ran?.line);
      while (await this.pushIfDue()) {
        subject = this.subject();
        await this.tickSteps(subject, undefined);
      }
      subject.progress = this.progress;
      this.aims = await Promise.all(this.lesson.goal.map(({ checks }) => allHold(checks, subject)));
      if (this.aims.every(Boolean)) {
        this.progress = { ...this.progress, completed: true, steps: this.lesson.steps.length };
      }
      this.wrongTurn = this.completed ? undefined : await firstWrongTurn(this.lesson, subject);
      this.placeholders = await readPlaceholders(this.lesson, subject);
    });
  }

  /** For after a way back: unticks the last steps, up to the first one whose checks still hold. */
  untickUndoneSteps(): Promise<void> {
    return this.inTurn(async () => {
      if (this.completed) return;
      const subject = this.subject();
      const ticked = [...this.lesson.steps.entries()].slice(0, this.progress.steps);
      for (const [at, { done }] of ticked.reverse()) {
        if (done === undefined) continue;
        if (await allHold(done, subject)) break;
        this.progress = { ...this.progress, steps: at };
      }
    });
  }

  /** Does some work on the progress as it is stored, which another tab may have moved on. It never rejects. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const { git } = this.place;
    this.turn = this.turn.then(async () => {
      try {
        this.progress = { ...this.progress, ...(await readProgress(git, this.lesson)) };
        const before = JSON.stringify(this.progress);
        try {
          await work();
        } finally {
          if (JSON.stringify(this.progress) !== before) await saveProgress(git, this.progress);
        }
        this.problem = undefined;
      } catch (error) {
        this.problem = messageOf(error);
      }
    });
    return this.turn;
  }

  private remember(ran: RanLine): void {
    const met = checksIn(this.lesson).flatMap(([, check]) =>
      check.check === 'ran' && meets(ran, check) ? keyOf(check) : [],
    );
    this.progress = { ...this.progress, ran: [...new Set([...this.progress.ran, ...met])] };
  }

  private async tickSteps(subject: Subject, line: string | undefined): Promise<void> {
    // Two steps that ask for the same command need it twice.
    const used = new Set<string>();
    for (const [at, { done, ran }] of this.lesson.steps.entries()) {
      if (at < this.progress.steps) continue;
      subject.progress = this.progress;
      const wasRun = ran !== undefined && line !== undefined && !used.has(ran) && startsLike(line, ran);
      if (wasRun) used.add(ran);
      if (wasRun || (done && (await allHold(done, subject))))
        this.progress = { ...this.progress, steps: at + 1 };
      // A step with nothing to check is ticked off together with a later one.
      else if (done) break;
    }
  }

  /** Makes the teammate's next push if its step is ticked off, and tells whether it was. */
  private async pushIfDue(): Promise<boolean> {
    const { teammate } = this.lesson;
    const { pushes, steps, completed, marks, remote } = this.progress;
    const push = teammate?.pushes[pushes.length];
    if (!teammate || !push || completed || (push.afterStep ?? 0) > steps) return false;
    try {
      const more = await pushAs(this.place.git, teammate.name, push, remote);
      this.progress = { ...this.progress, marks: { ...marks, ...more }, pushes: [...pushes, {}] };
    } catch (error) {
      this.progress = { ...this.progress, pushes: [...pushes, { failure: messageOf(error) }] };
    }
    return true;
  }
}

function placeOf(git: Git, { repository = '.' }: Lesson): Place {
  return new Place(git, resolvePath(PROJECT, repository));
}

async function remoteOf({ remote }: Lesson, place: Place): Promise<string | undefined> {
  if (remote !== undefined) return resolvePath(PROJECT, remote);
  const url = (await place.attempt('config', '--get', 'remote.origin.url'))?.trim();
  return url === undefined || url.includes(':') ? undefined : resolvePath(place.directory, url);
}

async function firstWrongTurn({ wrongTurns = [] }: Lesson, subject: Subject): Promise<WrongTurn | undefined> {
  for (const turn of wrongTurns) if (await allHold(turn.when, subject)) return turn;
  return undefined;
}

async function isRight({ commit, accept = [] }: Question, text: string, subject: Subject): Promise<boolean> {
  const plain = (it: string): string => it.normalize().trim().replace(/\s+/g, ' ').toLowerCase();
  if (commit === undefined) return accept.map(plain).includes(plain(text));
  // Blame prints a `^` before the id of a root commit.
  const given = await subject.place.commit(text.trim().replace(/^\^/, ''));
  return given !== undefined && given === (await subject.commit(commit))?.oid;
}
