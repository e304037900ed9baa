import { afterAll, expect, test } from 'vitest';
import { forecastOf } from '../terminal/foresight-text.ts';
import { aftermathOf } from '../trees/aftermath.ts';
import { foresee } from './foresight.ts';
import { sandboxSetup } from './sandbox.ts';
import { Session } from './session.ts';
import { openScratchStore, runSetup } from './setup.ts';
import { whereabouts } from './whereabouts.ts';

const git = await openScratchStore(undefined);
await runSetup(git, '/sample', sandboxSetup('sample'));
afterAll(() => git.close());

const COMMIT = 'git commit --allow-empty -m mine';
let copies = 0;

/** A session on a copy of the sample, after some lines. */
async function after(...lines: string[]) {
  const directory = `/copy-${++copies}`;
  await git.fs.promises.cp('/sample', directory, { recursive: true });
  const session = new Session(git, directory);
  await session.refresh();
  for (const line of lines) await session.enter(line);
  session.close();
  return session;
}

test.each([
  ['git status', 'clear', /on the branch main/, []],
  ['git switch --orphan new', 'clear', /no commit yet/, []],
  [
    'git checkout v1.0',
    'caution',
    /the tag v1.0.*Nothing is lost/,
    ['git switch -c my-work', 'git switch main'],
  ],
  [
    'git switch night-train && git checkout origin/main && git checkout HEAD~1',
    'caution',
    /HEAD~1, which names a commit/,
    ['git switch -c my-work', 'git switch night-train'],
  ],
  [
    `git branch my-work && git switch -d && ${COMMIT} && ${COMMIT}`,
    'caution',
    /leave 2 commits behind/,
    ['git switch -c my-work-2', 'git switch main'],
  ],
  [
    'git rebase main night-train',
    'stop',
    /detached.*rebase.*stations.txt has conflicts.*night-train moves/,
    ['git rebase --continue', 'git rebase --skip', 'git rebase --abort'],
  ],
  [
    'git merge --no-commit night-train~1',
    'caution',
    /merge is under way on the branch main/,
    ['git merge --continue', 'git merge --abort'],
  ],
  ['git bisect start main main~2', 'caution', /because a bisection is under way/, ['git bisect reset']],
])('where you are after %s', async (line, signal, text, lines) => {
  const where = whereabouts((await after(line)).snapshot);
  const sentences = [where.headline, ...where.details].flat().map((part) => part.name ?? part);
  expect(sentences.join('')).toMatch(text);
  expect([where.signal, where.ways.map((way) => way.line)]).toEqual([signal, lines]);
});

test.each([
  [
    'true',
    'git switch -d HEAD~1',
    'caution',
    /^HEAD would detach at \w{7}\. Rewrites timetable\/weekdays.txt\.$/,
  ],
  ['echo x > README.md', 'git reset --hard', 'stop', /^Would destroy uncommitted work in README.md/],
  [COMMIT, 'git reset --hard HEAD~1', 'caution', /^Would leave 1 commit behind, on no branch: mine\./],
  [
    `git switch -c gone && ${COMMIT} && git switch -`,
    'git branch -D gone',
    'caution',
    /^Would leave 1 commit/,
  ],
  ['echo x > README.md && git stash', 'git stash drop', 'caution', /^Would drop stashed work/],
  ['echo x > README.md && git stash', 'git stash pop', 'clear', /^Deletes stash\. Rewrites README/],
  ['echo x > stations.txt', 'git switch night-train', 'stop', /^Would be refused.* stations.txt/],
  [
    `git switch -d && ${COMMIT} && ${COMMIT}`,
    'git switch -d HEAD~1',
    'caution',
    /^Would leave 1 commit behind/,
  ],
  [
    `git switch -d && ${COMMIT}`,
    'git switch -c kept',
    'clear',
    /^HEAD would go to the branch kept\. Creates kept/,
  ],
])('after %s, the preview of %s', async (before, line, signal, text) => {
  const { shell } = await after(before);
  const foresight = await foresee(shell, line, new AbortController().signal);
  expect(forecastOf(foresight)).toEqual({ signal, text: expect.stringMatching(text) });
});

test("a push to the sandbox's remote is previewed, and a clone is not", async () => {
  const { shell } = await after();
  const { signal } = new AbortController();
  expect(forecastOf(await foresee(shell, 'git push', signal)).text).toBe('Moves main on the remote.');
  expect(await foresee(shell, 'git clone /remotes/sample.git copy', signal)).toBeUndefined();
});

test.each([
  [
    'echo x > README.md',
    'git switch -d v1.0',
    {
      'README.md': 'carried over',
      'stations.txt': 'changed head,index,work',
      'timetable/weekdays.txt': 'changed head,index,work',
    },
  ],
  ['echo x > stations.txt', 'git switch night-train', { 'stations.txt': 'refused' }],
  ['echo x > README.md', 'git add .', { 'README.md': 'changed index' }],
  ['touch new', 'git clean -f', { new: 'removed work' }],
  ['true', 'git rm --cached README.md', { 'README.md': 'changed index' }],
])('after %s, what %s did to the three trees', async (before, line, expected) => {
  const fates = [...aftermathOf((await after(before, line)).lastCommand)];
  const described = fates.map(([path, { kind, trees }]) => [path, `${kind} ${trees}`.trim()]);
  expect(Object.fromEntries(described)).toEqual(expected);
});

test('looking at a repository adds nothing to its undo history', async () => {
  const { snapshot } = await after('touch README.md', 'git branch new');
  expect(snapshot.past.map(({ label }) => label)).toEqual(['branch new']);
});

test('a bare repository has a graph, a broken one a reason, and a plain directory neither', async () => {
  expect((await after('cd /remotes/sample.git')).snapshot.history.commits.list).toHaveLength(3);
  expect((await after('echo nonsense > .git/index')).problem).toMatch(/index/);
  expect(await after('cd /')).toMatchObject({ snapshot: undefined, problem: undefined });
});

test('a stretch of typing in a file is one step for undo', async () => {
  const session = await after('git branch new');
  const path = `${session.shell.home}/README.md`;
  const read = () => git.fs.promises.readFile(path, 'utf8');
  const before = await read();
  const seen = { text: before };
  await session.edits.save(path, 'a', seen);
  for (const text of ['ab', 'abc']) void session.edits.save(path, text, seen);

  expect((await session.enter('git undo')).stderr).toBe("Undid '$ edit README.md'\n");
  expect([await read(), session.past.map(({ label }) => label)]).toEqual([
    before,
    ['$ edit README.md', 'branch new'],
  ]);
  await session.enter('git redo');
  expect(await read()).toBe('abc');
});

test('a cancelled editor says so in plain words', async () => {
  const session = await after();
  session.subscribe(() => session.pendingEdit?.finish(undefined));
  const { stderr, exitCode } = await session.enter('git commit --allow-empty');
  expect([stderr.split('\n')[0], exitCode]).toEqual(['error: the editor was closed without saving', 1]);
});

test('a merge whose editor is cancelled stays under way', async () => {
  const session = await after('git switch -c side main~1 && touch side && git add . && git commit -m Side');
  session.subscribe(() => session.pendingEdit?.finish(undefined));
  const { stderr } = await session.enter('git merge --edit main');
  expect(stderr).toContain("Not committing merge; use 'git commit' to complete the merge.");
  expect(session.snapshot.operation).toEqual({ name: 'merge' });
});
