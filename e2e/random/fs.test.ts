// The same random calls on `git.fs` and on `node:fs/promises` must give the same results, error codes and files.
// docs/files.md lists where the two differ. The calls keep clear of those places, which web/client/fs.test.ts pins.
// FS_SEEDS=2000 runs more.
import * as disk from 'node:fs';
import * as node from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openEmpty } from '../oracle/imported.ts';
import { temporaryDirectory } from '../oracle/native.ts';
import { Random } from './random.ts';

const SEEDS = Number(process.env.FS_SEEDS ?? 30);
const CALLS = 80;
const NAMES = ['a', 'b', 'é c'];
const MODES = [0o700, 0o755, 0o640];
/** A time that was set is before this, and one from the clock is after it. */
const CLOCK_MS = 1e12;
/** Node's `cp` has codes of its own, where `git.fs` has POSIX's. */
const CP_CODES = {
  ERR_FS_EISDIR: 'EISDIR',
  ERR_FS_CP_EEXIST: 'EEXIST',
  ERR_FS_CP_EINVAL: 'EINVAL',
  ERR_FS_CP_DIR_TO_NON_DIR: 'ENOTDIR',
  ERR_FS_CP_NON_DIR_TO_DIR: 'EISDIR',
};

// A store has no umask.
let umask;
beforeAll(() => void (umask = process.umask(0)));
afterAll(() => void process.umask(umask));

function kindOf(it) {
  const questions = ['File', 'Directory', 'SymbolicLink', 'BlockDevice', 'CharacterDevice', 'FIFO', 'Socket'];
  return questions.filter((question) => it[`is${question}`]()).join();
}

/** Leaves out what depends on the disk or the clock. */
function plainStats(stats) {
  const common = { kind: kindOf(stats), mode: stats.mode };
  if (stats.isDirectory()) return common;
  return { ...common, size: stats.size, mtime: stats.mtimeMs < CLOCK_MS && [stats.mtimeMs, stats.mtime] };
}

function plain(value) {
  if (value instanceof Uint8Array) return [...value];
  if (Array.isArray(value)) return value.map((it) => JSON.stringify(plain(it))).sort();
  if (value?.isFile === undefined) return value;
  return 'mode' in value ? plainStats(value) : [value.parentPath, value.name, kindOf(value)];
}

async function pictureOfStore(fs, top) {
  const rows = (await fs.readTree(top)).map(async ({ path, stats }) => {
    const target = stats.isSymbolicLink() && (await fs.readlink(`${top}/${path}`));
    const text = stats.isFile() && (await fs.readFile(`${top}/${path}`, 'utf8'));
    return [path, { ...plainStats(stats), target, text }];
  });
  return Object.fromEntries(await Promise.all(rows));
}

function pictureOfDisk(top, prefix = '', picture = {}) {
  for (const name of disk.readdirSync(top)) {
    const path = `${top}/${name}`;
    const stats = disk.lstatSync(path);
    const target = stats.isSymbolicLink() && disk.readlinkSync(path);
    const text = stats.isFile() && disk.readFileSync(path, 'utf8');
    picture[prefix + name] = { ...plainStats(stats), target, text };
    if (stats.isDirectory()) pictureOfDisk(path, `${prefix}${name}/`, picture);
  }
  return picture;
}

const ownCalls = {
  async readRanges(fs, path, ranges) {
    const file = await fs.open(path);
    try {
      const reads = [];
      for (const [offset, length, position] of ranges) {
        const { bytesRead, buffer } = await file.read(new Uint8Array(8).fill(7), offset, length, position);
        reads.push([bytesRead, ...buffer]);
      }
      return JSON.stringify([reads, await file.readFile('utf8'), plainStats(await file.stat())]);
    } finally {
      await file.close();
    }
  },
  cpFiltered: (fs, from, to, options) => fs.cp(from, to, { ...options, filter: (it) => !it.endsWith('/b') }),
};

