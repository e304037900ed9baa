import { expect, test } from 'vitest';
import { imported } from '../../../e2e/oracle/imported.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { commitTyped, readPreparedMessage } from './prepared-message.ts';
import { readSides } from './sides.ts';
import { readVersions } from './versions.ts';
import { continueOf, wayBack } from './ways-on.ts';

const MESSAGE = '#7 partial\n\n#12 body';
const diverged = situation(`
  commit base f; commit other g
  git switch -qc topic; printf 'th\\351\\n' > f; git commit -qam '${MESSAGE}' --author 'Ann <ann@example.com>'; commit last h
  git switch -q main; printf 'caf\\351\\n' > f; git commit -qam main
`);

async function open(script = 'true') {
  const app = await imported(diverged.and(script).fresh());
  const { git, repo, out, write } = app;
  return {
    ...app,
    sides: async () => readSides(git, '/app', await repo.status()),
    prepared: async () => (await readPreparedMessage(git, '/app')).text,
    async resolveAndContinue(operation: string, added = '') {
      await write('f', 'resolved\n');
      await out('add f');
      await continueOf(operation, { over: (text) => text + added, amendment: () => undefined }).call(
        repo,
        {},
        git,
      );
      expect((await repo.status()).operations).toEqual([]);
    },
  };
}

test.each([
  ['rebase main topic', 'HEAD~', MESSAGE, 'Ann'],
  ['cherry-pick topic~', 'HEAD', MESSAGE, 'Ann'],
  ['cherry-pick topic~ topic', 'HEAD~', MESSAGE, 'Ann'],
  ['revert topic~', 'HEAD', 'Revert "#7 partial"', ''],
  ["merge topic -m '#3 merge'", 'HEAD', '#3 merge', ''],
])('after %s, Continue keeps the lines that start with #', async (line, commit, start, author) => {
  const { run, out, prepared, resolveAndContinue } = await open();
  await run(line);
  const text = await prepared();
  expect(text.replace(/\n\nThis reverts commit \w+\.$/, '')).toBe(start);
  await resolveAndContinue(line.split(' ')[0], '\n# typed');
  expect(await out(`log -1 --format=%B ${commit}`)).toBe(`${text}\n# typed\n\n`);
  if (author) expect(await out(`log -1 --format=%an ${commit}`)).toBe(`${author}\n`);
});

test.each(['', '\n# typed'])('a reworded commit that conflicts gets the message shown: %j', async (added) => {
  const { repo, out, prepared, resolveAndContinue, sides } = await open('git switch -q topic');
  const steps = [{ action: 'reword', commit: 'topic~', message: 'New\n\n#1 why' }];
  await repo.rebase.start({ upstream: 'main', steps });
  expect(await prepared()).toBe('New\n\n#1 why');
  expect((await sides()).progress).toEqual({ step: 1, total: 1 });
  await resolveAndContinue('rebase', added);
  expect(await out('log --format=%an:%B main..')).toBe(`Ann:New\n\n#1 why${added}\n\n`);
});

test.each([
  ['amended', { amend: true }, 'Typed\n\n'],
  ['typed for an amend, with Continue pressed at once', undefined, 'Typed\n\n'],
  ['given to a new commit', { amend: false }, `Typed\n\nListed\n\n${MESSAGE}\n\n`],
])('at a stop to edit, the list does not replace a message that is %s', async (_, commit, messages) => {
  const { git, repo, out, write } = await open('git switch -q topic');
  const steps = [
    { action: 'edit', commit: 'topic~' },
    { action: 'squash', commit: 'topic', message: 'Listed' },
  ];
  await repo.rebase.start({ upstream: 'topic~2', steps });
  expect(await readPreparedMessage(git, '/app')).toMatchObject({ text: '', listed: { text: 'Listed' } });
  await write('g', 'edited\n');
  await out('add g');
  if (commit) await commitTyped(git, '/app', { ...commit, message: 'Typed' });
  const typed = { over: (text) => text, amendment: () => (commit ? undefined : 'Typed') };
  await continueOf('rebase', typed).call(repo, {}, git);
  expect(await out('log --format=%B main..topic')).toBe(messages);
  expect(await out('show topic:g')).toBe('edited\n');
});

test('a later squash keeps both messages, without the guide', async () => {
  const { repo, out, resolveAndContinue } = await open('git switch -q topic');
  const steps = [
    { action: 'pick', commit: 'topic~' },
    { action: 'squash', commit: 'topic' },
  ];
  await repo.rebase.start({ upstream: 'main', steps });
  await resolveAndContinue('rebase');
  expect(await out('log --format=%B main..')).toBe(`${MESSAGE}\n\nlast\n\n`);
});

test('aborting a stash keeps other staged work, or else names it', async () => {
  const { git, repo, run, out, write, sides } = await open(
    'put f stashed; put new stashed; git add new; git stash -q; git switch -q topic; put g mine; git add g',
  );
  const abort = async () => wayBack(await sides(), await repo.history.list());
  for (const apply of [() => run('stash pop'), () => repo.stash.apply({ stash: 'stash@{0}' })]) {
    await apply();
    const { argv, call } = await abort();
    expect((await git.preview(argv, { cwd: '/app' })).outcome.exitCode).toBe(0);
    await call(repo, {}, git);
    expect([await out('status --short'), await out('show :g')]).toEqual(['M  g\n', 'mine\n']);
  }
  await run('stash pop');
  await write('h', 'later\n');
  await out('add h');
  expect((await abort()).about).toContain('The staged work in g, h is not in that stash, and would be lost.');
});

test('an autostash is noticed, and both sides of a Latin-1 conflict are read', async () => {
  const { git, repo, run, sides } = await open('put g edited');
  await run('rebase --autostash topic');
  expect((await sides()).hasAutostash).toBe(true);
  const { texts } = await readVersions(git, '/app', (await repo.status()).conflicts[0]);
  expect(texts).toEqual({ ours: 'thé\n', theirs: 'café\n' });
});
