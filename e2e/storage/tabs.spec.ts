import * as fs from 'node:fs';
import { dirname } from 'node:path';
import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { crash, expect, openGitIn, runIn, test } from '../browser/harness.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import { pictureIn, workerOf } from './in-page.ts';

const TABS = 4;
const OPERATIONS = 1000;

async function openTabs(openTab: () => Promise<Page>, count: number) {
  const tabs: Page[] = [];
  while (tabs.length < count) {
    const tab = await openTab();
    await openGitIn(tab);
    if (tabs.push(tab) === 1) await runIn(tab, '/', 'init', '/app');
  }
  return tabs as [Page, Page, ...Page[]];
}

/** One tab's share: rounds of five operations. Each round leaves a file, a commit and a branch of its own. */
async function work({ tab, rounds }: { tab: number; rounds: number }) {
  const run = async (...argv: string[]) => {
    const { exitCode, stdout, stderr } = await git.run(argv, { cwd: '/app' });
    if (exitCode !== 0) throw new Error(`git ${argv.join(' ')}: ${stdout}${stderr}`);
  };
  for (let round = 0; round < rounds; round++) {
    const name = `${tab}-${round}`;
    await git.fs.promises.writeFile(`/app/${name}`, name.repeat(round % 10 === 0 ? 30_000 : 1));
    await run('add', name);
    await run('commit', '-m', name, name);
    await run('switch', '-c', `branch-${name}`);
    if (round % 25 === 12) await run('gc', '--quiet');
    else if (round % 2 === 0) await run('status');
    else if ((await git.fs.promises.readFile(`/app/${name}`, 'utf8')) !== name)
      throw new Error(`${name} is lost`);
  }
}

test(`${TABS} tabs make ${OPERATIONS} mixed operations, and git finds all of them in the export`, async ({
  openTab,
}) => {
  const tabs = await openTabs(openTab, TABS);
  const rounds = OPERATIONS / TABS / 5;
  await Promise.all(tabs.map((page, tab) => page.evaluate(work, { tab, rounds })));
  const pictures = await Promise.all(tabs.map((tab) => pictureIn(tab)));
  for (const other of pictures) expect(other).toEqual(pictures[0]);

  const url = await tabs[0].evaluate(async () => {
    const reader = new FileReader();
    reader.readAsDataURL(await git.exportZip({ dir: '/app' }));
    await new Promise((resolve) => (reader.onload = resolve));
    return reader.result as string;
  });
  const root = temporaryDirectory();
  for (const [path, bytes] of Object.entries(unzipSync(Buffer.from(url.split(',')[1] ?? '', 'base64')))) {
    fs.mkdirSync(dirname(`${root}/${path}.`), { recursive: true });
    if (!path.endsWith('/')) fs.writeFileSync(`${root}/${path}`, bytes);
  }
  const lines = (script: string) => sh(`${root}/app`, script).split('\n').filter(Boolean).sort();
  const names = tabs
    .flatMap((_, tab) => Array.from({ length: rounds }, (_, round) => `${tab}-${round}`))
    .sort();
  expect(lines('git fsck --strict --no-dangling 2>&1; git status --short')).toEqual([]);
  expect(lines('git log --format=%s')).toEqual(names);
  expect(lines('git ls-files')).toEqual(names);
  expect(lines("git branch --list 'branch-*' --format='%(refname:short)'")).toEqual(
    names.map((it) => `branch-${it}`),
  );
});

test('a tab that never stops writing starves no other, and is never read stale', async ({ openTab }) => {
  const [busy, other] = await openTabs(openTab, 2);
  const writing = busy.evaluate(async () => {
    const writer = async (name: string) => {
      for (let count = 0; (await git.fs.promises.readdir('/')).every((it) => it !== 'stop'); count++) {
        await git.fs.promises.writeFile(`/${name}`, String(count));
      }
    };
    await Promise.all(['a', 'b', 'c'].map(writer));
  });
  await expect.poll(() => other.evaluate(() => git.fs.promises.readdir('/'))).toContain('c');
  for (let count = 0; count < 10; count++) {
    await other.evaluate((text) => git.fs.promises.writeFile('/turn', text), String(count));
    expect(await busy.evaluate(() => git.fs.promises.readFile('/turn', 'utf8'))).toBe(String(count));
  }
  await other.evaluate(() => git.fs.promises.writeFile('/stop', ''));
  await writing;
});

test('a tab that dies with the lock blocks nobody, and leaves no trace', async ({ openTab }) => {
  const [dying, other] = await openTabs(openTab, 2);
  await workerOf(dying).evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      const request = put.call(this, value, key);
      if (key !== 'head') return request;
      console.log('stuck');
      for (;;);
    };
  });
  const stuck = dying.waitForEvent('console');
  await dying.evaluate(() => void git.fs.promises.writeFile('/unfinished', ''));
  await stuck;
  const waiting = other.evaluate(() => git.fs.promises.readdir('/'));
  await crash(dying);
  expect(await waiting).toEqual(['app']);
});

test('a tab that waits at a prompt blocks nobody, and goes on from what was stored meanwhile', async ({
  openTab,
}) => {
  const [asking, other] = await openTabs(openTab, 2);
  const asked = asking.waitForEvent('console');
  const committing = asking.evaluate(() => {
    const onEdit = () => {
      console.log('asked');
      return new Promise<string>((resolve) => (onmessage = ({ data }) => resolve(data)));
    };
    return git.run(['commit', '--allow-empty'], { cwd: '/app', onEdit });
  });
  await asked;
  await other.evaluate(() => git.fs.promises.writeFile('/meanwhile', 'kept'));
  await asking.evaluate(() => postMessage('at last'));
  expect(await committing).toMatchObject({ exitCode: 0 });
  expect(await runIn(other, '/app', 'log', '--format=%s')).toBe('at last\n');
  expect(await asking.evaluate(() => git.fs.promises.readFile('/meanwhile', 'utf8'))).toBe('kept');
});
