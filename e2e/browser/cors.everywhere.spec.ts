import type { IncomingMessage, ServerResponse } from 'node:http';
import { GitServer } from '../git-server.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import { test as base, expect, openGitIn, runIn, type Tab } from './everywhere/harness.ts';

const test = base.extend<{ origin: { server: GitServer; url: string; root: string } }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  origin: async ({}, use) => {
    const root = temporaryDirectory();
    // So many tags make a request that is worth compressing.
    sh(root, 'git init -q far; cd far; commit one; for n in $(seq 50); do git tag -am $n v$n; done');
    const server = await GitServer.start(root);
    await use({ server, url: `${server.url}/far`, root });
    await server.close();
  },
});

function outcomeOfListing(tab: Tab, url: string, options: { cookies?: boolean } = {}) {
  return tab.evaluate(
    (options) =>
      git.listRemoteRefs(options).then(
        ({ refs }) => `${refs.length} refs`,
        ({ code, message }) => `${code}: ${message}`,
      ),
    { remote: url, ...options },
  );
}

/** Has a server's answers to some requests lose their CORS headers. */
function withholding(matches: (request: IncomingMessage) => unknown) {
  return (request: IncomingMessage, response: ServerResponse) => {
    if (matches(request)) response.removeHeader('access-control-allow-origin');
  };
}

test('a failure whose cause the browser hides is named by its likely ones', async ({ tab, origin }) => {
  const { server, url } = origin;
  await openGitIn(tab);
  server.options = { login: 'me:right', intercept: withholding(({ headers }) => headers.authorization) };
  const withLogin = url.replace('//', '//me:wrong@');
  expect(await outcomeOfListing(tab, withLogin)).toMatch(/^unauthorized: .*probably wrong.*CORS/);

  server.options = { intercept: withholding(({ method }) => method === 'POST') };
  expect(await outcomeOfListing(tab, url)).toMatch(/^cors-blocked: .*POST.*CORS.*dropped the connection/);

  server.options = {
    intercept: ({ headers }, response) => Number(headers['content-length']) > 4 && response.destroy(),
  };
  expect(await outcomeOfListing(tab, url)).toMatch(/^connection-lost: .*hung up.*without CORS headers/);
});

test('a server whose CORS rules know few headers is cloned all the same', async ({ tab, origin }) => {
  const { server, url } = origin;
  server.options.corsHeaders = { 'access-control-allow-headers': 'content-type' };
  await openGitIn(tab);
  await runIn(tab, '/', 'clone', url, 'app');
  const preflights = server.requests.map(({ headers }) => headers['access-control-request-headers']);
  expect(preflights.join()).toMatch(/git-protocol.*content-encoding/);

  server.options.login = 'me:right';
  const withLogin = url.replace('//', '//me:right@');
  expect(await outcomeOfListing(tab, withLogin)).toMatch(/^cors-blocked: .*CORS.*refused the credentials/);
});

test('preflights are kept, and lists of refs are not', async ({ tab, origin: { server, url, root } }) => {
  server.options.corsHeaders = { 'access-control-max-age': '600' };
  await openGitIn(tab);
  await outcomeOfListing(tab, url);
  server.requests.length = 0;
  await outcomeOfListing(tab, url);
  expect(server.requests.map(({ method }) => method)).toEqual(['GET', 'POST']);

  server.options.version0 = true;
  server.options.tamper = (body, _request, response) => {
    response.setHeader('cache-control', 'max-age=600').removeHeader('pragma');
    return body;
  };
  expect(await outcomeOfListing(tab, url)).toBe('52 refs');
  sh(`${root}/far`, 'git branch new');
  expect(await outcomeOfListing(tab, url)).toBe('53 refs');
});

test("cookies are sent only on request, also through the page's own fetch", async ({ tab, site, origin }) => {
  const { server, url } = origin;
  server.options.corsHeaders = {
    'access-control-allow-origin': site.url,
    'access-control-allow-credentials': 'true',
  };
  server.options.intercept = ({ headers }, response) =>
    !headers.cookie?.includes('session=1') && response.writeHead(403).end();
  await openGitIn(tab);
  // A cookie belongs to a host, whatever the port.
  await tab.evaluate(() => void (document.cookie = 'session=1; max-age=60'));
  expect(await outcomeOfListing(tab, url)).toMatch(/^forbidden/);
  expect(await outcomeOfListing(tab, url, { cookies: true })).toBe('52 refs');
  const methods = await tab.evaluate(async (url) => {
    const seen: unknown[] = [];
    const own = (target: string, init: RequestInit) => (seen.push(init.method), fetch(target, init));
    await git.clone({ url, dir: '/app', cookies: true, fetch: own });
    document.cookie = 'session=; max-age=0';
    return seen;
  }, url);
  expect(methods).toEqual(['GET', 'POST', 'POST']);
});
