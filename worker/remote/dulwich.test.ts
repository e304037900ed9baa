import { expect, onTestFinished, test } from 'vitest';
import { startDulwich } from '../../e2e/dulwich.ts';
import { published } from '../../e2e/remotes.ts';
import { served } from '../../e2e/served.ts';

const withLongFile = published.and('cd ../seed; seq 20000 >long; save long; git push -q origin main');

async function onDulwich() {
  const context = await served({ from: withLongFile });
  const dulwich = await startDulwich(`${context.root}/origin.git`);
  onTestFinished(() => dulwich.close());
  return { ...context, url: dulwich.url };
}

test('a clone of what dulwich serves pulls, pushes and deletes a branch', async () => {
  const { git, url, dir, run, commit, onServer } = await onDulwich();
  const repo = await git.clone({ url, dir });
  expect(await run('show-ref', '--tags')).toBe(onServer('git show-ref --tags'));
  // More than the first round of haves holds.
  for (let count = 0; count < 20; count++) await run('commit', '--allow-empty', '-m', `local ${count}`);
  await git.fs.promises.writeFile('/app/long', `${onServer('seq 20000')}mine\n`);
  await run('add', 'long');
  await commit('new');
  onServer(`cd ../seed; _t=1710000000; sed -i 1s/1/theirs/ long; save theirs; git tag -am third v3
    git push -q origin main v3; git -C ../origin.git repack -adq`);

  await repo.pull({ mode: 'merge' });
  await repo.push({ refspecs: ['main', 'main:review', ':topic'] });
  expect(onServer('git fsck --strict --no-dangling; git branch; git show main:long | sed -n "1p;\\$p"')).toBe(
    '* main\n  review\ntheirs\nmine\n',
  );
  expect(await run('rev-parse', 'main', 'v3')).toBe(onServer('git rev-parse main v3'));
  expect(await run('fsck')).toBe('');
});

test('a shallow clone of what dulwich serves fetches, pushes and becomes whole', async () => {
  const { git, url, dir, run, commit, onServer } = await onDulwich();
  const repo = await git.clone({ url, dir, depth: 1 });
  expect(await run('log', '--format=%s')).toBe('long\n');
  onServer('cd ../seed; _t=1710000000; commit next; git push -q origin main');
  // dulwich fails a shallow client that names no depth, native git included.
  await repo.pull({ depth: 2 });
  await commit('mine');
  await repo.push();
  await repo.fetch({ deepen: 'all' });
  expect(await run('log', '--format=%H')).toBe(onServer('git log --format=%H main'));
  expect(await run('fsck')).toBe('');
});
