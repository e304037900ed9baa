import { expect, openGitIn, runIn, test } from '../browser/everywhere/harness.ts';
import { pictureIn } from './in-page.ts';

test('files on both sides of each size at which storing changes are committed, and read back', async ({
  tab,
}) => {
  await openGitIn(tab);
  await runIn(tab, '/', 'init', '/app');
  await tab.evaluate(async () => {
    for (const size of [0, 61_440, 61_441, 70_000, 4_194_304, 4_194_305]) {
      await git.fs.promises.writeFile(
        `/app/${size}`,
        new Uint8Array(size).map((_, at) => (at * at) >> 7),
        { mode: 0o644 },
      );
    }
  });
  const files = async () => Object.entries(await pictureIn(tab, '/app')).filter(([path]) => /^\d/.test(path));
  const written = Object.fromEntries(await files());
  await runIn(tab, '/app', 'add', '.');
  await runIn(tab, '/app', 'commit', '-m', 'sizes');
  await runIn(tab, '/app', 'rm', '-q', '*');
  await tab.reload();
  await openGitIn(tab);
  await runIn(tab, '/app', 'reset', '--hard');
  expect(Object.fromEntries(await files())).toEqual(written);
});

test('a deep path is stored, and each call either works on it or names the limit', async ({ tab }) => {
  await openGitIn(tab);
  await runIn(tab, '/', 'init', '/app');
  const write = (depth: number) =>
    tab.evaluate(
      async (directory) => {
        await git.fs.promises.mkdir(directory, { recursive: true });
        await git.fs.promises.writeFile(`${directory}/file`, 'deep');
      },
      `/app${'/d'.repeat(depth)}`,
    );
  await write(400);
  for (const line of ['add .', 'commit -qm deep', 'status', 'rm -qr d', 'reset -q --hard', 'gc', 'fsck']) {
    await runIn(tab, '/app', ...line.split(' '));
  }

  await write(1500);
  await expect(write(5000)).rejects.toMatchObject({ code: 'limit-exceeded' });
  await tab.reload();
  await openGitIn(tab);
  const outcomes = await tab.evaluate(async () => {
    const repo = git.repo('/app');
    const calls = {
      read: () => git.fs.promises.readFile(`/app${'/d'.repeat(1500)}/file`),
      du: () => git.fs.promises.du('/app'),
      cp: () => git.fs.promises.cp('/app/d', '/copy/d', { recursive: true }),
      exportZip: () => git.exportZip({ dir: '/app' }),
      checkStore: () => git.checkStore(),
      status: () => repo.status({ untracked: 'all' }),
      add: () => repo.add({ paths: ['.'] }),
      stash: () => repo.stash.push({ untracked: 'unignored' }),
      clean: () => repo.clean({ directories: true, dryRun: true }),
      rename: () => git.fs.promises.rename('/app/d', '/moved'),
    };
    const outcomes: Record<string, string> = {};
    for (const [name, call] of Object.entries(calls)) {
      outcomes[name] = await call().then(
        () => 'resolved',
        (error) => (error.code === 'limit-exceeded' ? error.code : error.message.slice(0, 600)),
      );
    }
    return outcomes;
  });
  // How deep a walk can go depends on the engine's stack.
  const worksOrNamesLimit = expect.stringMatching(/^(resolved|limit-exceeded)$/);
  expect(outcomes).toEqual({
    ...Object.fromEntries(['read', 'du', 'rename', 'checkStore'].map((it) => [it, 'resolved'])),
    ...Object.fromEntries(['status', 'add', 'stash', 'clean'].map((it) => [it, 'limit-exceeded'])),
    cp: worksOrNamesLimit,
    exportZip: worksOrNamesLimit,
  });
});
