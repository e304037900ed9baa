import { burstInto, offer, oneByOneOn, readFrom } from './timing.js';

let git;
let repo;

async function run(...argv) {
  const { exitCode, stdout, stderr } = await git.run(argv, { cwd: '/repo' });
  if (exitCode !== 0) throw new Error(`git ${argv.join(' ')}: ${stderr}`);
  return stdout;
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
