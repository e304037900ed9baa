import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import type { Terminal } from '../../worker/commandline/cli.ts';
import { inputFrom } from '../../worker/commandline/input.ts';
import { listHistory } from '../../worker/commands/undo.ts';
import { previewLineInStore } from '../../worker/engine/preview-in-store.ts';
import { encodeText } from '../../worker/primitives/text.ts';
import { removeRecursively } from '../../worker/storage/files.ts';
import type { FsCall } from '../../worker/storage/fs-protocol.ts';
import { MemoryDatabase } from '../../worker/storage/memory-store.ts';
import type { Store } from '../../worker/storage/store.ts';
import { invocationAt, repositoryIn, runEngine } from '../oracle/engine.ts';
import { ENV } from '../oracle/native.ts';
import { copyTree, disk } from '../oracle/snapshot.ts';
import { randomCheckoutLine } from '../random/checkout-lines.ts';
import { Random } from '../random/random.ts';
import { BRANCHES, PATHS, randomHistory, randomState } from '../random/situations.ts';
import { instanceOn, pictureOf, type Picture } from './picture.ts';

// STORAGE_SEEDS=200 makes a long run. Each seed is one repository, and some sixty commands in it.
const SEEDS = Number(process.env.STORAGE_SEEDS ?? 4);
const FIRST = Number(process.env.STORAGE_FIRST ?? 0);
const SILENT: Terminal = { interactive: false, columns: 80, write() {}, ...inputFrom(new Uint8Array()) };

const LINES =
  `add -A; add -N .; add PATH; commit -m work; commit -am work; commit --amend -m again; rm -rf PATH;
  rm --cached -rf PATH; mv PATH PATH; clean -fdx; clean -f; reset --hard; reset --hard BRANCH; reset BRANCH;
  reset --soft HEAD~; checkout -f BRANCH; restore .; branch -D BRANCH; branch -f BRANCH; tag -f v1; stash; stash -u;
  stash pop; stash drop; merge BRANCH; merge --abort; cherry-pick BRANCH; revert HEAD; rebase BRANCH; rebase --abort;
  status; config user.name PATH; gc --prune=now; reflog expire --expire=now --all`.split(/;\s+/);

function randomLine(random: Random) {
  if (random.chance(0.3)) return randomCheckoutLine(random);
  const fill = (word: string) => ({ PATH: random.pick(PATHS), BRANCH: random.pick(BRANCHES) })[word] ?? word;
  return random.pick(LINES).split(' ').map(fill);
}

function randomFsCall(random: Random, top: string): FsCall {
  const path = `${top}/${random.pick(PATHS)}`;
  const to = `${top}/${random.pick(PATHS)}`;
  return random.weighted<FsCall>(
    [4, () => ({ method: 'writeFile', path, data: encodeText(`${random.between(0, 99)}\n`) })],
    [1, () => ({ method: 'unlink', path })],
    [1, () => ({ method: 'rename', path, to })],
    [1, () => ({ method: 'cp', path, to, recursive: true })],
    [1, () => ({ method: 'chmod', path, mode: 0o755 })],
  );
}

/** Gives a store with a random repository to `play`, for each seed. */
async function withRandomStores(
  play: (random: Random, database: MemoryDatabase, top: string, seed: number) => Promise<void>,
) {
  for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
    const random = new Random(seed);
    const history = randomHistory(random);
    const state = history.and(randomState(random));
    const top = state.fresh();
    const database = new MemoryDatabase();
    await instanceOn(database).transact((volume) => {
      for (const path of [dirname(top), ENV.HOME ?? '']) copyTree(disk, volume, path);
    });
    await play(random, database, top, seed);
    for (const situation of [state, history]) situation.discard();
  }
}

function differing(a: Picture, b: Picture) {
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].filter((path) => a[path] !== b[path]).sort();
}

function only(picture: Picture, wanted: (path: string, value: string) => boolean): Picture {
  return Object.fromEntries(Object.entries(picture).filter(([path, value]) => wanted(path, value)));
}

const isInWorkTree = (path: string) => !/(^|\/)\.git(\/|$)/.test(path);

/** The store as a preview speaks of it, read without the preview's help. */
async function stateOf(store: Store, top: string) {
  const all = await pictureOf(store, top);
  const files = only(all, (path, value) => isInWorkTree(path) && value !== 'directory');
  // Git keeps one bit of a mode.
  for (const [path, value] of Object.entries(files)) files[path] = value.replace(/^(file \d)\d\d/, '$1');
  return store.transact((volume) => {
    const repo = repositoryIn(top, { volume });
    const index: Picture = {};
    for (const { stamp: _, ...entry } of repo.readIndex().entries) {
      index[entry.path] = `${index[entry.path] ?? ''}${Object.entries(entry).sort().join()}`;
    }
    const refs = Object.fromEntries(repo.refs.list().map(({ name, oid }) => [name, oid]));
    const done = listHistory(repo.invocation).filter(({ state }) => state === 'done').length;
    const moves = repo.reflogs.read('HEAD').map((entry) => [entry.before, entry.after]);
    const origHead = repo.refs.resolve('ORIG_HEAD');
    return { all, files, index, refs, head: repo.refs.head(), done, moves, origHead };
  });
}

