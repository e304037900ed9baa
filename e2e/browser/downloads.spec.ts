import * as fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, openGitIn, runIn, test } from './harness.ts';

const REST = '/switchyard/worker-rest.js';

const built = (name: string) => fs.readFileSync(`${process.env.SWITCHYARD_BUILD}/${name}`, 'utf8');

const fetchedFrom = (site) => [
  ...new Set<string>(site.requests.flatMap((path) => /^\/switchyard\/(.*)/.exec(path)?.[1] ?? [])),
];

/** Makes `/app`, with one commit on `main`, and opens it in a new worker that has run no command. */
async function reopenedRepository(tab, site) {
  await openGitIn(tab);
  await tab.evaluate(async () => {
    const repo = await git.init({ dir: '/app' });
    await git.fs.promises.writeFile('/app/a.txt', 'one\n');
    await repo.add({ paths: ['.'] });
    await repo.commit({ message: 'one' });
    await git.close();
  });
  expect(fetchedFrom(site)).toEqual(['index.js', 'worker.js', 'worker-rest.js']);
  await openGitIn(tab);
}

function listTags(tab) {
  return tab.evaluate(() =>
    git
      .repo('/app')
      .tag.list()
      .catch(({ code, message }) => ({ code, message })),
  );
}

test('opening and switching take under 150 KB of gzipped JavaScript, and no wasm', async ({ tab, site }) => {
  await reopenedRepository(tab, site);
  const before = site.requests.length;
  await runIn(tab, '/', 'init', 'other');
  await runIn(tab, '/app', 'switch', '--orphan', 'second');
  await runIn(tab, '/app', 'checkout', 'main');
  await runIn(tab, '/app', 'restore', 'a.txt');
  await tab.evaluate(async () => {
    await git.repo('/app').switch({ create: 'topic' });
    await git.repo('/app').status();
  });
  expect(site.requests.slice(before).filter((path) => path.startsWith('/switchyard/'))).toEqual([]);
  expect(gzipSync(built('index.js')).length + gzipSync(built('worker.js')).length).toBeLessThan(150_000);
});

test('gc works as the first command', async ({ tab, site }) => {
  await reopenedRepository(tab, site);
  await runIn(tab, '/app', 'gc');
  expect(await tab.evaluate(() => git.fs.promises.readdir('/app/.git/objects/pack'))).toEqual(
    expect.arrayContaining([expect.stringMatching(/\.pack$/)]),
  );
});

test('a worker-rest.js of another build is refused', async ({ tab, site }) => {
  site.routes.set(REST, built('worker-rest.js').replace(/(\$build!==.)\w+/, '$1other'));
  await openGitIn(tab);
  await runIn(tab, '/', 'init', 'app');
  expect(await listTags(tab)).toEqual({
    code: 'worker-failed',
    message: expect.stringContaining('of another build than worker.js'),
  });
});

test('no command holds the lock while its code downloads', async ({ tab, site }) => {
  await reopenedRepository(tab, site);
  await runIn(tab, '/app', 'config', 'alias.last', 'log -1');
  await runIn(tab, '/app', 'switch', '-c', 'topic');
  await tab.evaluate(() => git.fs.promises.writeFile('/app/a.txt', 'two\n'));
  await runIn(tab, '/app', 'commit', '-am', 'two');
  await tab.evaluate(() => git.fs.promises.writeFile('/app/a.txt', 'edited\n'));

  const storeLocks = async () => {
    const names = await tab.evaluate(async () =>
      (await navigator.locks.query()).held.map(({ name }) => name),
    );
    return names.filter((name) => !name.startsWith('switchyard-worker:'));
  };
  const lines = [
    'switch -m main',
    'switch --recurse-submodules -f main',
    'restore -p',
    'last',
    '--version',
    'restore --recurse-submodules .',
    '--preview switch -f main',
  ];
  for (const line of lines) {
    const held = new Promise((resolve) => site.routes.set(REST, (_request, response) => resolve(response)));
    await openGitIn(tab);
    await tab.evaluate((line) => void git.run(line.split(' '), { cwd: '/app' }), line);
    const response = await held;
    await expect.poll(storeLocks, line).toEqual([]);
    response.writeHead(503).end();
  }
});
