import * as fs from 'node:fs';
import { GitServer } from '../../git-server.ts';
import { runGit, sh, temporaryDirectory } from '../../oracle/native.ts';
import { expectAccessible } from './accessible.ts';
import type { Playground } from './app.ts';
import { expect, test } from './fixtures.ts';
import { HistoryView } from './history-view.ts';

const HOSTILE = '<img src=x onerror=alert(1)> stays text';

/** Clones `root/far` in the app, and opens its history. */
async function cloned(app: Playground, server: GitServer, isPartial: boolean) {
  const { page } = app;
  await page.getByRole('link', { name: 'Repositories' }).click();
  await page.getByLabel('URL').fill(`${server.url}/far`);
  for (const box of ['latest commit', 'Download each file']) await page.getByLabel(box).setChecked(isPartial);
  await app.button('Clone').click();
  await page.getByRole('button', { name: /^Fetch/ }).waitFor();
  return new HistoryView(page).open();
}

/** Runs a line behind the view's back, as another tab would. */
async function behind({ root }: HistoryView, ...argv: string[]) {
  const result = await root.evaluate(
    ({ session }, argv) => session.git.run(argv, { cwd: session.snapshot.top }),
    argv,
  );
  expect(result, result.stderr).toMatchObject({ exitCode: 0 });
  return result.stdout.trim();
}

function nativeIn(directory: string) {
  return (...argv: string[]) => runGit(directory, argv).stdout.trimEnd().split('\n');
}

test('history is read: the graph, a search, commits, a comparison, a file and its blame', async ({
  visit,
}) => {
  const root = temporaryDirectory();
  const commit = (n: number, changes: string) =>
    `commit refs/heads/main\ncommitter Old Hand <old@example.com> ${1.6e9 + n} +0000\ndata <<END\nold ${n}\nEND\n${changes}`;
  const many = Array.from({ length: 10_000 }, (_, n) => `M 644 :1 many/${n % 100}/${n}\n`).join('');
  const changes = [many, 'D many\n'];
  const stdin = `blob\nmark :1\ndata 2\nx\n${Array.from({ length: 450 }, (_, n) => commit(n, changes[n] ?? '')).join('')}`;
  sh(
    root,
    `git init -q far; cd far; git fast-import --quiet
    seq 20 > first.txt; save Start; git tag v1
    git switch -qc topic; put side.txt side; GIT_AUTHOR_NAME='Ada Siding' save Side
    git switch -q main; git mv first.txt line.txt; save Rename
    sed -i 2s/2/two/ line.txt; save 'Spell\n\nA word for a number.'
    tick; git merge -q topic -m Join; commit '${HOSTILE}' last.txt`,
    { stdin },
  );
  const native = nativeIn(`${root}/far`);
  const server = await GitServer.start(root);
  const app = await visit();
  const view = await cloned(app, server, false).finally(() => server.close());
  const { page, list, details, files } = view;

  const order = native('rev-list', '--topo-order', '--all');
  await expect(view.count).toHaveText(`${order.length} commits`);
  const drawn = await view.oids();
  expect(drawn.length).toBeLessThan(50);
  expect(drawn).toEqual(order.slice(0, drawn.length));
  await expect(view.rows.first()).toHaveAccessibleName(
    /^<img .* stays text; current branch main; remote branch origin\/main; by Author/,
  );

  // A merge, by keyboard.
  await list.focus();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('ArrowDown');
  await expect(details.getByRole('heading', { name: 'Join' })).toBeVisible();
  await expect(files).toHaveText([/side\.txt/]);
  await details.getByLabel('Parent to compare with').selectOption({ index: 1 });
  await expect(files).toHaveAccessibleName('line.txt, renamed from first.txt');
  await expect(details.locator('switchyard-diff')).toContainText('two');
  await expectAccessible(page);

  await view.row('Start').click({ modifiers: ['ControlOrMeta'] });
  await expect(details).toContainText(
    `Changes from ${native('rev-parse', '--short', 'v1')} to ${native('rev-parse', '--short', 'main~')}`,
  );
  await expect(files).toHaveText(
    native('diff', '--name-only', 'v1', 'main~').map((path) => new RegExp(path)),
  );
  await expectAccessible(page);

  // The far end, with a commit of 10,000 files. A new commit then leaves the place and the selection as they are.
  await list.press('End');
  await expect(details.getByRole('heading', { name: '10,000 files' })).toBeVisible();
  expect(await files.count()).toBeLessThan(50);
  const place = await view.row('old 0').boundingBox();
  await behind(view, 'commit', '--allow-empty', '-m', 'Meanwhile');
  await expect(view.count).toHaveText(`${order.length + 1} commits`);
  expect(await view.row('old 0').boundingBox()).toEqual(place);
  await expect(view.row('old 0')).toHaveAttribute('aria-selected', 'true');

  await view.find('old');
  await expect(view.row('old 449')).toBeInViewport();
  for (const [text, ...argv] of [
    ['a WORD', '-i', '--grep=a word'],
    ['siding', '--author=Siding'],
    ['line.txt', '--', 'line.txt'],
    [order[300].slice(0, 8), '-1', '--skip=300', '--topo-order'],
  ]) {
    await view.find(text);
    expect(await view.oids()).toEqual(native('rev-list', '--all', ...argv));
  }
  await view.rows.first().click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Show in the graph' }).click();
  await expect(list.locator(`[aria-posinset="302"][data-oid="${order[300]}"]`)).toBeInViewport();

  await app.button('Go to HEAD').click();
  await view.row('Spell').click();
  await details.getByRole('button', { name: 'File', exact: true }).click();
  await page.getByRole('menuitem', { name: 'History of this file' }).click();
  await expect.poll(() => view.oids()).toEqual(native('log', '--format=%H', '--follow', 'line.txt'));
  await expect(view.row('Rename')).toContainText('renamed from first.txt');
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'Files' }).click();
  await page.locator('switchyard-file-tree').getByText('line.txt').click();
  await page.locator('switchyard-editor').getByRole('button', { name: 'Blame' }).click();
  await details.getByRole('textbox').focus();
  for (const blamed of native('blame', '-sl', '-L1,3', 'line.txt')) {
    await expect(details.getByRole('status')).toContainText(blamed.slice(0, 7));
    await page.keyboard.press('ArrowDown');
  }
  await page.setViewportSize({ width: 390, height: 760 });
  await expectAccessible(page);
  await details.getByText('two').click();
  await app.button('Blame before it').click();
  await expect(details.getByRole('heading')).toContainText(native('rev-parse', '--short', 'main~3')[0]);
  await expect(details.locator('.cm-line').nth(1)).toHaveText('2');
});

