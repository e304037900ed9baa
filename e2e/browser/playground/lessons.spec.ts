import * as fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import { ROOT } from '../../../scripts/build/package.ts';
import { expectAccessible } from './accessible.ts';
import { Playground } from './app.ts';
import { expect, test } from './fixtures.ts';

const IDS = fs.readdirSync(`${ROOT}/public/lessons`).map((file) => file.replace(/\.json$/, ''));

test('each lesson is unsolved at the start and won by its solution, also after each wrong turn', async ({
  site,
  tab,
}) => {
  test.slow();
  site.mount('/public/', `${ROOT}/public`);
  const reports = await tab.evaluate(async () => {
    await import('/switchyard/playground.js');
    return Object.assign(document.createElement('switchyard-playground'), {
      course: '/public/course.json',
    }).check();
  });
  expect(reports.filter(({ problems }) => problems.length > 0)).toEqual([]);
  expect(reports.map(({ id }) => id).sort()).toEqual(IDS.toSorted());
});

test('from the welcome to a wrong turn, back, through a reload, and to the end of a lesson', async ({
  visit,
}) => {
  const app = await visit();
  const { page } = app;
  await expect(page.locator('switchyard-terminal textarea')).toBeFocused();
  await page.getByRole('complementary', { name: 'Welcome' }).waitFor();
  await expectAccessible(page);
  await page.evaluate(() => localStorage.setItem('switchyard:completed:reflog-rescue', 'yes'));
  await page.getByRole('link', { name: 'Take the course' }).click();
  await page.getByRole('link', { name: /Committing while detached/ }).click();
  await page.getByRole('heading', { name: 'Committing while detached' }).waitFor();
  await app.ready();

  await app.type('git commit --allow-empty -m Oops');
  await expect(page.getByRole('status').filter({ hasText: 'A wrong turn' })).toContainText('main has moved');
  await app.button('Take me back').click();
  await expect(page.getByText('A wrong turn')).toBeHidden();
  await app.button('Hint').first().click();
  await app.button('git switch --detach main~1').click();
  await page.keyboard.press('Enter');
  await app.finished();

  await page.reload();
  await app.ready();
  await expect(page.locator('[aria-current=step]')).toContainText('Try out an idea');
  await app.type('git init /other && cd /other');
  await expect(page.getByText('The terminal is in another folder')).toBeVisible();
  await app.button('Take me back').click();
  await expect(page.getByText('A wrong turn')).toBeHidden();
  await app.finished();
  await app.type('git commit --allow-empty -m Idea && git switch -c experiment');
  await expect(page.getByRole('link', { name: 'Next lesson' })).toHaveAttribute('href', /reflog-rescue/);
  await app.button('Reset').click();
  await expect(page.locator('[aria-current=step]')).toContainText('Detach HEAD');
  await page.getByRole('link', { name: 'Lessons', exact: true }).click();
  await expect(page.getByRole('link', { name: /^Complete/ })).toHaveText([
    /Committing while/,
    /Rescuing lost/,
  ]);

  await page.getByRole('link', { name: 'Sandbox', exact: true }).click();
  await app.button('Dismiss the welcome').click();
  await page.reload();
  await app.ready();
  await expect(page.getByRole('complementary', { name: 'Welcome' })).toBeHidden();
});

test('a lesson from a link has Markdown, a teammate and a question, and keeps its work', async ({
  visit,
}) => {
  const lesson = {
    id: 'team',
    title: 'Team',
    intro: [
      '- one *list*\n- [a link](https://example.com/) and __init__.py &amp;',
      '![A signal](icon.svg) [script](javascript:alert(1)) [blob](blob:x) ![page](data:text/html,x)',
      '<img src=x onerror=alert(1)>\n=======',
      '```sh\n# Look\ngit status\n```',
    ].join('\n\n'),
    setup: [
      'git init --bare /remotes/r.git',
      'git clone /remotes/r.git .',
      'git commit --allow-empty -m One',
      'git push',
    ],
    steps: [{ text: 'Look.', ran: 'git status' }, { text: 'Pull.' }],
    teammate: {
      name: 'Ada',
      pushes: [
        {
          afterStep: 1,
          lines: ['git commit --allow-empty -m Two', 'git push'],
          message: 'Have a **look**.',
          marks: { two: 'HEAD' },
        },
      ],
    },
    questions: [{ id: 'which', text: 'Which is hers?', commit: '$two' }],
    goal: [{ text: 'Answered', checks: [{ check: 'answered', question: 'which' }] }],
    wrongTurns: [{ id: 'detached', when: [{ check: 'detached' }], hint: 'Stay.', lines: ['git switch -d'] }],
  };
  const app = await visit(`#share=${deflateSync(JSON.stringify({ lesson })).toString('base64url')}`);
  const { page } = app;
  const intro = page.locator('.prose').first();
  await expect(intro.locator('li')).toHaveText(['one list', 'a link and __init__.py &amp;']);
  await expect(intro.locator('a')).toHaveAttribute('href', 'https://example.com/');
  await expect(intro.locator('img')).toHaveAttribute('src', /course\/icon\.svg$/);
  await expect(intro).toContainText('<img src=x onerror=alert(1)> =======');
  await intro.getByRole('button').click();
  await page.keyboard.press('Enter');
  await expect(page.locator('switchyard-lesson .message')).toHaveText(/Ada pushed\s*Have a look\./);

  await page.reload();
  await app.ready();
  expect(await app.type('git pull -q; git switch -qd; git log --format=%an:%s')).toBe(
    'Ada:Two\nSwitchyard:One\n',
  );
  const answer = page.getByLabel('Which is hers?');
  await answer.fill('main~1');
  await answer.press('Enter');
  await expect(page.getByText('“main~1” is not it')).toBeVisible();
  await expect(app.button('Start again')).toBeVisible();
  await expectAccessible(page);
  await answer.fill('origin/main');
  await answer.press('Enter');
  await expect(page.getByRole('heading', { name: 'Lesson complete' })).toBeVisible();
});

