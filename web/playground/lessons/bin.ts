// The package's `switchyard-check`: checks lessons and courses from a command line.
import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { counted, messageOf, visible } from '../text.ts';
import { checkLessons } from './checker.ts';
import { loadCourse } from './course.ts';
import { decodeText, parseJson } from './json-file.ts';
import type { Lesson } from './lesson.ts';
import { asLesson } from './parse.ts';

const USAGE = `usage: switchyard-check [--verbose] <lesson or course file>...

Plays each lesson: its solution, and each wrong turn with its way back.
With --verbose, shows the lines that were run and what they printed.`;

const print = (text: string): void => console.log(visible(text));
const indented = (text: string): string => text.trimEnd().replace(/^/gm, '    ');
const read = (url: string): Promise<Uint8Array> => readFile(new URL(url));

async function lessonsIn(path: string): Promise<Lesson[]> {
  const data = parseJson(decodeText(await readFile(path), 'file'), 'file');
  if (typeof data !== 'object' || data === null || !('chapters' in data)) return [asLesson(data)];
  const { chapters } = await loadCourse(pathToFileURL(path).href, read);
  return chapters.flatMap(({ lessons }) => lessons.map(({ lesson }) => lesson));
}

/** Prints a verdict for each lesson in the file, and gives the number of failures. */
async function checkFile(path: string, isVerbose: boolean): Promise<number> {
  let failures = 0;
  try {
    for await (const { id, problems, transcript } of checkLessons(await lessonsIn(path))) {
      print(`${problems.length === 0 ? 'ok  ' : 'FAIL'} ${id}`);
      if (problems.length > 0) failures++;
      for (const problem of problems) print(indented(problem));
      if (isVerbose) print(indented(transcript));
    }
  } catch (error) {
    print(`FAIL ${path}\n${indented(messageOf(error))}`);
    failures++;
  }
  return failures;
}

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { verbose: { type: 'boolean', short: 'v' }, help: { type: 'boolean', short: 'h' } },
  });
  if (values.help) {
    print(USAGE);
    return 0;
  }
  if (positionals.length === 0) throw new Error('name a lesson or a course');
  let failures = 0;
  for (const path of positionals) failures += await checkFile(path, values.verbose ?? false);
  if (failures > 0) print(`\n${counted(failures, 'failure')}`);
  return failures > 0 ? 1 : 0;
}

process.exitCode = await main().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}\n${USAGE}`);
  return 2;
});
