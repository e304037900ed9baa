import { deflateSync } from 'node:zlib';
import { expect, test } from './fixtures.ts';

const linkTo = (scenario: object) => `#share=${deflateSync(JSON.stringify(scenario)).toString('base64url')}`;

test('names, messages and lesson text stay text, on the page and in the terminal', async ({ visit }) => {
  const markup = '<marquee>m';
  const lesson = {
    id: 'markup',
    title: markup,
    intro: `**${markup}** \`${markup}\``,
    setup: [
      `git init -b '${markup}'`,
      `echo -e '${markup}\\e[2J' > $'${markup}\\e[8m'`,
      `git add . && git commit -m $'${markup}\\e]0;title\\a\\e[31mred'`,
    ],
    steps: [{ text: markup }],
    goal: [{ text: markup, checks: [{ check: 'detached' }] }],
  };
  const app = await visit(linkTo({ lesson }));
  await expect(app.page.getByRole('heading', { name: markup })).toBeVisible();
  await expect(app.status).toContainText(markup);
  await expect(app.page.getByRole('rowheader')).toHaveText(`${markup}^[[8m`);

  await app.type('ls; cat *; git log --oneline');
  await expect(app.screen).toContainText(`${markup}^[[8m${markup}^[[2J`);
  await expect(app.screen).toContainText(`${markup}^[]0;title^G^[[31mred`);
  await app.type('edit *');
  await expect(app.editor).toContainText(markup);
  await app.button(/HEAD is here/).click();
  await expect(app.page.getByRole('dialog')).toContainText(markup);
  await expect(app.page.locator('marquee')).toHaveCount(0);
});

test('what a server says stays text', async ({ visit, site }) => {
  site.routes.set('/far.git/info/refs', (_, response) =>
    response.writeHead(500, { 'content-type': 'text/plain' }).end('<marquee>\x1b[2Jgone'),
  );
  const app = await visit();
  await app.type(`git ls-remote ${site.url}/far.git`);
  await expect(app.screen).toHaveText(/^Type a git command.*<marquee>.*gone/);
});

test('a share link is a copy that reaches neither saved repositories nor the network', async ({
  visit,
  site,
}) => {
  const saved = await visit();
  await saved.type('git switch --detach v1.0 && echo mine > README.md');
  await saved.button('Share').click();
  const link = await saved.page.getByLabel('Link').inputValue();
  await saved.button('Close').click();

  const shared = await visit(new URL(link).hash);
  await expect(shared.status).toContainText('You checked out the tag v1.0');
  expect(await shared.type('cat README.md; rm -rf /*')).toBe('mine\n');
  const clone = `git -c protocol.allow=always clone ${site.url}/far.git /far`;
  expect(await shared.type(`cd /; ${clone}`)).toContain('fatal');
  expect(await shared.type(`GIT_ALLOW_PROTOCOL=http ${clone}`)).toContain('fatal');
  expect(site.requests.filter((path) => path.includes('far.git'))).toEqual([]);
  expect(await saved.type('cat README.md')).toBe('mine\n');
});

for (const [what, fragment, message] of [
  ['link', linkTo({ setup: ['git init'] }).slice(0, -5), 'This link is damaged'],
  ['lesson', linkTo({ lesson: { id: 'x', steps: [{}] } }), 'steps[0].text: is missing'],
  ['set-up', '#setup=git%20init%0Agit%20swich', 'Set-up line 2 failed: git swich'],
]) {
  test(`a broken ${what} gets a message and a working sandbox`, async ({ visit }) => {
    const app = await visit(fragment);
    await expect(app.page.getByRole('alert')).toContainText(message);
    expect(await app.type('git switch night-train')).toContain("Switched to branch 'night-train'");
  });
}
