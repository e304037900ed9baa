import { expect, test } from '../everywhere/harness.ts';

test('an element with only the views for work stages, commits, merges, resolves and searches', async ({
  tab,
}) => {
  await tab.evaluate(async () => {
    await import('/switchyard/playground.js');
    globalThis.errors = [];
    addEventListener('error', ({ message }) => errors.push(message));
    addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)));
    globalThis.element = document.createElement('switchyard-playground');
    element.panels = 'changes';
    document.body.append(element);
    await element.run('echo Airport >> stations.txt');

    const below = (root) =>
      [...root.querySelectorAll('*')].flatMap((it) => [it, ...(it.shadowRoot ? below(it.shadowRoot) : [])]);
    /** The elements that match, and take up room. */
    globalThis.drawn = (selector) =>
      below(document).filter((it) => it.matches(selector) && it.offsetWidth * it.offsetHeight > 0);
  });
  const texts = (selector: string) =>
    tab.evaluate((selector) => drawn(selector).map((it) => it.textContent.trim()), selector);
  /** Waits for a button with a name, and presses it in the same task, since a redraw may replace it. */
  const press = (name: string) => {
    const tryToPress = (name: string) => {
      const nameOf = (it) => it.ariaLabel ?? (it.querySelector('.clip') ?? it).textContent.trim();
      const button = drawn('button:enabled').find((it) => nameOf(it) === name);
      button?.click();
      return button ? name : drawn('button:enabled').map(nameOf);
    };
    return expect.poll(() => tab.evaluate(tryToPress, name), { intervals: [50, 100, 250] }).toBe(name);
  };
  const type = async (selector: string, text: string) => {
    await expect.poll(() => texts(selector)).toHaveLength(1);
    await tab.evaluate(
      ([selector, value]) =>
        Object.assign(drawn(selector)[0], { value }).dispatchEvent(
          new InputEvent('input', { bubbles: true }),
        ),
      [selector, text],
    );
  };

  await expect.poll(() => texts('.added .text')).toEqual(['Airport']);
  expect(await texts('[role=tab], switchyard-terminal')).toEqual(['Changes']);
  await press('Stage hunk');
  await type('textarea', 'Run to the airport');
  await press('Commit');
  await expect.poll(() => texts('.empty b')).toEqual(['Nothing to commit']);

  await tab.evaluate(() => void (element.panels = 'history'));
  await expect.poll(async () => (await texts('[data-oid]'))[0]).toContain('Run to the airport');
  expect(await texts('[role=tab]')).toEqual(['History']);
  await tab.evaluate(() => drawn('[data-oid]')[0].click());
  await expect.poll(() => texts('.added .text')).toEqual(['Airport']);

  const output = (line: string) => tab.evaluate(async (line) => (await element.run(line)).stdout, line);
  expect(await output('git show --format=%s --numstat')).toBe('Run to the airport\n\n1\t0\tstations.txt\n');

  await output('git switch -qc zoo HEAD~; echo Zoo >> stations.txt; git commit -qam Zoo; git switch -q -');
  await tab.evaluate(() => void (element.panels = 'branches changes search'));
  await press('Branches');
  await press('More for zoo');
  await press('Merge zoo into main');
  await expect
    .poll(() => texts('dialog p'))
    .toContainEqual(expect.stringContaining('conflict in stations.txt'));
  await press('Merge zoo into main');
  await press('Both, theirs first');
  await press('Mark resolved');
  await press('Continue');
  await expect
    .poll(() => output('git show -s --format=%s; git show HEAD:stations.txt | tail -n 2'))
    .toBe("Merge branch 'zoo'\nZoo\nAirport\n");

  await press('Search');
  await type('input[type=search]', 'airport');
  await expect.poll(() => texts('[role=status]')).toContain('1 line in 1 file.');
  expect(await tab.evaluate(() => errors)).toEqual([]);
});
