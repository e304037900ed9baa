import * as fs from 'node:fs';
import type { Page } from '@playwright/test';
import { GitServer } from '../../git-server.ts';
import { sh, temporaryDirectory } from '../../oracle/native.ts';
import type { Playground } from './app.ts';
import { expectAccessible } from './accessible.ts';
import { expect, test } from './fixtures.ts';

const actionBar = (page: Page) => page.getByRole('region', { name: 'Actions' });

/** Opens a picker by its shortcut, and takes the best match. */
async function pick(page: Page, keys: string, text: string) {
  await page.keyboard.press(keys);
  await page.getByRole('combobox').fill(text);
  await page.keyboard.press('Enter');
}

/** Waits until the bar shows a line as the last that has run. */
function expectRan(page: Page, line: string) {
  return expect(actionBar(page).getByRole('status')).toContainText(line);
}

async function typeInto(app: Playground, path: string, text: string) {
  await pick(app.page, 'Control+p', path);
  await expect(app.page.getByRole('textbox', { name: path })).toBeFocused();
  await app.page.keyboard.type(text);
}

/** A file's bytes in the open repository's store. */
function stored(page: Page, path: string): Promise<string> {
  return page
    .locator('switchyard-desk')
    .evaluate(
      async ({ session }, path) => String.fromCharCode(...(await session.git.fs.promises.readFile(path))),
      path,
    );
}

test('branches are switched, merged, published and pushed with no terminal', async ({ visit }) => {
  test.slow();
  const root = temporaryDirectory();
  sh(
    root,
    `git init -q -b main seed; cd seed; put a.txt one; put b.txt two; save First
     git switch -qc topic; put a.txt topic; save Topic; git switch -q main
     git clone -q --bare . ../far.git; git -C ../far.git config uploadpack.allowFilter true
     git init -q --bare ../fork.git`,
  );
  const server = await GitServer.start(root, { login: 'me:secret' });
  try {
    const app = await visit('#/repositories');
    const { page } = app;
    const bar = actionBar(page);
    await page.getByLabel('URL').fill(`${server.url}/far.git`);
    await page.getByLabel('User name').fill('me');
    await page.getByLabel('Token').fill('secret');
    await page.getByLabel('Stay signed in').check();
    await app.button('Clone').click();
    await app.button('Make available offline').click();
    await expectRan(page, 'git backfill');
    await expect(app.button('Make available offline')).toBeHidden();

    // A switch that is refused, and the ways out.
    const requests = server.requests.length;
    await typeInto(app, 'a.txt', 'mine ');
    await pick(page, 'Control+b', 'topic');
    await expect(bar.getByRole('alert')).toContainText('a.txt');
    await app.button('Discard and switch').click();
    await expect(page.getByRole('dialog')).toContainText(/Uncommitted work that would go\s*a.txt/i);
    await page.keyboard.press('Escape');
    await expectAccessible(page);
    await app.button('Stash and switch').click();
    await expect(app.editor).toHaveText('topic');
    await expect(app.button('Only in this browser: 1 stash')).toBeVisible();
    await app.button('Undo').click();
    await expect(app.editor).toHaveText('mine one');
    expect(server.requests).toHaveLength(requests);
    await pick(page, 'Control+k', 'stash all');
    await expect(app.editor).toHaveText('one');

    // A merge is previewed, and asks who is committing.
    await page.getByRole('tab', { name: 'Branches' }).click();
    await app.button('More for origin/topic').click();
    await page.getByRole('menuitem', { name: 'Merge origin/topic into main' }).click();
    await page.getByLabel('Name', { exact: true }).fill('Ada');
    await page.getByLabel('Email').fill('ada@example.org');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toContainText('Rewrites a.txt');
    await app.button('Merge origin/topic into main').click();
    await expect(app.button('Push')).toHaveText('Push1');

    // The stored token serves after a reload. The push is rejected, and a pull clears its way.
    sh(root, 'cd seed; put c.txt three; save Theirs; git push -q ../far.git main');
    await page.reload();
    await expectRan(page, 'Merge origin/topic into main');
    await app.button('Push').click();
    await expect(bar.getByRole('alert')).toContainText('Pull them in');
    await expectAccessible(page);
    await app.button('Pull and merge').click();
    await expect(app.button('Push')).toHaveText('Push2');
    await app.button('Push').click();
    await expectRan(page, 'A push cannot be undone');
    await expect(app.button('Undo')).toBeDisabled();
    expect(
      sh(
        root,
        "git -C far.git log -1 --format='%an <%ae> %cn' main; git -C far.git show main:a.txt main:c.txt",
      ),
    ).toBe('Ada <ada@example.org> Ada\ntopic\nthree\n');

    // A transfer that hangs is cancelled.
    server.options.intercept = () => true;
    await app.button('Fetch').click();
    await expect(bar.getByRole('progressbar')).toBeVisible();
    await app.button('Cancel').click();
    await expectRan(page, 'Fetch: cancelled');
    server.options = {};

    await app.button('New branch').click();
    await page.getByLabel('Branch name').fill('bad..name');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('not a valid branch name');
    await page.getByLabel('Branch name').fill('<i>new idea');
    await page.keyboard.press('Enter');
    await app.button('More for <i>new-idea').click();
    await page.getByRole('menuitem', { name: 'Rename' }).click();
    await page.getByLabel('Branch name').fill('idea');
    await page.keyboard.press('Enter');
    await expectRan(page, 'idea');
    await app.button('Add remote').click();
    await page.getByLabel('URL').fill(`${server.url}/fork.git`);
    await page.getByLabel('Remote name').fill('fork');
    await page.keyboard.press('Enter');
    await expectRan(page, 'git remote add');

    // A commit by "You" is asked about before it goes out, by the terminal and by a button.
    await app.openTerminal();
    await app.type('git -c user.name=You -c user.email=you@example.com commit --allow-empty -m Nameless');
    await app.begin('git push fork idea');
    await expect(page.getByRole('dialog')).toContainText(/1 commit without your name.*Nameless/s);
    await expectAccessible(page);
    await app.button('Cancel').click();
    await expect(app.screen).toContainText('nothing was pushed');
    await app.button('Terminal').click();
    await app.button('Publish branch').click();
    await page.getByRole('dialog').getByLabel('Remote').selectOption('fork');
    await app.button('Publish').click();
    await app.button('Use my name, and push').click();
    await expectRan(page, 'git push --set-upstream fork');
    expect(sh(root, "git -C fork.git log -1 --format='%s by %an, %cn on %P' idea")).toBe(
      `Nameless by Ada, Ada on ${sh(root, 'git -C far.git rev-parse main')}`,
    );
    await page.setViewportSize({ width: 390, height: 800 });
    await app.button('More for main').click();
    await expectAccessible(page);
    await page.getByRole('menuitem', { name: 'Delete main' }).click();
    await expect(app.button('More for main')).toBeHidden();
    expect(await page.locator('switchyard-desk').evaluate((desk) => desk.scrollWidth)).toBe(390);

    await page.getByRole('link', { name: 'Repositories' }).click();
    await app.button(/^Sign out/).click();
    expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain('secret');
    await app.button('Delete far').click();
    await expect(page.getByRole('alert')).toContainText('Only this browser has 1 stash.');
  } finally {
    await server.close();
  }
});

