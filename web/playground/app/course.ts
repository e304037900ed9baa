import { openCourse } from '../element/source.ts';
import type { CourseProgress } from '../lessons/course-progress.ts';

let opening: Promise<CourseProgress> | undefined;

/** The course in the app's `course.json`, with the learner's progress. It is loaded once. */
export function appCourse(): Promise<CourseProgress> {
  opening ??= openCourse('course.json', () => 'switchyard:').catch((error: unknown) => {
    opening = undefined;
    throw error;
  });
  return opening;
}
