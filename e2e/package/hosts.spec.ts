import * as fs from 'node:fs';
import * as vite from 'vite';
import webpack from 'webpack';
import { ROOT } from '../../scripts/build/package.ts';
import { expect } from '../browser/harness.ts';
import { Site } from '../browser/site.ts';
import { test } from './consumer.ts';
import { makeJourney, pageScript } from './journey.ts';

const PAGE = '<!doctype html><title>Host</title><script type="module" src="./main.js"></script>';

const distOf = (project: string) => `${project}/node_modules/switchyard/dist`;

/** A directory in the project with a page, and a script that imports the package by its name. */
function writeApp(project: string, name: string) {
  const app = `${project}/${name}`;
  fs.mkdirSync(app);
  fs.writeFileSync(`${app}/index.html`, PAGE);
  fs.writeFileSync(`${app}/main.js`, pageScript('switchyard'));
  return app;
}

/** Serves a page with no bundler at `/a/b/`. */
function servePage(site: Site, library: string) {
  site.routes.set('/a/b/', PAGE);
  site.routes.set('/a/b/main.js', pageScript(library));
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