test('a bundle opens, and its files are searched, shown and edited without harm', async ({ visit }) => {
  const root = temporaryDirectory();
  sh(
    root,
    String.raw`git init -q -b trunk odd; cd odd; seq 500 | sed 's/^400$/a needle here/' > long.txt
     printf 'caf\351\n' > latin.txt; printf '\357\273\277a\r\nb\nc' > mixed.txt
     echo '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20" onload="localStorage.ran=1"/>' > logo.svg
     save First; git branch other; git bundle create -q ../odd.bundle trunk other`,
  );
  fs.writeFileSync(`${root}/broken.bundle`, 'no bundle');
  const app = await visit('#/repositories');
  const { page } = app;
  await page.getByLabel('Import a bundle').setInputFiles(`${root}/broken.bundle`);
  await expect(page.getByRole('alert')).toContainText('bundle');
  await page.getByLabel('Import a bundle').setInputFiles(`${root}/odd.bundle`);
  await app.button('Switch branch: other').click();
  await expect(page.getByRole('option')).toHaveText([/other/, /trunk/, /New branch/]);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+k');
  await page.getByRole('option', { name: 'Go to file' }).waitFor();
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await page.keyboard.press('Control+Shift+f');
  await expect(page.getByLabel('Search in files')).toBeFocused();
  await page.keyboard.type('NEEDLE');
  await expect(page.getByText('1 line in 1 file.')).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(app.editor).toBeFocused();
  await page.keyboard.type('just ');
  await expect.poll(() => stored(page, '/odd/long.txt')).toContain('399\njust a needle');

  await typeInto(app, 'latin.txt', 'x');
  await expect(app.editor).toHaveText('café');
  expect(await stored(page, '/odd/latin.txt')).toBe('caf\xe9\n');
  await pick(page, 'Control+p', 'logo');
  await expect(page.getByText('30 × 20 pixels')).toBeVisible();
  expect(await page.evaluate(() => localStorage.ran)).toBeUndefined();

  const splitter = page.getByRole('separator', { name: 'Width of the list of files' });
  const before = (await splitter.boundingBox()).x;
  await splitter.press('ArrowRight');

  // The edit never reaches the store before the page goes.
  await typeInto(app, 'mixed.txt', '');
  await page.locator('switchyard-desk').evaluate(({ session }) => {
    session.edits.save = () => new Promise(() => undefined);
  });
  await page.keyboard.press('Control+End');
  await page.keyboard.type('d');
  await page.reload();
  await expect(app.editor).toContainText('cd');
  expect(await stored(page, '/odd/mixed.txt')).toBe('\xef\xbb\xbfa\r\nb\ncd');
  expect((await splitter.boundingBox()).x).toBe(before + 24);

  await app.button('New file').click();
  await page.getByLabel('Path').fill('../outside');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toContainText('must be inside the repository');
  await page.getByLabel('Path').fill('new/*.txt');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('textbox', { name: '*.txt' })).toBeFocused();
  await page.keyboard.type('fresh');
  await app.button('More for this file').click();
  await page.getByRole('menuitem', { name: 'Rename' }).click();
  await page.getByLabel('Path').fill('moved/b.txt');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('textbox', { name: 'b.txt' })).toHaveText('fresh');
  await app.button('More for this file').click();
  await page.getByRole('menuitem', { name: 'Delete file' }).click();
  await app.button('Delete file').click();
  await expect(page.getByText('not in the work tree')).toBeVisible();
  await app.button('Undo').click();
  await expect(app.editor).toHaveText('fresh');
  await typeInto(app, 'mixed.txt', '');

  // In another tab, the terminal makes no commit as "You", and its changes show here.
  const other = await visit('#/repositories');
  await other.button('Open odd').click();
  await other.openTerminal();
  await other.begin('git commit -am Anonymous');
  await other.button('Cancel').click();
  expect(await other.finished()).toContain('empty ident name');
  await other.type('echo elsewhere > mixed.txt; git switch -q trunk');
  await expect(app.editor).toHaveText('elsewhere');
  await expect(app.button('Switch branch: trunk')).toBeVisible();
  await expectRan(page, 'git switch -q trunk');
});

