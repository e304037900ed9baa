import { sh, temporaryDirectory } from '../oracle/native.ts';
import { expect, runIn, test } from './harness.ts';

for (const option of ['--filter=blob:none', '--filter=tree:0', '--lazy']) {
  test(`a clone with ${option} gets the rest of a private repository as it needs it`, async ({
    tab,
    gitea,
  }) => {
    const url = await gitea.createRepository(option.replace(/\W/g, ''));
    const directory = temporaryDirectory();
    const elsewhere = (lines: string) => sh(directory, lines);
    elsewhere(`git init -q; git remote add origin ${gitea.withLogin(url)}
      commit one a dir/b; commit two a; commit three dir/b; git push -qu origin main`);
    await tab.evaluate(async (password) => {
      const user = { name: 'Tester', email: 'tester@example.com' };
      globalThis.git = await switchyard.openGit({ user, onAuth: () => ({ password }) });
    }, gitea.token);
    await runIn(tab, '/', 'clone', option, url, 'app');

    const held = await runIn(tab, '/app', 'cat-file', '--batch-all-objects', '--batch-check');
    expect(held).not.toContain(elsewhere('git rev-parse HEAD~2:a').trim());
    expect(await tab.evaluate(async () => (await git.usage()).lazyFiles)).toBe(option === '--lazy' ? 2 : 0);
    expect(await tab.evaluate(() => git.fs.promises.readFile('/app/dir/b', 'utf8'))).toBe('three\n');
    expect(await runIn(tab, '/app', 'log', '-p')).toBe(elsewhere('git log -p'));

    await tab.evaluate(() => git.fs.promises.writeFile('/app/a', 'mine\n'));
    await runIn(tab, '/app', 'commit', '-am', 'mine');
    elsewhere('commit theirs; git push -q');
    await runIn(tab, '/app', 'pull', '--rebase');
    await runIn(tab, '/app', 'push');
    expect(elsewhere('git pull -q; git fsck --strict; cat a')).toBe('mine\n');
    expect(await runIn(tab, '/app', 'fsck', '--no-dangling')).toBe('');
  });
}
