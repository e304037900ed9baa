import { unzipSync } from 'fflate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { ALLOW_FILTERS } from '../../../e2e/partial.ts';
import { served } from '../../../e2e/served.ts';
import { problemOf } from '../problem.ts';
import { Keeper, standInFor } from '../session/history.ts';
import { PastLines } from '../session/past-lines.ts';
import { Place } from '../session/place.ts';
import { Session } from '../session/session.ts';
import { readSnapshot } from '../session/snapshot.ts';
import { Actions } from '../work/actions.ts';
import { CLAIM_COMMITS, standInCommits } from '../work/stand-in.ts';
import { deleteOnRemote, forcePush, makeAvailableOffline, publish, pullBy, push } from './remote-actions.ts';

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
    async foresee(actionOf) {
      await session.refresh();
      const { signal, text, crossing, atStake = [] } = await actions.prospect(actionOf(session.snapshot));
      const subjects = (list) => list?.commits.map(({ subject }) => subject);
      return { signal, text, crossing: subjects(crossing), atStake: subjects(atStake[0]) };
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

test('a push and a pull are foreseen from the last fetch, with no request', async () => {
  const { act, commit, foresee, git, onServer, run, server } = await cloned();
  await act(makeAvailableOffline);
  await commit('mine');
  await commit('shared');
  expect(await foresee(push)).toMatchObject({
    text: 'Sends “shared” and 1 older commit to origin/main. A push to a server cannot be undone.',
    crossing: ['shared', 'mine'],
  });
  expect((await foresee(() => publish('main', 'origin'))).crossing).toEqual(['shared', 'mine']);
  expect((await foresee(() => pullBy('merge'))).text).toContain('that was nothing');

  onServer('cd ../seed; put shared other; save theirs; git push -q origin main');
  await run('fetch');
  const requests = server.requests.length;
  const before = await run('for-each-ref');
  expect(await foresee(push)).toMatchObject({ signal: 'stop', text: expect.stringContaining('rejected') });
  expect(await foresee(forcePush)).toMatchObject({ crossing: ['shared', 'mine'], atStake: ['theirs'] });
  for (const way of ['merge', 'rebase']) {
    const text = expect.stringContaining(
      '1 commit would come in from origin/main. Would stop at a conflict in shared.',
    );
    expect(await foresee(() => pullBy(way))).toMatchObject({ signal: 'caution', text, crossing: ['theirs'] });
  }
  expect((await foresee(() => pullBy('fastForward'))).text).toMatch(/Would be refused: .*fast-forward/);
  expect(await run('for-each-ref')).toBe(before);
  await run('reset', '--hard', 'HEAD~');
  expect((await foresee(() => pullBy('merge'))).text).toMatch(/No conflicts\..* Adds shared\./);
  await git.fs.promises.writeFile('/app/mine', 'staged');
  await run('add', 'mine');
  expect((await foresee(() => pullBy('merge'))).text).toMatch(/^Would be refused: .*merge: mine\. As of/);
  await run('reset', '--hard');
  await git.fs.promises.writeFile('/app/shared', 'in the way');
  expect((await foresee(() => pullBy('merge'))).text).toContain('to protect your work in shared');
  expect(server.requests).toHaveLength(requests);
});

test('commits by the stand-in get the person’s name, and nothing else changes', async () => {
  const { act, commit, git, onServer, run, url } = await cloned();
  const asYou = (...argv) => run('-c', 'user.name=You', '-c', 'user.email=you@example.com', ...argv);
  const found = async (to = url) =>
    (await standInCommits(new Place(git, '/app'), { url: to, tips: ['HEAD'] })).map(({ subject }) => subject);
  await asYou('commit', '--allow-empty', '-m', 'public');
  await run('push');
  await commit('named');
  await run('switch', '-c', 'side');
  await git.fs.promises.writeFile(
    '/message',
    Buffer.from('caf\xe9\n\nauthor You <you@example.com>\n', 'latin1'),
  );
  await asYou('-c', 'i18n.commitEncoding=ISO-8859-1', 'commit', '--allow-empty', '-F', '/message');
  await run('switch', 'main');
  await asYou('commit', '--allow-empty', '--author', 'Ann <ann@example.com>', '-m', 'picked');
  await run('merge', 'side', '-m', 'merged');
  await git.fs.promises.writeFile('/app/named', 'edited\n');
  expect((await found()).sort()).toEqual(['café', 'picked']);
  expect(await found('/remotes/origin.git')).toEqual([]);

  const unchanged = () =>
    Promise.all([run('log', '--graph', '--format=%T %at %ct %B%D'), run('diff'), run('rev-parse', 'main~2')]);
  const before = await unchanged();
  await run('config', 'user.name', 'Zoë');
  await run('config', 'user.email', 'zoe@example.org');
  expect(await act(() => CLAIM_COMMITS)).toMatchObject({ ended: 'done' });
  expect(await unchanged()).toEqual(before);
  const { history } = await readSnapshot(git, '/app', undefined, { graph: true, trees: false });
  const { list } = history.commits;
  const replaced = list.flatMap(({ subject }, row) =>
    history.keepers[row] === Keeper.ref
      ? []
      : `${subject} by ${list[standInFor(history, row)?.row]?.subject}`,
  );
  expect(replaced.sort()).toEqual(['café by café', 'merged by merged', 'picked by picked']);
  await run('undo');
  expect(await found()).toHaveLength(2);
  await run('redo');
  expect(await act(push)).toMatchObject({ ended: 'done' });
  // Git too writes the config's bytes for a name, whatever encoding the commit declares.
  expect(onServer("git show -s --format='%s: %an, %cn' main main^1 main^2 main~3; git fsck --strict")).toBe(
    'merged: Tester, Tester\npicked: Ann, Zoë\ncafé: ZoÃ«, ZoÃ«\npublic: You, You\n',
  );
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
