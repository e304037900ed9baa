// The app's course in each browser, with the app's server refusing every request.
import * as fs from 'node:fs';
import { expect, test } from '../everywhere/harness.ts';
import { TAB_SCRIPT } from '../everywhere/tab.ts';
import { sharedApp } from './app.ts';

test('a lesson of the course is opened, checked and solved offline', async ({ site, tab }) => {
  const app = await sharedApp();
  site.mount('/app/', app);
  site.routes.set('/app/', fs.readFileSync(`${app}/index.html`, 'utf8') + TAB_SCRIPT);
  await tab.follow('/app/#/lessons');
  await tab.evaluate(async () => void (await navigator.serviceWorker.ready));
  await expect.poll(() => tab.evaluate(() => navigator.serviceWorker.controller !== null)).toBe(true);

  for (const path of ['', ...fs.readdirSync(app, { recursive: true })]) {
    site.routes.set(`/app/${path}`, (request) => request.socket.destroy());
  }
  await tab.reload();
  const seen = await tab.evaluate(async () => {
    const ready = new Promise((resolve, reject) => {
      addEventListener('switchyard-ready', (event) => resolve(event.composedPath()[0]));
      addEventListener('switchyard-error', ({ detail }) => reject(new Error(detail.message)));
    });
    const completed = [];
    addEventListener('switchyard-complete', ({ detail }) => completed.push(detail.id));
    location.hash = '#/lessons/reflog-rescue';
    const element = await ready;
    const [{ problems }] = await element.check();
    await element.run('git branch tunnel "$(git rev-parse HEAD@{1})"');
    return { problems, completed, kept: localStorage.getItem('switchyard:completed:reflog-rescue') };
  });
  expect(seen).toEqual({ problems: [], completed: ['reflog-rescue'], kept: 'yes' });
});
