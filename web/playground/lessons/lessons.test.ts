import * as fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { start } from '../element/scenario.ts';
import { openScratchStore } from '../session/setup.ts';
import { loadCourse } from './course.ts';
import { asLesson, decodeLesson, parseLesson } from './parse.ts';

const git = await openScratchStore(undefined);
afterAll(() => git.close());

const read = (id: string) => decodeLesson(fs.readFileSync(`public/lessons/${id}.json`));

const COURSE = pathToFileURL('public/course.json').href;
const readUrl = (url: string) => fs.promises.readFile(new URL(url));

test('the course lists every lesson, under the name of its file', async () => {
  const { chapters } = await loadCourse(COURSE, readUrl);
  const files = chapters.flatMap(({ lessons }) => lessons.map(({ lesson }) => `${lesson.id}.json`));
  expect(fs.readdirSync('public/lessons').sort()).toEqual(files.sort());
});

test.each([
  [{ title: undefined }, ['title: is missing']],
  [{ chapters: [{ title: 'x', lessons: [3] }] }, ['chapters[0].lessons[0]: must be a string or an object']],
  [{ chapters: [{ title: 'x', lessons: [] }] }, ['chapters: hold no lesson']],
  [
    {
      chapters: [
        {
          title: 'x',
          lessons: [
            'lessons/detaching.json',
            read('detaching'),
            { ...read('detaching'), goal: 1 },
            'icon.svg',
          ],
        },
      ],
    },
    [
      'chapters[0].lessons[1]: id: detaching is used twice',
      'chapters[0].lessons[2]: goal: must be an array',
      'chapters[0].lessons[3] (icon.svg): The lesson is a web page, not JSON. Check its address.',
    ],
  ],
])('a mistake in a course is reported by field: %#', async (change, problems) => {
  const course = Buffer.from(
    JSON.stringify({ id: 'c', title: 'C', chapters: [{ title: 'x', lessons: [] }], ...change }),
  );
  await expect(loadCourse(COURSE, async (url) => (url === COURSE ? course : readUrl(url)))).rejects.toThrow(
    new Error(['The course has mistakes:', ...problems].join('\n')),
  );
});

test("work that the release stored is resumed, and the reflog's hint follows HEAD", async () => {
  const lesson = read('reflog-rescue');
  const first = await start(git, { lesson }, true);
  await first.session.enter('git switch -d main~2 && git switch main');
  first.session.close();
  const { marks, moves } = JSON.parse(await git.fs.promises.readFile('/.lesson-progress.json', 'utf8'));
  const setup = JSON.stringify([lesson.id, lesson.setup, lesson.marks]);
  const released = { marks, moves, setup, steps: 1, completed: false };
  await git.fs.promises.writeFile('/.lesson-progress.json', JSON.stringify(released));

  const { session, attempt } = await start(git, { lesson }, false);
  expect(attempt.stepsDone).toBe(1);
  expect(attempt.fill('{{reflog $lost}} {{id $lost}} {{name}}')).toBe(
    `HEAD@{3} ${marks.lost.slice(0, 7)} {{name}}`,
  );
  await session.enter('git branch tunnel HEAD@{3}');
  expect(attempt.completed).toBe(true);
  session.close();
});

test("undo takes back the learner's line and not the teammate's push, which is made once", async () => {
  const lesson = {
    ...read('tags-and-remotes'),
    steps: [{ text: 'x', ran: 'git branch' }],
    teammate: {
      name: 'Ada',
      pushes: [{ afterStep: 1, lines: ['git commit --allow-empty -m Hers && git push'], message: 'x' }],
    },
  };
  const { session, attempt } = await start(git, { lesson }, true);
  await session.enter('git branch mine');
  await session.enter('git undo');
  const { stdout } = await session.enter('git branch; git -C /remotes/project.git log -2 --format=%s');
  expect(stdout).toBe('* main\nHers\nExtend the line to Lakeside\n');
  expect(attempt.messages).toEqual([{ text: 'x', afterStep: 1, failure: undefined }]);
  session.close();
});

test('steps are ticked off in order and kept, until the set-up changes', async () => {
  const lesson = read('detaching');
  const { session, attempt } = await start(git, { lesson }, true);
  const steps = [];
  for (const line of ['cat fares.txt', 'git switch -d HEAD~1', 'cat  fares.txt', 'git switch main']) {
    await session.enter(line);
    steps.push(attempt.stepsDone);
  }
  session.close();
  expect(steps).toEqual([0, 1, 2, 2]);

  for (const [setup, expected] of [
    [lesson.setup, 2],
    [[...lesson.setup, 'touch more'], 0],
  ]) {
    const again = await start(git, { lesson: { ...lesson, setup } }, false);
    again.session.close();
    expect(again.attempt.stepsDone).toBe(expected);
  }
});

