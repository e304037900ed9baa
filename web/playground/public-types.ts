// What a host sees of <switchyard-playground>.
import type { Lesson } from './lessons/lesson.ts';

/** How a line ended. */
export interface CommandResult {
  readonly line: string;
  readonly exitCode: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** What came of playing a lesson's solution and its wrong turns. */
export interface LessonReport {
  readonly id: string;
  /** Each starts with the field that it is about. A lesson that passes has none. */
  readonly problems: readonly string[];
  /** The lines that were run, with what they printed. */
  readonly transcript: string;
}

/** A lesson, a course or a sandbox, with a store of its own. All but `lesson` are attributes too. */
export interface SwitchyardPlayground extends HTMLElement {
  lesson: Lesson | undefined;
  /** The address of a lesson file. */
  src: string | undefined;
  /** The address of a course file. */
  course: string | undefined;
  /** The id of the course's lesson that is open. Its attribute is `lesson-id`. */
  lessonId: string | undefined;
  /** A share link. */
  link: string | undefined;
  /** A set-up script. */
  setup: string | undefined;
  /** A name under which the work is kept between visits. Without one, it is in memory. */
  store: string | undefined;
  /** Some of `status graph trees editor terminal changes history branches search`. */
  panels: string | undefined;
  /** `auto`, `light` or `dark`. */
  theme: string | undefined;

  /** Types a line into the terminal, and resolves when the panels show its result. */
  run(line: string): Promise<CommandResult>;
  /** Throws away all work, and starts the scenario again. */
  reset(): Promise<void>;
  /** Checks the lesson, or each lesson of the course, in a store apart. It rejects if the source is broken. */
  check(): Promise<LessonReport[]>;
}
