import { expect, openGitIn, runIn, test } from './everywhere/harness.ts';

// Each browser has its own way of remembering an `import()` that failed.
test('a command whose code could not be fetched works at the next try', async ({ tab, site }) => {
  const listTags = () =>
    tab.evaluate(() =>
      git
        .repo('/app')
        .tag.list()
        .catch(({ code }) => code),
    );
  await openGitIn(tab);
  await runIn(tab, '/', 'init', 'app');
  site.routes.set('/switchyard/worker-rest.js', (_request, response) => response.writeHead(503).end());
  expect(await listTags()).toBe('worker-failed');
  expect(await listTags()).toBe('worker-failed');
  site.routes.delete('/switchyard/worker-rest.js');
  expect(await listTags()).toEqual([]);
});
