import * as fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { repositoryIn, runEngine } from '../../../e2e/oracle/engine.ts';
import { folderOf, openEmpty } from '../../../e2e/oracle/imported.ts';
import { runGit, sh, temporaryDirectory } from '../../../e2e/oracle/native.ts';
import { instanceOn } from '../../../e2e/storage/picture.ts';
import { TestDatabase } from '../../../e2e/storage/test-database.ts';
import { copyTree, disk } from '../../../e2e/oracle/snapshot.ts';
import { log } from '../../commands/log.ts';
import { Objects } from '../../repository/objects/objects.ts';
import { nodesOf } from '../indexed-nodes.ts';
import { openAhead } from './find.ts';
import { WORTH_A_GRAPH } from './upkeep.ts';

const FILE = '.git/objects/info/commit-graph';
const LONG = WORTH_A_GRAPH + 100;

/** Adds commits to `main`. Every third is a merge, and each changes one of ten files. */
function grow(top: string, count: number) {
  const before = Number(runGit(top, ['rev-list', '--count', '--all']).stdout);
  const commits = Array.from({ length: count }, (_, at) => {
    const n = before + at;
    const from = at === 0 && before > 0 ? 'from main^0\n' : '';
    const merge = at > 5 && at % 3 === 0 ? `merge :${at - 4}\n` : '';
    const head = `commit refs/heads/main\nmark :${at + 1}\ncommitter A <a@example.com> ${1700000000 + n} +0000\n`;
    return `${head}data <<END\nc${n}\nEND\n${from}${merge}M 100644 inline f${n % 10}\ndata <<END\n${n}\nEND\n`;
  });
  expect(runGit(top, ['fast-import', '--quiet'], { stdin: commits.join('') }).stderr).toBe('');
}

function historyOf(count: number) {
  const top = temporaryDirectory();
  sh(top, 'git init -q -b main');
  grow(top, count);
  return top;
}

const long = historyOf(LONG);
const ours = async (top: string, line: string) =>
  expect(await runEngine(top, line.split(' '))).toMatchObject({ exitCode: 0 });
const countIn = (top: string) => nodesOf(repositoryIn(top)).openGraph()?.count;
const verify = (top: string) =>
  expect(runGit(top, ['commit-graph', 'verify'])).toMatchObject({ exitCode: 0, stderr: '' });

async function cloneOf(source: string, options = '') {
  const top = temporaryDirectory();
  await ours(top, `clone -q ${options}${source} .`);
  return top;
}

function copyOfLong() {
  const top = temporaryDirectory();
  fs.cpSync(long, top, { recursive: true });
  return top;
}

test('a clone has a graph if its history is long, and a fetch renews it once it lacks as much', async () => {
  const source = historyOf(30);
  const top = await cloneOf(source);
  const counts = [countIn(top)];
  for (const added of [LONG, 20, WORTH_A_GRAPH - 20]) {
    grow(source, added);
    await ours(top, 'fetch -q');
    counts.push(countIn(top));
    verify(top);
  }
  expect(counts).toEqual([undefined, 30 + LONG, 30 + LONG, 30 + LONG + WORTH_A_GRAPH]);
  expect(countIn(await cloneOf(long))).toBe(LONG);
});

test("gc keeps git's filters, and leaves no pruned commit in the graph", async () => {
  const top = copyOfLong();
  sh(top, 'git rev-parse main~1090 | git commit-graph write --stdin-commits --split --changed-paths');
  await ours(top, 'gc');
  expect(nodesOf(repositoryIn(top)).openGraph()).toMatchObject({
    count: LONG,
    filterHeader: expect.anything(),
  });
  expect(fs.existsSync(`${top}/${FILE}s`)).toBe(false);
  expect(sh(top, 'git rev-list main -- f3')).toBe(sh(long, 'git rev-list main -- f3'));
  sh(top, 'git update-ref refs/heads/main main~50; rm -rf .git/logs');
  await ours(top, 'gc --prune=now');
  expect(countIn(top)).toBe(LONG - 50);
  verify(top);
});

test.each([
  'git config core.commitGraph false',
  'git config gc.writeCommitGraph false',
  'git rev-parse main~1095 >.git/shallow',
  'git replace --graft main~5',
  'mkdir -p .git/info; git rev-parse main~5 >.git/info/grafts',
  'touch .git/objects/info/commit-graph.lock',
])('gc writes none after `%s`', async (script) => {
  const top = copyOfLong();
  sh(top, script);
  await ours(top, 'gc --prune=never');
  expect(fs.existsSync(`${top}/${FILE}`)).toBe(false);
});

