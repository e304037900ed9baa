import { expect, test } from './fixtures.ts';

test('nano, undo, a loop over several lines, endless output, a long log, and a phone', async ({ visit }) => {
  const app = await visit();
  const { page } = app;
  const { keyboard } = page;

  await app.type('nano stations.txt');
  await expect(app.editor).toBeFocused();
  await keyboard.type('Quay\n');
  await keyboard.press('Control+x');
  await expect(page.getByLabel('Terminal input')).toBeFocused();
  await expect(app.editor).toContainText('Harbour');
  expect(await app.type('rm README.md; head -1 stations.txt')).toBe('Quay\n');
  for (const step of ['rm README.md; head -1 stations.txt', 'edit stations.txt']) {
    await keyboard.press('Control+z');
    await expect(app.screen).toContainText(`Undid '$ ${step}'`);
  }
  expect(await app.type('git status --short')).toBe('');
  await expect(app.editor).not.toContainText('Quay');

  for (const line of ['for n in {1..45}', 'do git commit -q --allow-empty -m "Step $n"'])
    await app.begin(line);
  await app.type('done');
  await app.begin('clear; git log');
  await expect(app.screen).toHaveText(/^commit .*Step 45.*Space goes on/);
  await keyboard.press('q');

  await app.begin('while true; do echo again; done');
  await expect(app.screen).toContainText('againagainagain');
  await keyboard.press('Control+c');
  await expect(app.screen).toHaveText(/again\^Csandbox \(main\) \$\s*$/);

  // A phone's keyboard takes the lower half of the screen.
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Emulation.setTouchEmulationEnabled', { enabled: true });
  await keyboard.insertText(`clear; : ${'x'.repeat(45)}; `);
  await expect(app.screen).toContainText('x;');
  await page.setViewportSize({ width: 390, height: 740 });
  await expect(app.screen.locator('> div', { hasText: /^x+;/ }).last()).toBeVisible();
  await app.type('help');
  await page.setViewportSize({ width: 390, height: 380 });
  await expect.poll(() => app.screen.locator('> div').count()).toBeGreaterThan(15);
  await expect(page.getByLabel('Terminal input')).toBeFocused();
  await page.setViewportSize({ width: 390, height: 740 });
  await expect(page.locator(':popover-open')).toHaveCount(0);
});
