// Whatever a clone has left on the server, every command must give what it gives in a full clone.
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { invoke } from '../../worker/engine/transaction.ts';
import { encodeText } from '../../worker/primitives/text.ts';
import type { FsCall } from '../../worker/storage/fs-protocol.ts';
import type { Store } from '../../worker/storage/store.ts';
import { invocationAt, runEngine, storeFrom } from '../oracle/engine.ts';
import { ALLOW_FILTERS } from '../partial.ts';
import { serve } from '../served.ts';
import { seedsFrom, situationCache } from './cases.ts';
import { randomSequence } from './everyday-lines.ts';
import { Random } from './random.ts';
import { BRANCHES, DIRECTORIES, PATHS, randomHistory, randomSparseSet } from './situations.ts';

const SEEDS = seedsFrom('PARTIAL', 12);
const CASES_PER_HISTORY = 6;
const CLONE = '/clone';

type Step = { line: string[] } | { calls: FsCall[] };

const LAST_LINES = [
  'status --porcelain=v2 --branch --ignored',
  'ls-files -st',
  'for-each-ref',
  'stash list',
  'fsck --no-dangling',
  'log --all -p --cc',
];

function randomEdit(random: Random): FsCall {
  const path = () => `${CLONE}/${random.pick([...PATHS, ...DIRECTORIES])}`;
  const lines = ['one', 'two', 'three', 'four', 'five', 'six'].map((line) =>
    random.chance(0.2) ? 'edited' : line,
  );
  return random.weighted<FsCall>(
    [5, () => ({ method: 'writeFile', path: path(), data: encodeText(`${lines.join('\n')}\n`) })],
    [2, () => ({ method: 'unlink', path: path() })],
    [2, () => ({ method: 'rename', path: path(), to: path() })],
    [1, () => ({ method: 'cp', path: path(), to: path(), recursive: true })],
    [1, () => ({ method: 'chmod', path: path(), mode: 0o755 })],
  );
}

function randomLook(random: Random): string[] {
  const revision = () => random.pick([...BRANCHES, 'v1', 'v2', 'HEAD~1']);
  const path = () => random.pick(PATHS);
  return random.pick([
    ['status'],
    ['diff', revision()],
    ['diff', '--stat', '-C', revision(), revision()],
    ['log', '-p', '-2', revision()],
    ['log', '--follow', '--stat', '--', path()],
    ['log', '-Smore', '--oneline', '--all'],
    ['blame', revision(), '--', path()],
    ['show', `${revision()}:${path()}`],
    ['ls-tree', '-rl', revision()],
    ['--preview', random.pick(['merge', 'rebase', 'checkout']), revision()],
    ['gc', '--prune=now'],
    ['undo'],
    ['backfill', '--head'],
    randomSparseSet(random),
  ]);
}

/** The everyday generator's edits are shell scripts, and a store takes calls. */
function randomSteps(random: Random): Step[] {
  return randomSequence(random).flatMap((step) => [
    Array.isArray(step) ? { line: step } : { calls: random.times(1, 3, () => randomEdit(random)) },
    ...(random.chance(0.3) ? [{ line: randomLook(random) }] : []),
  ]);
}

function filesIn(store: Store) {
  return invoke(store, invocationAt('/'), ({ volume }) => {
    const below = (path: string): unknown => {
      const { type, mode } = volume.lstat(path) ?? {};
      if (type === 'symlink') return volume.readlink(path);
      if (type === 'file') return [mode, Buffer.from(volume.readFile(path) ?? []).toString()];
      const names = [...(volume.list(path)?.keys() ?? [])].filter((name) => name !== '.git');
      return Object.fromEntries(names.map((name) => [name, below(`${path}/${name}`)]));
    };
    return below(CLONE);
  });
}

async function play(root: string, cloning: string[], steps: Step[]) {
  const store = await storeFrom(root);
  const run = (line: string[], cwd = CLONE) => runEngine(cwd, line, { store });
  expect(await run(['clone', '-q', ...cloning, CLONE], '/')).toMatchObject({ exitCode: 0, stderr: '' });
  const { lazyFiles } = await store.usage();
  for (const name of ['topic', 'other']) await run(['branch', name, `origin/${name}`]);
  const results: unknown[] = [];
  let succeeded = 0;
  for (const step of [...steps, ...LAST_LINES.map((text) => ({ line: text.split(' ') }))]) {
    const result = 'line' in step ? await run(step.line) : await store.callFs(step.calls);
    if ('exitCode' in result && result.exitCode === 0) succeeded++;
    results.push('line' in step ? { line: step.line.join(' '), ...result } : result);
  }
  return { results: [...results, await filesIn(store)], succeeded, lazyFiles };
}

test(`${SEEDS.length} random sequences give the same in a lazy, a partial and a full clone`, async () => {
  const reuse = situationCache();
  const tally = { steps: 0, succeeded: 0, lazyFiles: 0 };
  for (const seed of SEEDS) {
    const history = reuse('history', Math.floor(seed / CASES_PER_HISTORY), (random) =>
      randomHistory(random).and(`git clone -q --bare . ../origin.git; cd ../origin.git; ${ALLOW_FILTERS}`),
    );
    const root = dirname(history.fresh());
    const random = new Random(-seed - 2);
    const steps = randomSteps(random);
    // A remote in the store is far quicker than git's server.
    const url = `${seed % 6 === 0 ? (await serve(root)).url : `file://${root}`}/origin.git`;
    const filter = `--filter=${random.pick(['blob:none', 'tree:0', 'tree:0', 'blob:limit=44'])}`;
    const full = await play(root, [url], steps);
    for (const options of [[filter], ['--lazy', ...random.maybe(0.3, filter)]]) {
      const { results, lazyFiles } = await play(root, [...options, url], steps);
      expect(results, `case ${seed} with ${options.join(' ')}`).toEqual(full.results);
      tally.lazyFiles += lazyFiles;
    }
    tally.steps += steps.length;
    tally.succeeded += full.succeeded - LAST_LINES.length;
  }
  console.log(JSON.stringify(tally));
  // Lines that all fail, or clones that lack nothing, would prove little.
  expect(tally.succeeded).toBeGreaterThan(tally.steps / 4);
  expect(tally.lazyFiles).toBeGreaterThan(SEEDS.length);
}, 7_200_000);
