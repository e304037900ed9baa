import * as fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ENV, runGit, sh } from '../../../e2e/oracle/native.ts';
import { downloadsDuring, filtering, shAsync } from '../../../e2e/partial.ts';
import { served } from '../../../e2e/served.ts';
import { unzipSync } from 'fflate';

const IDENTITY = Object.fromEntries(
  Object.entries(ENV).filter(([name]) => /^GIT_(AUTHOR|COMMITTER)/.test(name)),
);

async function partial(options = {}, server = {}) {
  const world = await served({ from: filtering, open: { env: IDENTITY }, ...server });
  const { git, url, dir, root } = world;
  const warnings: string[] = [];
  const repo = await git.clone({
    url,
    dir,
    filter: 'blob:none',
    ...options,
    onWarning: (text) => warnings.push(text),
  });
  /** Writes the store's repository to the disk, for native git. */
  const toDisk = async (name = 'copy') => {
    const files = unzipSync(new Uint8Array(await (await git.exportZip({ dir })).arrayBuffer()));
    for (const [path, bytes] of Object.entries(files)) {
      const target = `${root}/${name}/${path.slice('app/'.length)}`;
      if (path.endsWith('/')) fs.mkdirSync(target, { recursive: true });
      else if (path === 'app/link') fs.symlinkSync(Buffer.from(bytes).toString(), target);
      else fs.writeFileSync(target, bytes);
    }
    return `${root}/${name}`;
  };
  const held = async () =>
    (await world.run('cat-file', '--batch-all-objects', '--batch-check')).split('\n').sort();
  return { ...world, repo, warnings, toDisk, held, seed: `${root}/seed` };
}

