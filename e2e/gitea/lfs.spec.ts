import * as fs from 'node:fs';
import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pointerOf, sha256, WITH_LFS } from '../lfs-server.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import { expect, runIn, test } from './harness.ts';

/** Gitea's LFS routes answer no preflight, so a page needs this in between. It reaches that one origin alone. */
async function startCorsProxy(origin: string) {
  const server = createServer((request, response) => {
    const { method, url = '' } = request;
    const cors = {
      'access-control-allow-origin': '*',
      'access-control-allow-methods': 'GET, POST, PUT',
      'access-control-allow-headers': request.headers['access-control-request-headers'] ?? '',
    };
    const target = `http:/${url}`;
    if (method === 'OPTIONS') return response.writeHead(204, cors).end();
    if (!target.startsWith(`${origin}/`)) return response.writeHead(403, cors).end();
    const headers = { ...request.headers, host: new URL(origin).host };
    const forwarded = send(target, { method, headers }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode ?? 502, { ...answer.headers, ...cors }));
    });
    return request.pipe(forwarded.on('error', () => response.destroy()));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test('LFS works with a token through a proxy, and git-lfs reads what was pushed', async ({ tab, gitea }) => {
  const url = await gitea.createRepository('large');
  const directory = temporaryDirectory();
  const native = (script: string) => sh(directory, script, { env: WITH_LFS });
  native(`git init -q; git remote add origin ${gitea.withLogin(url)}; git lfs track '*.bin'
    head -c 3000000 /dev/urandom >a.bin; printf small >b.bin; save one; git push -qu origin main`);
  const proxy = await startCorsProxy(gitea.url);

  const direct = await tab.evaluate(
    async ({ url, token }) => {
      const user = { name: 'Tester', email: 'tester@example.com' };
      globalThis.git = await switchyard.openGit({ user, onAuth: () => ({ password: token }) });
      const warnings: string[] = [];
      await git.clone({ url, dir: '/direct', onWarning: (message) => warnings.push(message) });
      return [await git.fs.promises.readFile('/direct/b.bin', 'utf8'), warnings[0]];
    },
    { url, token: gitea.token },
  );
  expect(direct).toEqual([pointerOf('small'), expect.stringMatching(/stays a Git LFS pointer.*CORS/)]);

  await runIn(tab, '/', 'config', '--global', 'http.corsProxy', proxy.url);
  await runIn(tab, '/direct', 'lfs', 'pull');
  expect(await tab.evaluate(() => git.fs.promises.readFile('/direct/b.bin', 'utf8'))).toBe('small');

  await runIn(tab, '/', 'clone', url, 'app');
  const hashes = await tab.evaluate(async () => {
    const old = await git.fs.promises.readFile('/app/a.bin');
    const edited = old.map((byte) => byte ^ 1);
    const digests = await Promise.all([old, edited].map((bytes) => crypto.subtle.digest('SHA-256', bytes)));
    await git.fs.promises.writeFile('/app/a.bin', edited);
    await git.fs.promises.writeFile('/app/new.psd', 'from a browser');
    return digests.map((digest) => new Uint8Array(digest));
  });
  const [before, after] = hashes.map((digest) => Buffer.from(digest).toString('hex'));
  const hashOnDisk = () => sha256(fs.readFileSync(`${directory}/a.bin`));
  expect(before).toBe(hashOnDisk());
  await runIn(tab, '/app', 'lfs', 'track', '*.psd');
  await runIn(tab, '/app', 'add', '.');
  await runIn(tab, '/app', 'commit', '-m', 'two');
  await runIn(tab, '/app', 'push');

  expect(native('git pull -q; git lfs fsck; git lfs ls-files -n; cat new.psd')).toBe(
    'Git LFS fsck OK\na.bin\nb.bin\nnew.psd\nfrom a browser',
  );
  expect(after).toBe(hashOnDisk());
  proxy.server.close();
});
