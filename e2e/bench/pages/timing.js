/** Makes a contender's calls available to the benchmark, with each timed from the page's call to its answer. */
export function offer(contender) {
  self.bench = async (call, ...args) => {
    const start = performance.now();
    const value = await (calls[call] ?? contender[call])(...args);
    return { ms: performance.now() - start, value: await portable(value) };
  };
  const calls = {
    async openAndStatus(name) {
      await contender.open(name);
      return contender.status();
    },
    async switchAndRead(branch, paths) {
      await contender.switchTo(branch);
      return contender.read(paths);
    },
  };
}

/** Files leave the page as their blob ids. */
async function portable(value) {
  if (Array.isArray(value)) return Promise.all(value.map(portable));
  if (!(value instanceof Uint8Array)) return value;
  const header = new TextEncoder().encode(`blob ${value.length}\0`);
  const object = new Uint8Array(header.length + value.length);
  object.set(header);
  object.set(value, header.length);
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-1', object));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Reads files side by side from LightningFS, or from `git.fs`. One that is not there is null. */
export function readFrom(fs, paths) {
  const absent = (error) =>
    ['ENOENT', 'ENOTDIR', 'EISDIR'].includes(error.code) ? null : Promise.reject(error);
  return Promise.all(paths.map((path) => fs.promises.readFile(`/repo/${path}`).catch(absent)));
}

/** Writes files side by side, each with its own path as its text, and waits until all are stored. */
export async function burstInto(fs, directories, paths) {
  for (const directory of ['', ...directories]) await fs.promises.mkdir(`/repo/${directory}`);
  await Promise.all(paths.map((path) => fs.promises.writeFile(`/repo/${path}`, path)));
  await fs.promises.flush();
}

/** Makes one kind of call for each path, each awaited before the next. Gives the sum of the sizes that it met. */
export async function oneByOneOn({ promises }, kind, paths) {
  const calls = {
    stat: async (path) => (await promises.stat(`/repo/${path}`)).size,
    readFile: async (path) => (await promises.readFile(`/repo/${path}`)).length,
    writeFile: (path) => promises.writeFile(`/repo/${path}`, path).then(() => path.length),
  };
  let bytes = 0;
  for (const path of paths) bytes += await calls[kind](path);
  if (kind === 'writeFile') await promises.flush();
  return bytes;
}
