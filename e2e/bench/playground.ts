import * as fs from 'node:fs';
import { buildApp, Playground } from '../browser/playground/app.ts';
import { LONGEST_TASK_MS, watchLongTasks } from './long-tasks.ts';
import { figure, note, printSection, target, timing } from './report.ts';
import { generated, STANDARD } from './repositories.ts';
import type { Plan } from './speed.ts';

const COMMITS = 10_000;
/** Each is typed with HEAD on `main`. */
const LINES = ['git switch near', 'git switch far', `git switch --detach main~${COMMITS / 2}`];

/** Measures how long the app keeps the page's thread busy at a stretch, while a switch is typed, run and drawn. */
export async function measurePlayground({ arena, rounds }: Plan) {
  note('playground');
  const url = arena.urlOf(await generated({ ...STANDARD, commits: COMMITS }));
  const build = await buildApp();
  arena.site.mount('/app/', build);
  const page = await arena.profile.context.newPage();
  await page.goto(`${arena.site.url}/app/#/repositories`);
  await page.getByLabel('URL').fill(url);
  const app = new Playground(page);
  await page.getByLabel('Download each file').uncheck();
  await app.button('Clone').click();
  await app.button('Commands').click({ timeout: 300_000 });
  await page.getByRole('option', { name: 'Use the layout for teaching' }).click();
  await app.ready(300_000);
  const takeLongest = await watchLongTasks(page);

  const rows = [];
  for (const line of LINES) {
    const times: number[] = [];
    const tasks: number[] = [];
    for (let round = 0; round < rounds; round++) {
      await app.type('git switch main');
      await takeLongest();
      await page.keyboard.type(line);
      await page.getByText(/Before Enter: HEAD would/).waitFor();
      const startedAt = performance.now();
      await page.keyboard.press('Enter');
      await app.finished();
      times.push(performance.now() - startedAt);
      tasks.push(await takeLongest());
    }
    const longest = Math.max(...tasks);
    const verdict = target(`at most ${LONGEST_TASK_MS}`, longest <= LONGEST_TASK_MS);
    rows.push([`\`${line}\``, timing(times), longest === 0 ? 'under 50' : figure(longest), verdict]);
  }
  printSection(
    'The playground',
    `With ${figure(STANDARD.files)} files and ${figure(COMMITS)} commits open, in the graph and the three trees. ` +
      'The longest task is the worst of all rounds, from the first key to the end of the animation.',
    [['ms', 'Enter to all panels updated', 'Longest task', 'Target'], ...rows],
  );
  await arena.clear();
  fs.rmSync(build, { recursive: true });
}
