// Git LFS with the built package, across origins and behind a login. Native git-lfs reads what is pushed.
import * as fs from 'node:fs';
import { LfsServer, sha256, WITH_LFS, withNativeLfs } from '../../lfs-server.ts';
import { sh, temporaryDirectory } from '../../oracle/native.ts';
import { expect, openGitIn, test } from './harness.ts';

test('clone, a switch after a reload, add and push', async ({ tab }) => {
  const root = temporaryDirectory();
  sh(
    root,
    `git init -q work; cd work; git lfs track '*.bin'; head -c 500000 /dev/urandom >a.bin; save one
    git switch -qc topic; put b.bin topic; save two; git switch -q main; git clone -q --bare . ../app.git`,
    { env: WITH_LFS },
  );
  const storage = (await LfsServer.start(temporaryDirectory())).load(`${root}/work/.git`);
  const server = await LfsServer.start(root, { login: 'me:secret', linksTo: storage.url });
  server.contents = storage.contents;
  const url = `${server.url}/app.git`;
  try {
    await openGitIn(tab);
    const cloned = await tab.evaluate(async (url) => {
      await git.clone({ url, dir: '/app', onAuth: () => ({ username: 'me', password: 'secret' }) });
      return git.fs.promises.readFile('/app/a.bin');
    }, url);
    expect(sha256(cloned)).toBe(sha256(fs.readFileSync(`${root}/work/a.bin`)));

    await tab.reload();
    await openGitIn(tab);
    const seen = await tab.evaluate(async () => {
      const options = { cwd: '/app', onAuth: () => ({ username: 'me', password: 'secret' }) };
      await git.run(['switch', 'topic'], options);
      await git.fs.promises.writeFile('/app/new.bin', 'from a browser');
      await git.run(['add', '.'], options);
      await git.run(['commit', '-m', 'three'], options);
      const { exitCode } = await git.run(['push'], options);
      const { stdout } = await git.run(['status', '--short'], options);
      return [await git.fs.promises.readFile('/app/b.bin', 'utf8'), exitCode, stdout];
    });
    expect(seen).toEqual(['topic\n', 0, '']);
    expect(storage.git.requests.filter(({ headers }) => headers.authorization)).toEqual([]);

    server.options.login = undefined;
    expect(await withNativeLfs(root, `git clone -qb topic ${url} n; cat n/new.bin`)).toBe('from a browser');
  } finally {
    await Promise.all([server.close(), storage.close()]);
  }
});
