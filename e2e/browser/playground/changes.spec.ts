import { expectAccessible } from './accessible.ts';
import { ChangesView } from './changes-view.ts';
import { expect, test } from './fixtures.ts';

test('files, hunks and lines are staged, discarded, stashed and committed as git does it', async ({
  visit,
  openTab,
}) => {
  const view = await ChangesView.of(
    await visit('#/repositories'),
    `seq 30 > 'a*'; put ab kept; put gone x; save First
    seq 30 | sed 's/^2$/two\\nmore/; s/^15$/fifteen/; s/^29$/end/' > 'a*'; put ab edited; put new fresh; rm gone`,
  );
  const { page } = view;
  const { keyboard } = page;
  const stageText = (edit: string) =>
    `git update-index --cacheinfo "100644,$(seq 30 | sed '${edit}' | git hash-object -w --stdin),a*"`;

  await view.gutter('more').click();
  await expectAccessible(page);
  await view.button('Stage 1 line').click();
  await view.expectAsAfter(stageText('s/^2$/2\\nmore/'));
  await expect(view.gutter('more')).toBeHidden();
  await expect(view.lines).toBeFocused();

  await view.button('Side by side').click();
  await view.lines.focus();
  for (const key of ['Home', 'n', 's']) await keyboard.press(key);
  await view.expectAsAfter(stageText('s/^2$/2\\nmore/; s/^15$/fifteen/'));
  await expect(view.button('Discard hunk')).toHaveCount(2);
  await view.button('Discard hunk').last().click();
  await view.expectAsAfter(`sed -i 's/^end$/29/' 'a*'`);
  await view.undo();
  await view.expectAsAfter(`sed -i 's/^29$/end/' 'a*'`);

  await view.file('Staged', 'a*').click();
  await expect(view.button('Unstage hunk')).toHaveCount(2);
  await view.gutter('15').hover();
  await page.mouse.down();
  await view.gutter('fifteen').hover();
  await page.mouse.up();
  await keyboard.press('u');
  await view.expectAsAfter(stageText('s/^2$/2\\nmore/'));

  // The star in the name must match no other file.
  await view.file('Unstaged', 'a*').click();
  await keyboard.press('Space');
  await view.expectAsAfter(`git add ':(literal)a*'`);
  await expect(view.file('Unstaged', 'ab')).toHaveAttribute('aria-selected', 'true');
  for (const key of ['ArrowDown', 'Shift+ArrowDown', 'Delete']) await keyboard.press(key);
  await view.answer('Discard 2 files');
  await view.expectAsAfter('git restore gone; rm new');
  await view.undo();
  await view.expectAsAfter('rm gone; put new fresh');

  await view.button('Stash…').click();
  await keyboard.type('<b>Later</b>\n');
  await view.expectAsAfter('git stash -qu');
  await expect(view.message).toBeFocused();
  await view.button('On main: <b>Later</b>').click();
  await view.file('Stashed', 'new').click();
  await expect(view.lines).toContainText('fresh');
  await expectAccessible(page);
  await view.button('Apply').click();
  await view.expectAsAfter('git stash apply -q');
  await view.button('Drop').click();
  await view.answer('Drop');
  await expect.poll(() => view.git('stash list')).toBe('');

  await view.message.fill('# Second\n\nWith a reason.');
  await page.reload();
  await view.show();
  await expect(view.message).toHaveValue('# Second\n\nWith a reason.');
  await expect(view.button('Side by side')).toHaveAttribute('aria-pressed', 'true');
  await expect(view.button('Commit')).toBeDisabled();
  await view.button('Stage all').press('Enter');
  await expect(view.list('Staged')).toBeFocused();
  await view.button('Commit').click();
  await view.expectAsAfter(`git add -A; git commit -qm '# Second' -m 'With a reason.'`);
  await expect(view.message).toHaveValue('');
  await view.undo();
  await expect(view.message).toHaveValue('# Second\n\nWith a reason.');
  await page.locator('switchyard-action-bar').getByRole('button', { name: 'Redo' }).click();
  await expect(view.message).toHaveValue('');

  const other = await new ChangesView(await openTab(page.url()), view.twin).show();
  await other.write('late', 'forgotten\n');
  await other.page.close();
  await view.button('Stage file').click();
  await view.root.getByLabel('Amend').check();
  await expect(view.message).toHaveValue('# Second\n\nWith a reason.');
  await view.message.fill('Second, whole');
  await view.expectAsAfter('git add late');
  await view.message.press('Control+Enter');
  await view.expectAsAfter(`git commit -q --amend -m 'Second, whole'`);
  await expect(view.root.getByLabel('Amend')).not.toBeChecked();
});