test('history is changed from a commit’s menu, as git would change it', async ({ visit }) => {
  test.slow();
  const root = temporaryDirectory();
  sh(
    root,
    `git init -q far; cd far; git config uploadpack.allowFilter true; commit zero; commit one; commit two
    git switch -qc topic; commit picked; git switch -q main; commit three; commit four; commit five`,
  );
  const server = await GitServer.start(root);
  try {
    const app = await visit();
    const view = await cloned(app, server, true);
    const { page } = view;
    const dialog = page.getByRole('dialog');
    await expect(view.count).toHaveText('1 commit');
    await behind(view, 'config', 'remote.origin.fetch', '+refs/heads/*:refs/remotes/origin/*');
    await behind(view, 'config', 'user.name', 'Committer');
    await behind(view, 'config', 'user.email', 'committer@example.com');
    await app.button('Get all history').click();
    await expect(view.count).toHaveText('7 commits');

    /** Does the same with git, and compares the commits' trees, the refs at them and the status. */
    const far = `${root}/far`;
    const expectAsAfter = async (script: string) => {
      sh(far, script);
      const log = [
        'log',
        '--format=%T %D %B',
        '--decorate-refs-exclude=refs/remotes',
        '--decorate-refs-exclude=refs/heads/topic',
      ];
      for (const argv of [log, ['status', '--porcelain']])
        await expect.poll(() => behind(view, ...argv)).toBe(runGit(far, argv).stdout.trim());
      // The rows move when the graph follows.
      const shown = await behind(view, 'rev-list', '--branches', '--remotes', '--tags', 'HEAD');
      await expect.poll(async () => (await view.oids()).sort()).toEqual(shown.split('\n').sort());
    };

    await view.act('picked', 'Cherry-pick onto main');
    await expectAsAfter('git cherry-pick topic');
    await view.act('one', 'Revert');
    await expectAsAfter('git revert --no-edit :/^one');
    await view.act('five', 'Reset main to here');
    await dialog.getByLabel('Keep the changes, staged').check();
    await expectAccessible(page);
    await app.button('Reset').click();
    await expectAsAfter('git reset -q --soft :/^five');
    await view.act('five', 'Reset main to here');
    await dialog.getByLabel('Discard the changes').check();
    await app.button('Reset').click();
    await expect(dialog).toContainText('Uncommitted work that would go');
    await dialog.getByRole('button', { name: 'Reset main' }).click();
    await expectAsAfter('git reset -q --hard');

    await view.act('zero', 'New tag here');
    await dialog.getByLabel('Tag name').fill('a..b');
    await page.keyboard.press('Enter');
    await expect(dialog.getByRole('alert')).toContainText('not a valid tag name');
    await dialog.getByLabel('Tag name').fill('v0');
    await page.keyboard.press('Enter');
    await expectAsAfter('git tag v0 :/^zero');
    await view.act('five', 'New branch here');
    await dialog.getByLabel('Branch name').fill('tidy');
    await page.keyboard.press('Enter');
    await expectAsAfter('git switch -qc tidy');

    // From `one two three four five` to `two five one four three`, by keyboard and by dragging.
    await view.act('one', 'Interactive rebase from here');
    await app.button('Move one').press('ArrowDown');
    await app.button('Move three').press('End');
    await app.button('Move five').dragTo(app.button('Move two'), { targetPosition: { x: 10, y: 24 } });
    await page.getByLabel('Action for two').selectOption('fixup');
    await expect(app.button('Start rebase')).toBeDisabled();
    const actions = { two: 'reword', five: 'fixup', four: 'squash', three: 'drop' };
    for (const [subject, action] of Object.entries(actions))
      await page.getByLabel(`Action for ${subject}`).selectOption(action);
    await page.getByLabel('New message for two').fill('Second');
    await page.reload();
    await view.open();
    await view.act('one', 'Interactive rebase from here');
    await expect(page.getByLabel('New message for two')).toHaveValue('Second');
    const preview = page.getByRole('group', { name: 'Preview of the rebase' });
    await expect(preview.getByRole('status')).toHaveText('No conflicts. 1 file would change: three.txt.');
    await expect(preview.getByRole('listitem')).toHaveText([/zero/, /Second/, /one/]);
    await expectAccessible(page);
    await app.button('Start rebase').click();
    const todo = ['reword two', 'fixup five', 'pick one', 'squash four', 'drop three'].map((line) =>
      line.replace(/\w+$/, (subject) => nativeIn(far)('rev-parse', `HEAD^{/^${subject}}`)[0]),
    );
    fs.writeFileSync(`${root}/todo`, todo.join('\n'));
    await expectAsAfter(
      `GIT_SEQUENCE_EDITOR='cp ../todo' GIT_EDITOR='sed -i s/^two$/Second/' git rebase -qi v0`,
    );

    // A list that stops to edit `a`, and then at a conflict, as `c` builds on the dropped `b`.
    await behind(view, 'tag', 'tidied');
    sh(far, 'git tag tidied');
    for (const name of ['a', 'b', 'c']) {
      const path = name === 'a' ? 'a.txt' : 'shared.txt';
      await view.root.evaluate(
        ({ session }, [path, name]) => session.git.fs.promises.writeFile(`/far/${path}`, `${name}\n`),
        [path, name],
      );
      await behind(view, 'add', path);
      await behind(view, 'commit', '-m', name);
      await expectAsAfter(`commit ${name} ${path}`);
    }
    const strip = page.getByRole('region', { name: 'Under way' });
    await view.act('a', 'Interactive rebase from here');
    await page.getByLabel('Action for b').selectOption('drop');
    await expect(preview).toContainText('It would stop at “c”, with a conflict in shared.txt.');
    await page.getByLabel('Action for c').selectOption('reword');
    await page.getByLabel('Action for a').selectOption('edit');
    await expect(preview).toContainText('It would stop at “a”, for you to change it');
    await app.button('Start rebase').click();
    await expect(strip).toContainText('Stopped for you to change this commit');
    await expectAsAfter(`GIT_SEQUENCE_EDITOR="sed -i '1s/pick/edit/; 2s/pick/drop/'" git rebase -qi tidied`);
    await page.getByRole('tab', { name: 'Changes' }).click();
    await page.getByRole('checkbox', { name: 'Amend' }).check();
    await page.getByRole('textbox', { name: 'Commit message' }).fill('a, amended');
    await app.button('Commit').click();
    await expect(page.getByRole('checkbox', { name: 'Amend' })).not.toBeChecked();
    await view.open();
    await app.button('Continue').click();
    await expect(strip).toContainText('Step 3 of 3');
    await app.button('Take theirs').click();
    // The subject stays, so the list's step for the new message is not left out.
    await expect(page.getByRole('checkbox', { name: 'Amend' })).toBeDisabled();
    await page.getByRole('textbox', { name: 'Commit message' }).fill('c\n\nTyped at the conflict');
    await app.button('Commit and continue').click();
    await expect(strip).toBeHidden();
    await view.open();
    await expectAsAfter(
      `git commit -q --amend -m 'a, amended'; git rebase --continue || git add shared.txt
       GIT_EDITOR="printf 'c\\n\\nTyped at the conflict\\n' >" git rebase --continue`,
    );

    await view.row('zero').click();
    await page.keyboard.press('Enter');
    await expect(page.getByRole('menuitem', { name: 'Switch to this commit' })).toBeFocused();
    await page.keyboard.press('Enter');
    await expectAsAfter('git switch -q --detach v0');
    await expect(view.row('zero')).toHaveAccessibleName(/detached HEAD/);
    await expect(view.list).toBeFocused();
  } finally {
    await server.close();
  }
});
