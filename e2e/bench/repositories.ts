import { execFileSync, spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { ROOT } from '../../scripts/build/package.ts';
import { ENV } from '../oracle/native.ts';
import { Random } from '../random/random.ts';

/** Holds the bare repositories that are served. Each has `main`, and the branches `near` and `far` beside it. */
export const SERVED = `${ROOT}/.cache/bench`;

const SOURCE_FILES = 5000;
const SOURCE_BYTES = 45_000_000;
const FAR_SHARE = 0.6;
const NEAR_FILES = 3;
const HOT_FILES = 40;

export interface Shape {
  /** How many of the source files there are, and in how many copies that share no blob. */
  files: number;
  copies: number;
  commits: number;
  /** Bytes that do not compress, in files on `main`. */
  assetBytes: number;
}

export const STANDARD: Shape = { files: SOURCE_FILES, copies: 1, commits: 500, assetBytes: 0 };

type File = { path: string; bytes: Buffer };

export function git(cwd: string, ...argv: string[]) {
  return execFileSync('git', argv, { cwd, env: ENV, maxBuffer: 2 ** 30 });
}

/** Goes into the name of a repository that is kept between runs, so that a change to its maker makes it anew. */
export function recipeOf(maker: string) {
  return createHash('sha1').update(fs.readFileSync(maker)).digest('hex').slice(0, 7);
}

export async function fastImport(directory: string, stream: Iterable<string | Buffer>) {
  const importer = spawn('git', ['fast-import', '--quiet', '--depth=50'], { cwd: directory, env: ENV });
  for (const part of stream) if (!importer.stdin.write(part)) await once(importer.stdin, 'drain');
  importer.stdin.end();
  const [exitCode] = await once(importer, 'close');
  if (exitCode !== 0) throw new Error('git fast-import failed');
}

/** Makes a repository of real source files, unless an earlier run has. Gives its name below `SERVED`. */
export async function generated(shape: Shape) {
  const name = `${Object.values(shape).join('-')}-${recipeOf(import.meta.filename)}.git`;
  if (fs.existsSync(`${SERVED}/${name}`)) return name;
  const draft = emptyDirectory(`${SERVED}/draft`);
  git(draft, 'init', '-q', '--bare');
  await fastImport(draft, importStream(shape));
  // With no window, git keeps the deltas that are there, and finds none between the copies.
  git(draft, 'repack', '-adbq', '--window=0');
  fs.renameSync(draft, `${SERVED}/${name}`);
  return name;
}

/** Copies a real repository's HEAD as `main`. `far` is a revision of its own, or else is made like `near`. */
export function adopted(path: string, far: string | undefined) {
  const draft = emptyDirectory(`${SERVED}/draft`);
  const [mainOid = '', farOid = ''] = String(
    git(path, 'rev-parse', 'HEAD', `${far ?? 'HEAD'}^{commit}`),
  ).split('\n');
  git(draft, 'init', '-q');
  git(draft, 'fetch', '-q', '--no-tags', path, mainOid, farOid);
  git(draft, 'reset', '-q', '--hard', mainOid);
  const paths = regularFiles(draft, 'main').map((file) => file.path);
  const branch = (name: string, count: number) => {
    git(draft, 'switch', '-qc', name, 'main');
    for (const path of spread(paths, count)) fs.appendFileSync(`${draft}/${path}`, `// ${name}\n`);
    git(draft, 'commit', '-qam', name);
  };
  branch('near', NEAR_FILES);
  if (far === undefined) branch('far', SOURCE_FILES * FAR_SHARE);
  else git(draft, 'branch', 'far', farOid);
  git(draft, 'switch', '-q', 'main');
  git(draft, 'repack', '-adbq');
  git(draft, 'config', 'core.bare', 'true');
  fs.renameSync(`${draft}/.git`, emptyDirectory(`${SERVED}/adopted.git`));
  fs.rmSync(draft, { recursive: true });
  return 'adopted.git';
}

export function regularFiles(directory: string, branch: string) {
  const lines = String(git(directory, 'ls-tree', '-rz', branch)).split('\0');
  return lines
    .filter((line) => line.startsWith('100'))
    .map((line) => ({ oid: line.slice(12, 52), path: line.slice(53) }));
}

export function packBytes(name: string) {
  const directory = `${SERVED}/${name}/objects/pack`;
  const packs = fs.readdirSync(directory).filter((file) => file.endsWith('.pack'));
  return packs.reduce((sum, file) => sum + fs.statSync(`${directory}/${file}`).size, 0);
}

function emptyDirectory(path: string) {
  fs.rmSync(path, { recursive: true, force: true });
  fs.mkdirSync(path, { recursive: true });
  return path;
}

/** So many of the items, evenly from first to last. */
function spread<T>(items: T[], count: number) {
  return items.filter(
    (_, at) => Math.floor(((at + 1) * count) / items.length) > Math.floor((at * count) / items.length),
  );
}

/** Source files of the installed packages: the run of them, by size, that comes to the wanted bytes. */
function sourceFiles(): File[] {
  const modules = `${ROOT}/node_modules`;
  const found = fs
    .readdirSync(modules, { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.([cm]?[jt]s|md|json|css)$/.test(path) && !/(^|\/)\./.test(path))
    .map((path) => ({ path, stat: fs.lstatSync(`${modules}/${path}`) }))
    .filter(({ stat }) => stat.isFile() && stat.size < 400_000)
    .sort((a, b) => a.stat.size - b.stat.size || (a.path < b.path ? -1 : 1));
  const bytesOf = (files: typeof found) => files.reduce((sum, { stat }) => sum + stat.size, 0);
  while (found.length > SOURCE_FILES && bytesOf(spread(found, SOURCE_FILES)) < SOURCE_BYTES)
    found.splice(0, 50);
  return spread(found, SOURCE_FILES)
    .map(({ path }) => ({ path, bytes: fs.readFileSync(`${modules}/${path}`) }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

function edited(bytes: Buffer, random: Random, note: string) {
  const at = bytes.indexOf('\n', Math.floor(random.next() * bytes.length)) + 1;
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(`// ${note}\n`), bytes.subarray(at)]);
}

/**
 * Fast-import makes each blob a delta on the one before it. So a file's versions come together, that of `main`
 * first, and the older ones in a chain behind it, as in a pack from a server. A tiny blob that nothing uses keeps
 * one file from being a delta on another.
 */
function* importStream({ files: count, copies, commits, assetBytes }: Shape): Generator<string | Buffer> {
  const random = new Random(1);
  const sources = spread(sourceFiles(), count);
  const hot = new Map(spread(sources, HOT_FILES).map((file, at) => [file, at]));
  const near = new Set(spread(sources, NEAR_FILES));
  const far = new Set(spread(sources, count * FAR_SHARE));
  const history = Array.from({ length: commits }, (): string[] => []);
  const branches = { near: [] as string[], far: [] as string[] };
  let marks = 0;
  function* store(changes: string[] | undefined, path: string, bytes: Buffer) {
    yield* [`blob\nmark :${++marks}\ndata ${bytes.length}\n`, bytes];
    changes?.push(`M 644 :${marks} ${path}\n`);
  }

  for (let copy = 0; copy < copies; copy++) {
    for (const source of sources) {
      const path = copies === 1 ? source.path : `copy${copy}/${source.path}`;
      const newest = Buffer.concat([Buffer.from(`// ${path}\n`), source.bytes]);
      // Each commit after the first changes one of the hot files.
      const changedIn =
        copy > 0 || !hot.has(source)
          ? []
          : [...history.keys()].filter((at) => at > 0 && at % HOT_FILES === hot.get(source));
      yield* store(undefined, path, Buffer.from(String(marks)));
      let version = newest;
      for (const commit of [0, ...changedIn].reverse()) {
        yield* store(history[commit], path, version);
        version = edited(commit % 2000 < HOT_FILES ? newest : version, random, `before ${commit}`);
      }
      if (copy === 0 && near.has(source)) yield* store(branches.near, path, edited(newest, random, 'near'));
      if (!far.has(source)) continue;
      if (random.chance(0.1)) branches.far.push(`D ${path}\n`);
      else
        yield* store(branches.far, random.chance(0.1) ? `${path}.new` : path, edited(newest, random, 'far'));
    }
  }
  for (let at = 0; at < assetBytes; at += 500_000)
    yield* store(history[0], `assets/${at}.bin`, randomBytes(500_000));

  const commit = (branch: string, time: number, lines: string[]) =>
    `commit refs/heads/${branch}\ncommitter Bench <bench@example.com> ${1.6e9 + time * 60} +0000\n` +
    `data <<END\nChange ${time}\nEND\n${lines.join('')}\n`;
  for (const [at, changes] of history.entries()) yield commit('main', at, changes);
  for (const [name, changes] of Object.entries(branches))
    yield commit(name, commits, ['from refs/heads/main\n', ...changes]);
}
