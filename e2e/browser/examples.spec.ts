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
      test('the small IDE marks unsaved text, commits chosen lines, and follows a file', async ({
        openTab,
      }) => {
        const tab = await openTab('/examples/ide/');
        const editor = tab.getByLabel('Editor');
        const marks = tab.locator('#gutter button');
        const staged = tab.locator('#staged button');
        const commits = tab.locator('#commits button');
        await expect(commits).toHaveText([/Make room.*\(greeting\.js\)/, /Say hello \(hello\.js\)/]);
        await expect(marks).toHaveCount(0);

        await editor.fill("console.log('Hi');\n// one\n// two\n");
        await expect(marks).toHaveText(['1 ~', '2 +', '3 +']);
        await tab.getByLabel('Stage line 1').click();
        await expect(marks).toHaveText(['2 +', '3 +']);
        await tab.getByLabel('Stage line 3').click();
        await expect(staged).toHaveText(["- console.log('Hello');", "+ console.log('Hi');", '+ // two']);
        await expect(marks).toHaveText(['2 +']);
        await expect(tab.getByRole('button', { name: 'Save' })).toBeEnabled();
        const other = await openTab('/examples/ide/');
        await expect(other.getByLabel('Editor')).toHaveValue("console.log('Hello');\n");

        await staged.last().click();
        await expect(marks).toHaveText(['2 +', '3 +']);
        await tab.getByLabel('Commit message').fill('Be brief');
        await tab.getByRole('button', { name: 'Commit' }).click();
        await expect(commits).toHaveText([/Be brief/, /Make room/, /Say hello/]);
        await expect(editor).toBeEditable();
        await expect(editor).toHaveValue(/one/);
        await commits.first().click();
        await expect(tab.locator('#past')).toHaveText("console.log('Hi');");
        await commits.last().click();
        await expect(tab.locator('#past')).toHaveText("console.log('Hello');");

        await editor.fill('');
        await expect(marks).toHaveText(['1 −']);
      });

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
