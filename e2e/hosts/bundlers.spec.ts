import { expect } from '../browser/harness.ts';
import { test } from '../package/consumer.ts';
import { makeJourney, PAGE, pageScript } from '../package/journey.ts';
import { classicScript, DIST, runTool, WORKSPACE, writePackage } from './workspace.ts';

const APP = { 'index.html': PAGE, 'main.js': pageScript('switchyard') };

/** The page is rendered on the server too, so the package is imported there. */
const NEXT_APP = {
  'next.config.mjs': `export default {
    output: 'export',
    basePath: '/a/b',
    outputFileTracingRoot: '${WORKSPACE}',
    experimental: { cpus: 1 },
  };`,
  'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
  'app/page.js': `'use client';
    import { useEffect } from 'react';
    import { openGit } from 'switchyard';
    export default function Page() {
      useEffect(() => void (self.switchyard = { openGit }), []);
      return <p>Host</p>;
    }`,
};

for (const bundler of ['turbopack', 'webpack']) {
  test(`Next.js 16 with ${bundler}, on a sub-path`, async ({ remote, site, openTab }) => {
    process.env.NEXT_TELEMETRY_DISABLED = '1';
    const app = writePackage(`next-${bundler}`, NEXT_APP);
    expect(await runTool(app, 'next', 'build', `--${bundler}`)).not.toMatch(/warning/i);
    site.mount('/a/b/', `${app}/out`);
    await makeJourney(await openTab('/a/b/'), remote);
  });
}

test("esbuild's classic script, with the two locations", async ({ remote, site, openTab }) => {
  site.routes.set('/a/b/', PAGE.replace('type="module"', ''));
  site.routes.set('/a/b/main.js', await classicScript(writePackage('esbuild', APP)));
  site.mount('/static/', DIST);
  const tab = await openTab('/a/b/');
  const failure = (options) =>
    tab.evaluate((it) => switchyard.openGit(it).catch((error) => error.message), options);
  expect(await failure({})).toContain("'workerUrl' is needed");
  expect(await failure({ workerUrl: '/static/worker.js' })).toContain("'wasmUrl' is needed");
  await makeJourney(tab, remote, { workerUrl: '/static/worker.js', wasmUrl: '/static/lg2.wasm' });
});

test.describe('Vite 7, in a workspace that hoists the package', () => {
  const layouts = [
    { name: 'its development server', folder: '', base: '/' },
    { name: 'the same with a base, and its cache outside the root', folder: 'src/', base: '/a/b/' },
  ];
  for (const [at, { name, folder, base }] of layouts.entries()) {
    test(name, async ({ remote, openTab }) => {
      const files = Object.entries(APP).map(([path, text]) => [folder + path, text]);
      const app = writePackage(`vite-${at}`, Object.fromEntries(files));
      const vite = await import(`${WORKSPACE}/node_modules/vite/dist/node/index.js`);
      expect(vite.version).toMatch(/^7\./);
      const server = await vite.createServer({
        root: `${app}/${folder}`,
        base,
        configFile: false,
        logLevel: 'warn',
        // Vite 7 takes port 0 for its usual one, and each test needs an origin of its own.
        server: { host: '127.0.0.1', port: 5180 + 20 * at },
      });
      try {
        await server.listen();
        await makeJourney(await openTab(server.resolvedUrls.local[0]), remote);
      } finally {
        await server.close();
      }
    });
  }

  test('its build', async ({ remote, site, openTab }) => {
    const app = writePackage('vite-build', APP);
    await runTool(app, 'vite', 'build', '--base=/a/b/');
    site.mount('/a/b/', `${app}/dist`);
    await makeJourney(await openTab('/a/b/'), remote);
  });
});