test('a rebase is carried through conflicts with and without markers, with its sides named', async ({
  visit,
}) => {
  const view = await ChangesView.of(
    await visit('#/repositories'),
    `lines() { put text $1 1 2 3 4 5 6 7 8 $2; }
    lines a b; put doomed old; printf '\\0a' > zbinary; put later 0; save Base
    git switch -qc topic; lines mine1 mine2; put doomed edited; printf '\\0mine' > zbinary; save Mine
    commit Skipped later; commit Last
    git switch -q main; lines main1 main2; rm doomed; printf '\\0main' > zbinary; put later main; save Main
    git switch -q topic`,
  );
  const { page } = view;
  const bar = page.getByRole('region', { name: 'Under way' });
  await view.both('rebase main');
  await expect(bar).toContainText('Rebasing topic onto main');
  await expect(bar).toContainText('Step 1 of 3');
  await expect(view.button('Continue')).toBeDisabled();
  await view.button('Stage all').click();
  await expect(page.getByRole('dialog')).toContainText(/doomed has a conflict without.*text still has/s);
  await view.answer('Keep working on it');
  await view.button('Commands').click();
  await page.getByRole('option', { name: /^Stage all/ }).click();
  await view.answer('Keep working on it');

  await expect(view.root).toContainText('deleted in main, and changed or renamed in topic');
  await expect(view.lines).toContainText('edited');
  await view.button('Take ours: delete it').press('Enter');
  await view.expectAsAfter('git rm -q doomed');

  await view.button('Theirs: topic').first().waitFor();
  await expectAccessible(page);
  await view.button('Theirs: topic').first().click();
  await view.button('Mark resolved').click();
  await expect(page.getByRole('dialog')).toContainText('text still has conflict markers, from line 10');
  await view.answer('Keep working on it');
  await view.button('Next conflict').click();
  await expect(view.button('Ours: main')).toBeFocused();
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await view.button('Mark resolved').click();
  await view.expectAsAfter('put text mine1 1 2 3 4 5 6 7 8 main2 mine2; git add text');

  await view.button('Take theirs').click();
  await view.expectAsAfter('git checkout -q --theirs zbinary; git add zbinary');
  await expect(view.message).toHaveValue('Mine');
  await view.message.fill('Mine, merged');
  await view.button('Continue').click();
  await expect(bar).toContainText('Step 2 of 3');
  await view.button('Skip').click();
  await view.answer('Skip');
  await view.expectAsAfter(`git commit -qm 'Mine, merged'; git rebase --continue || git rebase --skip`);
  await expect(bar).toBeHidden();

  await view.both('switch -q main');
  await view.write('text', 'local\n');
  await view.both('stash');
  await view.both('switch -q topic');
  await view.write('later', 'staged\n');
  await view.both('add later');
  await view.both('stash pop');
  await view.button('Theirs: stash@{0}').waitFor();
  await view.button('Abort').click();
  await view.expectAsAfter('git reset -q --merge; put later staged; git add later');
});

test('pictures are drawn, an SVG runs nothing, and of long lists only a little is drawn', async ({
  visit,
}) => {
  const svg = (size: number) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="40" onload="localStorage.ran=1"><circle r="30"/><script>localStorage.ran=1</script></svg>`;
  const view = await ChangesView.of(
    await visit('#/repositories'),
    `put a.svg '${svg(50)}'; save First; put a.svg '${svg(70)}'; seq 200000 > b-long`,
  );
  const { page } = view;
  await expect(view.root.getByText(/^[57]0 × 40 pixels$/)).toHaveCount(2);
  expect(await page.evaluate(() => localStorage.ran)).toBeUndefined();

  await view.file('Unstaged', 'b-long').click();
  await view.button('Show its lines').click();
  await expect(view.lines).toBeFocused();
  await view.lines.press('End');
  await expect(view.lines.getByRole('row').last()).toContainText('200000');
  await expect(view.lines.getByRole('row').last()).toBeInViewport();
  expect(await view.lines.getByRole('row').count()).toBeLessThan(100);

  await view.root.evaluate(({ session: { git } }) =>
    Promise.all(
      Array.from({ length: 10_000 }, (_, at) => git.fs.promises.writeFile(`/twin/f${10_000 + at}`, 'many')),
    ),
  );
  await view.file('Unstaged', 'f10000').waitFor();
  await view.list('Unstaged').press('End');
  await expect(view.file('Unstaged', 'f19999')).toBeInViewport();
  await expect(view.lines).toContainText('many');
  expect(await view.list('Unstaged').getByRole('option').count()).toBeLessThan(60);
});
