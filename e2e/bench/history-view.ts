import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { expect, type Page } from '@playwright/test';
import { openGitIn } from '../browser/harness.ts';
import { buildApp } from '../browser/playground/app.ts';
import { HistoryView } from '../browser/playground/history-view.ts';
import type { Arena } from './arena.ts';
import { madeUpHistory } from './history/made-up.ts';
import type { HistoryPlan } from './history/sections.ts';
import { subjectFrom, type Subject } from './history/subject.ts';
import { SETTLE_MS } from './jobs.ts';
import { LONGEST_TASK_MS, watchLongTasks } from './long-tasks.ts';
import { figure, median, note, printSection, target, timing } from './report.ts';
import { git as nativeGit, SERVED } from './repositories.ts';

const MADE_UP_COMMITS = 80_000;
const PATIENCE = { timeout: 120_000 };

/** The app's History view on the repository at `source`, or else on a made-up history. */
export async function measureHistoryView({ arena, rounds }: HistoryPlan, source: string | undefined) {
  note('history view');
  const subject = await subjectFrom(source ?? (await madeUpHistory(MADE_UP_COMMITS)));
  const served = `${SERVED}/${subject.repository}`;
  const build = process.env.SWITCHYARD_APP ?? (await buildApp());
  arena.site.mount('/app/', build);
  arena.site.routes.set('/app/service-worker.js', '');
  await cloneForApp(arena, subject);

  const ours: number[] = [];
  const theirs: number[] = [];
  const samples = new Map<string, { times: number[]; tasks: number[] }>();
  // The first visit only fills the browser's cache.
  for (let round = 0; round <= rounds; round++) {
    const page = await arena.profile.context.newPage();
    await page.goto(`${arena.site.url}/app/`);
    await page.getByRole('tab', { name: 'Changes' }).click(PATIENCE);
    await page.getByRole('textbox', { name: 'Commit message' }).waitFor(PATIENCE);
    await page.waitForTimeout(SETTLE_MS);
    const takeLongest = await watchLongTasks(page);
    const firstScreen = await timeFirstScreen(page);
    if (round > 0) {
      ours.push(firstScreen);
      theirs.push(await timed(async () => nativeGit(served, 'log', '--graph', '-30')));
      note(`first screen: ${figure(firstScreen)} ms, git ${figure(theirs.at(-1) ?? NaN)}`);
      const view = new HistoryView(page);
      await expect(view.count).toContainText('commits', PATIENCE);
      for (const [title, task] of Object.entries(tasksOn(view, subject, served))) {
        const { times, tasks } = samples.get(title) ?? { times: [], tasks: [] };
        const ms = await timed(task);
        const longest = await takeLongest();
        note(`${title}: ${figure(ms)} ms, longest task ${figure(longest)}`);
        samples.set(title, { times: [...times, ms], tasks: [...tasks, longest] });
      }
    }
    await page.getByRole('tab', { name: 'Changes' }).click();
    await page.close();
  }

  const isSooner = median(ours) < median(theirs);
  const rows = [...samples].map(([title, { times, tasks }]) => {
    const longest = Math.max(...tasks);
    const verdict = target(`no task over ${LONGEST_TASK_MS}`, longest <= LONGEST_TASK_MS);
    return [title, timing(times), '', longest === 0 ? 'under 50' : figure(longest), verdict];
  });
  printSection(
    'The History view',
    `With ${figure(subject.commits)} commits. The first screen is timed in a new tab, from the click on History ` +
      'to the frame with its rows, beside `git log --graph -30` with no commit graph, as after a clone. ' +
      'The longest task on the page’s thread is the worst of all rounds.',
    [
      ['ms', 'Switchyard', 'git', 'Longest task', 'Target'],
      ['first screen', timing(ours), timing(theirs), '', target('sooner than git', isSooner)],
      ...rows,
    ],
  );
  if (!process.env.SWITCHYARD_APP) fs.rmSync(build, { recursive: true });
}

/** Puts a clone into the app's store, unless a kept profile has it, and makes it the one that the app opens. */
async function cloneForApp(arena: Arena, { repository }: Subject) {
  const page = await arena.profile.context.newPage();
  await page.goto(arena.site.url);
  await openGitIn(page, { name: 'switchyard-app' });
  const prepare = async ([url, name]: string[]) => {
    const dir = `/${name}`;
    const isThere = (await git.fs.promises.readdir('/')).includes(name);
    const repo = isThere ? git.repo(dir) : await git.clone({ url, dir });
    await repo.switch({ branch: 'old' });
    await repo.switch({ branch: 'main' });
    await git.close();
    localStorage.setItem('switchyard:repository', name);
  };
  await page.evaluate(prepare, [arena.urlOf(repository), repository.replace(/\.git$/, '')]);
  await page.close();
}

async function timeFirstScreen(page: Page) {
  return page.getByRole('tab', { name: 'History' }).evaluate(async (tab: HTMLElement) => {
    const path = ['switchyard-history', 'switchyard-commit-list', '[data-oid]'];
    const startedAt = performance.now();
    tab.click();
    for (let row: Element | null | undefined; !row;) {
      await new Promise(requestAnimationFrame);
      row = (tab.getRootNode() as ShadowRoot).host;
      for (const selector of path) row = row?.shadowRoot?.querySelector(selector);
    }
    // A task that is queued from a frame's callback runs when that frame has been drawn.
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now() - startedAt;
  });
}

function tasksOn(view: HistoryView, { file }: Subject, served: string) {
  const { page, list } = view;
  const native = (...argv: string[]) =>
    String(nativeGit(served, ...argv))
      .trim()
      .split('\n');
  const [root = ''] = native('rev-list', '--topo-order', '--reverse', '--all');
  const [author = ''] = native('log', '-1', '--format=%aN', 'old~');
  const [lastChange = ''] = native('rev-list', '-1', '--all', '--', file);
  const drawn = () => expect(list.locator('.pending')).toHaveCount(0, PATIENCE);
  const switchTo = async (branch: string) => {
    const [oid = ''] = native('rev-parse', branch);
    await view.search.fill(oid);
    await expect(view.count).toHaveText(/^1 commit/, PATIENCE);
    await list.locator(`[data-oid="${oid}"]`).click({ button: 'right' });
    await page.getByRole('menuitem', { name: `Switch to ${branch}` }).click();
    await list.locator(`[aria-label*="current branch ${branch};"]`).waitFor(PATIENCE);
    await view.search.fill('');
  };
  return {
    async 'scroll 1,000 rows, 10 a frame'() {
      await list.evaluate(async (scroller) => {
        for (let frame = 0; frame < 100; frame++) {
          scroller.scrollBy(0, 300);
          await new Promise(requestAnimationFrame);
        }
      });
      await drawn();
    },
    async 'jump to the oldest commit'() {
      await list.evaluate((scroller) => scroller.scrollTo(0, scroller.scrollHeight));
      await list.locator(`[data-oid="${root}"]`).waitFor(PATIENCE);
    },
    'search for a common word': () => view.find('fix', PATIENCE.timeout),
    'search for an author': () => view.find(author, PATIENCE.timeout),
    async 'search for a path'() {
      await view.find(file, PATIENCE.timeout);
      assert.ok((await view.oids()).includes(lastChange), 'the last change of the file was not found');
    },
    'search all commits in vain': () => view.find('no commit says this', PATIENCE.timeout),
    async 'find a branch, switch to it, and back'() {
      await switchTo('old');
      await switchTo('main');
    },
  };
}

async function timed(task: () => Promise<unknown>) {
  const startedAt = performance.now();
  await task();
  return performance.now() - startedAt;
}
