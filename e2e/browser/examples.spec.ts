import { ROOT } from '../../scripts/build/package.ts';
import { expect, test } from './harness.ts';

const FOLDERS = { today: 'examples', 'in the release': 'e2e/fixtures/released/examples' };

for (const [when, folder] of Object.entries(FOLDERS)) {
  test.describe(`the examples as they are ${when}`, () => {
    test.beforeEach(({ site }) => {
      site.mount('/examples/', `${ROOT}/${folder}`);
      site.mount('/dist/', process.env.SWITCHYARD_BUILD ?? '');
    });

    test('the plain page adds a commit at each visit', async ({ openTab }) => {
      const tab = await openTab('/examples/plain/');
      await expect(tab.locator('#log')).toHaveText(/^\w{7} Visit the page\n$/);
      await tab.reload();
      await expect(tab.locator('#log')).toHaveText(/^(\w{7} Visit the page\n){2}$/);
    });

    if (when === 'today') {
      test("the small IDE's hook refuses a commit", async ({ openTab }) => {
        const tab = await openTab('/examples/ide/');
        await expect(tab.getByLabel('Editor')).toHaveValue(/Hello/);
        await tab.getByLabel('Editor').fill('debugger;');
        await tab.getByLabel('Commit message').fill('Stop here');
        await tab.getByRole('button', { name: 'Commit' }).click();
        await expect(tab.getByRole('alert')).toContainText('take out the `debugger` statement');
        await expect(tab.getByRole('status')).toHaveText('Changed: greeting.js');
      });
    }

    test('the small IDE protects an edit, commits it, switches and undoes', async ({ openTab }) => {
      const tab = await openTab('/examples/ide/');
      const editor = tab.getByLabel('Editor');
      const branch = tab.getByLabel('Branch');
      await expect(editor).toHaveValue(/Hello/);

      await editor.fill('mine');
      await expect(tab.getByRole('status')).toHaveText('Changed: greeting.js');
      await branch.selectOption('french');
      await expect(tab.getByRole('alert')).toContainText('greeting.js');
      await expect(branch).toHaveValue('main');

      await tab.getByLabel('Commit message').fill('Make it mine');
      await tab.getByRole('button', { name: 'Commit' }).click();
      await expect(tab.getByRole('status')).toHaveText('Changed: nothing');
      await expect(editor).toBeEditable();
      await branch.selectOption('french');
      await expect(editor).toHaveValue(/Bonjour/);

      const other = await openTab('/examples/ide/');
      await expect(other.getByLabel('Editor')).toHaveValue(/Bonjour/);
      await tab.getByRole('button', { name: 'Undo' }).click();
      await expect(other.getByLabel('Editor')).toHaveValue('mine');
      await expect(other.getByLabel('Branch')).toHaveValue('main');
    });
  });
}