describe('a partial clone', () => {
  it.each([
    ['blob:none', '', false],
    ['blob:none', '', true],
    ['blob:limit=1k', '', false],
    ['tree:0', '', false],
    ['tree:2', '--no-checkout', false],
    ['blob:none', '--sparse', false],
    ['blob:none', '--depth=1', false],
  ])(
    'with %s %s holds the objects and config that git gets (version 0: %s)',
    async (filter, more, version0) => {
      const { git, url, root, run } = await served({ from: filtering, version0 });
      const options = [`--filter=${filter}`, ...(more ? [more] : [])];
      await shAsync(root, `git clone -q ${options.join(' ')} ${url} native`);
      expect(await git.run(['clone', '-q', ...options, url, '/app'])).toMatchObject({
        exitCode: 0,
        stderr: '',
      });
      for (const argv of [
        ['cat-file', '--batch-all-objects', '--batch-check'],
        ['config', '--get-regexp', '^(remote|core.repositoryformat)'],
        ['ls-files', '-st'],
      ]) {
        expect(await run(...argv)).toBe(runGit(`${root}/native`, argv).stdout);
      }
      expect(await run('fsck')).toBe('');
    },
  );

  it.each(['blob:none', 'blob:limit=100', 'tree:0', 'tree:2', 'combine:tree:3+blob:limit=20'])(
    'of a path holds what git gets with %s, and fetches the rest from there',
    async (filter) => {
      const { git, url, root, run } = await served({ from: filtering });
      await git.clone({
        url,
        dir: '/origin.git',
        layout: 'mirror',
        config: { 'uploadpack.allowFilter': 'true' },
      });
      await git.clone({ url: 'file:///origin.git', dir: '/app', filter, checkout: 'none' });
      sh(root, `git clone -qn --filter=${filter} file://$PWD/origin.git native`);
      const listing = ['cat-file', '--batch-all-objects', '--batch-check'];
      expect(await run(...listing)).toBe(runGit(`${root}/native`, listing).stdout);
      expect(await run('show', 'origin/topic:src/f1')).toBe(sh(`${root}/seed`, 'git show topic:src/f1'));
    },
  );

  it.each([
    ['switch -q topic', 1],
    ['diff origin/old origin/topic', 1],
    ['diff --stat origin/old', 1],
    ['log -p', 2],
    ['log --stat -- log.txt', 2],
    ['log -Sline --format=%s', 2],
    // Where the file begins, every other file may be its source.
    ['log -p --follow log.txt', 2],
    ['log -L1,2:log.txt', 1],
    ['log --name-status', 0],
    ['blame log.txt', 1],
    ['ls-tree -rl origin/topic', 1],
    ['cat-file -p origin/topic:src/f3', 1],
    ['cat-file -s origin/topic:src/f3', 1],
    ['merge --no-edit origin/topic', 1],
    ['cherry-pick origin/old..origin/topic', 1],
    ['rebase -q origin/topic', 1],
  ])('runs `%s` as a full clone does, with at most %i downloads', async (line, most) => {
    const { server, run, root } = await partial();
    sh(root, 'git clone -q origin.git native');
    let printed;
    expect(
      await downloadsDuring(server, async () => (printed = await run(...line.split(' ')))),
    ).toBeLessThanOrEqual(most);
    expect(printed).toBe(sh(`${root}/native`, `git ${line}`));
    expect(await run('ls-files', '-s')).toBe(sh(`${root}/native`, 'git ls-files -s'));
  });

  it.each(['log -p', 'log --oneline -- src/f3', 'blame log.txt'])(
    'without trees runs `%s` in few downloads',
    async (line) => {
      const { server, run, seed } = await partial({ filter: 'tree:0' });
      let printed;
      expect(
        await downloadsDuring(server, async () => (printed = await run(...line.split(' ')))),
      ).toBeLessThanOrEqual(4);
      expect(printed).toBe(sh(seed, `git ${line}`));
    },
  );

  it('answers a buffered batch of ids after one download', async () => {
    const { git, server, seed } = await partial();
    const stdin = sh(seed, 'git ls-tree --object-only old:src');
    const expected = sh(seed, 'git cat-file --batch', { stdin });
    const batch = async () =>
      expect((await git.run(['cat-file', '--batch', '--buffer'], { cwd: '/app', stdin })).stdout).toBe(
        expected,
      );
    expect(await downloadsDuring(server, batch)).toBe(1);
  });

  it('is made of a whole one by a fetch with a filter, and joins its packs as they pile up', async () => {
    const { git, url, dir, run, onServer } = await served({ from: filtering });
    const repo = await git.clone({ url, dir, config: { 'gc.autoPackLimit': '3' } });
    for (const name of ['one', 'two', 'three']) {
      onServer(`cd ../seed; commit ${name}; git push -q origin main`);
      await repo.fetch(name === 'one' ? { filter: 'blob:none' } : {});
    }
    expect(await run('config', 'remote.origin.partialclonefilter')).toBe('blob:none\n');
    const packs = await git.fs.promises.readdir('/app/.git/objects/pack');
    expect(packs.filter((name) => name.endsWith('.promisor'))).toHaveLength(1);
    expect((await run('fsck')) + (await run('show', 'origin/main:two.txt'))).toBe('two\n');
  });

  it('asks a person once, although the rebase downloads after the question', async () => {
    const { git, run, seed } = await partial();
    const asked: string[] = [];
    const onEdit = ({ purpose, text }) => {
      asked.push(purpose);
      return purpose === 'todo-list' ? text.replace(/^pick (.* main 2)$/m, 'reword $1') : 'reworded';
    };
    const argv = ['rebase', '-i', '--reapply-cherry-picks', 'origin/topic'];
    expect(await git.run(argv, { cwd: '/app', onEdit })).toMatchObject({ exitCode: 0 });
    expect(asked).toEqual(['todo-list', 'commit-message']);
    expect(await run('log', '--format=%s', '-1', 'HEAD~28')).toBe('reworded\n');
    expect(await run('rev-parse', 'HEAD^{tree}')).toBe(sh(seed, 'git merge-tree --write-tree main topic'));
  });

  it('fetches with its filter, pulls, and pushes', async () => {
    const { repo, run, onServer, commit, held } = await partial();
    onServer('cd ../seed; commit new src/f1; git push -q origin main');
    const blob = onServer('git rev-parse main:src/f1').trim();
    await repo.fetch();
    expect((await held()).join()).not.toContain(blob);
    await run('pull');
    await commit('mine');
    await run('push');
    expect(onServer('git fsck; git log -2 --format=%s main')).toBe('mine\nnew\n');
  });

  it.each(['blob:none', 'tree:0'])(
    'with %s fetches from another remote, and pushes all of history to one',
    async (filter) => {
      const { run, root, server } = await partial({ filter });
      sh(
        root,
        `git init -q --bare empty.git; git clone -qb old origin.git fork; cd fork; seq 2001 >large.txt; commit forked`,
      );
      await run('fetch', `${server.url}/fork/.git`, 'old:forked');
      expect(await run('fsck')).toBe('');
      await run('push', `${server.url}/empty.git`, 'main', 'forked');
      expect(sh(`${root}/empty.git`, 'git fsck; git log -1 --format=%s forked')).toBe('forked\n');
    },
  );

  it.each(['blob:none', 'tree:0'])(
    'with %s is packed and checked offline, and git carries on in it',
    async (filter) => {
      const { git, repo, run, server, commit, held, toDisk, seed } = await partial({ filter });
      await run('switch', 'topic');
      await commit('mine');
      const before = await held();
      expect(await downloadsDuring(server, () => repo.gc({ prune: 'now' }))).toBe(0);
      expect(
        await downloadsDuring(server, async () => expect((await repo.fsck()).problems).toEqual([])),
      ).toBe(0);
      expect(await held()).toEqual(before);
      const packs = await git.fs.promises.readdir('/app/.git/objects/pack');
      expect(packs.map((name) => name.split('.')[1]).sort()).toEqual([
        'idx',
        'idx',
        'pack',
        'pack',
        'promisor',
      ]);
      const script = 'git fsck --no-dangling 2>&1; git status --short; git gc -q; git log -p main';
      expect(await shAsync(await toDisk(), script)).toBe(sh(seed, 'git log -p main'));
    },
  );

  it('reports a missing object of its own making, which nobody has promised', async () => {
    const { git, repo, run, commit } = await partial();
    await commit('mine');
    const oid = (await run('rev-parse', 'HEAD:mine')).trim();
    await git.fs.promises.unlink(`/app/.git/objects/${oid.slice(0, 2)}/${oid.slice(2)}`);
    expect((await repo.fsck()).problems).toMatchObject([{ kind: 'missing-object', name: oid }]);
    await expect(repo.gc()).rejects.toMatchObject({ code: 'missing-object' });
    await expect(repo.file.read({ path: 'mine', revision: 'HEAD' })).rejects.toMatchObject({
      code: 'missing-object',
    });
  });

  it("is carried on from git's, once imported", async () => {
    const { git, url, root, run } = await served({ from: filtering });
    await shAsync(root, `git clone -q --filter=tree:0 ${url} native`);
    const paths = fs.readdirSync(`${root}/native`, { recursive: true, encoding: 'utf8' });
    const files = paths.filter((path) => fs.statSync(`${root}/native/${path}`).isFile());
    const folder = files.map((path) => ({
      path,
      file: new Blob([fs.readFileSync(`${root}/native/${path}`)]),
    }));
    await git.importFolder({ dir: '/app', folder });
    expect((await run('fsck')) + (await run('status', '--short'))).toBe('');
    expect(await run('log', '-p', 'origin/topic')).toBe(sh(`${root}/seed`, 'git log -p topic'));
  });

  it('is a full one, with a warning, if the server has no filters', async () => {
    const { git, url, onServer, server, run } = await served({ from: filtering });
    onServer('git config uploadpack.allowFilter false');
    const { stderr } = await git.run(['clone', '-q', '--lazy', url, '/app']);
    expect(stderr).toBe('warning: filtering not recognized by server, ignoring\n');
    expect((await git.usage()).lazyFiles).toBe(0);
    expect(await downloadsDuring(server, () => run('log', '-p', '--all'))).toBe(0);
  });

  it.each(['bad', 'tree:x', 'blob:limit=x', 'blob:limit=', 'combine:'])(
    'refuses the filter %s as git does',
    async (filter) => {
      const { git, url, root } = await served({ from: filtering });
      const { exitCode, stderr } = runGit(root, ['clone', `--filter=${filter}`, 'file:///nowhere']);
      const ours = await git.run(['clone', `--filter=${filter}`, url, '/app']);
      expect([ours.exitCode, ours.stderr.replace(/^hint:.*\n/gm, '')]).toEqual([exitCode, stderr]);
      expect(await git.fs.promises.readdir('/')).toEqual([]);
    },
  );

  it('offline fails only what needs a download, and changes nothing by it', async () => {
    const { repo, run, server, commit } = await partial();
    await server.close();
    await expect(repo.switch({ branch: 'topic' })).rejects.toMatchObject({ code: 'not-downloaded' });
    expect(await run('status', '--short', '--branch')).toBe('## main...origin/main\n');
    await commit('mine');
    expect(await run('log', '--format=%s', '--name-only', '-1', 'origin/topic')).toBe(
      'topic 10\n\nsrc/f10\n',
    );
  });

  it.each(['blob:none', 'tree:0'])('with %s has all of history after a backfill', async (filter) => {
    const { repo, server, run, seed } = await partial({ filter });
    const steps: string[] = [];
    const onProgress = ({ phase, loaded, total }) =>
      phase === 'Backfilling objects' && steps.push(`${total - loaded}`);
    expect(await downloadsDuring(server, () => repo.backfill({ onProgress }))).toBeLessThanOrEqual(2);
    expect([Number(steps[0]) > 0, steps.at(-1)]).toEqual([true, '0']);
    await server.close();
    expect(await run('log', '-p', 'origin/topic', 'main')).toBe(sh(seed, 'git log -p topic main'));
  });
});
