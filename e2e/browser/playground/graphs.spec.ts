import { deflateSync } from 'node:zlib';
import { expectAccessible } from './accessible.ts';
import { expect, test } from './fixtures.ts';

const commit = (subject: string) => `git commit --allow-empty -m '${subject}'`;
const lesson = {
  id: 'catch-up',
  title: 'Catch up',
  setup: [
    'git init --bare /remotes/line.git',
    'git clone /remotes/line.git .',
    commit('Open the line'),
    'git push',
    commit('Plan a <b>night</b> train'),
  ],
  teammate: {
    name: 'Ada',
    pushes: [{ afterStep: 1, lines: [commit('Set the fares'), 'git push'], message: 'I have pushed.' }],
  },
  steps: [{ text: 'Look around.', ran: 'git status' }, { text: 'Catch up, and push.' }],
  goal: [{ text: 'All is pushed', checks: [{ check: 'commits', revision: 'remote:main', atLeast: 3 }] }],
  solution: ['git status', 'git pull --rebase', 'git push'],
};

test('the goal, the remote, a preview and replaced commits are drawn, and told', async ({ visit }) => {
  const app = await visit(`#share=${deflateSync(JSON.stringify({ lesson })).toString('base64url')}`);
  const { page } = app;
  const graphOf = (name: string) => page.getByRole('group', { name: `Graph of the ${name}` });
  await expect(graphOf('goal').getByRole('listitem')).toHaveText(
    [/^Plan a <b>night<\/b> train; HEAD is here.*new in this lesson/, /^Set the fares/, /^Open the line/],
    { timeout: 30_000 },
  );

  await app.type('git status');
  await expect(app.button(/origin\/main is 1 commit behind/)).toHaveAttribute('aria-expanded', 'true');
  await expect(graphOf('remote').getByRole('listitem')).toHaveText([/not fetched/, /your origin\/main/]);
  await app.type('git fetch');
  await expect(app.button(/Nothing to fetch/)).toBeVisible();

  await page.keyboard.insertText('git rebase');
  await expect(app.button(/^Plan.*branch main would be here.*would be a new commit/)).toBeVisible();
  await expect(app.button(/^Plan.*HEAD is here.*would be replaced/)).toBeVisible();
  await app.type('');
  await expect(app.button(/would be/)).toHaveCount(0);
  await expect(app.button(/^Plan.*replaced by \w{7}/)).toBeVisible();
  await expect(app.button('Rescue')).toHaveCount(0);
  await app.button('Go to its successor').click();
  await expect(app.button(/^Plan.*HEAD is here/)).toBeFocused();
  await app.button(/^Plan.*replaced by/).hover();
  await expect(page.locator('switchyard-graph li.linked')).toContainText('HEAD');

  await page.getByLabel('Terminal input').focus();
  await page.keyboard.insertText('git push');
  await expect(app.button(/Would get 1 commit/)).toHaveAttribute('aria-expanded', 'true');
  await expect(graphOf('remote').getByRole('listitem').first()).toHaveText(/^Plan.*main would be here/);
  await page.keyboard.press('Control+u');

  await app.button('As text').click();
  await expect(page.getByText(/^Plan.*replaced by/)).toBeVisible();
  await app.button('As text').click();

  await page.setViewportSize({ width: 390, height: 760 });
  await page.getByRole('tab', { name: 'Graph' }).click();
  await app.button(/^Goal/).click();
  await expect(graphOf('goal').getByText('Set the fares', { exact: true })).toBeInViewport();
  await page.getByLabel('Terminal input').focus();
  await page.keyboard.insertText('git commit --amend --allow-empty -m Other');
  await expect(app.button(/^Other.*would be a new commit/)).toBeVisible();
  await expectAccessible(page);
});
