// Reads the JSON files that teachers write, and names their mistakes by field.
import type { OutputUnit, Validator } from '@cfworker/json-schema';
import { messageOf } from '../text.ts';

/** What a file is meant to be. Errors call it so. */
export type Kind = 'lesson' | 'course' | 'file';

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

/** The text of a file in UTF-8, or in UTF-16 with a byte order mark. */
export function decodeText(bytes: Uint8Array, kind: Kind): string {
  const mark = String.fromCharCode(...bytes.subarray(0, 2));
  const encoding = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[mark] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`The ${kind} is not in UTF-8. Save it in that encoding.`);
  }
}

export function parseJson(text: string, kind: Kind): unknown {
  if (/^\s*</.test(text)) throw new Error(`The ${kind} is a web page, not JSON. Check its address.`);
  if (text.includes('\0')) throw new Error(`The ${kind} is not in UTF-8. Save it in that encoding.`);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`The ${kind} is not valid JSON: ${withLine(messageOf(cause), text)}`, { cause });
  }
}

/** Some engines give only an offset into the text, which is of no use to a person. */
function withLine(message: string, text: string): string {
  const lineAt = (offset: string): number => text.slice(0, Number(offset)).split('\n').length;
  return message.replace(/at position (\d+)$/, (_all, offset: string) => `at line ${lineAt(offset)}`);
}

/** Throws if there are problems, with a line for each of the first few. */
export function refuseMistakes(kind: Kind, problems: readonly string[]): void {
  if (problems.length === 0) return;
  throw new Error([`The ${kind} has mistakes:`, ...problems.slice(0, MOST_PROBLEMS)].join('\n'));
}

/** The ways in which data breaks a schema, a line for each field. */
export function schemaProblems(validator: Validator, data: unknown): string[] {
  const { errors } = validator.validate(data);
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
    type: `must be ${typesIn(error)}`,
    enum: `must be one of ${/\[(.*)\]/.exec(error)?.[1]?.replaceAll(',', ', ')}`,
    minItems: 'must not be empty',
    minLength: 'must not be empty',
    minimum: `must be at least ${/([\d.]+)\.$/.exec(error)?.[1]}`,
    maxItems: 'has too many items',
    pattern: `must start with ${first}, and hold only letters, digits, - and _`,
  };
  return `${field.replace(/^\./, '') || 'the file'}: ${reasons[keyword] ?? error}`;
}

/** The types that the validator expected, as in `a string or an object`. */
function typesIn(error: string): string {
  const types = error.split('Expected')[1]?.match(/\w+/g) ?? [];
  return types.map((type) => `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type}`).join(' or ');
}
