import fs from 'node:fs';
import { dirname } from 'node:path';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { sh } from '../../../e2e/oracle/native.ts';
import { downloadsDuring, filtering, shAsync } from '../../../e2e/partial.ts';
import { serve, served } from '../../../e2e/served.ts';

/** All of `main`'s files but `.gitignore`, the symlink and the empty one. */
const LAZY_FILES = 45;
const F1 = 'first 1\na\nb\nc\nd\ne\nf\nlast 1\nmore\n';

async function lazy(options = {}) {
  const world = await served({ from: filtering, ...options });
  const { git, url, dir, server } = world;
  const repo = await git.clone({ url, dir, lazy: true });
  const files = git.fs.promises;
  return {
    ...world,
    repo,
    files,
    read: (path: string) => files.readFile(path.startsWith('/') ? path : `/app/${path}`, 'utf8'),
    left: async () => (await git.usage()).lazyFiles,
    downloads: (work: () => Promise<unknown>) => downloadsDuring(server, work),
  };
}

describe('a lazy clone', () => {
  it('lists, switches, moves and commits offline, and fails a read with a code that says so', async () => {
    const { git, server, run, read, files, commit, left } = await lazy();
    await server.close();
    expect(await git.usage()).toMatchObject({ lazyFiles: LAZY_FILES, lazyFilesIn: { '/app': LAZY_FILES } });
    expect(await files.readdir('/app/src')).toHaveLength(40);
    expect(await run('status', '--short')).toBe('');
    await run('switch', 'topic');
    await run('mv', 'README', 'READ.ME');
    await files.rename('/app/docs', '/app/manual');
    await files.writeFile('/app/src/f2', 'overwritten');
    await files.unlink('/app/src/f3');
    await run('add', '-A');
    expect(await run('status', '--short')).toContain('R  docs/guide.md -> manual/guide.md');
    await commit('mine');
    await files.writeFile('/app/src/f4', 'overwritten');
    await run('stash');
    await run('gc');
    expect(await run('fsck')).toBe('');
    await run('undo');
    await run('undo');
    await run('reset', '--hard');
    const failure = { code: 'not-downloaded', path: '/app/src/f1' };
    const results = await Promise.allSettled([read('src/f1'), files.stat('/app/src/f1'), read('mine')]);
    expect(results).toMatchObject([{ reason: failure }, { reason: failure }, { value: 'mine\n' }]);
    expect(await left()).toBeGreaterThan(30);
  });

  it('downloads a file once, and files that are read together in one request', async () => {
    const { read, left, downloads, files, root } = await lazy();
    expect(await downloads(async () => expect(await read('src/f1')).toBe(F1))).toBe(1);
    expect(await downloads(() => read('src/f1'))).toBe(0);
    expect(await left()).toBe(LAZY_FILES - 1);
    const names = await files.readdir('/app/src');
    let texts;
    expect(
      await downloads(async () => (texts = await Promise.all(names.map((name) => read(`src/${name}`))))),
    ).toBe(1);
    expect(texts.join('')).toBe(sh(`${root}/seed/src`, `cat ${names.join(' ')}`));
    expect((await files.stat('/app/large.txt')).size).toBe(8893);
    await read('docs/guide.md');
    const sizes = async () => [
      await files.du('/app/docs'),
      (await files.lstat('/app/README', { download: false })).size,
    ];
    expect(await downloads(async () => expect(await sizes()).toEqual(['guide\n'.length, 0]))).toBe(0);
    expect(await read('link')).toBe('hello\n');
  });

  it('downloads a file to append to it or to read a part, and none to list, open or copy', async () => {
    const { read, files, downloads } = await lazy();
    const offline = async () => {
      expect(await files.readTree('/app/src')).toHaveLength(40);
      await files.copyFile('/app/src/f1', '/app/copy');
      await files.open('/app/large.txt');
    };
    expect(await downloads(offline)).toBe(0);
    await Promise.all(['1', '2'].map((text) => files.appendFile('/app/copy', text)));
    expect(await read('copy')).toBe(`${F1}12`);
    const { buffer } = await (await files.open('/app/README')).read(new Uint8Array(3), 0, 3, 1);
    expect(new TextDecoder().decode(buffer)).toBe('ell');
  });

  it('gives a read the file as it was when asked, and holds up no other call meanwhile', async () => {
    const { read, files, server, run } = await lazy();
    let release;
    const held = new Promise((resolve) => {
      server.options.intercept = (request, response) => {
        server.options.intercept = undefined;
        release = () => response.writeHead(307, { location: request.url }).end();
        resolve(undefined);
        return true;
      };
    });
    const reading = read('src/f1');
    await Promise.all([files.writeFile('/app/src/f1', 'mine'), held]);
    expect(await run('status', '--short')).toBe(' M src/f1\n');
    release();
    expect([await reading, await read('src/f1')]).toEqual([F1, 'mine']);
  });

  it('counts a download as no change: not for a watcher, undo, redo or a preview', async () => {
    const { git, repo, run, read, files, downloads } = await lazy();
    await run('switch', 'topic');
    await repo.undo();
    const history = await repo.history.list();
    const changes: unknown[] = [];
    git.watch((change) => changes.push(change));
    await read('src/f1');
    const preview = await git.preview(['merge', 'origin/topic'], { cwd: '/app' });
    expect(preview).toMatchObject({ outcome: { exitCode: 0 }, gitFiles: [], lost: [] });
    expect(preview.files).toHaveLength(10);
    expect(await downloads(() => read('src/f2'))).toBe(0);
    await repo.backfill();
    expect([changes, await repo.history.list()]).toEqual([[], history]);

    await repo.redo();
    expect(await downloads(async () => expect(await read('src/f1')).toMatch(/^topic 1/))).toBe(0);
    await repo.undo();
    await repo.undo();
    expect(await files.readdir('/')).toEqual([]);
    await git.run(['redo']);
    expect(await read('src/f1')).toBe(F1);
  });

  it('strands no file when the remote is renamed or removed, the directory moved, or `.git` deleted', async () => {
    const { git, run, read, files, root, server } = await lazy();
    await run('remote', 'rename', 'origin', 'upstream');
    await run('switch', 'old');
    expect(await read('README')).toBe('hello\n');
    await files.cp('/app/docs', '/copy', { recursive: true });
    expect(await read('/copy/guide.md')).toBe('guide\n');
    await files.rename('/app', '/moved');
    expect(await read('/moved/src/f40')).toMatch(/^first 40/);
    await git.run(['remote', 'remove', 'upstream'], { cwd: '/moved' });
    expect(await read('/moved/src/f39')).toMatch(/^first 39/);
    await files.rename('/moved/.git', '/elsewhere');
    await git.init({ dir: '/moved' });
    // Adding reads one file after another.
    expect(
      await downloadsDuring(server, () => git.run(['add', '-A'], { cwd: '/moved' })),
    ).toBeLessThanOrEqual(3);
    expect((await git.run(['write-tree'], { cwd: '/moved' })).stdout).toBe(
      sh(`${root}/seed`, 'git rev-parse old^{tree}'),
    );
  });

  it.each([
    ['removed', ['remote remove origin', 'remote add origin FORK']],
    ['given another URL', ['remote set-url origin FORK']],
  ])('commits, and pushes to an empty fork, after its remote is %s', async (_, lines) => {
    const { run, commit, root, server } = await lazy();
    sh(root, 'git init -q --bare fork.git; git -C fork.git config http.receivePack true');
    for (const line of lines) await run(...line.replace('FORK', `${server.url}/fork.git`).split(' '));
    await commit('mine');
    expect(await run('fsck')).not.toContain('missing');
    await run('push', 'origin', 'main');
    expect(sh(`${root}/fork.git`, 'git fsck 2>/dev/null; git show main:src/f1')).toBe(F1);
    expect(await run('remote')).toBe('origin\n');

    await run('backfill');
    await run('config', '--unset', 'extensions.partialClone');
    await server.close();
    expect(await run('fsck', '--no-dangling')).toBe('');
    await run('log', '-p', '--all');
  });

  it('lets git carry on in its `.git` after the remote is removed', async () => {
    const { run, files, root } = await lazy();
    await run('remote', 'remove', 'origin');
    for (const entry of await files.readdir('/app/.git', { recursive: true, withFileTypes: true })) {
      if (!entry.isFile()) continue;
      const path = `${entry.parentPath}/${entry.name}`;
      fs.mkdirSync(dirname(`${root}/copy${path}`), { recursive: true });
      fs.writeFileSync(`${root}/copy${path}`, await files.readFile(path));
    }
    expect(await shAsync(`${root}/copy/app`, 'git fsck --no-dangling; git show HEAD:src/f1')).toBe(F1);
  });

  it("follows the remote's new URL", async () => {
    const { run, read, root, server } = await lazy();
    await server.close();
    await run('remote', 'set-url', 'origin', `${(await serve(root)).url}/origin.git`);
    expect(await read('src/f1')).toBe(F1);
  });

  it('compares files that are not here with the index, by name with no download and by line with one', async () => {
    const { run, downloads, root } = await lazy();
    await run('reset', '-q', 'HEAD~20');
    const inSeed = (line: string) => sh(`${root}/seed`, `git ${line} HEAD~20 HEAD`);
    expect(
      await downloads(async () => expect(await run('diff', '--name-only')).toBe(inSeed('diff --name-only'))),
    ).toBe(0);
    expect(await downloads(async () => expect(await run('diff')).toBe(inSeed('diff')))).toBe(1);
  });

  it("goes on through the clone's proxy", async () => {
    const { git, server, root } = await served({ from: filtering });
    const proxy = await serve(root);
    const host = new URL(server.url).host;
    proxy.options.intercept = (request) => void (request.url = request.url?.replace(`/${host}`, ''));
    await git.clone({ url: `${server.url}/origin.git`, dir: '/app', lazy: true, corsProxy: proxy.url });
    expect(await git.fs.promises.readFile('/app/src/f1', 'utf8')).toBe(F1);
    expect(server.requests).toEqual([]);
  });

  it('exports every file after one download', async () => {
    const { git, downloads, left } = await lazy();
    let zip;
    expect(
      await downloads(async () => (zip = await git.exportZip({ dir: '/app', contents: 'work-tree' }))),
    ).toBe(1);
    expect(Buffer.from(unzipSync(new Uint8Array(await zip.arrayBuffer()))['app/src/f1']).toString()).toBe(F1);
    expect(await left()).toBe(0);
  });

  it('offline refuses an export, but for a rescue, which names what it leaves out', async () => {
    const { git, server, read } = await lazy();
    await read('README');
    await server.close();
    await expect(git.exportZip({ dir: '/app' })).rejects.toMatchObject({ code: 'not-downloaded' });
    const warnings: string[] = [];
    const zip = await git.exportZip({
      dir: '/app',
      damaged: 'skip',
      onWarning: (text) => warnings.push(text),
    });
    expect(Object.keys(unzipSync(new Uint8Array(await zip.arrayBuffer())))).toContain('app/README');
    expect(warnings).toHaveLength(LAZY_FILES - 1);
    expect(warnings).toContain("'/app/src/f1' is not here yet, and was left out");
  });

  it('works offline after a backfill, of the files or of all', async () => {
    const { repo, run, read, left, server, downloads } = await lazy();
    await run('backfill', '--head');
    expect(await left()).toBe(0);
    expect(await downloads(() => run('show', 'origin/topic'))).toBe(1);
    await repo.backfill();
    await server.close();
    await run('switch', 'topic');
    expect([await left(), await read('src/f1')]).toEqual([0, expect.stringMatching(/^topic 1/)]);
  });

  it('reads inside a group, which lands beside a download made outside it', async () => {
    const { git, read, run } = await lazy();
    await git.group(async (group) => {
      const text = await group.fs.promises.readFile('/app/src/f1', 'utf8');
      await group.fs.promises.writeFile('/app/src/f1', `${text}grouped\n`);
      await Promise.all([read('src/f1'), read('src/f2')]);
      await group.run(['commit', '-am', 'grouped'], { cwd: '/app' });
    });
    expect(await run('show', 'HEAD:src/f1')).toBe(`${F1}grouped\n`);
  });

  it('downloads converted files at checkout, and only those', async () => {
    const from = filtering.and(
      `cd ../seed; put .gitattributes '*.md eol=crlf'; save eol; git push -q origin main`,
    );
    const { read, left, server, run } = await lazy({ from });
    await server.close();
    expect([await read('docs/guide.md'), await left()]).toEqual(['guide\r\n', LAZY_FILES - 2]);
    expect((await run('status', '--short')) + (await run('show', 'HEAD:docs/guide.md'))).toBe('guide\n');
  });

  it('names the file whose blob the server has lost, and reads the others', async () => {
    const { read, onServer } = await lazy();
    onServer('git update-ref refs/heads/main old; git gc -q --prune=now');
    const results = await Promise.allSettled([read('log.txt'), read('README')]);
    expect(results).toMatchObject([
      { reason: { code: 'not-downloaded', path: '/app/log.txt' } },
      { value: 'hello\n' },
    ]);
  });

  it('stores nothing of a download that is cut short, and gets the file the next time', async () => {
    const { read, server, left } = await lazy();
    server.options.midPack = 'cut';
    await expect(read('large.txt')).rejects.toMatchObject({ code: 'not-downloaded' });
    expect(await left()).toBe(LAZY_FILES);
    server.options.midPack = undefined;
    expect(await read('large.txt')).toHaveLength(8893);
  });

  it('reaches no server where the network is forbidden', async () => {
    const { git, server } = await lazy();
    const options = { cwd: '/app', env: { GIT_ALLOW_PROTOCOL: 'file' } };
    expect(await downloadsDuring(server, () => git.run(['show', 'HEAD:README'], options))).toBe(0);
  });
});