test('the graph comes and goes with its command, and a read changes nothing', async () => {
  const git = await openEmpty();
  await git.importFolder({ dir: '/origin', folder: folderOf(long) });
  await git.fs.promises.unlink(`/origin/${FILE}`);
  const repo = await git.clone({ url: '/origin', dir: '/app' });
  const heard = vi.fn();
  git.watch(heard);
  await git.repo('/origin').log({ graph: true, maxCount: 5 });
  await repo.log({ graph: true, maxCount: 5 });
  expect((await repo.history.list()).map(({ label }) => label)).toEqual([expect.stringMatching(/^clone/)]);
  expect(JSON.stringify(heard.mock.calls)).not.toContain('commit-graph');
  expect(await git.fs.promises.readdir('/app/.git/objects/info')).toContain('commit-graph');
  await repo.undo();
  expect(await git.fs.promises.readdir('/')).toEqual(['origin']);
});

test('without a file, only the first ordered page reads all commits', async () => {
  const top = copyOfLong();
  const readsOfPage = async () => {
    const repo = repositoryIn(top);
    const reads = vi.spyOn(repo.objects, 'read');
    expect((await log(repo, { graph: true, maxCount: 30 })).commits).toHaveLength(30);
    return reads.mock.calls.length;
  };
  expect(await readsOfPage()).toBeGreaterThan(LONG - 300);
  expect(await readsOfPage()).toBeLessThan(40);
  expect(fs.existsSync(`${top}/${FILE}`)).toBe(false);
});

test('pages come in any order, walk nothing twice, and show a change at once', async () => {
  const git = await openEmpty();
  await git.importFolder({ dir: '/app', folder: folderOf(long) });
  const repo = git.repo('/app');
  for (const options of [{ graph: true, trunk: 'main' }, { graph: true, paths: ['f3'] }, { message: '7' }]) {
    const { commits } = await repo.log(options);
    const skips = [0, 700, 30, 256, 250, 1080, 5000];
    const pages = await Promise.all(skips.map((skip) => repo.log({ ...options, skip, maxCount: 30 })));
    expect(pages.map((page) => page.commits)).toEqual(skips.map((skip) => commits.slice(skip, skip + 30)));
  }
  const reads = vi.spyOn(Objects.prototype, 'readCommit');
  await repo.log({ message: '7', skip: 200, maxCount: 10 });
  const count = reads.mock.calls.length;
  reads.mockRestore();
  expect(count).toBeGreaterThan(0);
  expect(count).toBeLessThan(20);

  const subjects = async (options = {}) =>
    (await repo.log({ ...options, maxCount: 1 })).commits.map(({ subject }) => subject);
  expect([await subjects(), await subjects({ author: 'Bo' })]).toEqual([[`c${LONG - 1}`], []]);
  await git.run(['reset', '--soft', 'HEAD~'], { cwd: '/app' });
  await git.fs.promises.writeFile('/app/.mailmap', 'Bo <a@example.com>\n');
  expect([await subjects(), await subjects({ author: 'Bo' })]).toEqual([[`c${LONG - 2}`], [`c${LONG - 2}`]]);
});

test('a graph that is opened ahead of an ordered walk is used only if its checksum holds', async () => {
  const top = copyOfLong();
  const countAfterOpening = async () => {
    await openAhead(repositoryIn(top));
    return nodesOf(repositoryIn(top)).graph?.count;
  };
  await ours(top, 'commit-graph write --reachable');
  expect(await countAfterOpening()).toBe(LONG);
  const bytes = fs.readFileSync(`${top}/${FILE}`);
  fs.rmSync(`${top}/${FILE}`);
  fs.writeFileSync(`${top}/${FILE}`, bytes.fill(0, bytes.length - 20));
  expect(await countAfterOpening()).toBeUndefined();
});

test('a graph whose record in the store is damaged is ignored', async () => {
  const top = copyOfLong();
  const database = new TestDatabase();
  const store = instanceOn(database);
  await store.transact((volume) => copyTree(disk, volume, top));
  const earlier = new Set(database.tables.records.keys());
  await runEngine(top, ['commit-graph', 'write', '--reachable'], { store });
  for (const [key, value] of database.tables.records) {
    if (!earlier.has(key) && value.data)
      database.tables.records.set(key, { ...value, data: new Uint8Array(10) });
  }
  const reopened = instanceOn(database);
  expect(await reopened.callFs([{ method: 'readFile', path: `${top}/${FILE}` }])).toMatchObject([
    { code: 'EIO' },
  ]);
  const line = ['rev-list', '--topo-order', '-5', 'main'];
  expect(await runEngine(top, line, { store: reopened })).toMatchObject(runGit(top, line));
});
