import { expect, test } from '../everywhere/harness.ts';

test('bash is fetched on need, runs a hook, and no script freezes the page', async ({ tab, site }) => {
  const fetchedBash = () => site.requests.some((path) => path.includes('/bash-'));
  await tab.evaluate(async () => {
    await import('/switchyard/playground.js');
    globalThis.element = document.createElement('switchyard-playground');
    element.panels = 'terminal';
    document.body.append(element);
    await element.run('git status');
  });
  expect(fetchedBash()).toBe(false);

  const seen = await tab.evaluate(async () => {
    const run = async (line) => {
      const { stdout, stderr, exitCode } = await element.run(line);
      return [exitCode, stdout + stderr];
    };
    await run('name=Zoë; cd timetable');
    await run(`cat > ../.git/hooks/pre-commit <<'EOF'\n#!/bin/sh\n! git diff --cached | grep TODO\nEOF`);
    const hook = await run(
      'chmod +x ../.git/hooks/pre-commit; echo "TODO $name" > a; git add a; git commit -m a',
    );
    const undo = await run('git undo; ls | wc -l');

    // One command, which would keep its thread for minutes.
    const slow = run(
      `awk 'BEGIN { s = "a"; for (i = 0; i < 22; i++) s = s s; print s }' | sed -E 's/(a|aa){100}$/b/'`,
    );
    let longestPause = 0;
    for (let ticks = 0; ticks < 20; ticks++) {
      const before = performance.now();
      await new Promise((resolve) => setTimeout(resolve, 50));
      longestPause = Math.max(longestPause, performance.now() - before);
    }
    const workbench = element.shadowRoot.querySelector('switchyard-workbench');
    const input = workbench.shadowRoot
      .querySelector('switchyard-terminal')
      .shadowRoot.querySelector('textarea');
    input.dispatchEvent(
      new KeyboardEvent('keydown', { key: 'c', keyCode: 67, ctrlKey: true, bubbles: true }),
    );
    return { hook, undo, slow: await slow, froze: longestPause > 5000, after: await run('echo $name $PWD') };
  });
  expect(seen).toEqual({
    hook: [1, '+TODO Zoë\n'],
    undo: [0, expect.stringMatching(/^1\nUndid '\$ chmod /)],
    slow: [130, ''],
    froze: false,
    after: [0, 'Zoë /project/timetable\n'],
  });
  expect(fetchedBash()).toBe(true);
});