describe('credentials for a lazy read', () => {
  it("come from the instance's `onAuth`, and follow no redirect to another origin", async () => {
    const asked: string[] = [];
    const onAuth = (url: string) => (asked.push(url), { username: 'me', password: 'secret' });
    const { read, server, root, url } = await lazy({
      login: 'me:secret',
      open: { onAuth, headers: { 'x-key': 'secret' } },
    });
    expect(await read('src/f1')).toBe(F1);

    const other = await serve(root, { login: 'me:secret' });
    server.options.intercept = (request, response) =>
      response.writeHead(302, { location: other.url + request.url }).end();
    await expect(read('src/f2')).rejects.toMatchObject({ code: 'unauthorized' });
    expect(other.requests.length).toBeGreaterThan(0);
    expect(other.requests.filter(({ headers }) => headers.authorization ?? headers['x-key'])).toEqual([]);
    expect(new Set(asked)).toEqual(new Set([url]));
  });

  it('are not kept from the URL, though the clone itself uses them throughout', async () => {
    const from = filtering.and(
      `cd ../seed; put .gitattributes '*.md eol=crlf'; save eol; git push -q origin main`,
    );
    const { git, url } = await served({ from, login: 'me:secret' });
    await git.clone({ url: url.replace('//', '//me:secret@'), dir: '/app', lazy: true });
    expect(await git.fs.promises.readFile('/app/docs/guide.md', 'utf8')).toBe('guide\r\n');
    await expect(git.fs.promises.readFile('/app/README')).rejects.toMatchObject({
      code: 'unauthorized',
      message: expect.stringMatching(/^'\/app\/README' is not here yet.*Authentication failed.*`openGit`/),
    });
  });
});