test('a teacher edits a lesson beside its preview, checks it, and hands it out', async ({ visit }) => {
  const app = await visit('#/author');
  const { page } = app;
  const draft = page.getByRole('textbox', { name: 'The lesson file' });
  const verdict = page.getByRole('group', { name: 'Verdict' });
  const write = async (lesson: object) => {
    await draft.press('ControlOrMeta+a');
    await page.keyboard.insertText(JSON.stringify(lesson, undefined, 2));
  };
  await app.button('Check').click();
  await expect(verdict).toContainText('The lesson can be won');
  const [download] = await Promise.all([page.waitForEvent('download'), app.button('Download').click()]);
  const starter = JSON.parse(fs.readFileSync(await download.path(), 'utf8'));

  await write({ ...starter, steps: [{ text: 5 }] });
  await app.button('steps[0].text: must be a string').click();
  await page.keyboard.type('"Stage it."');
  await page.keyboard.press('Delete');
  await expect(page.locator('[aria-current=step]')).toContainText('Stage it.');
  await expect(draft).toBeFocused();

  await write({ ...starter, title: 'Unwinnable', solution: ['git status'] });
  await page.reload();
  await expect(page.getByRole('heading', { name: 'Unwinnable' })).toBeVisible();
  await app.button('Check').click();
  await expect(verdict).toContainText('goal[0].checks[0]: does not hold after the solution');
  await expectAccessible(page);
  await app.button('Get a link').click();
  await page.goto(await page.getByLabel('Link').inputValue());
  await expect(draft).toBeHidden();
  await expect(page.getByRole('heading', { name: 'Unwinnable' })).toBeVisible();
});

test('the element leads through a course, tells of it, and goes on where it was left', async ({
  site,
  tab,
}) => {
  site.mount('/public/', `${ROOT}/public`);
  const lessons = ['detaching', 'reflog-rescue', 'orphan-branches'].map((id) => `public/lessons/${id}.json`);
  site.routes.set(
    '/short.json',
    JSON.stringify({ id: 'short', title: 'Short', chapters: [{ title: 'One', lessons }] }),
  );
  const open = () =>
    tab.evaluate(async () => {
      await import('/switchyard/playground.js');
      globalThis.heard = [];
      for (const name of ['navigate', 'progress'])
        addEventListener(`switchyard-${name}`, ({ detail }) => heard.push(detail));
      document.body.innerHTML = '<switchyard-playground course="short.json"></switchyard-playground>';
    });
  await open();
  const element = await new Playground(tab).ready();
  await element.type('git switch --detach main~3');
  await element.button('Next lesson').click();
  await expect
    .poll(() => tab.evaluate('heard'))
    .toEqual([
      { id: 'detaching' },
      { completed: [], total: 3 },
      { completed: ['detaching'], total: 3 },
      { id: 'reflog-rescue' },
      { completed: ['detaching'], total: 3 },
    ]);

  await tab.reload();
  await open();
  await expect(tab.locator('switchyard-playground')).toHaveAttribute('lesson-id', 'reflog-rescue');
  await expect(tab.getByRole('navigation')).toContainText('1 of 3 complete');
  await tab.getByRole('combobox', { name: 'Lesson' }).selectOption('detaching');
  await expect(tab.getByRole('heading', { name: 'Lesson complete' })).toBeVisible();
});

test('a link opens another course in the app, keeps its place, and names a course that is broken', async ({
  site,
  visit,
}) => {
  site.mount('/public/', `${ROOT}/public`);
  const serveCourse = (name: string, ...ids: string[]) => {
    const lessons = ids.map((id) => `public/lessons/${id}.json`);
    const course = { id: name, title: name, chapters: [{ title: 'One', lessons }] };
    site.routes.set(`/${name}.json`, JSON.stringify(course));
    return `#course=${new URL(`/${name}.json`, site.url)}`;
  };
  const app = await visit(serveCourse('monday', 'first-commit', 'the-index'));
  const { page } = app;
  const follow = (fragment: string) => page.evaluate((it) => (location.hash = it), fragment);
  await app.type('git init && git add . && git commit -m One');
  await expect(page.getByText('1 of 2 complete')).toBeVisible();
  await expectAccessible(page);
  await app.button('Next lesson').click();
  await page.getByRole('heading', { name: 'Choosing what to commit' }).waitFor();
  await page.reload();
  await page.getByRole('heading', { name: 'Choosing what to commit' }).waitFor();

  await follow(serveCourse('tuesday', 'amending', 'first-commit', 'the-index'));
  await expect(page.getByRole('heading', { name: 'Mending the last commit' })).toBeVisible();
  await expect(page.getByText('0 of 3 complete')).toBeVisible();
  await follow(serveCourse('wednesday', 'nowhere'));
  await expect(page.getByRole('alert')).toContainText('chapters[0].lessons[0] (public/lessons/nowhere.json)');
});
