import { Validator, type Schema } from '@cfworker/json-schema';
import { messageOf } from '../text.ts';
import schema from './course.schema.json';
import { decodeText, parseJson, refuseMistakes, schemaProblems, type Kind } from './json-file.ts';
import type { Lesson } from './lesson.ts';
import { lessonProblems } from './parse.ts';

/** A course, as course.schema.json describes it. In its file, a lesson may be given by its address. */
export interface Course<Entry = CourseLesson> {
  readonly id: string;
  readonly title: string;
  readonly summary?: string;
  readonly chapters: readonly Chapter<Entry>[];
}

export interface Chapter<Entry = CourseLesson> {
  readonly title: string;
  readonly summary?: string;
  readonly lessons: readonly Entry[];
}

export interface CourseLesson {
  readonly lesson: Lesson;
  /** The address of the file that it is written in. */
  readonly base: string;
}

/** Gives the bytes at an absolute address. */
export type Read = (url: string, kind: Kind) => Promise<Uint8Array>;

const validator = new Validator(schema as Schema, '2020-12', false);

/** Reads a course and all its lessons, or throws their mistakes. Chapters with no lesson are left out. */
export async function loadCourse(url: string, read: Read): Promise<Course> {
  const data = parseJson(decodeText(await read(url, 'course'), 'course'), 'course');
  refuseMistakes('course', schemaProblems(validator, data));
  const file = data as Course<unknown>;
  const loading = file.chapters.map(({ lessons }) =>
    Promise.all(lessons.map((entry) => loadEntry(entry, url, read))),
  );
  const loaded = await Promise.all(loading);

  const problems: string[] = [];
  const ids = new Set<string>();
  const chapters = file.chapters.map((chapter, number) => {
    const lessons: CourseLesson[] = [];
    for (const [at, result] of loaded[number]?.entries() ?? []) {
      const entry = chapter.lessons[at];
      const field = `chapters[${number}].lessons[${at}]${typeof entry === 'string' ? ` (${entry})` : ''}`;
      if (Array.isArray(result)) {
        problems.push(...result.map((problem) => `${field}: ${problem}`));
        continue;
      }
      if (ids.has(result.lesson.id)) problems.push(`${field}: id: ${result.lesson.id} is used twice`);
      ids.add(result.lesson.id);
      lessons.push(result);
    }
    return { ...chapter, lessons };
  });
  refuseMistakes('course', problems);
  if (ids.size === 0) refuseMistakes('course', ['chapters: hold no lesson']);
  return { ...file, chapters: chapters.filter(({ lessons }) => lessons.length > 0) };
}

/** A lesson, or its problems. */
async function loadEntry(entry: unknown, course: string, read: Read): Promise<CourseLesson | string[]> {
  try {
    const isAddress = typeof entry === 'string';
    const base = isAddress ? new URL(entry, course).href : course;
    const data = isAddress ? parseJson(decodeText(await read(base, 'lesson'), 'lesson'), 'lesson') : entry;
    const problems = lessonProblems(data);
    return problems.length > 0 ? problems : { lesson: data as Lesson, base };
  } catch (error) {
    return [messageOf(error)];
  }
}