/** `picture` is of the files so far. */
function randomCall(random: Random, top: string, picture): [string, ...unknown[]] {
  const known = Object.keys(picture);
  const anyName = () => random.times(1, random.pick([1, 2, 3]), () => random.pick(NAMES)).join('/');
  const near = () => `${random.pick(known)}${random.chance(0.3) ? `/${random.pick(NAMES)}` : ''}`;
  const path = () => `${top}/${known.length > 0 && random.chance(0.65) ? near() : anyName()}`;
  const some = (choices) =>
    Object.fromEntries(
      Object.entries(choices).flatMap(([name, values]) =>
        random.chance(0.6) ? [[name, random.pick(values)]] : [],
      ),
    );
  const either = [true, true, false];
  const data = () => random.pick(['', 'x', 'some ☃ text\n', Uint8Array.of(65, 0, 66, 67)]);
  const time = () => random.pick([new Date(86_400_500), 1234.5, '77']);
  const range = () => [random.between(0, 3), random.between(1, 5), random.pick([null, null, 0, 2, 40])];
  const hasSymlinks = Object.values(picture).some(({ target }) => target);
  const flags = ['w', 'w+', 'wx', 'wx+', 'a', 'a+', 'ax', 'as', 'r+'];

  const copy = (): [string, ...unknown[]] => {
    const options = some({
      recursive: either,
      force: either,
      errorOnExist: either,
      preserveTimestamps: either,
    });
    // Node looks at both ends side by side, so if both are wrong, either error may come.
    const present = known.length > 0 && `${top}/${random.pick(known)}`;
    if (present && !hasSymlinks)
      return ['cp', present, path(), { ...options, ...some({ dereference: either }) }];
    const method = random.pick(['cp', 'cpFiltered']);
    const to = `${top}/copy${random.between(0, 1e9)}${random.pick(['', '/below'])}`;
    return [method, path(), to, { ...options, verbatimSymlinks: random.chance(0.5) }];
  };
  // Node's listing of names alone follows symlinks, and without end where they make a circle.
  const listing = () => {
    const options = some({ recursive: either, withFileTypes: either });
    return hasSymlinks && options.recursive ? { ...options, withFileTypes: true } : options;
  };
  return random.weighted(
    [5, () => ['writeFile', path(), data(), some({ flag: flags, encoding: ['utf8', 'utf-8'] })]],
    [
      1,
      () => ['writeFile', path(), data(), { flag: random.pick(['wx', 'a', 'r+']), mode: random.pick(MODES) }],
    ],
    [2, () => ['appendFile', path(), data(), some({ flag: ['a', 'ax', 'a+'], mode: [0o600, '755'] })]],
    [5, () => ['mkdir', path(), some({ recursive: either, mode: [0o700, 0o755] })]],
    [0.7, () => ['symlink', random.pick([path(), anyName(), '.']), path()]],
    [2, () => ['rename', path(), path()]],
    [2, () => ['copyFile', path(), path(), random.pick([undefined, 0, 1, 2])]],
    [3, copy],
    [1.5, () => ['rm', path(), some({ recursive: either, force: either })]],
    [1, () => ['rmdir', path()]],
    [1, () => ['unlink', path()]],
    [1, () => ['chmod', path(), random.pick([0o700, 0o751, '755'])]],
    [1, () => [random.pick(['utimes', 'lutimes']), path(), time(), time()]],
    [2, () => ['readFile', path(), random.pick([undefined, null, 'utf8', { encoding: 'utf8', flag: 'r' }])]],
    [1, () => ['readRanges', path(), random.times(1, 3, range)]],
    [2, () => ['readdir', path(), listing()]],
    [2, () => [random.pick(['stat', 'lstat']), path()]],
    [2, () => [random.pick(['realpath', 'readlink']), path(), random.pick([undefined, 'utf8', 'buffer'])]],
    [1, () => ['access', path(), random.pick([undefined, 1, 2, 4, 7])]],
  );
}

function outcomeOf(fs, [method, ...args]) {
  const call = ownCalls[method]?.(fs, ...args) ?? fs[method](...args);
  return call.then(
    (value) => ({ value: plain(value) }),
    ({ code, stack }) => ({ code: code ?? stack }),
  );
}

/** A copy that fails leaves its traces on a disk, so the disk starts again from what it held. */
function rebuild(top, picture) {
  disk.rmSync(top, { recursive: true });
  disk.mkdirSync(top);
  for (const [name, { kind, mode, target, text, mtime }] of Object.entries(picture)) {
    const path = `${top}/${name}`;
    if (kind === 'Directory') disk.mkdirSync(path, mode);
    else if (kind === 'File') disk.writeFileSync(path, text, { mode });
    else disk.symlinkSync(target, path);
    if (mtime) disk.lutimesSync(path, mtime[1], mtime[1]);
  }
}

/** Gives the first difference, in words. Notes in `seen` which calls have worked, and which have failed. */
async function differenceIn(seed, ours, top, seen) {
  const random = new Random(seed);
  let picture = {};
  for (let at = 0; at < CALLS; at++) {
    const call = randomCall(random, top, picture);
    const isCopy = /^(cp|copyFile)/.test(call[0]);
    const expected = await outcomeOf(node, call);
    if (isCopy && expected.code) {
      expected.code = CP_CODES[expected.code] ?? expected.code;
      rebuild(top, picture);
    }
    const actual = await outcomeOf(ours, call);
    seen.add(`${call[0]} ${expected.code ? 'fails' : 'works'}`);

    const files = { actual: await pictureOfStore(ours, top), expected: pictureOfDisk(top) };
    const paths = Object.keys({ ...files.actual, ...files.expected });
    const wrong = paths.filter((path) => !isDeepStrictEqual(files.actual[path], files.expected[path]));
    if (wrong.length > 0 || !isDeepStrictEqual(actual, expected)) {
      const before = Object.entries(picture).map(([path, { kind, target }]) => `${path}: ${target || kind}`);
      const after = wrong.map((path) => [path, files.actual[path], files.expected[path]]);
      return JSON.stringify({ seed, call, actual, expected, before, after }).replaceAll(top, '');
    }
    picture = files.actual;
  }
}

test(`${SEEDS} runs of random calls end as they do in Node`, { timeout: 60_000 + SEEDS * 1000 }, async () => {
  const ours = (await openEmpty()).fs.promises;
  const root = await node.realpath(temporaryDirectory());
  const seen = new Set();
  const differences = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const top = `${root}/${seed}`;
    await Promise.all([node, ours].map((fs) => fs.mkdir(top, { recursive: true })));
    differences.push(await differenceIn(seed, ours, top, seen));
    await Promise.all([node, ours].map((fs) => fs.rm(top, { recursive: true })));
  }
  expect(differences.filter(Boolean)).toEqual([]);
  // Each of the 22 kinds of call has both worked and failed.
  expect(seen.size).toBe(44);
});
