/* global git, LightningFS */
import http from '/modules/isomorphic-git/http/web/index.js';
import { burstInto, offer, oneByOneOn, readFrom } from './timing.js';

const author = { name: 'Bench', email: 'bench@example.com' };
let fs;
/** One cache serves all calls, as its manual advises. */
let shared;

/** LightningFS would save its tree half a second later. */
async function saved(work) {
  await work;
  await fs.promises.flush();
}

async function sizeBelow(path) {
  const stats = await fs.promises.lstat(path);
  if (!stats.isDirectory()) return stats.size;
  let bytes = 0;
  for (const name of await fs.promises.readdir(path)) bytes += await sizeBelow(`${path}/${name}`);
  return bytes;
}

offer({
  open(name) {
    fs = new LightningFS(name);
    shared = { fs, dir: '/repo', cache: {} };
  },
  clone: (url) => saved(git.clone({ ...shared, http, url })),
  switchTo: (ref) => saved(git.checkout({ ...shared, ref })),
  async status() {
    const rows = await git.statusMatrix(shared);
    return rows.filter(([, ...states]) => states.some((state) => state !== 1)).map(([path]) => path);
  },
  read: (paths) => readFrom(fs, paths),
  write: (path, text) => saved(fs.promises.writeFile(`/repo/${path}`, text)),
  async commit(filepath, text) {
    await fs.promises.writeFile(`/repo/${filepath}`, text);
    await git.add({ ...shared, filepath });
    await saved(git.commit({ ...shared, message: 'Edit', author }));
  },
  async committed(filepath) {
    const oid = await git.resolveRef({ ...shared, ref: 'HEAD' });
    return new TextDecoder().decode((await git.readBlob({ ...shared, oid, filepath })).blob);
  },
  burst: (directories, paths) => burstInto(fs, directories, paths),
  oneByOne: (kind, paths) => oneByOneOn(fs, kind, paths),
  sizeOfTree: () => sizeBelow('/repo'),
});
