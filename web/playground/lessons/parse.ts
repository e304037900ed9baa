import { Validator, type Schema } from '@cfworker/json-schema';
import { decodeText, parseJson, refuseMistakes, schemaProblems } from './json-file.ts';
import type { Lesson } from './lesson.ts';
import schema from './lesson.schema.json';
import { referenceProblems } from './references.ts';

const validator = new Validator(schema as Schema, '2020-12', false);

export function decodeLesson(bytes: Uint8Array): Lesson {
  return parseLesson(decodeText(bytes, 'lesson'));
}

export function parseLesson(text: string): Lesson {
  return asLesson(parseJson(text, 'lesson'));
}

/** Gives the data back as a lesson, or throws its mistakes, a line for each field. */
export function asLesson(given: unknown): Lesson {
  // A script may pass what JSON cannot hold, such as a field that is undefined.
  const data: unknown = JSON.parse(JSON.stringify(given) ?? 'null');
  refuseMistakes('lesson', lessonProblems(data));
  return data as Lesson;
}

export function lessonProblems(data: unknown): string[] {
  const problems = schemaProblems(validator, data);
  return problems.length > 0 ? problems : referenceProblems(data as Lesson);
}
