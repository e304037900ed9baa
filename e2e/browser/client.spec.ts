import { crash, expect, openGitIn, runIn, test } from './harness.ts';

test('what a call stored is there after the tab is killed', async ({ tab, openTab }) => {
  await openGitIn(tab);
  await tab.evaluate(async () => {
    await git.init({ dir: '/app' });
    await git.fs.promises.writeFile('/app/notes.txt', 'kept');
  });
  await runIn(tab, '/app', 'switch', '-c', 'topic');
  await crash(tab);

  const again = await openTab();
  await openGitIn(again);
  const read = (path: string) => again.evaluate((it) => git.fs.promises.readFile(it, 'utf8'), path);
  expect(await read('/app/notes.txt')).toBe('kept');
  expect(await read('/app/.git/HEAD')).toBe('ref: refs/heads/topic\n');
});
