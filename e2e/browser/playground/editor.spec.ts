import { expect, test } from './fixtures.ts';

test('edits are saved as they are made, and an open file follows a switch', async ({ visit }) => {
  const app = await visit();
  const { page } = app;
  await page.getByRole('tab', { name: 'Files' }).click();
  await page.getByRole('treeitem', { name: 'stations.txt' }).click();
  await expect(app.editor).toContainText('Lakeside');
  await app.type('git switch night-train');
  await expect(app.editor).toContainText('Observatory');
  expect(await app.type('git status --short; edit timetable/nights.txt; git switch -q main')).toBe('');
  await expect(page.getByText('This file is not in the work tree now.')).toBeVisible();

  await app.type("echo -e 'one\\r\\ntwo\\r' > dos.txt; edit dos.txt");
  await expect(app.editor).toHaveText('onetwo');
  await app.editor.press('Control+Home');
  await page.keyboard.type('zero\n');
  expect(await app.type('cat dos.txt')).toBe('zero\r\none\r\ntwo\r\n');

  await app.type("echo -e 'a\\0b' > binary; edit binary");
  await expect(page.getByText('This is a binary file')).toBeVisible();
  await app.type(`echo ${'x'.repeat(99)} > a; ${'cat a a a a a a a a a a a > b; mv b a; '.repeat(4)} edit a`);
  await expect(page.getByText('too large to edit')).toBeVisible();

  await app.type(
    'mkdir -p ~/recipes/soups && cd ~/recipes && git init -q empty && echo Leeks > soups/leek.md',
  );
  await expect(page.getByRole('treeitem')).toHaveText(['empty', 'soups', 'leek.md']);
  await page.getByRole('treeitem', { name: 'leek.md' }).click();
  await expect(app.editor).toHaveText('Leeks');
  await app.type('rm -r empty; git init');
  await expect(page.getByRole('treeitem', { name: 'leek.md untracked' })).toBeVisible();
});

test('hunks are staged, discarded and unstaged one by one', async ({ visit }) => {
  const app = await visit();
  const lines = (first: string, middle: string, last: string) =>
    [first, ...'12345678', middle, ...'12345678', last, ''].join('\n');
  const write = (text: string) => `echo -ne '${text.replaceAll('\n', '\\n')}' > 'a *.txt'`;
  await app.type(
    `${write(lines('a', 'b', 'c'))}; git add .; git commit -m x; ${write(lines('A', 'B', 'C'))}; edit a*`,
  );
  await app.button('Unstaged').click();
  await app.button('Stage hunk').nth(1).click();
  await expect(app.button('Discard hunk')).toHaveCount(2);
  await app.button('Discard hunk').last().click();
  await expect(app.button('Discard hunk')).toHaveCount(1);
  expect(await app.type("cat a*; git cat-file blob ':a *.txt'")).toBe(
    lines('A', 'B', 'c') + lines('a', 'B', 'c'),
  );

  await app.button('Staged').click();
  await app.button('Unstage hunk').click();
  await app.finished();
  expect(await app.type('git diff --cached')).toBe('');
});

test('commit messages and to-do lists are edited, or called off', async ({ visit }) => {
  const app = await visit();
  const { page } = app;
  const message = page.getByRole('textbox', { name: 'Commit message' });
  await app.begin('git commit --allow-empty');
  await message.pressSequentially('Typed');
  await expect(message).toContainText('Typed');
  await page.reload();
  await app.ready();
  await app.begin('git commit --allow-empty');
  await expect(message).toContainText('Typed');
  await message.press('Escape');
  await expect(page.getByRole('alert')).toContainText('Escape once more');
  await message.press('Escape');
  await app.finished();
  await expect(page.getByLabel('Terminal input')).toBeFocused();

  await app.begin('git rebase -i HEAD~2');
  await app.button('reword').click();
  await app.button('Later').click();
  await app.button('Save and go on').click();
  await expect(message).toContainText('Extend the line');
  await page.keyboard.type('At last: ');
  await page.keyboard.press('Control+Enter');
  await app.finished();
  expect(await app.type('git log -2 --format=%s')).toBe(
    'At last: Extend the line to Lakeside\nRun weekday trains to Lakeside\n',
  );
});
