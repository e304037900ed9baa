import { expect, openGitIn, runIn, test, type Tab } from '../browser/everywhere/harness.ts';

const BIG_BYTES = 3_000_000;

async function twoTabs(tab: Tab, openTab: () => Promise<Tab>) {
  const other = await openTab();
  for (const each of [tab, other]) await openGitIn(each);
  await tab.evaluate(async () => {
    const repo = await git.init({ dir: '/app' });
    for (const name of ['a', 'b', 'c', 'd']) {
      await git.fs.promises.writeFile(`/app/${name}`, `${name}\n`);
      await repo.add({ paths: [name] });
      await repo.commit({ message: name });
    }
  });
  return other;
}

/** Starts to reword three commits, and resolves while the last editor is open. `finish` closes that. */
function rewordUpToLast(tab: Tab) {
  return tab.evaluate(
    () =>
      new Promise<void>((isOpen) => {
        let messages = 0;
        const onEdit = async ({ purpose, text }) => {
          if (purpose === 'todo-list') return text.replaceAll(/^pick/gm, 'reword');
          if (++messages === 3) {
            await new Promise((close) => {
              self.finish = () => Promise.resolve(close(undefined)).then(() => running);
              isOpen();
            });
          }
          return `typed ${messages}\n`;
        };
        const running = git.run(['rebase', '-i', 'HEAD~3'], { cwd: '/app', onEdit });
      }),
  );
}

test('typed messages land beside what another tab saves, or are kept if it commits', async ({
  tab,
  openTab,
}) => {
  const other = await twoTabs(tab, openTab);
  await rewordUpToLast(tab);
  await other.evaluate(() => git.fs.promises.writeFile('/app/d', 'saved\n'));
  expect(await tab.evaluate('finish()')).toMatchObject({ exitCode: 0 });
  expect(await runIn(other, '/app', 'log', '--format=%s')).toBe('typed 3\ntyped 2\ntyped 1\na\n');
  expect(await runIn(other, '/app', 'status', '-s')).toBe(' M d\n');

  await runIn(other, '/app', 'commit', '-am', 'saved');
  await rewordUpToLast(tab);
  await runIn(other, '/app', 'commit', '--allow-empty', '-m', 'meanwhile');
  const { exitCode, stderr } = await tab.evaluate('finish()');
  expect(exitCode).toBe(128);
  expect(stderr).toContain('.git/typed/4-COMMIT_EDITMSG');
  await tab.reload();
  await openGitIn(tab);
  expect(await runIn(tab, '/app', 'log', '-2', '--format=%s')).toBe('meanwhile\nsaved\n');
  const kept = await tab.evaluate(() => git.fs.promises.readFile('/app/.git/typed/4-COMMIT_EDITMSG', 'utf8'));
  expect(kept).toBe('typed 3\n');
});

test('a group is stored whole and undone as one, and leaves nothing if its tab goes', async ({
  tab,
  openTab,
}) => {
  const other = await twoTabs(tab, openTab);
  const start = () =>
    tab.evaluate(
      () =>
        new Promise<void>((isOpen) => {
          const running = git.group(async (group) => {
            await group.fs.promises.rename('/app/a', '/app/renamed');
            await group.run(['add', '-A'], { cwd: '/app' });
            await group.repo('/app').commit({ message: 'grouped' });
            await new Promise((end) => {
              self.finish = () => Promise.resolve(end(undefined)).then(() => running);
              isOpen();
            });
          });
        }),
    );
  const files = () => other.evaluate(() => git.fs.promises.readdir('/app'));

  await start();
  await other.evaluate(() => git.fs.promises.writeFile('/app/new', ''));
  expect(await files()).toEqual(['.git', 'a', 'b', 'c', 'd', 'new']);
  await tab.evaluate('finish()');
  expect(await runIn(other, '/app', 'ls-tree', '--name-only', 'HEAD')).toBe('b\nc\nd\nrenamed\n');
  await runIn(other, '/app', 'undo');
  await start();
  await tab.reload();
  expect(await files()).toEqual(['.git', 'a', 'b', 'c', 'd', 'new']);
  expect(await runIn(other, '/app', 'log', '-1', '--format=%s')).toBe('d\n');
});

test('a fork reads and lands bytes that another tab has freed, or fails and stores nothing', async ({
  tab,
  openTab,
}) => {
  const other = await twoTabs(tab, openTab);
  await other.evaluate(
    (size) =>
      git.fs.promises.writeFile(
        '/big',
        Uint8Array.from({ length: size }, (_, at) => at % 251),
      ),
    BIG_BYTES,
  );
  await tab.evaluate(
    () =>
      new Promise<void>((isOpen) => {
        const running = git.group(async ({ fs }) => {
          await new Promise((goOn) => {
            self.finish = () => Promise.resolve(goOn(undefined)).then(() => running);
            isOpen();
          });
          await fs.promises.cp('/big', '/copy');
        });
      }),
  );
  await other.evaluate(() => git.fs.promises.unlink('/big'));
  await other.evaluate(() => git.close());
  expect((await tab.evaluate(() => git.usage())).storeBytes).toBeLessThan(BIG_BYTES);

  const ending = await tab.evaluate(() =>
    self.finish().then(
      () => 'stored',
      (error) => error.code,
    ),
  );
  test.info().annotations.push({ type: 'ending', description: ending });
  await openGitIn(other);
  const names = await other.evaluate(() => git.fs.promises.readdir('/'));
  if (ending === 'stored') {
    const rightBytes = await other.evaluate(
      async () => (await git.fs.promises.readFile('/copy')).filter((byte, at) => byte === at % 251).length,
    );
    expect(rightBytes).toBe(BIG_BYTES);
  } else {
    expect({ ending, names }).toEqual({ ending: 'storage-disconnected', names: ['app'] });
  }
  expect(await runIn(tab, '/app', 'status', '-s')).toBe('');
});
