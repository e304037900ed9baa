import type { Git } from '../../client/index.ts';
import { Place } from '../session/place.ts';
import { PROJECT, runSetup } from '../session/setup.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { allHold, movesOfHead, type Start } from './checks.ts';
import type { Lesson } from './lesson.ts';

/** It is kept in the lesson's own store, so that it lasts exactly as long as the work that it is about. */
const PROGRESS_FILE = '/.lesson-progress.json';

interface Progress extends Start {
  /** The set-up that the store was filled by. */
  readonly setup: string;
  /** How many steps are ticked off. */
  readonly steps: number;
  readonly completed: boolean;
}

/** Someone's work on a lesson. */
export class Attempt {
  /** Whether each part of the goal holds now. */
  aims: readonly boolean[] = [];

  private constructor(
    readonly lesson: Lesson,
    private readonly place: Place,
    private progress: Progress,
  ) {}

  /** Fills an empty store. */
  static async setUp(git: Git, lesson: Lesson): Promise<void> {
    await runSetup(git, PROJECT, lesson.setup);
    const place = new Place(git, PROJECT);
    const marks: Record<string, string> = {};
    for (const [name, revision] of Object.entries(lesson.marks ?? {})) {
      const oid = await place.commit(revision);
      if (oid === undefined) throw new Error(`marks.${name}: ${revision} names no commit after the set-up`);
      marks[name] = oid;
    }
    const moves = (await movesOfHead(place)).length;
    await save(git, { marks, moves, setup: setupOf(lesson), steps: 0, completed: false });
  }

  /** Undefined if the store was not set up for this lesson as it is now. */
  static async resume(git: Git, lesson: Lesson): Promise<Attempt | undefined> {
    const place = new Place(git, PROJECT);
    try {
      const progress = JSON.parse((await place.readText(PROGRESS_FILE)) ?? '') as Progress;
      return progress.setup === setupOf(lesson) ? new Attempt(lesson, place, progress) : undefined;
    } catch {
      return undefined;
    }
  }

  get stepsDone(): number {
    return this.progress.steps;
  }

  /** Whether the goal has been reached. It stays so, whatever is tried afterwards. */
  get completed(): boolean {
    return this.progress.completed;
  }

  /** Looks at the lesson's repository, after `line` was run, and saves what has been reached. */
  async assess({ top, files }: Snapshot, line = ''): Promise<void> {
    if (top !== PROJECT) return;
    const { lesson, place, progress } = this;
    const subject = { place, start: progress, files };
    this.aims = await Promise.all(lesson.goal.map(({ checks }) => allHold(checks, subject)));
    const completed = progress.completed || this.aims.every(Boolean);

    let steps = completed ? lesson.steps.length : progress.steps;
    const typed = line.trim().replace(/\s+/g, ' ');
    for (const [at, { done, ran }] of lesson.steps.entries()) {
      if (at < steps) continue;
      if ((ran && typed.startsWith(ran)) || (done && (await allHold(done, subject)))) steps = at + 1;
      // A step with nothing to check is ticked off together with a later one.
      else if (done) break;
    }
    if (steps === progress.steps && completed === progress.completed) return;
    this.progress = { ...progress, steps, completed };
    await save(place.git, this.progress);
  }
}

function setupOf({ id, setup, marks }: Lesson): string {
  return JSON.stringify([id, setup, marks]);
}

function save(git: Git, progress: Progress): Promise<void> {
  return git.fs.promises.writeFile(PROGRESS_FILE, JSON.stringify(progress));
}
