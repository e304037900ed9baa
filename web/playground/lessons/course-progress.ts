import type { Course, CourseLesson } from './course.ts';

/** Which lessons of a course are complete. It is kept in localStorage, or for this visit if the browser refuses. */
export class CourseProgress {
  readonly lessons: readonly CourseLesson[];
  private readonly thisVisit = new Map<string, string>();

  constructor(
    readonly course: Course,
    /** What the keys in localStorage start with. */
    private readonly prefix: string,
  ) {
    this.lessons = course.chapters.flatMap(({ lessons }) => lessons);
  }

  get ids(): string[] {
    return this.lessons.map(({ lesson }) => lesson.id);
  }

  get completed(): string[] {
    return this.ids.filter((id) => this.read(`completed:${id}`));
  }

  /** The lesson to go on with: the first that is not complete, from the last one that was opened. */
  get upNext(): string | undefined {
    const { ids, completed } = this;
    const last = Math.max(ids.indexOf(this.read('opened') ?? ''), 0);
    return [...ids.slice(last), ...ids].find((id) => !completed.includes(id));
  }

  find(id: string | undefined): CourseLesson | undefined {
    return this.lessons.find(({ lesson }) => lesson.id === id);
  }

  /** The id of the lesson that is so many places after this one. */
  beside(id: string, distance: number): string | undefined {
    return this.ids[this.ids.indexOf(id) + distance];
  }

  markOpened(id: string): void {
    this.write('opened', id);
  }

  markCompleted(id: string): void {
    this.write(`completed:${id}`, 'yes');
  }

  private read(key: string): string | undefined {
    try {
      return localStorage.getItem(this.prefix + key) ?? this.thisVisit.get(key);
    } catch {
      return this.thisVisit.get(key);
    }
  }

  private write(key: string, value: string): void {
    try {
      localStorage.setItem(this.prefix + key, value);
    } catch {
      this.thisVisit.set(key, value);
    }
  }
}
