// Random edits on both sides lose nothing. MIRROR_SEEDS=200 runs more cases.
import * as fs from 'node:fs';
import { memfs } from 'memfs';
import { expect, test } from 'vitest';
import { openEmpty } from '../oracle/imported.ts';
import { temporaryDirectory } from '../oracle/native.ts';
import { Random } from '../random/random.ts';
import { failure, filesIn, mirrored } from './mirrored.ts';

const SEEDS = Number(process.env.MIRROR_SEEDS ?? 8);
const seeds = (count: number) => Array.from({ length: Math.ceil(count) }, (_, seed) => seed);
const PATHS = ['a', 'b', 'c', 'a/a', 'a/b', 'b/a', 'a/a/a', 'c/d/e'];

async function remove(calls, path: string) {
  const stats = await calls.lstat(path).catch(() => undefined);
  if (!stats?.isDirectory()) return stats && calls.unlink(path);
  for (const name of await calls.readdir(path)) await remove(calls, `${path}/${name}`);
  await calls.rmdir(path);
}

/**
 * Every text is written once. It must be on one side or the other until somebody who has it before their eyes
 * overwrites or removes it, and then it must not come back by itself.
 */
async function editAtRandom(seed: number, host, top: string) {
  const random = new Random(seed);
  const git = await openEmpty();
  const sides = { store: [git.fs.promises, '/app'], folder: [host, top] } as const;
  const textsIn = async (side) => Object.values(await filesIn(...sides[side]));
  const precious = new Set<string>();
  let count = 0;

  async function edit(side) {
    const [calls, root] = sides[side];
    const path = random.pick(PATHS);
    const writes = random.chance(0.7);
    for (const [file, text] of Object.entries(await filesIn(calls, root))) {
      const isAbove = writes && path.startsWith(`${file}/`);
      if (isAbove || file === path || file.startsWith(`${path}/`)) precious.delete(text);
      if (isAbove) await calls.unlink(`${root}/${file}`);
    }
    await remove(calls, `${root}/${path}`);
    if (!writes) return;
    const text = String(++count).padStart(4);
    await calls.mkdir(`${root}/${path}`.replace(/\/[^/]*$/, ''), { recursive: true });
    await calls.writeFile(`${root}/${path}`, text);
    precious.add(text);
  }

  // The mirror's calls fail from some write on, or the store is edited in the middle of a sync.
  let writesLeft = Infinity;
  let meanwhile;
  const unreliable = { ...host };
  for (const method of ['writeFile', 'rename', 'mkdir', 'unlink', 'rmdir']) {
    unreliable[method] = (...args) =>
      writesLeft-- > 0 ? host[method](...args) : Promise.reject(failure('EIO'));
  }
  unreliable.readFile = async (...args) => {
    const interruption = meanwhile;
    meanwhile = undefined;
    await interruption?.();
    return host.readFile(...args);
  };
  const start = () => git.mirror.start({ dir: '/app', fs: unreliable, path: top, syncOn: [] });
  const sync = () => git.mirror.sync({ dir: '/app' });
  async function settle({ path }) {
    const keep = random.pick(['store', 'folder']);
    for (const [file, text] of Object.entries(
      await filesIn(...sides[keep === 'store' ? 'folder' : 'store']),
    )) {
      if (file === path || file.startsWith(`${path}/`)) precious.delete(text);
    }
    await git.mirror.resolve({ dir: '/app', paths: [path], keep });
  }
  async function expectNothingLost(step) {
    const present = [...(await textsIn('store')), ...(await textsIn('folder'))];
    expect(
      [...precious].filter((text) => !present.includes(text)),
      `seed ${seed}, step ${step}`,
    ).toEqual([]);
  }

  await host.writeFile(`${top}/untouched`, 'always');
  await start();
  for (let step = 0; step < 30; step++) {
    for (let edits = random.between(1, 3); edits > 0; edits--) await edit(random.pick(['store', 'folder']));
    if (random.chance(0.2)) writesLeft = random.between(0, 4);
    else if (random.chance(0.25)) meanwhile = () => edit('store');
    const outcome = await sync().catch((error) => expect(error.code).toBe('folder-unavailable'));
    writesLeft = Infinity;
    meanwhile = undefined;
    if (outcome === undefined) await git.mirror.stop({ dir: '/app' }).then(start);
    await expectNothingLost(step);
    if (random.chance(0.4)) for (const conflict of (await sync()).conflicts) await settle(conflict);
  }
  for (const conflict of (await sync()).conflicts) await settle(conflict);
  await sync();
  expect(await sync()).toMatchObject({ received: [], sent: [], conflicts: [], skipped: [] });
  await expectNothingLost('last');
  expect(await filesIn(...sides.store)).toEqual(await filesIn(...sides.folder));
  expect((await textsIn('store')).sort()).toEqual([...precious, 'always'].sort());
}

test.each(seeds(SEEDS))('random edits in the store and in memfs, seed %i', (seed) => {
  const { promises } = memfs({ '/project': null }).fs;
  const names = 'readdir readFile writeFile mkdir unlink rmdir rm rename lstat chmod'.split(' ');
  return editAtRandom(
    seed,
    Object.fromEntries(names.map((name) => [name, promises[name].bind(promises)])),
    '/project',
  );
});

test.each(seeds(SEEDS / 4))('random edits in the store and on a disk, seed %i', (seed) =>
  editAtRandom(1000 + seed, fs.promises, temporaryDirectory()),
);

test.each(seeds(SEEDS / 4))('random commands on both sides lose no commit, seed %i', async (seed) => {
  const random = new Random(seed);
  const { native, out, write, sync, resolve } = await mirrored('git init -q -b main; commit first a');
  const subjects = ['first'];
  for (let step = 0; step < 12; step++) {
    for (const side of random.pick([['store'], ['folder'], ['store', 'folder']])) {
      const name = `${side}-${step}`;
      const lines = random.weighted(
        [4, () => ['add -A', `commit -m ${name}`]],
        [2, () => [`switch -c ${name}`]],
        [1, () => [`tag ${name}`]],
        [1, () => ['add -A']],
        [1, () => ['pack-refs --all']],
        [1, () => ['gc --prune=now']],
      );
      if (lines.length > 1) subjects.push(name);
      if (side === 'folder')
        native([`echo ${name} >${name}`, ...lines.map((line) => `git ${line}`)].join('; '));
      else await write(name, name).then(() => out(...lines));
    }
    const { conflicts, skipped } = await sync();
    expect(skipped).toEqual([]);
    if (conflicts.length > 0) await resolve(random.pick(['store', 'folder']), '.git');
    const state = ['fsck --no-dangling', 'for-each-ref', 'status --porcelain -b'];
    let inStore = '';
    for (const line of state) inStore += await out(line);
    expect(native(state.map((line) => `git ${line}`).join('; ')), `step ${step}`).toBe(inStore);
  }
  expect(native('git log --all --format=%s').trim().split('\n').sort()).toEqual(subjects.sort());
});