test('a way back unticks the steps that it has undone, and no others', async () => {
  const { session, attempt } = await start(git, { lesson: read('the-index') }, true);
  const steps = [];
  for (const line of ['git add . && git status', 'git restore --staged stations.txt', 'git reset']) {
    await session.enter(line);
    await attempt.untickUndoneSteps();
    steps.push(attempt.stepsDone);
  }
  session.close();
  expect(steps).toEqual([3, 3, 1]);
});

describe('a mistake is reported by field', () => {
  const good = read('detaching');
  const withCheck = (check: object) => ({ goal: [{ text: 'x', checks: [{ check: 'detached' }, check] }] });

  test.each([
    [{ title: undefined }, 'title: is missing'],
    [{ titel: 'x' }, 'titel: is not a known field'],
    [{ setup: 'git init' }, 'setup: must be an array'],
    [{ steps: [] }, 'steps: must not be empty'],
    [{ steps: [{ text: 'x', hints: ['a', 3] }] }, 'steps[0].hints[1]: must be a string'],
    [{ panels: ['graf'] }, 'panels[0]: must be one of "status", "graph", "trees", "editor", "terminal"'],
    [
      { marks: { ...good.marks, 'a b': 'HEAD' } },
      'marks.a b: must start with a letter, and hold only letters, digits, - and _',
    ],
    [withCheck({ check: 'contains', revision: 'x' }), 'goal[0].checks[1].commit: is missing'],
    [withCheck({ check: 'clean', branch: 'x' }), 'goal[0].checks[1].branch: is not a known field'],
    [withCheck({ check: 'kept', commit: '$frist~1' }), 'goal[0].checks[1].commit: $frist is not in marks'],
    [
      withCheck({ check: 'any', of: [{ check: 'exists', revision: 'remote:$x' }] }),
      'goal[0].checks[1].of[0].revision: $x is not in marks',
    ],
    [withCheck({ check: 'step', number: 0 }), 'goal[0].checks[1].number: must be at least 1'],
    [withCheck({ check: 'step', number: 9 }), 'goal[0].checks[1].number: there is no step 9'],
    [
      withCheck({ check: 'answered', question: 'who' }),
      'goal[0].checks[1].question: who is not in questions',
    ],
    [{ intro: 'See {{id $frist}}' }, 'intro: $frist is not in marks'],
    [{ questions: [{ id: 'who', text: 'Who?' }] }, 'questions[0]: must have either commit or accept'],
    [{ wrongTurns: [{ ...good.wrongTurns[0], lines: undefined }] }, 'wrongTurns[0].lines: is missing'],
    [{ wrongTurns: [good.wrongTurns[0], good.wrongTurns[0]] }, 'wrongTurns[1].id: main-moved is used twice'],
    [{ replies: [{ to: 'git commit' }] }, 'replies[0].to: is no line of the solution or of a wrong turn'],
    [
      { teammate: { name: 'Ada', pushes: [{ afterStep: 4, lines: [], message: 'x' }] } },
      'teammate.pushes[0].afterStep: there is no step 4',
    ],
  ])('%j', (change, problem) => {
    expect(() => asLesson({ ...good, ...change })).toThrow(new Error(`The lesson has mistakes:\n${problem}`));
  });

  test.each([
    [
      { setup: ['git init', 'git switch nowhere'] },
      /Set-up line 2 failed: git switch nowhere\nfatal: invalid reference/,
    ],
    [{ marks: { start: 'nowhere' } }, /marks.start: nowhere names no commit/],
  ])('%j', (change, problem) =>
    expect(start(git, { lesson: { ...good, ...change } }, true)).rejects.toThrow(problem),
  );
});

test('a file may have a byte order mark, and one in another encoding is refused', () => {
  const lesson = { ...read('detaching'), intro: 'Café', steps: [{ text: 'x' }] };
  const text = JSON.stringify(lesson);
  const utf16 = () => Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const bytes of [Buffer.from(`\ufeff${text}`), utf16(), utf16().swap16()])
    expect(decodeLesson(bytes)).toEqual(lesson);
  expect(() => decodeLesson(Buffer.from(text, 'latin1'))).toThrow('not in UTF-8');
  expect(() => parseLesson('<!doctype html>')).toThrow('a web page');
  expect(() => parseLesson('{"id": 1,\n}')).toThrow(/not valid JSON.*line 2/);
});
