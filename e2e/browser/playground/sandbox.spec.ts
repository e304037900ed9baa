import { expect, SERVICE_WORKER, test } from './fixtures.ts';

test('a first visit is ready to type in, and all works on with the server stopped', async ({
  visit,
  site,
  profile,
}) => {
  site.routes.delete(SERVICE_WORKER);
  const requests: string[] = [];
  const record = (request) => requests.push(request.url());
  profile.context.on('request', record);
  const app = await visit();
  const { page } = app;
  await page.keyboard.type('git switch --detach HEAD~1\n');
  await expect(app.status).toContainText('HEAD is detached');
  await page.evaluate(() => navigator.serviceWorker.ready);
  profile.context.off('request', record);
  expect(requests.filter((url) => !url.startsWith(site.url))).toEqual([]);

  await site.close();
  await page.reload();
  await app.ready();
  await expect(app.status).toContainText('HEAD is detached');
  await app.type('echo Airport >> stations.txt && git switch -m night-train');
  await expect(app.status).toContainText('stations.txt has conflicts');
  await app.type('edit stations.txt');
  await expect(app.button(/^(Ours: night-train|Theirs: your edits)$/)).toHaveCount(2);
  await app.button('Mark resolved').click();
  await expect(page.getByRole('dialog')).toContainText('stations.txt still has conflict markers');
  await app.button('Keep working on it').click();
  await app.button('Both').click();
  await app.button('Mark resolved').click();
  await app.finished();
  expect(await app.type('git show :stations.txt')).toBe(
    'Harbour\nMarket Street\nHillside\nObservatory\nLakeside\nAirport\n',
  );

  await page.getByRole('link', { name: 'Lessons' }).click();
  await page.getByRole('link', { name: /Sparse checkout/ }).click();
  await expect(app.screen).toContainText('project (main)');
});

test('after checking out origin/main, the screen says where you are and how to get back', async ({
  visit,
}) => {
  const app = await visit();
  await app.type('git checkout origin/main');
  await expect(app.status).toContainText('you are on no branch');
  await expect(app.status).toContainText('You checked out origin/main');
  await expect(app.button(/HEAD is here, detached; remote branch origin\/main/)).toContainText(
    'HEAD detached',
  );

  await app.type('git commit --allow-empty -m Stray');
  await expect(app.status).toContainText('would leave 1 commit behind');
  await expect(app.button('Keep the work git switch -c my-work')).toBeVisible();
  await app.button('Go back git switch main').press('Enter');
  await expect(app.status).toContainText('You are on the branch main');
  await expect(app.page.getByLabel('Terminal input')).toBeFocused();

  await expect(app.button(/^Stray.*only the reflog reaches it/)).toBeVisible();
  await app.button('Rescue').click();
  await expect(app.button(/^Stray.*branch rescued/)).toBeVisible();
  await expect(app.screen).toContainText('$ git branch rescued');
});

test('the graph, its menu, the preview and undo work by keyboard alone', async ({ visit }) => {
  const app = await visit();
  const { keyboard } = app.page;
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };
  await keyboard.type('git sw\t--det\tv\t');
  await expect(app.screen).toContainText('$ git switch --detach v1.0');
  await expect(app.page.getByText(/Before Enter: HEAD would detach/)).toBeVisible();
  await expect(app.button(/tag v1.0/)).toContainText('HEAD next');
  await expect(app.status).toContainText('on the branch main');

  await press('Control+c', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab');
  await expect(app.page.getByRole('group', { name: 'Graph of the remote' })).toBeFocused();
  await press('Shift+Tab', 'Shift+Tab');
  await expect(app.button(/HEAD is here, on main/)).toBeFocused();
  await press('ArrowDown', 'Enter');
  await expect(app.button(/^Switch to night-train/)).toBeFocused();
  await press('Enter');
  await expect(app.status).toContainText('on the branch night-train');
  await press('Enter', 'ArrowUp', 'Enter');
  await expect(app.button(/tag siding/)).toBeVisible();
  await press('Control+z', 'Control+z');
  await expect(app.status).toContainText('on the branch main');
  await press('Control+y');
  await expect(app.status).toContainText('on the branch night-train');
});

test('the terminal takes pastes, wraps, pages, asks and can be interrupted', async ({ visit }) => {
  const app = await visit();
  const { keyboard } = app.page;
  const paste = (text: string) =>
    app.page.getByLabel('Terminal input').evaluate((input, it) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', it);
      input.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
    }, text);

  await paste("echo 'one\ntwo' >> README.md\ngit add -p\n");
  await expect(app.screen).toContainText('Stage this hunk');
  await keyboard.press('Control+c');
  await expect(app.screen).toHaveText(/\^C.*\$\s*$/);
  await keyboard.press('ArrowUp');
  await keyboard.type('\ny\n');
  await app.finished();
  expect(await app.type('clear; git status --short')).toBe('M  README.md\n');

  const long = 'x'.repeat(150);
  await keyboard.insertText(`cho ${long}`);
  await keyboard.press('Home');
  await keyboard.type('e');
  await expect(app.screen).toHaveText(new RegExp(`^M +README.mdsandbox \\(main\\) \\$ echo ${long}\\s*$`));
  await keyboard.press('Control+c');

  await app.type(`echo -e '${Array.from({ length: 300 }, (_, at) => `<${at}>`).join('\\n')}' > long`);
  await app.type('clear; cat long');
  await expect(app.screen).toHaveText(/^<0>.*more lines/);
  await keyboard.type(' qpwd\n');
  await expect(app.screen).toHaveText(/<\d\d>sandbox \(main\) \$ pwd\/sandbox/);
});

test('the three trees show what a switch did, and set the cone', async ({ visit }) => {
  const app = await visit();
  const row = (path: string) => app.page.getByRole('row').filter({ hasText: path });
  await app.type('echo x >> README.md');
  await app.type('git switch night-train');
  await expect(row('README.md')).toContainText('carried over');
  await expect(row('stations.txt')).toContainText('changed');
  await app.type('echo x >> stations.txt');
  await app.type('git switch main');
  await expect(row('stations.txt')).toContainText('refused');

  await app.button('Sparse cone').click();
  await app.page.getByLabel('timetable/').click();
  await app.finished();
  await expect(app.page.getByLabel('timetable/')).not.toBeChecked();
  await app.button('Sparse cone').click();
  await expect(row('timetable/nights.txt')).toContainText('hidden');
  expect(await app.type('ls -1')).toBe('README.md\nstations.txt\n');
});
