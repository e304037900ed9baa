import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { ROOT } from '../../scripts/build/package.ts';
import { GitServer } from '../git-server.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import { crash, expect, openGitIn, runIn, test } from './harness.ts';

const FILES = 4200;

/** Commits files from the installed packages as `main`, and an edited version as `topic`. */
function makeRepository(work: string) {
  const modules = fs.realpathSync(`${ROOT}/node_modules`);
  const paths = fs
    .readdirSync(modules, { recursive: true, encoding: 'utf8' })
    .filter((path) => /^[^.].*\.(js|json|md|ts)$/.test(path))
    .filter(
      (path) =>
        fs.lstatSync(`${modules}/${path}`).isFile() && fs.lstatSync(`${modules}/${path}`).size < 50_000,
    )
    .sort()
    .slice(0, FILES);
  for (const path of paths) fs.cpSync(`${modules}/${path}`, `${work}/${path}`);
  sh(
    work,
    "git init -q; put .gitattributes '*.md text eol=crlf'; ln -s .gitattributes link; put run; chmod +x run; save one",
  );

  sh(work, 'git switch -qc topic');
  for (const [at, path] of paths.entries()) {
    if (at % 50 === 0) fs.renameSync(`${work}/${path}`, `${work}/${path}.moved`);
    else if (at % 4 !== 0) fs.appendFileSync(`${work}/${path}`, `\nedit ${at}\n`);
  }
  sh(work, 'save two; git switch -q main; git repack -adq --window=4');
}

/** One line for each file below a directory, with its kind and the hash of its content. */
function listOnDisk(directory: string) {
  return sh(directory, 'git ls-files -z')
    .split('\0')
    .slice(0, -1)
    .map((path) => {
      const stats = fs.lstatSync(`${directory}/${path}`);
      if (stats.isSymbolicLink()) return `${path} -> ${fs.readlinkSync(`${directory}/${path}`)}`;
      const hash = createHash('sha256')
        .update(fs.readFileSync(`${directory}/${path}`))
        .digest('hex');
      return `${path} ${stats.mode & 0o100 ? 'executable' : 'file'} ${hash}`;
    });
}

/** The same for `/app` in a page. */
async function listInStore() {
  const { promises } = git.fs;
  const list = async (path: string): Promise<string[]> => {
    const stats = await promises.lstat(path);
    const name = path.slice('/app/'.length);
    if (stats.isSymbolicLink()) return [`${name} -> ${await promises.readlink(path)}`];
    if (stats.isDirectory()) {
      const children = (await promises.readdir(path)).filter((child) => child !== '.git');
      return (await Promise.all(children.map((child) => list(`${path}/${child}`)))).flat();
    }
    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', await promises.readFile(path)));
    const hash = [...digest].map((byte) => byte.toString(16).padStart(2, '0')).join('');
    return [`${name} ${stats.mode & 0o100 ? 'executable' : 'file'} ${hash}`];
  };
  return list('/app');
}

test('a real repository is cloned and switched, and is all there after the tab is killed', async ({
  tab,
  openTab,
}) => {
  test.setTimeout(600_000);
  const root = temporaryDirectory();
  makeRepository(`${root}/work`);
  expect(sh(`${root}/work`, 'git verify-pack -s .git/objects/pack/*.idx')).toMatch(/chain length = 1: \d{4}/);
  sh(root, 'git clone -q --branch topic work native');
  expect(sh(`${root}/native`, 'git ls-files --eol "*.md"')).toContain('w/crlf');

  const server = await GitServer.start(root);
  await openGitIn(tab);
  const phases = await tab
    .evaluate(async (url) => {
      const phases = new Set<string>();
      const repo = await git.clone({ url, dir: '/app', onProgress: ({ phase }) => phases.add(phase) });
      await repo.switch({ branch: 'topic' });
      return [...phases];
    }, `${server.url}/work/.git`)
    .finally(() => server.close());
  expect(phases).toContain('Receiving objects');
  await crash(tab);

  const again = await openTab();
  await openGitIn(again);
  const expected = listOnDisk(`${root}/native`).sort();
  expect(expected.length).toBeGreaterThan(4000);
  expect((await again.evaluate(listInStore)).sort()).toEqual(expected);
  expect(await runIn(again, '/app', 'status', '--short', '--branch')).toBe('## topic...origin/topic\n');
  fs.rmSync(root, { recursive: true });
});
