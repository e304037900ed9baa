import type { Page } from '@playwright/test';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { GitServer } from '../git-server.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import { test as base, crash, expect, openGitIn, runIn } from './harness.ts';

const CORS_PROXY = '@isomorphic-git/cors-proxy';

interface Origin {
  server: GitServer;
  url: string;
  /** Runs a script in a clone of the server's repository. */
  elsewhere: (script: string) => string;
}

const test = base.extend<{ origin: Origin }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  origin: async ({}, use) => {
    const root = temporaryDirectory();
    sh(
      root,
      `git init -q --bare origin.git; git clone -q origin.git other 2>/dev/null; cd other; commit one notes; commit two notes; git push -q`,
    );
    const server = await GitServer.start(root);
    await use({
      server,
      url: `${server.url}/origin.git`,
      elsewhere: (script) => sh(`${root}/other`, script),
    });
    await server.close();
  },
});

/** The real proxy, on loopback. It reads its settings as it loads, so it is loaded afresh. */
async function startProxy(upstream: GitServer) {
  process.env.INSECURE_HTTP_ORIGINS = new URL(upstream.url).host;
  const { default: handler } = await import(`${import.meta.resolve(CORS_PROXY)}?${upstream.url}`);
  const proxy = createServer(handler);
  await new Promise<void>((resolve) => proxy.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`,
    close: () => proxy.close().closeAllConnections(),
  };
}

/** Clones, meets another's push, resolves the conflict and pushes, all behind a password. */
async function workingDay(tab: Page, { server, url, elsewhere }: Origin, corsProxy?: string) {
  server.options.login = 'me:s3cret';
  await tab.evaluate(
    async ([url, corsProxy]) => {
      const user = { name: 'Tester', email: 'tester@example.com' };
      const onAuth = () => ({ username: 'me', password: 's3cret' });
      globalThis.git = await switchyard.openGit({ user, onAuth, corsProxy });
      const repo = await git.clone({ url, dir: '/app', depth: 1 });
      await repo.switch({ create: 'mine' });
      await git.fs.promises.writeFile('/app/notes', 'mine\n');
      await repo.add({ paths: ['notes'] });
      await repo.commit({ message: 'mine' });
    },
    [url, corsProxy] as const,
  );
  elsewhere('commit theirs notes; git push -q');

  const met = await tab.evaluate(async () => {
    const repo = git.repo('/app');
    const refusal = await repo.push({ refspecs: ['mine:main'] }).catch((error) => error.code);
    const { status, conflicts } = await repo.pull({ remote: 'origin', refspecs: ['main'], mode: 'merge' });
    const marked = await git.fs.promises.readFile('/app/notes', 'utf8');
    await git.fs.promises.writeFile('/app/notes', 'both\n');
    await repo.add({ paths: ['notes'] });
    await repo.commit({ message: 'joined' });
    await repo.push({ refspecs: ['mine:main', 'mine'] });
    return { refusal, status, conflicts, marked };
  });
  expect(met).toEqual({
    refusal: 'push-rejected',
    status: 'conflicted',
    conflicts: ['notes'],
    marked: expect.stringMatching(/^<{7} HEAD\nmine\n={7}\ntheirs\n>{7} \w+\n$/),
  });
  const subjects = 'for it in main main^1 main^2 main^1^ mine; do git log -1 --format=%s $it; done';
  expect(elsewhere(`cd ../origin.git; git fsck --strict; ${subjects}; git show main:notes`)).toBe(
    'joined\nmine\ntheirs\ntwo\njoined\nboth\n',
  );
}

function cloneFailure(tab: Page, url: string) {
  return tab.evaluate(
    (url) =>
      git.clone({ url, dir: '/app' }).then(
        () => undefined,
        ({ code, hint }) => ({ code, hint }),
      ),
    url,
  );
}

test('a working day against a server on another origin', ({ tab, origin }) => workingDay(tab, origin));

test('the same through the CORS proxy, to a server that sends no CORS headers', async ({ tab, origin }) => {
  const { server } = origin;
  server.options.cors = false;
  const proxy = await startProxy(server);
  await workingDay(tab, origin, proxy.url).finally(proxy.close);
});

test('a CORS block, being offline and a dead server are told apart', async ({
  tab,
  origin: { server, url },
}) => {
  await openGitIn(tab);
  // A command's code cannot be downloaded offline, so this comes first.
  server.options.cors = false;
  expect(await cloneFailure(tab, url)).toEqual({
    code: 'cors-blocked',
    hint: expect.stringContaining('corsProxy'),
  });
  await tab.context().setOffline(true);
  const offline = await cloneFailure(tab, url).finally(() => tab.context().setOffline(false));
  expect(offline?.code).toBe('offline');
  await server.close();
  expect((await cloneFailure(tab, url))?.code).toBe('unreachable');
});

test('a redirect to another origin takes no header along', async ({ tab, site, origin: { server, url } }) => {
  site.routes.set('/old.git/info/refs', (_, response) =>
    response.writeHead(302, { location: `${url}/info/refs?service=git-upload-pack` }).end(),
  );
  await openGitIn(tab, { headers: { authorization: 'Bearer secret', 'x-token': 'secret' } });
  expect(await cloneFailure(tab, `${site.url}/old.git`)).toBeUndefined();
  expect(JSON.stringify(server.requests)).not.toContain('secret');
});

test('a tab that is killed during a fetch leaves no ref without its commit', async ({
  tab,
  openTab,
  origin: { server, url, elsewhere },
}) => {
  await openGitIn(tab);
  await runIn(tab, '/', 'clone', url, 'app');
  const before = await runIn(tab, '/app', 'for-each-ref');
  const tip = elsewhere('commit three; git push -q; git rev-parse HEAD');
  server.options.midPack = 'stall';
  server.requests.length = 0;
  await tab.evaluate(() => void git.repo('/app').fetch());
  await expect.poll(() => server.requests.filter(({ sentBytes }) => sentBytes > 0).length).toBe(3);
  await crash(tab);

  server.options.midPack = undefined;
  const again = await openTab();
  await openGitIn(again);
  expect(await runIn(again, '/app', 'for-each-ref')).toBe(before);
  await runIn(again, '/app', 'fetch');
  expect(await runIn(again, '/app', 'rev-parse', 'origin/main')).toBe(tip);
  expect(await runIn(again, '/app', 'fsck')).toBe('');
});
