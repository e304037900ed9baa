import { ROOT } from '../../../scripts/build/package.ts';
import { expect, test } from '../harness.ts';
import { Playground } from './app.ts';

test.beforeEach(({ site }) => {
  site.mount('/examples/', `${ROOT}/examples`);
  site.mount('/dist/', process.env.SWITCHYARD_BUILD ?? '');
});

test('two elements on a course page keep apart, tell of their work, and ignore its CSS', async ({
  openTab,
}) => {
  const page = await openTab('/examples/lesson/');
  const [exercise, play] = ['#exercise', '#play'].map((id) => new Playground(page, page.locator(id)));
  // Until then the elements have no height, and scrolling to them goes nowhere.
  await page.evaluate(() => customElements.whenDefined('switchyard-playground').then(() => true));
  for (const element of [play, exercise]) {
    // A terminal draws only while it is in view.
    await element.root.scrollIntoViewIfNeeded();
    await element.ready();
  }
  await expect(page.locator(':focus')).toHaveCount(0);
  await expect(play.status).toHaveCount(0);

  const look = () =>
    exercise.root.getByText('Mend an old release').evaluate((heading) => {
      const { color, font, letterSpacing, textTransform, direction } = getComputedStyle(heading);
      return { color, font, letterSpacing, textTransform, direction };
    });
  const before = await look();
  const loud =
    'color: red !important; font: italic 30px serif; letter-spacing: 4px; text-transform: uppercase';
  await page.addStyleTag({ content: `* { ${loud}; direction: rtl; --ink: red }` });
  expect(await look()).toEqual(before);

  await page.evaluate(() => {
    globalThis.heard = [];
    addEventListener('switchyard-command', ({ target, detail }) => heard.push([target.id, detail.exitCode]));
  });
  await exercise.type('git switch -c hotfix v1 && echo Coffee > menu.txt && git commit -am Mend');
  await expect(page.locator('#result')).toHaveText('Solved.');
  expect(await play.type('git switch hotfix')).toContain('invalid reference');
  expect(await page.evaluate('heard')).toEqual([
    ['exercise', 0],
    ['play', 128],
  ]);

  await page.reload();
  await expect(page.locator('#result')).toHaveText('Solved.');
});

test('a script drives an element: run, move, reset, a missing lesson and removal', async ({ tab }) => {
  const seen = await tab.evaluate(async () => {
    await import('/dist/playground.js');
    const element = document.createElement('switchyard-playground');
    Object.assign(element, { setup: 'git init\ntouch a', panels: 'status' });
    const list = async () => (await element.run('ls')).stdout;
    document.body.append(element);
    await element.run('touch b');
    document.body.prepend(element);
    const afterMove = await list();
    await element.reset();
    const afterReset = await list();

    const failed = new Promise((resolve) => element.addEventListener('switchyard-error', resolve));
    element.setAttribute('src', 'missing.json');
    const { message } = (await failed).detail;
    const fallback = await list();
    element.remove();
    return { afterMove, afterReset, message, fallback };
  });
  expect(seen).toEqual({
    afterMove: 'a\nb\n',
    afterReset: 'a\n',
    message: expect.stringContaining('missing.json could not be loaded: the server answered 404'),
    fallback: 'README.md\nstations.txt\ntimetable\n',
  });
  await expect.poll(() => tab.workers().length).toBe(0);
});
