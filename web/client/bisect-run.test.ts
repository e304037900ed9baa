import { beforeEach, expect, test } from 'vitest';
import { openEmpty } from '../../e2e/oracle/imported.ts';

let git, repo, commits;

const numberIn = async (handle) => Number(await handle.fs.promises.readFile('/app/n', 'utf8'));
const judge = async (handle) => ((await numberIn(handle)) < 6 ? 'good' : 'bad');

beforeEach(async () => {
  const check = async (call) => ((await judge(call.git)) === 'good' ? 0 : 1);
  const litter = (call) => call.git.fs.promises.writeFile('/app/n', 'edited');
  git = await openEmpty({ programs: { commands: { check, litter } } });
  repo = await git.init({ dir: '/app' });
  commits = [];
  for (let n = 0; n <= 8; n++) {
    await git.fs.promises.writeFile('/app/n', `${n}`);
    await repo.add({ paths: ['n'] });
    commits.push((await repo.commit({ message: `c${n}` })).commit.oid);
  }
  await repo.bisect.start({ bad: 'HEAD', good: [commits[0]] });
});

test('run shows its test the files of each commit', async () => {
  expect(await repo.bisect.run({ test: () => judge(git) })).toEqual({ status: 'found', commit: commits[6] });
  expect(await repo.bisect.reset()).toEqual({ wasBisecting: true });
  expect(await numberIn(git)).toBe(8);
});

test('a test that throws, or gives no verdict, keeps the verdicts before it', async () => {
  const failing = async () => ((await numberIn(git)) === 4 ? 'good' : Promise.reject(new Error('broken')));
  await expect(repo.bisect.run({ test: failing })).rejects.toThrow('broken');
  for (const answer of [true, undefined, 'old'])
    await expect(repo.bisect.run({ test: () => answer })).rejects.toMatchObject({
      code: 'invalid-argument',
      message: `repo.bisect.run: \`test\` must give 'good', 'bad' or 'skip', not ${answer}`,
    });
  expect(await repo.bisect.get()).toMatchObject({ current: commits[6], bad: commits[8] });
});

test('a verdict can be previewed and undone', async () => {
  const before = await repo.bisect.get();
  const { outcome } = await repo.preview.bisect.mark({ verdict: 'bad' });
  expect(await repo.bisect.get()).toEqual(before);
  expect(await repo.bisect.mark({ verdict: 'bad' })).toEqual(outcome);
  await repo.undo();
  expect(await repo.bisect.get()).toEqual(before);
  expect(await numberIn(git)).toBe(4);
  await expect(repo.preview.bisect.run({ test: () => 'good' })).rejects.toThrow('cannot be previewed');
});

test("the command line runs the host's function, as one step of undo", async () => {
  const { stdout } = await git.run(['bisect', 'run', 'check'], { cwd: '/app' });
  expect(stdout).toContain(`${commits[6]} is the first bad commit`);
  expect(stdout.match(/^running/gm)).toHaveLength(3);
  await repo.undo();
  expect(await repo.bisect.get()).toMatchObject({ current: commits[4], bad: commits[8] });
});

test('a program whose edits block the next checkout keeps its verdict', async () => {
  const { exitCode, stderr } = await git.run(['bisect', 'run', 'litter'], { cwd: '/app' });
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('would be overwritten')]);
  expect((await repo.bisect.get()).good).toContain(commits[4]);
});
