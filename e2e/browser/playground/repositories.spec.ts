import * as fs from 'node:fs';
import { GitServer } from '../../git-server.ts';
import { sh, temporaryDirectory } from '../../oracle/native.ts';
import { expect, test } from './fixtures.ts';

test('a repository is cloned with a token, after a refusal and a cancelled try', async ({ visit }) => {
  const root = temporaryDirectory();
  sh(root, 'git init -q -b main far && cd far && echo hello > a && git add a && git commit -qm Hello');
  const server = await GitServer.start(root, { login: 'me:token', midPack: 'stall' });
  try {
    const app = await visit();
    const { page } = app;
    await page.getByRole('link', { name: 'Repositories' }).click();
    await page.getByLabel('URL').fill(`${server.url}/far`);
    await page.getByLabel('User name').fill('me');
    await page.getByLabel('Token').fill('wrong');
    // A lazy clone would keep the token in memory, and not ask again.
    await page.getByLabel('Download each file').uncheck();
    await app.button('Clone').click();
    await expect(page.getByRole('alert')).toContainText(/authentication failed/i);

    await page.getByLabel('Token').fill('token');
    await app.button('Clone').click();
    await expect(page.getByRole('progressbar')).toBeVisible();
    await app.button('Cancel').click();
    await expect(app.button('Clone')).toBeEnabled();
    await expect(app.button('Open far')).toBeHidden();

    server.options.midPack = undefined;
    await app.button('Clone').click();
    await app.openTerminal();
    await expect(app.screen).toContainText('far (main)');
    expect(await app.type('cat a .git/config')).toMatch(/^hello\n(?!.*token)/s);
    await app.begin('git ls-remote');
    await expect(page.getByRole('dialog').getByLabel('User name')).toHaveValue('me');
    await page.getByLabel('Token or password').fill('token');
    await page.keyboard.press('Enter');
    expect(await app.finished()).toContain('refs/heads/main');
  } finally {
    await server.close();
  }
});

test('a repository is created, exported, deleted and imported again', async ({ visit }, { outputDir }) => {
  const app = await visit();
  const { page } = app;
  const list = page.getByRole('link', { name: 'Repositories' });
  const create = async (name: string) => {
    await page.getByLabel('Name', { exact: true }).fill(name);
    await app.button('Create').click();
  };
  await list.click();
  await create('sandbox');
  await expect(page.getByRole('alert')).toHaveText('The name sandbox is taken.');
  await create('notes');
  await app.openTerminal();
  await expect(app.screen).toContainText('notes (main)');
  await app.begin('echo kept > a && git add a && git commit -m Note');
  await page.getByLabel('Name', { exact: true }).fill('Ada');
  await page.getByLabel('Email').fill('ada@example.org');
  await page.keyboard.press('Enter');
  await app.finished();

  await list.click();
  await expect(page.getByText(/kB stored/)).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent('download'), app.button('Export notes').click()]);
  await download.saveAs(`${outputDir}/notes.zip`);
  await app.button('Delete notes').click();
  await expect(page.getByRole('alert')).toContainText('Only this browser has 1 commit.');
  await app.button('Delete for good notes').click();
  await expect(app.button('Open notes')).toBeHidden();

  fs.writeFileSync(`${outputDir}/broken.zip`, 'not a zip');
  await page.getByLabel('Import a zip').setInputFiles(`${outputDir}/broken.zip`);
  await expect(page.getByRole('alert')).toContainText('zip');
  await page.getByLabel('Import a zip').setInputFiles(`${outputDir}/notes.zip`);
  await app.button('Commands').click();
  await page.getByRole('option', { name: 'Use the layout for teaching' }).click();
  await expect(app.button(/^Note.*HEAD is here/)).toBeVisible();
  expect(await app.type('cat a; git log --format=%an')).toBe('kept\nAda\n');

  await list.click();
  fs.mkdirSync(`${outputDir}/my site/css`, { recursive: true });
  fs.writeFileSync(`${outputDir}/my site/css/a.css`, 'a {}');
  await page.getByLabel('Import a folder').setInputFiles(`${outputDir}/my site`);
  await expect(page.getByText('in no repository')).toBeVisible();
  await app.openTerminal();
  expect(await app.type('pwd; cat css/*')).toBe('/my-site\na {}');
});

test('a lazy clone tells what is not here yet, signs in once, and downloads the rest', async ({ visit }) => {
  const root = temporaryDirectory();
  sh(
    root,
    'git init -q far; cd far; git config uploadpack.allowFilter true; put a 1; put b 2; put c 3; put d 4; save one',
  );
  const server = await GitServer.start(root, { login: 'me:token' });
  try {
    const app = await visit();
    const { page } = app;
    const list = page.getByRole('link', { name: 'Repositories' });
    await list.click();
    await page.getByLabel('URL').fill(`${server.url}/far`);
    await page.getByLabel('Download each file').check();
    await app.button('Clone').click();
    await page.getByRole('dialog').getByLabel('User name').fill('me');
    await page.getByLabel('Token or password').fill('token');
    await page.keyboard.press('Enter');
    await app.openTerminal();
    await expect(app.screen).toContainText('far (main)');
    expect(await app.type('ls -1; cat b')).toBe('a\nb\nc\nd\n2\n');

    await list.click();
    await expect(page.getByText(/[23] files not here yet/)).toBeVisible();
    server.options.midPack = 'cut';
    await app.button('Export far').click();
    await expect(page.getByRole('list', { name: 'Left out' })).toContainText("'/far/c' is not here yet");
    const saving = page.waitForEvent('download');
    await app.button('Export what is here').click();
    expect((await saving).suggestedFilename()).toBe('far-incomplete.zip');
    server.options.midPack = undefined;
    await app.button('Download all far').click();
    await expect(page.getByText('not here yet')).toBeHidden();
    await server.close();
    await app.button('Open far').click();
    expect(await app.type('cat c d')).toBe('3\n4\n');
  } finally {
    await server.close();
  }
});
