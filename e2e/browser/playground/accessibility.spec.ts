import { expectAccessible } from './accessible.ts';
import { expect, test } from './fixtures.ts';

test('axe finds nothing serious in any panel or page, light, dark or narrow', async ({ visit }) => {
  const app = await visit('#/lessons/reflog-rescue');
  const { page } = app;
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await app.type('git checkout HEAD~1 && echo x >> stations.txt && echo y > new && git add new');
  expect(
    await page.locator('switchyard-graph').evaluate((graph) => graph.shadowRoot.getAnimations().length),
  ).toBe(0);
  await app.button(/Open the line/).click();
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await app.type('git reset -q && git switch -m main');
  await app.type('edit stations.txt');
  await app.button('Both').waitFor();
  await expectAccessible(page);

  await page.setViewportSize({ width: 360, height: 700 });
  await app.type('git add . && git branch found HEAD@{3}');
  await page.getByRole('tab', { name: 'Three trees' }).click();
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await app.begin('git commit');
  await app.button('Save and go on').waitFor();
  await expectAccessible(page);

  for (const [link, text] of [
    ['Lessons', 'Orphan branches'],
    ['Repositories', 'stored,'],
  ]) {
    await page.getByRole('link', { name: link, exact: true }).click();
    await page.getByText(text).first().waitFor();
    await expectAccessible(page);
  }
});
