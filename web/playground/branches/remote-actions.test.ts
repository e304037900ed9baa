import { unzipSync } from 'fflate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { ALLOW_FILTERS } from '../../../e2e/partial.ts';
import { served } from '../../../e2e/served.ts';
import { problemOf } from '../problem.ts';
import { PastLines } from '../session/past-lines.ts';
import { Place } from '../session/place.ts';
import { Session } from '../session/session.ts';
import { Actions } from '../work/actions.ts';
import { deleteOnRemote, makeAvailableOffline, publish, push } from './remote-actions.ts';

const from = situation(`
  git init -q ../seed; cd ../seed; put README hello; put unread text; save start
  git switch -qc far; put far.txt far; save 'Far one'; git switch -q main
  git clone -q --bare . ../origin.git; git remote add origin ../origin.git
  cd ../origin.git; ${ALLOW_FILTERS}
`);
const PRUNE = 'git reflog expire --expire=now --all; git gc -q --prune=now';

async function cloned() {
  const world = await served({ from });
  const { git, url, dir } = world;
  const repo = await git.clone({ url, dir, lazy: true });
  const session = new Session(git, dir);
  onTestFinished(() => session.close());
  const actions = new Actions({ session, repo, stage: undefined, asksForIdentity: false, onConflicts() {} });
  return {
    ...world,
    actions,
    async act(actionOf) {
      await session.refresh();
      return actions.run({ ...actionOf(session.snapshot), confirm: undefined });
    },
    ways: () => actions.last.waysOut.map(({ label }) => label),
    async deletion() {
      const oid = (await world.run('rev-parse', 'origin/far')).trim();
      return deleteOnRemote({ name: 'origin/far', oid }, 'origin');
    },
  };
}

test('deleting a remote branch names its own commits, and spares those that were not seen', async () => {
  const { act, actions, deletion, onServer, run, ways } = await cloned();
  const atStake = async () =>
    (await actions.prospect(await deletion())).atStake.map((list) => list.commits.map((it) => it.subject));
  expect(await atStake()).toEqual([['Far one'], []]);
  await run('branch', 'far', 'origin/far');
  onServer('cd ../seed; git switch -q far; put more x; save "Far two"; git push -q origin far');
  const stale = await deletion();
  expect(await act(() => stale)).toMatchObject({ failure: { code: 'push-rejected' } });
  expect(ways()).toEqual(['Fetch']);
  await run('fetch');
  expect(await act(() => stale)).toMatchObject({ ended: 'failed' });
  expect(onServer('git log -1 --format=%s far')).toBe('Far two\n');
  expect(await atStake()).toEqual([['Far two'], ['Far one']]);
  const fresh = await deletion();
  expect(await act(() => fresh)).toMatchObject({ ended: 'done' });
  expect(onServer('git branch --list far')).toBe('');
});

test('a lazy clone first downloads what it needs of a branch that it deletes, and no more', async () => {
  const { act, commit, deletion, git, onServer, run } = await cloned();
  await run('switch', 'far');
  await commit('mine');
  const action = await deletion();
  expect(await act(() => action)).toMatchObject({ ended: 'done' });
  onServer(PRUNE);
  expect(await git.fs.promises.readFile('/app/far.txt', 'utf8')).toBe('far\n');
  expect((await git.usage()).lazyFiles).toBe(2);
  expect(await act(() => publish('far', 'origin'))).toMatchObject({ ended: 'done' });
  expect(onServer('git show far:far.txt far:mine')).toBe('far\nmine\n');
});

test('when the server has dropped a file, each failure says so, and the rest can be exported', async () => {
  const { act, commit, git, onServer, run } = await cloned();
  await run('switch', 'far');
  await commit('mine');
  onServer(`git branch -qD far; ${PRUNE}`);
  await run('fetch', '--prune');
  const dropped = { hint: expect.stringContaining('has dropped this') };
  expect(await act(makeAvailableOffline)).toMatchObject({ failure: dropped });
  await expect(git.exportZip({ dir: '/app' })).rejects.toMatchObject(dropped);
  const warnings = [];
  const zip = await git.exportZip({ dir: '/app', damaged: 'skip', onWarning: (it) => warnings.push(it) });
  expect(warnings).toEqual(["'/app/far.txt' is not here yet, and was left out"]);
  expect(Object.keys(unzipSync(new Uint8Array(await zip.arrayBuffer())))).toEqual(
    expect.arrayContaining(['app/mine', 'app/README', 'app/.git/HEAD']),
  );
  expect(await act(() => publish('far', 'origin'))).toMatchObject({
    failure: { ...dropped, paths: ['far.txt'] },
  });
});

test('a rejected push leads with force only if the remote has nothing but replaced commits', async () => {
  const { act, actions, commit, onServer, run, ways } = await cloned();
  const firstWay = async () => {
    await act(push);
    return ways()[0];
  };
  await commit('mine');
  await run('push');
  await run('commit', '--amend', '-m', 'amended');
  expect(await firstWay()).toBe('Force push');
  expect(await act(() => actions.last.waysOut[0])).toMatchObject({ ended: 'done' });
  expect(onServer('git log -1 --format=%s main')).toBe('amended\n');

  await run('commit', '--amend', '-m', 'again');
  onServer('cd ../seed; git pull -q origin main; put theirs x; save theirs; git push -q origin main');
  expect(await firstWay()).toBe('Pull and merge');
  await run('fetch');
  expect(await firstWay()).toBe('Pull and merge');
  // Somebody else's commit that was dropped has not been replaced.
  await run('reset', '--hard', 'origin/main');
  await run('reset', '--hard', 'HEAD~');
  await commit('other');
  expect(await firstWay()).toBe('Pull and merge');
});

test('a later visit shows the line that an action showed, or else plain words', async () => {
  const kept = new Map();
  vi.stubGlobal('localStorage', { getItem: (key) => kept.get(key), setItem: kept.set.bind(kept) });
  onTestFinished(() => void vi.unstubAllGlobals());
  const { git } = await cloned();
  await git.repo('/app').branch.create({ name: 'topic' });
  const past = await git.repo('/app').history.list();
  const onNewVisit = () => new PastLines(() => 'store:/app');
  expect(onNewVisit().describe(past[0])).toEqual({ label: 'Branch (create topic)' });
  onNewVisit().note(past.slice(1), past, { label: 'Create topic', line: 'git branch topic' });
  onNewVisit().note(past.slice(1), past, { label: 'Fetch', line: 'git fetch' });
  expect(onNewVisit().describe(past[0])).toMatchObject({ label: 'Create topic', line: 'git branch topic' });
});

test('offline, a failed read has its cause and its hint apart, and names the button', async () => {
  const { git, server } = await cloned();
  await server.close();
  const asLine = new Place(git, '/app').output(['show', 'origin/far']);
  const reads = [asLine, git.exportZip({ dir: '/app' })];
  for (const problem of await Promise.all(reads.map((read) => read.catch(problemOf))))
    expect(problem).toMatch(/^.* is not here yet.*\n\nTry again.*“Make available offline”.*$/);
});
