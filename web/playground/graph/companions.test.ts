import { afterAll, expect, test } from 'vitest';
import { start } from '../element/scenario.ts';
import { openScratchStore } from '../session/setup.ts';
import { describeRow } from './commit-row.ts';
import { mayShowGoal, readGoal } from './goal.ts';
import { readRemote } from './remote.ts';

const git = await openScratchStore(undefined);
afterAll(() => git.close());

const commit = (subject: string) => `git commit --allow-empty -m ${subject}`;
const lesson = {
  id: 'sample',
  title: 'Sample',
  setup: ['git init --bare /line.git', 'git clone /line.git .', commit('One'), 'git push'],
  steps: [{ text: 'Look.', ran: 'git status' }],
  goal: [{ text: 'There is a topic', checks: [{ check: 'exists', revision: 'topic' }] }],
  solution: ['git switch -c topic', commit('Lost'), 'git reset --hard main', commit('Two')],
};
const said = ({ rows, sketch }) => rows.map((row) => describeRow(row, sketch.history, false));

test('the goal is what the solution keeps, with its new commits marked', async () => {
  expect(said(await readGoal(lesson))).toEqual([
    'Two; HEAD is here, on topic; branch topic; new in this lesson; child of “One”',
    'One; branch main; remote branch origin/main; no parent',
  ]);
});

test('a lesson that starts with no repository has a goal', async () => {
  const solution = ['git init -b topic', commit('One')];
  expect(said(await readGoal({ ...lesson, setup: ['true'], solution }))).toEqual([
    'One; HEAD is here, on topic; branch topic; no parent',
  ]);
});

test('there is no goal graph if the solution fails, or changes only files', async () => {
  expect(await readGoal({ ...lesson, solution: [commit('Two')] })).toBeUndefined();
  const goal = [{ text: 'There is a file', checks: [{ check: 'file', path: 'a' }] }];
  expect(await readGoal({ ...lesson, goal, solution: ['touch a'] })).toBeUndefined();
});

test('the goal waits for the right answer to each question, and can be switched off', async () => {
  const question = { id: 'who', text: 'Who?', accept: ['Ada'] };
  const { session, attempt } = await start(git, { lesson: { ...lesson, questions: [question] } }, true);
  session.close();
  await attempt.answer(question, 'Bo');
  expect(mayShowGoal(attempt)).toBe(false);
  await attempt.answer(question, 'Ada');
  expect(mayShowGoal(attempt)).toBe(true);
  attempt.lesson.goalGraph = false;
  expect(mayShowGoal(attempt)).toBe(false);
});

test('the remote shows how the remote branches lag behind it', async () => {
  const pushes = [{ afterStep: 1, lines: [commit('Two'), commit('Three'), 'git push'], message: 'Done.' }];
  const { session } = await start(git, { lesson: { ...lesson, teammate: { name: 'Ada', pushes } } }, true);
  const after = async (line: string) => {
    await session.enter(line);
    return readRemote(git, session.snapshot, undefined);
  };
  const pushed = await after('git status');
  expect(pushed.lags).toEqual(['origin/main is 2 commits behind']);
  expect(said(pushed)).toEqual([
    'Three; branch main; you have not fetched it; child of “Two”',
    'Two; you have not fetched it; child of “One”',
    'One; your origin/main is still here; no parent',
  ]);
  expect((await after('git fetch')).lags).toEqual([]);
  expect((await after('git -C /line.git update-ref refs/heads/main main~')).lags).toEqual([
    'main was rewritten since you fetched',
  ]);
  expect((await after('git -C /line.git branch -m main next')).lags).toEqual([
    'next is not fetched yet',
    'origin/main is gone from the remote',
  ]);
  expect((await after('git remote set-url origin file:///line.git')).name).toBe('origin');
  for (const url of ['https://example.com/line.git', '/nowhere', 'plain'])
    expect(await after(`mkdir -p plain && git remote set-url origin ${url}`)).toBeUndefined();
  session.close();
});
