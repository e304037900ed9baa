import * as fs from 'node:fs';
import * as vite from 'vite';
import webpack from 'webpack';
import { ROOT } from '../../scripts/build/package.ts';
import { expect } from '../browser/harness.ts';
import { Site } from '../browser/site.ts';
import { test } from './consumer.ts';
import { makeJourney, PAGE, pageScript, writeApp } from './journey.ts';
import { journeyInBackground, backgroundScript } from './background.ts';

const distOf = (project: string) => `${project}/node_modules/switchyard/dist`;

/** Serves a page with no bundler at `/a/b/`. */
function servePage(site: Site, library: string, hostCode = '') {
  site.routes.set('/a/b/', PAGE);
  site.routes.set('/a/b/main.js', pageScript(library) + hostCode);
}

/** The code, message and hint with which `openGit` rejects. */
function failureToOpen(tab, options = '{}') {
  return tab.evaluate(
    `switchyard.openGit(${options}).catch(({ code, message, hint }) => code + ': ' + message + ' ' + hint)`,
  );
}

/** A policy as docs/hosting.md gives it, with this test's origins for those of its example. */
function documentedPolicy(which: 'own origin' | 'CDN', git: string, cdn = '') {
  const page = fs.readFileSync(`${ROOT}/docs/hosting.md`, 'utf8');
  const policies = [...page.matchAll(/^Content-Security-Policy:([^`]+)/gm)].map((match) => match[1]);
  return policies[which === 'CDN' ? 1 : 0]
    .replaceAll(/\s+/g, ' ')
    .replaceAll('https://git.example.com', new URL(git).origin)
    .replaceAll('https://cdn.example.com', cdn);
}

test('a script tag on a sub-path, under the documented policy', async ({
  project,
  remote,
  site,
  openTab,
}) => {
  site.mount('/a/b/lib/', distOf(project));
  servePage(site, './lib/index.js');
  site.headers['content-security-policy'] = documentedPolicy('own origin', remote);
  await makeJourney(await openTab('/a/b/'), remote);
  expect(site.requests.filter((path) => path.includes('playground'))).toEqual([]);
});

test('another origin, as from a CDN, under the documented policy', async ({
  project,
  remote,
  site,
  openTab,
}) => {
  const cdn = await Site.start();
  cdn.mount('/switchyard@1/', distOf(project));
  cdn.headers['access-control-allow-origin'] = '*';
  servePage(site, `${cdn.url}/switchyard@1/index.js`);
  site.headers['content-security-policy'] = documentedPolicy('CDN', remote, cdn.url);
  await makeJourney(await openTab('/a/b/'), remote).finally(() => cdn.close());
});

test('any host that gives the two locations', async ({ project, remote, site, openTab }) => {
  site.routes.set('/a/b/moved.js', fs.readFileSync(`${distOf(project)}/index.js`, 'utf8'));
  site.mount('/static/', distOf(project));
  servePage(site, './moved.js');
  const locations = { workerUrl: '../../static/worker.js', wasmUrl: '/static/lg2.wasm' };
  await makeJourney(await openTab('/a/b/'), remote, locations);
});

test.describe('under Trusted Types', () => {
  const POLICY = `const policy = trustedTypes.createPolicy('host', { createScriptURL: (url) => url });`;
  const TRUSTED_URL = `${POLICY} self.hostOptions = { workerUrl: policy.createScriptURL('./lib/worker.js') };`;
  const CREATE_WORKER = `${POLICY}
    self.hostOptions = { createWorker: (url, options) => new Worker(policy.createScriptURL(url), options) };`;

  test.beforeEach(({ project, site }) => {
    site.mount('/a/b/lib/', distOf(project));
    site.headers['content-security-policy'] = "require-trusted-types-for 'script'; trusted-types host";
  });

  test('a TrustedScriptURL starts the worker, and a plain one does not', async ({
    remote,
    site,
    openTab,
  }) => {
    servePage(site, './lib/index.js', TRUSTED_URL);
    const tab = await openTab('/a/b/');
    await makeJourney(tab, remote);
    expect(await failureToOpen(tab)).toMatch(/^worker-failed: .*TrustedScriptURL.*`createWorker`/);
  });

  test('a function makes the worker, even from a CDN', async ({ project, remote, site, openTab }) => {
    const cdn = await Site.start();
    cdn.mount('/', distOf(project));
    cdn.headers['access-control-allow-origin'] = '*';
    servePage(site, `${cdn.url}/index.js`, CREATE_WORKER);
    const tab = await openTab('/a/b/');
    await makeJourney(tab, remote).finally(() => cdn.close());
    expect(await failureToOpen(tab, '{ createWorker() {} }')).toContain("'createWorker' must give a Worker");
  });
});

test('under COEP, the header that the worker lacks is named', async ({ project, remote, site, openTab }) => {
  const policy = { 'cross-origin-embedder-policy': 'require-corp' };
  site.mount('/a/b/lib/', distOf(project));
  servePage(site, './lib/index.js');
  site.routes.set('/a/b/', (_request, response) =>
    response.writeHead(200, { ...policy, 'content-type': 'text/html' }).end(PAGE),
  );
  const tab = await openTab('/a/b/');
  expect(await failureToOpen(tab)).toMatch(/^worker-failed: .*lib\/worker.js.*Cross-Origin-Embedder-Policy/);
  expect(await failureToOpen(tab, "{ workerUrl: '/missing.js' }")).not.toContain('Embedder');
  Object.assign(site.headers, policy);
  await makeJourney(tab, remote);
});

test.describe("the engine on the caller's thread", () => {
  test.beforeEach(({ project, site }) => site.mount('/a/b/lib/', distOf(project)));

  for (const scope of ['SharedWorker', 'service worker', 'Worker'] as const) {
    test(`runs in a ${scope}, and leaves its messages to the host`, async ({ remote, site, openTab }) => {
      site.routes.set('/background.js', backgroundScript('/a/b/lib/index.js', '/a/b/lib/engine.js'));
      await journeyInBackground(await openTab(), { scope, type: 'module' }, remote);
      expect(site.requests.filter((path) => path.includes('/lib/worker'))).toEqual([]);
    });
  }

  test('runs on a page, and shares its store with a worker', async ({ remote, site, openTab }) => {
    const hostCode = `import { engine } from './lib/engine.js'; self.hostOptions = { engine };`;
    servePage(site, './lib/index.js', hostCode);
    const tab = await openTab('/a/b/');
    await makeJourney(tab, remote);
    const seen = await tab.evaluate(async () => {
      const here = await switchyard.openGit(self.hostOptions);
      const inWorker = await switchyard.openGit();
      await inWorker.fs.promises.writeFile('/there', 'a'.repeat(200_000));
      await here.fs.promises.writeFile('/here', 'b'.repeat(300_000));
      const files = [await here.fs.promises.readFile('/there'), await inWorker.fs.promises.readFile('/here')];
      await Promise.all([here.close(), inWorker.close()]);
      await switchyard.deleteStore({ name: 'default', ...self.hostOptions });
      return {
        sizes: files.map((it) => it.length),
        left: (await indexedDB.databases()).map((it) => it.name),
      };
    });
    expect(seen).toEqual({ sizes: [200_000, 300_000], left: ['switchyard:journey'] });
    expect(await failureToOpen(tab, "{ ...hostOptions, workerUrl: '/a.js' }")).toContain(
      'cannot be used with',
    );
    expect(await failureToOpen(tab, "{ storage: 'disk' }")).toContain("'disk' needs Node");
    await tab.evaluate('delete self.Worker');
    expect(await failureToOpen(tab)).toMatch(/^missing-feature: .*Web Workers.*'switchyard\/engine'/);
  });
});

test("Vite's development server", async ({ project, remote, openTab }) => {
  writeApp(project, 'vite-dev');
  const server = await vite.createServer({
    root: project,
    configFile: false,
    logLevel: 'warn',
    server: { host: '127.0.0.1', port: 0 },
  });
  try {
    await server.listen();
    await makeJourney(await openTab(`${server.resolvedUrls?.local[0]}vite-dev/`), remote);
  } finally {
    await server.close();
  }
});

test("Vite's build, on a sub-path, with no warning", async ({ project, remote, site, openTab }) => {
  const app = writeApp(project, 'vite-build');
  const customLogger = vite.createLogger('warn');
  await vite.build({ root: app, base: '/a/b/', configFile: false, logLevel: 'warn', customLogger });
  expect(customLogger.hasWarned).toBe(false);
  site.mount('/a/b/', `${app}/dist`);
  await makeJourney(await openTab('/a/b/'), remote);
});

test('webpack 5, on a sub-path, with no polyfill and no warning', async ({
  project,
  remote,
  site,
  openTab,
}) => {
  const app = writeApp(project, 'webpack');
  const stats = await new Promise<webpack.Stats | undefined>((resolve, reject) =>
    webpack(
      {
        mode: 'production',
        context: app,
        entry: './main.js',
        output: { path: `${app}/dist` },
        performance: false,
      },
      (error, stats) => (error ? reject(error) : resolve(stats)),
    ),
  );
  expect(stats?.toJson('errors-warnings')).toMatchObject({ errors: [], warnings: [] });
  fs.writeFileSync(`${app}/dist/index.html`, PAGE.replace('type="module"', 'defer'));
  site.mount('/a/b/', `${app}/dist`);
  await makeJourney(await openTab('/a/b/'), remote);
});
