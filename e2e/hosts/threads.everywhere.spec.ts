import { expect, test as base } from '../browser/everywhere/harness.ts';
import { backgroundScript, journeyInBackground } from '../package/background.ts';
import { packageFixtures, type Consumer } from '../package/consumer.ts';
import { classicScript, DIST, writePackage } from './workspace.ts';

const test = base.extend<object, Consumer>(packageFixtures);

for (const scope of ['SharedWorker', 'service worker'] as const) {
  test(`the engine runs in a ${scope} that is one classic script`, async ({ remote, site, tab }) => {
    const app = writePackage('background', {
      'main.js': backgroundScript('switchyard', 'switchyard/engine'),
    });
    site.routes.set('/background.js', await classicScript(app));
    site.mount('/static/', DIST);
    await journeyInBackground(tab, { scope, type: 'classic' }, remote, { wasmUrl: '/static/lg2.wasm' });
  });
}

test('under COEP, the header that the worker lacks is named', async ({ site, openTab }) => {
  const page = site.routes.get('/');
  const headers = { 'cross-origin-embedder-policy': 'require-corp', 'content-type': 'text/html' };
  site.routes.set('/', (_request, response) => response.writeHead(200, headers).end(page));
  const tab = await openTab();
  const message = await tab.evaluate(() => switchyard.openGit().catch((error) => error.message));
  expect(message).toContain('Cross-Origin-Embedder-Policy');
});
