import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import type { Arena, Tab } from './arena.ts';
import { Expected, STORE } from './jobs.ts';
import { watchMemory } from './memory.ts';
import { figure, median, megabytes, note, printSection, target, times, timing } from './report.ts';
import { generated, git, packBytes, SERVED, STANDARD } from './repositories.ts';
import { cloneInto, type Plan } from './speed.ts';

const HEAD = ['', 'Measured', 'Target'];

async function collectGarbage({ page }: Tab) {
  for (const realm of [page, ...page.workers()]) await realm.evaluate('gc()');
  await sleep(1000);
}

/** What the page and its worker hold once garbage is collected. */
async function heldBy({ page }: Tab) {
  return Number(
    await page.evaluate('performance.measureUserAgentSpecificMemory().then(({ bytes }) => bytes)'),
  );
}

/** The peak while a new tab stages a large file that is already in the store. */
async function peakInAdding(arena: Arena, size: number) {
  await arena.clear();
  let tab = await arena.tab();
  await tab.call('open', STORE);
  await tab.call('init');
  await tab.call('writeNoise', 'large', size);
  await tab.close();

  tab = await arena.tab();
  await tab.call('open', STORE);
  const memory = await watchMemory(arena);
  await tab.call('run', 'add', 'large');
  const peak = memory.stop();
  assert.equal((await tab.call('run', 'cat-file', '-s', ':large')).value, `${size}\n`);
  return peak;
}

export async function measureMemory({ arena }: Plan) {
  if (process.platform !== 'linux') return console.log('Memory is measured on Linux only.\n');
  note('a large file');
  const addPeak = await peakInAdding(arena, 200e6);

  note('a large pack');
  const heavy = new Expected(await generated({ ...STANDARD, assetBytes: 140e6 }));
  const pack = packBytes(heavy.repository);
  await arena.clear();
  let tab = await arena.tab();
  let memory = await watchMemory(arena);
  await tab.call('open', STORE);
  await tab.call('clone', arena.urlOf(heavy.repository));
  const clonePeak = memory.stop();
  await collectGarbage(tab);
  const kept = memory.now();
  await tab.close();

  tab = await arena.tab();
  memory = await watchMemory(arena);
  await tab.call('openAndStatus', STORE);
  await tab.call('switchTo', 'far');
  const workPeak = memory.stop();
  await heavy.checkFiles(tab, 'far');

  note('10,000 commands');
  const small = new Expected(await generated({ ...STANDARD, files: 200 }));
  tab = await cloneInto(arena, small);
  await tab.call('churn', 400, small.edited);
  const early = await heldBy(tab);
  await tab.call('churn', 1600, small.edited);
  const late = await heldBy(tab);
  await small.checkFiles(tab, 'main');

  printSection('Memory', `The large repository has a pack of ${megabytes(pack)}.`, [
    HEAD,
    [
      'peak in reopening it, status and a switch',
      megabytes(workPeak),
      target('under 150 MB', workPeak < 150e6),
    ],
    [
      'peak in cloning it',
      `${megabytes(clonePeak)}, ${times(clonePeak / pack)} the pack`,
      target('under 2×', clonePeak < 2 * pack),
    ],
    ['left after that clone', megabytes(kept), target('under 150 MB', kept < 150e6)],
    ['peak in adding a file of 200 MB', megabytes(addPeak), ''],
    [
      'heap after 2,000 and 10,000 commands',
      `${megabytes(early)}, ${megabytes(late)}`,
      target('no growth beyond 2 MB', late - early < 2e6),
    ],
  ]);
}

export async function measureStore({ arena, expected: original, rounds }: Plan) {
  note('an ageing store');
  const directory = `${SERVED}/ageing.git`;
  fs.rmSync(directory, { recursive: true, force: true });
  fs.cpSync(`${SERVED}/${original.repository}`, directory, { recursive: true });
  const expected = new Expected('ageing.git');
  let tab = await cloneInto(arena, expected);
  const stored = Number(await tab.page.evaluate('navigator.storage.estimate().then(({ usage }) => usage)'));
  const size = stored / packBytes(expected.repository);

  const measure = async () => {
    const samples = { reopen: [] as number[], commit: [] as number[] };
    for (let round = 0; round < 2 * rounds; round++) {
      await tab.close();
      tab = await arena.tab();
      samples.reopen.push((await tab.call('openAndStatus', STORE)).ms);
      for (let at = 0; at < 3; at++)
        samples.commit.push((await tab.call('commitMany', 1, expected.edited)).ms);
    }
    return samples;
  };
  const fresh = await measure();
  let tip = '';
  for (let fetches = 0; fetches < 100; fetches++) {
    tip = String(git(directory, 'commit-tree', '-p', 'near', '-m', 'Later', 'near^{tree}'));
    git(directory, 'update-ref', 'refs/heads/near', tip.trim());
    await tab.call('run', 'fetch');
    await tab.call('commitMany', 10, expected.edited);
  }
  const aged = await measure();
  assert.equal((await tab.call('run', 'rev-parse', 'origin/near')).value, tip);

  const ageing = (title: string, job: 'reopen' | 'commit') => {
    const ratio = median(aged[job]) / median(fresh[job]);
    return [
      title,
      `${timing(fresh[job])} ms, then ${timing(aged[job])}`,
      target('at most 1.5×', ratio <= 1.5),
    ];
  };
  printSection('The store', '', [
    HEAD,
    ['a fresh clone', `${megabytes(stored)}, ${times(size)} its pack`, target('under 1.5×', size < 1.5)],
    ageing('open and status, before and after 1,000 commits and 100 fetches', 'reopen'),
    ageing('a commit, before and after the same', 'commit'),
  ]);
}

export async function measureDownload({ arena, expected }: Plan) {
  const { site, profile } = arena;
  /** The library's files that some work fetches, with nothing in the browser's cache. */
  const fetchedBy = async (work: () => Promise<Tab>, branch: string) => {
    const session = await profile.context.newCDPSession(await profile.context.newPage());
    await session.send('Network.clearBrowserCache');
    const first = site.requests.length;
    const tab = await work();
    await tab.call('switchTo', branch);
    await tab.close();
    return [...new Set(site.requests.slice(first))].filter((path) => path.startsWith('/switchyard/'));
  };
  const row = async (title: string, paths: string[]) => {
    const sizes = { js: 0, wasm: 0 };
    for (const path of paths) {
      const { length } = gzipSync(await (await fetch(site.url + path)).arrayBuffer());
      sizes[path.endsWith('.wasm') ? 'wasm' : 'js'] += length;
    }
    return [title, figure(sizes.js / 1000), sizes.wasm > 0 ? figure(sizes.wasm / 1000) : 'none'];
  };
  const cloning = await fetchedBy(() => cloneInto(arena, expected), 'far');
  const reopening = await fetchedBy(async () => {
    const tab = await arena.tab();
    await tab.call('open', STORE);
    return tab;
  }, 'main');
  printSection('Download', 'What is fetched up to the end of the first switch, gzipped.', [
    ['KB', 'JavaScript', 'wasm'],
    await row('open a stored repository, switch', reopening),
    await row('clone, switch', cloning),
  ]);
}
