// A lazy clone with the built package: what is promised and what has come both outlast the tab.
import { GitServer } from '../../git-server.ts';
import { sh, temporaryDirectory } from '../../oracle/native.ts';
import { expect, openGitIn, runIn, test, type Tab } from './harness.ts';

const read = (tab: Tab, name: string) =>
  tab.evaluate((path) => git.fs.promises.readFile(path, 'utf8').catch(({ code }) => code), `/app/${name}`);
const lazyFiles = (tab: Tab) => tab.evaluate(async () => (await git.usage()).lazyFiles);

test('a lazy clone is read across a reload and from a second tab, and backfilled', async ({
  tab,
  openTab,
}) => {
  const root = temporaryDirectory();
  sh(
    root,
    `git init -q work; cd work; for name in a b c d e; do put $name "$name on main"; done; save one
    git switch -qc topic; put e 'e on topic'; save two; git switch -q main
    git clone -q --bare . ../app.git; git -C ../app.git config uploadpack.allowFilter true`,
  );
  const server = await GitServer.start(root);
  const dropConnections = (request) => request.socket.destroy();
  try {
    await openGitIn(tab);
    await tab.evaluate(
      async (url) => void (await git.clone({ url, dir: '/app', lazy: true })),
      `${server.url}/app.git`,
    );
    expect(await runIn(tab, '/app', 'status', '--short')).toBe('');
    expect([await lazyFiles(tab), await read(tab, 'a'), await lazyFiles(tab)]).toEqual([5, 'a on main\n', 4]);

    await tab.reload();
    await openGitIn(tab);
    expect([await lazyFiles(tab), await read(tab, 'b')]).toEqual([4, 'b on main\n']);
    const other = await openTab();
    await openGitIn(other);
    expect(await read(other, 'c')).toBe('c on main\n');

    server.options.intercept = dropConnections;
    await runIn(other, '/app', 'switch', 'topic');
    const offline = [
      await read(tab, 'a'),
      await read(other, 'b'),
      await read(tab, 'c'),
      await read(tab, 'e'),
    ];
    expect(offline).toEqual(['a on main\n', 'b on main\n', 'c on main\n', 'not-downloaded']);

    server.options.intercept = undefined;
    await runIn(other, '/app', 'backfill');
    server.options.intercept = dropConnections;
    await tab.reload();
    await openGitIn(tab);
    expect([await lazyFiles(tab), await read(tab, 'e')]).toEqual([0, 'e on topic\n']);
    expect(await runIn(tab, '/app', 'log', '-p')).toBe(sh(`${root}/work`, 'git log -p topic'));
    expect(await runIn(tab, '/app', 'fsck')).toBe('');
  } finally {
    await server.close();
  }
});
