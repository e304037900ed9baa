import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { start } from '../element/scenario.ts';
import { foresee } from '../session/foresight.ts';
import { openScratchStore } from '../session/setup.ts';
import { forecastOf } from '../terminal/foresight-text.ts';
import { describeRow } from './commit-row.ts';
import { mayShowGoal, readGoal } from './goal.ts';
import { remoteAfter } from './remote-future.ts';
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
  expect(pushed.lags).toEqual(['your origin/main is 2 commits behind']);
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

test('fetch, pull and push are previewed for a remote in the store, and for no server', async () => {
  const pushes = [{ lines: [commit('Theirs'), 'git push'], message: 'Done.' }];
  const { session } = await start(git, { lesson: { ...lesson, teammate: { name: 'Ada', pushes } } }, true);
  await session.enter(commit('Mine'));
  const preview = (line: string) => foresee(session.shell, line, new AbortController().signal);
  const arriving = async (line: string) => (await preview(line)).newlyReachable.map(({ subject }) => subject);
  const remote = () => readRemote(git, session.snapshot, undefined);
  const pushing = async (line: string) => {
    const foresight = await preview(line);
    const future = remoteAfter(foresight.push, await remote(), session.snapshot);
    return { ...forecastOf(foresight), summary: future?.summary, rows: future && said(future) };
  };

  expect(await arriving('git fetch')).toEqual(['Theirs']);
  expect(await arriving('git pull --rebase')).toEqual(['Mine', 'Theirs']);
  expect(forecastOf(await preview('git pull --ff-only')).text).toBe(
    'Would fetch, and then stop with an error.',
  );
  expect(await pushing('git push')).toEqual({
    signal: 'stop',
    text: 'The push of main would be rejected (fetch first).',
  });
  expect(await pushing('git push origin HEAD:side')).toMatchObject({
    signal: 'clear',
    text: 'Creates side on the remote.',
    summary: 'Would get 1 commit',
  });
  expect(await pushing('git push --force')).toEqual({
    signal: 'caution',
    text: 'Would overwrite main on the remote, and drop commits from it.',
    summary: 'Would lose 1 commit',
    rows: [
      'Mine; the branch main would be here; would be a new commit; child of “One”',
      'Theirs; branch main; main would leave; would be left behind, on no branch; child of “One”',
      'One; no parent',
    ],
  });
  expect((await remote()).lags).toEqual(['your origin/main is 1 commit behind']);

  let requests = 0;
  const server = createServer((_request, response) => response.writeHead(404).end(String(++requests)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  await session.enter(`git remote add far http://127.0.0.1:${server.address().port}/line.git`);
  for (const line of ['git fetch far', 'git fetch --all', 'git pull far main', 'git push far main'])
    expect(await preview(line), line).toBe('needs-server');
  expect(requests).toBe(0);
  session.close();
});
