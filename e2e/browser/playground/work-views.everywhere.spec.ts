import { expect, test } from '../everywhere/harness.ts';

test('an element with only the views for work stages, commits, and shows that in History', async ({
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
  const press = async (name: string) => {
    await expect.poll(() => texts('button:enabled')).toContain(name);
    await tab.evaluate(
      (name) =>
        drawn('button')
          .find((it) => it.textContent.trim() === name)
          .click(),
      name,
    );
  };

  await expect.poll(() => texts('.added .text')).toEqual(['Airport']);
  expect(await texts('[role=tab], switchyard-terminal')).toEqual(['Changes']);
  await press('Stage hunk');
  await tab.evaluate(() => {
    const [message] = drawn('textarea');
    message.value = 'Run to the airport';
    message.dispatchEvent(new InputEvent('input'));
  });
  await press('Commit');
  await expect.poll(() => texts('.empty b')).toEqual(['Nothing to commit']);

  await tab.evaluate(() => void (element.panels = 'history'));
  await expect.poll(async () => (await texts('[data-oid]'))[0]).toContain('Run to the airport');
  expect(await texts('[role=tab]')).toEqual(['History']);
  await tab.evaluate(() => drawn('[data-oid]')[0].click());
  await expect.poll(() => texts('.added .text')).toEqual(['Airport']);

  const seen = await tab.evaluate(async () => ({
    shown: (await element.run('git show --format=%s --numstat')).stdout,
    errors,
  }));
  expect(seen).toEqual({ shown: 'Run to the airport\n\n1\t0\tstations.txt\n', errors: [] });
});
