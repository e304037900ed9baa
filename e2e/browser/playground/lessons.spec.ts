import * as fs from 'node:fs';
import { ROOT } from '../../../scripts/build/package.ts';
import { expect, test } from './fixtures.ts';

/** For each lesson, a line that comes close to its goal. */
const WRONG = {
  'branches-and-head': 'git commit --allow-empty -m x && git switch -c express',
  detaching: 'git reset --hard HEAD~3 && git switch --detach',
  'committing-while-detached': 'git switch -c experiment HEAD~1 && git commit --allow-empty -m x',
  'reflog-rescue': 'git branch tunnel HEAD@{2} && git switch --detach HEAD@{1}',
  'tags-and-remotes': 'git checkout v1.0 && git checkout origin/main && git switch main',
  'carrying-changes': 'git commit -am pass && git switch summer && git cherry-pick main',
  'refused-switch': 'git switch -m night-train && git add stations.txt',
  'restoring-files': 'git reset --hard winter',
  'orphan-branches':
    'git switch -c website && git rm -r . && touch index.html && git add . && git commit -m x',
  'sparse-checkout': 'git rm -r stations && git commit -m x && git sparse-checkout set signals trains',
};

for (const file of fs.readdirSync(`${ROOT}/public/lessons`)) {
  const { id, solution } = JSON.parse(fs.readFileSync(`${ROOT}/public/lessons/${file}`, 'utf8'));

  test(`${id}: a wrong solution does not pass, and after a reset the right one does`, async ({ visit }) => {
    const lesson = await visit(`#/lessons/${id}`);
    const complete = lesson.page.getByRole('heading', { name: 'Lesson complete' });
    expect(await lesson.type(`${WRONG[id]} && echo ran`)).toMatch(/^ran$/m);
    await expect(complete).toBeHidden();

    await lesson.button('Reset').click();
    await expect(lesson.screen).toHaveText(/^Type a git command[^$]*\(main\) \$\s*$/);
    for (const line of solution) {
      await expect(complete).toBeHidden();
      await lesson.type(line);
    }
    await expect(complete).toBeVisible();
  });
}

test('hints can be typed with a click, and progress outlasts a reload', async ({ visit }) => {
  const lesson = await visit('#/lessons/detaching');
  const { page } = lesson;
  await lesson.button('Hint').first().click();
  await lesson.button('Another hint').click();
  await lesson.button('git switch --detach HEAD~1').click();
  await page.keyboard.press('Enter');
  await lesson.finished();

  await page.reload();
  await lesson.ready();
  await expect(page.locator('[aria-current=step]')).toContainText('Your files are now');
  await lesson.type('git switch --detach HEAD~2');
  await expect(page.getByRole('link', { name: 'Next lesson' })).toHaveAttribute('href', /committing-while/);
  await page.getByRole('link', { name: 'Lessons', exact: true }).click();
  await expect(page.getByRole('link', { name: /^Complete/ })).toHaveText(/Detaching HEAD/);
});