test('a preview changes nothing and predicts the run, undo restores every byte, and redo brings it back', async () => {
  const tally = { commands: 0, undone: 0 };
  await withRandomStores(async (random, database, top, seed) => {
    let store = instanceOn(database);
    const git = (...argv: string[]) => runEngine(top, argv, { store });
    for (let step = 0; step < 60; step++) {
      await store.callFs(random.times(0, 2, () => randomFsCall(random, top)));
      const line = randomLine(random);
      const where = `seed ${seed}, step ${step}: git ${line.join(' ')}`;
      const before = await stateOf(store, top);
      const head = database.head;
      const preview = await previewLineInStore(store, invocationAt(top), SILENT, line);
      expect(database.head, where).toBe(head);
      expect(await pictureOf(store, top), where).toEqual(before.all);

      const { exitCode, stderr } = await git(...line);
      const after = await stateOf(store, top);
      expect(stderr, where).not.toMatch(/bug in Switchyard|is not a git command/);
      expect(preview.outcome, where).toBe(exitCode);
      expect(preview.files.map(({ path }) => path).sort(), where).toEqual(
        differing(before.files, after.files),
      );
      expect(preview.index.map(({ path }) => path).sort(), where).toEqual(
        differing(before.index, after.index),
      );
      expect(
        preview.refs.map(({ name, after }) => [name, after]),
        where,
      ).toEqual(differing(before.refs, after.refs).map((name) => [name, after.refs[name]]));
      expect(preview.head?.after ?? before.head, where).toEqual(after.head);
      tally.commands++;

      if (after.done === before.done) {
        // A command that changed nothing has no entry. It may refresh stamps, and note that HEAD is where it was.
        const notes = ['.git/index', '.git/ORIG_HEAD', '.git/logs/HEAD'];
        expect(
          differing(before.all, after.all).filter((path) => !notes.includes(path)),
          where,
        ).toEqual([]);
        const stayed = [before.head.oid, before.head.oid];
        expect([before.moves, [...before.moves, stayed]], where).toContainEqual(after.moves);
        expect([before.origHead, before.head.oid], where).toContain(after.origHead);
        expect(after.index, where).toEqual(before.index);
        continue;
      }
      if (random.chance(0.3)) store = instanceOn(database);
      expect(await git('undo'), where).toMatchObject({ exitCode: 0 });
      expect(await pictureOf(store, top), where).toEqual(before.all);
      tally.undone++;
      if (random.chance(0.3)) continue;
      expect(await git('redo'), where).toMatchObject({ exitCode: 0 });
      expect(await pictureOf(store, top), where).toEqual(after.all);
    }
  });
  if (process.env.STORAGE_SEEDS) console.log(tally);
  expect(tally.undone).toBeGreaterThan(tally.commands / 4);
}, 3_600_000);

test('a run of commands is undone to its first byte, whatever gc removed on the way', async () => {
  await withRandomStores(async (random, database, top, seed) => {
    const store = instanceOn(database);
    const git = (...argv: string[]) => runEngine(top, argv, { store });
    const before = await stateOf(store, top);
    for (let step = 0; step < 30; step++) await git(...randomLine(random));
    await git('reflog', 'expire', '--expire=now', '--all');
    await git('gc', '--prune=now');
    let last = await git('undo');
    while (last.exitCode === 0) last = await git('undo');
    expect(last.stderr, `seed ${seed}`).toBe('error: nothing to undo\n');
    const after = await stateOf(instanceOn(database), top);
    expect(
      differing(before.all, after.all).filter((path) => path !== '.git/index'),
      `seed ${seed}`,
    ).toEqual([]);
    expect(after.index).toEqual(before.index);
  });
}, 3_600_000);

test('no run of commands and fs calls leaves a file unreadable, or changes one that it did not name', async () => {
  await withRandomStores(async (random, database, first, seed) => {
    const store = instanceOn(database);
    let top = first;
    const git = (...argv: string[]) => runEngine(top, argv, { store });
    const remove = (path: string) => store.transact((volume) => removeRecursively(volume, `${top}/${path}`));
    const moveOn = async (method: 'cp' | 'rename') => {
      const path = top;
      const to = `${top}+`;
      expect(await store.callFs([{ method, path, to, recursive: true }])).toMatchObject([{ ok: true }]);
      if (method === 'cp') await remove('.git');
      top = to;
    };
    const startAgain = async (removed: string) => {
      await remove(removed);
      await git('undo', '--clear');
      await remove('.git');
      for (const line of ['init', 'add -Af', 'commit -m anew', 'branch topic']) await git(...line.split(' '));
    };
    const prune = async () => {
      for (const line of ['rm -rf --cached .', 'reflog expire --expire=now --all', 'gc --prune=now']) {
        await git(...line.split(' '));
      }
    };

    for (let step = 0; step < 15; step++) {
      await store.callFs(random.times(0, 2, () => randomFsCall(random, top)));
      for (const line of random.times(1, 4, () => randomLine(random))) await git(...line);
      const before = only(await pictureOf(store, top), isInWorkTree);
      await random.weighted<Promise<unknown>>(
        [2, prune],
        [2, () => git('gc', '--prune=now')],
        [1, () => moveOn('cp')],
        [1, () => moveOn('rename')],
        [1, () => startAgain(random.pick(['.git', '.git/objects']))],
      );
      if (random.chance(0.7)) await git('undo', '--clear');
      // A new instance has only what was stored, and its picture reads every file of every copy.
      const reopened = instanceOn(database);
      expect(await pictureOf(reopened), `seed ${seed}, step ${step}`).toEqual(await pictureOf(store));
      expect(only(await pictureOf(reopened, top), isInWorkTree), `seed ${seed}, step ${step}`).toEqual(
        before,
      );
    }
  });
}, 3_600_000);
