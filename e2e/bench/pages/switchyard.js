import { burstInto, offer, oneByOneOn, readFrom } from './timing.js';

let git;
let repo;

async function run(...argv) {
  const { exitCode, stdout, stderr } = await git.run(argv, { cwd: '/repo' });
  if (exitCode !== 0) throw new Error(`git ${argv.join(' ')}: ${stderr}`);
  return stdout;
}

async function attempt(argv, signal) {
  const { exitCode, stdout } = await git.run(argv, { cwd: '/repo', signal });
  return { exitCode, stdout };
}

/** Starts a line, and lets it get under way. */
async function start(argv, signal) {
  const line = { hasEnded: false };
  line.ending = attempt(argv, signal).finally(() => (line.hasEnded = true));
  await pause();
  return line;
}

function pause() {
  return new Promise((resolve) => setTimeout(resolve, 50));
}

async function timeOf(work) {
  const begun = performance.now();
  await work();
  return performance.now() - begun;
}

async function commit(path, text) {
  await git.fs.promises.writeFile(`/repo/${path}`, text);
  await repo.add({ paths: [path] });
  await repo.commit({ message: 'Edit' });
}

offer({
  async open(name) {
    const { openGit } = await import('/switchyard/index.js');
    git = await openGit({ name, user: { name: 'Bench', email: 'bench@example.com' } });
    repo = git.repo('/repo');
  },
  init: async () => void (await git.init({ dir: '/repo' })),
  clone: async (url) => void (await git.clone({ url, dir: '/repo' })),
  async cloneAndRead(url, path, lazy) {
    await git.clone({ url, dir: '/repo', depth: 1, lazy });
    return readFrom(git.fs, [path]);
  },
  switchTo: async (branch) => void (await repo.switch({ branch })),
  async grep(pattern, kind) {
    const { files } = await repo.grep({ patterns: [pattern], kind, binary: 'skip' });
    return files.reduce((sum, { lines }) => sum + lines.length, 0);
  },
  async status() {
    const { changes, conflicts, untracked } = await repo.status();
    return [...changes, ...conflicts].map(({ path }) => path).concat(untracked);
  },
  read: (paths) => readFrom(git.fs, paths),
  write: (path, text) => git.fs.promises.writeFile(`/repo/${path}`, text),
  /** Writes bytes that do not compress. */
  async writeNoise(path, size) {
    const bytes = new Uint8Array(size);
    for (let at = 0; at < size; at += 65536) crypto.getRandomValues(bytes.subarray(at, at + 65536));
    await git.fs.promises.writeFile(`/repo/${path}`, bytes);
  },
  commit,
  committed: (path) => run('cat-file', 'blob', `HEAD:${path}`),
  burst: (directories, paths) => burstInto(git.fs, directories, paths),
  oneByOne: (kind, paths) => oneByOneOn(git.fs, kind, paths),
  async sizeOfTree() {
    const tree = await git.fs.promises.readTree('/repo');
    return tree.reduce((sum, { stats }) => sum + stats.size, 0);
  },

  run,
  attempt: (...argv) => attempt(argv),
  /** Saves a file and asks for the status, side by side, up to ten times while a line runs. */
  async workDuring(argv) {
    const path = '/repo/bench-note';
    const waits = { save: [], status: [] };
    const line = await start(argv);
    while (!line.hasEnded && waits.save.length < 10) {
      const saving = timeOf(() => git.fs.promises.writeFile(path, `${waits.save.length}\n`));
      waits.status.push(await timeOf(() => repo.status()));
      waits.save.push(await saving);
      await pause();
    }
    const { stdout } = await line.ending;
    if (waits.save.length > 0) await git.fs.promises.unlink(path);
    return { ...waits, stdout };
  },
  /** From an abort until the line has ended and the worker answers again. Empty if the line ends before. */
  async abortDuring(argv) {
    const controller = new AbortController();
    const line = await start(argv, controller.signal);
    if (line.hasEnded) return [];
    const ms = await timeOf(async () => {
      controller.abort();
      await line.ending.catch(() => undefined);
      await git.fs.promises.stat('/repo');
    });
    return [ms];
  },
  /** Each round is five commands. */
  async churn(rounds, path) {
    for (let round = 0; round < rounds; round++) {
      await run('switch', round % 2 === 0 ? 'near' : 'main');
      await run('log', '-5');
      await git.fs.promises.writeFile(`/repo/${path}`, `round ${round}`);
      await run('status');
      await run('diff');
      await run('restore', path);
    }
  },
  async commitMany(count, path) {
    for (let at = 0; at < count; at++) await commit(path, `${at} ${Math.random()}\n`);
  },
});
