import { Validator, type OutputUnit, type Schema } from '@cfworker/json-schema';
import { messageOf } from '../text.ts';
import { MARK, revisionsIn } from './checks.ts';
import type { Check, Lesson } from './lesson.ts';
import schema from './lesson.schema.json';

const MOST_PROBLEMS = 10;
/** The validator also reports each rule that merely holds a broken one. */
const CONTAINERS = new Set([
  '$ref',
  'additionalProperties',
  'allOf',
  'if',
  'items',
  'properties',
  'propertyNames',
]);

const validator = new Validator(schema as Schema, '2020-12', false);

/** Reads a lesson file, in UTF-8 or in UTF-16 with a byte order mark. */
export function decodeLesson(bytes: Uint8Array): Lesson {
  const mark = String.fromCharCode(...bytes.subarray(0, 2));
  const encoding = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[mark] ?? 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('The lesson is not in UTF-8. Save it in that encoding.');
  }
  return parseLesson(text);
}

export function parseLesson(text: string): Lesson {
  if (/^\s*</.test(text)) throw new Error('The lesson is a web page, not JSON. Check its address.');
  if (text.includes('\0')) throw new Error('The lesson is not in UTF-8. Save it in that encoding.');
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (cause) {
    throw new Error(`The lesson is not valid JSON: ${messageOf(cause)}`, { cause });
  }
  return checkLesson(data);
}

/** Gives the data back as a lesson, or throws its mistakes, a line for each field. */
export function checkLesson(given: unknown): Lesson {
  // A script may pass what JSON cannot hold, such as a field that is undefined.
  const data: unknown = JSON.parse(JSON.stringify(given) ?? 'null');
  const { errors } = validator.validate(data);
  const problems = errors.length > 0 ? schemaProblems(errors) : markProblems(data as Lesson);
  if (problems.length === 0) return data as Lesson;
  throw new Error(['The lesson has mistakes:', ...problems.slice(0, MOST_PROBLEMS)].join('\n'));
}

function schemaProblems(errors: readonly OutputUnit[]): string[] {
  const causes = errors.filter(({ keyword }) => !CONTAINERS.has(keyword));
  // A field with a wrong value is reported as an unknown field as well.
  const isEcho = (error: OutputUnit): boolean =>
    error.keyword === 'false' &&
    causes.some((it) => it !== error && `${it.instanceLocation}/`.startsWith(`${error.instanceLocation}/`));
  return [...new Set(causes.filter((error) => !isEcho(error)).map(describe))];
}

function describe({ keyword, keywordLocation, instanceLocation, error }: OutputUnit): string {
  const steps = instanceLocation.split('/').slice(1).map(decodeURI);
  const named = /"([^"]*)"\.$/.exec(error)?.[1] ?? '';
  if (keyword === 'required') steps.push(named);
  const field = steps.map((step) => (/^\d+$/.test(step) ? `[${step}]` : `.${step}`)).join('');
  const first = keywordLocation.includes('propertyNames') ? 'a letter' : 'a letter or a digit';
  const reasons: Record<string, string> = {
    required: 'is missing',
    false: 'is not a known field',
    type: `must be ${/^[aeiou]/.test(named) ? 'an' : 'a'} ${named}`,
    enum: `must be one of ${/\[(.*)\]/.exec(error)?.[1]?.replaceAll(',', ', ')}`,
    minItems: 'must not be empty',
    minLength: 'must not be empty',
    pattern: `must start with ${first}, and hold only letters, digits, - and _`,
  };
  return `${field.replace(/^\./, '') || 'the file'}: ${reasons[keyword] ?? error}`;
}

function markProblems({ marks = {}, steps, goal }: Lesson): string[] {
  const unknownIn = (field: string, checks: readonly Check[] = []): string[] =>
    checks.flatMap((check, at) =>
      revisionsIn(check).flatMap(([key, revision]) => {
        const mark = MARK.exec(revision)?.[1];
        return mark && !Object.hasOwn(marks, mark) ? `${field}[${at}].${key}: $${mark} is not in marks` : [];
      }),
    );
  return [
    ...steps.flatMap(({ done }, at) => unknownIn(`steps[${at}].done`, done)),
    ...goal.flatMap(({ checks }, at) => unknownIn(`goal[${at}].checks`, checks)),
  ];
}
