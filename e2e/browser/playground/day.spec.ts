import { GitServer } from '../../git-server.ts';
import { sh, temporaryDirectory } from '../../oracle/native.ts';
import { expect, SERVICE_WORKER, test } from './fixtures.ts';
import { keyboard, pointer } from './hands.ts';

/** More than fit on the screen. */
const STOPS = Array.from({ length: 200 }, (_, at) => `Halt-${at + 1}`);

for (const [way, handsOn] of Object.entries({ pointer, keyboard })) {
  test(`a day’s work is done by ${way}, with no terminal, and its local part offline`, async ({
    visit,
    site,
  }) => {
    const root = temporaryDirectory();
    sh(
      root,
      `git init -q colleague; cd colleague; put stops.txt ${STOPS.join(' ')}; save 'Open the line'
       git clone -q --bare . ../line.git; git -C ../line.git config uploadpack.allowFilter true`,
    );
    const server = await GitServer.start(root);
    try {
      site.routes.delete(SERVICE_WORKER);
      const app = await visit('#/repositories');
      const { page } = app;
      const hands = handsOn(page);
      const bar = page.getByRole('region', { name: 'Actions' });
      const dialog = page.getByRole('dialog');
      const diff = page.getByRole('grid');
      const press = (name: string | RegExp) => hands.press(app.button(name));
      const expectRan = (line: string) => expect(bar.getByRole('status')).toContainText(line);
      const discardAndUndo = async () => {
        await press('Discard file');
        await hands.press(dialog.getByRole('button', { name: /^Discard/ }));
        await expect(page.getByText('Nothing to commit')).toBeVisible();
        await press('Undo');
        await expect(diff.locator('.added .text')).toHaveText(['Ask about the zoo']);
      };

      await page.getByLabel('URL').waitFor();
      await page.keyboard.press('Tab');
      await hands.write(page.getByLabel('URL'), `${server.url}/line.git`);
      server.options.intercept = (_request, response) => response.writeHead(404).end();
      await press('Clone');
      await expect(page.getByRole('alert')).toContainText('not found');
      server.options = {};
      await press('Clone');
      await press('Make available offline');
      await expectRan('git backfill');
      await press('Switch branch: main');
      await hands.write(page.getByRole('combobox'), 'night');
      await page.getByRole('option', { name: 'Create branch night' }).waitFor();
      await page.keyboard.press('Enter');
      await expectRan('night');
      await press('Publish branch');
      await expectRan('git push --set-upstream origin');

      // Neither the app's server nor git's answers.
      await page.evaluate(() => navigator.serviceWorker.ready);
      await site.close();
      server.options.intercept = (request) => request.socket.destroy();
      const requests = server.requests.length;
      await page.reload();
      await app.button('Push').waitFor();
      await page.keyboard.press('Tab');

      await hands.openFile('stops.txt');
      await page.keyboard.type('Ask about the zoo\n');
      await page.keyboard.press('Control+End');
      await page.keyboard.type('Airport\nArena\n');
      await hands.showView('Changes');
      await expect(diff.locator('.added .text')).toHaveText(['Ask about the zoo', 'Airport', 'Arena']);
      await hands.chooseLines(['Airport', 'Arena']);
      await press('Stage 2 lines');
      await expect(diff.locator('.added .text')).toHaveText(['Ask about the zoo']);
      await hands.write(page.getByRole('textbox', { name: 'Commit message' }), 'Run to the airport');
      await press('Commit');
      await hands.write(dialog.getByLabel('Name', { exact: true }), 'Ada');
      await hands.write(dialog.getByLabel('Email'), 'ada@example.org');
      await press('Save');
      await expect(app.button('Push')).toHaveText('Push1');
      await discardAndUndo();
      await hands.showView('History');
      await expect(page.getByRole('option', { name: /^Run to the airport;.* by Ada/ })).toBeVisible();
      expect(server.requests).toHaveLength(requests);
      await press('Push');
      await expectRan('Push: failed');

      // Online again. A colleague has pushed to the same lines.
      server.options = {};
      sh(
        `${root}/colleague`,
        `echo Abbey >> stops.txt; save 'Stop at the abbey'; git push -q ../line.git HEAD:night`,
      );
      await press('Push');
      await expect(bar.getByRole('alert')).toContainText('Pull them in');
      await expect(bar.getByRole('alert')).toBeFocused();
      await press('Pull and merge');
      await expect(bar.getByRole('alert')).toContainText('stops.txt');
      await press('Set my changes aside, and pull');
      await expect(page.getByRole('region', { name: 'Under way' })).toContainText('Resolve 1 file');
      await expect(app.button('Ours: night')).toBeInViewport();
      await press('Both, theirs first');
      await press('Mark resolved');
      await press('Continue');
      await expect(app.button('Push')).toHaveText('Push2');
      await press('Push');
      await expectRan('A push cannot be undone');
      await discardAndUndo();
      await hands.showView('History');
      await expect(page.getByRole('option', { name: /^Merge branch.*origin\/night/ })).toBeVisible();
      await expect(page.locator('switchyard-terminal')).toHaveCount(0);

      const native = (line: string) => sh(`${root}/line.git`, `git ${line}`).trimEnd().split('\n');
      expect(native("show -s --format='%s, by %an <%ae>' night night^1 night^2 main")).toEqual([
        `Merge branch 'night' of ${server.url}/line into night, by Ada <ada@example.org>`,
        'Run to the airport, by Ada <ada@example.org>',
        'Stop at the abbey, by Author <author@example.com>',
        'Open the line, by Author <author@example.com>',
      ]);
      expect(native('rev-parse night^1^@ night^2^@')).toEqual(native('rev-parse main main'));
      expect(native('show night^1:stops.txt')).toEqual([...STOPS, 'Airport', 'Arena']);
      expect(native('show night:stops.txt')).toEqual([...STOPS, 'Abbey', 'Airport', 'Arena']);
      expect(native('fsck --strict 2>&1')).toEqual(['']);
    } finally {
      await server.close();
    }
  });
}