test('a folder is kept in step, also after a reload, and outlives its repository', async ({ visit }) => {
  test.slow();
  const app = await visit('#/repositories');
  const { page } = app;
  // Picking a real folder takes a person, so one in the origin's own file system stands in.
  await page.evaluate(() => {
    globalThis.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle('site', { create: true });
  });
  const onDisk = (text?: string) =>
    page.evaluate(async (text) => {
      const folder = await (
        await navigator.storage.getDirectory()
      ).getDirectoryHandle('site', { create: true });
      const file = await folder.getFileHandle('a.txt', { create: text !== undefined });
      if (text !== undefined) await new Blob([text]).stream().pipeTo(await file.createWritable());
      return (await file.getFile()).text();
    }, text);
  await onDisk('disk');
  await app.button('Open a folder…').click();
  await app.button('Start one').click();
  await expectRan(page, 'git init');
  await typeInto(app, 'a.txt', 'my ');
  await expect.poll(() => onDisk().catch(() => 'being replaced')).toBe('my disk');

  await page.goto(new URL('icon.svg', page.url()).href);
  await onDisk('changed while away');
  await page.goBack();
  await expect(app.editor).toHaveText('changed while away');
  await expect(app.button('In step with site')).toBeVisible();

  // After a reload the browser wants permission again. Until it has that, each side changes by itself.
  await page.addInitScript(() => {
    globalThis.answers = ['denied', 'granted'];
    let state = 'prompt';
    FileSystemHandle.prototype.queryPermission = async () => state;
    FileSystemHandle.prototype.requestPermission = async () => (state = answers.shift() ?? state);
  });
  await page.reload();
  const dialog = page.getByRole('dialog');
  await app.button('Reconnect site').click();
  await expect(dialog).toContainText('needs your permission');
  await app.button('Close').click();
  await typeInto(app, 'a.txt', 'here: ');
  await expect.poll(() => stored(page, '/site/a.txt')).toBe('here: changed while away');
  await onDisk('there');
  await app.button('Reconnect site').click();
  await expect(dialog.locator('pre')).toHaveText(['here: changed while away', 'there']);
  await expectAccessible(page);
  await app.button('Close').click();
  expect([await stored(page, '/site/a.txt'), await onDisk()]).toEqual(['here: changed while away', 'there']);

  const settle = async (choice: string) => {
    await app.button('1 conflict with site').click();
    await dialog.getByLabel('a.txt').selectOption(choice);
    await app.button('Settle').click();
    await expect(app.button('In step with site')).toBeVisible();
  };
  const expectOnBothSides = async (text: string) => {
    await expect(app.editor).toHaveText(text);
    await expect.poll(() => onDisk().catch(() => 'being replaced')).toBe(text);
  };
  await settle('folder');
  await expectOnBothSides('there');
  await app.button('Undo').click();
  await expectOnBothSides('here: changed while away');

  await page.reload();
  await app.button('Reconnect site').waitFor();
  await page.evaluate(() => answers.shift());
  await typeInto(app, 'a.txt', 'and ');
  await expect.poll(() => stored(page, '/site/a.txt')).toContain('and ');
  await onDisk('there again');
  await app.button('Reconnect site').click();
  await app.button('Close').click();
  await settle('store');
  await expectOnBothSides('and here: changed while away');
  await app.button('Undo').click();
  await expectOnBothSides('there again');

  await page.getByRole('link', { name: 'Repositories' }).click();
  await app.button('Delete site').click();
  await app.button('Delete for good site').click();
  await expect(app.button('Open site')).toBeHidden();
  expect(await onDisk()).toBe('there again');
});
