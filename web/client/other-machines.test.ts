import { createHash } from 'node:crypto';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { folderOf, imported, openEmpty } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

const STATUS = '-c core.quotePath=false status --short';

describe('a repository that ignores case', () => {
  const mac = situation('git config core.ignorecase true; commit one Readme.md Src/a; git branch other');

  test.each([
    ['Readme.md', 'README.md', 'README.md\nSrc/a\n'],
    ['Src', 'src', 'Readme.md\nsrc/a\n'],
  ])('keeps %s tracked when it is renamed to %s', async (from, to, tracked) => {
    const { git, out } = await imported(mac.fresh());
    await git.fs.promises.rename(`/app/${from}`, `/app/${to}`);
    expect(await out(STATUS)).toContain(`?? ${to}`);
    await out('add -A');
    await out('commit -am renamed');
    expect([await out('ls-files'), await out(STATUS)]).toEqual([tracked, '']);
    await out('switch other');
    expect([await out('ls-files'), await out(STATUS)]).toEqual(['Readme.md\nSrc/a\n', '']);
  });

  test('shows a second file that differs only in case, and neither mv nor rm destroys it', async () => {
    const { out, run, read, write } = await imported(mac.fresh());
    await write('README.md', 'second');
    expect(await out(STATUS)).toBe('?? README.md\n');
    expect((await run('mv Readme.md README.md')).stderr).toContain('destination exists');
    await out('mv Readme.md readme.md');
    await out('rm -f readme.md');
    expect(await read('README.md')).toBe('second');
  });

  test('is clean if its files were renamed in case before the import', async () => {
    const { out } = await imported(mac.and('mv Readme.md README.md; mv Src SRC; put SRC/new').fresh());
    expect(await out(STATUS)).toBe('?? Src/new\n');
  });

  test('is not assumed: elsewhere such a rename stays one', async () => {
    const { out } = await imported(
      mac.and('git config core.ignorecase false; mv Readme.md README.md').fresh(),
    );
    expect(await out(STATUS)).toBe(' D Readme.md\n?? README.md\n');
  });
});

describe('decomposed names', () => {
  const accented = situation(`
    git init -q déjà/sous; (cd déjà/sous; commit one é)
    put café.sh; chmod +x café.sh; commit one déjà/été 한글 2>/dev/null; git switch -qc idée/é
  `);

  async function importDecomposed(top: string, way: string) {
    const git = await openEmpty();
    const folder = folderOf(top).map(({ path, file }) => ({ path: path.normalize('NFD'), file }));
    const entries = folder.map(async ({ path, file }) => [path, new Uint8Array(await file.arrayBuffer())]);
    const outcome = await (way === 'zip'
      ? git.importZip({ dir: '/app', zip: zipSync(Object.fromEntries(await Promise.all(entries))) })
      : git.importFolder({ dir: '/app', folder }));
    const out = async (line: string) => (await git.run(line.split(' '), { cwd: '/app' })).stdout;
    return { outcome, out };
  }

  test.each(['folder', 'zip'])('in a %s from a Mac are composed, as git there sees them', async (way) => {
    const top = accented.and('git config core.precomposeunicode true; git tag né; put naïve').fresh();
    const { outcome, out } = await importDecomposed(top, way);
    expect(await out(`${STATUS} -b`)).toBe('## idée/é\n?? naïve\n');
    expect([await out('tag'), await out('reflog --format=%gs idée/é')]).toEqual([
      'né\n',
      'branch: Created from HEAD\n',
    ]);
    expect(outcome.repositories).toEqual(['/app', '/app/déjà/sous']);
  });

  test('follow the index and HEAD where no setting speaks of them', async () => {
    const { out } = await importDecomposed(accented.fresh(), 'folder');
    expect(await out(`${STATUS} -b`)).toBe('## idée/é\n');
  });

  test('stay if they are tracked so, even beside their composed twins', async () => {
    const names = `é ${'é à'.normalize('NFD')}`;
    const { out } = await imported(
      situation(`commit one ${names}; git config core.precomposeunicode true`).fresh(),
    );
    expect(await out(STATUS)).toBe('');
  });
});

describe('line endings and links', () => {
  const unix = situation(
    `put a 1 2; put dir/b 3 4; printf '\\0\\n' >binary; put run x; chmod +x run; ln -s a link; save one`,
  );
  const windows = unix.and(`
    git config core.filemode false; git config core.symlinks false; git config core.ignorecase true
    rm -r a dir run link; git -c core.autocrlf=true checkout -q .
  `);

  test('a folder from Git for Windows is clean, and the outcome says what was set', async () => {
    const { outcome, out, read, write } = await imported(windows.fresh());
    expect(await out(STATUS)).toBe('');
    expect(outcome.configured).toEqual([{ repository: '/app', key: 'core.autocrlf', value: 'true' }]);
    await write('a', '1\r\n2\r\n3\r\n');
    await out('commit -am more');
    expect(await out('show HEAD:a')).toBe('1\n2\n3\n');
    await out('reset --hard HEAD~');
    expect(await read('a')).toBe('1\r\n2\r\n');
  });

  test('an edit in it is all that shows', async () => {
    const { out } = await imported(windows.and(`printf '1\\r\\n2\\r\\n5\\r\\n' >a`).fresh());
    expect(await out('diff --numstat')).toBe('1\t0\ta\n');
  });

  test('a folder whose git converted only on the way in gets that setting', async () => {
    const { outcome, out } = await imported(
      unix
        .and(
          `printf '1\\r\\n' >dos; git -c core.autocrlf=input add dos 2>/dev/null; git -c core.autocrlf=input commit -qm dos`,
        )
        .fresh(),
    );
    expect([await out(STATUS), outcome.configured]).toMatchObject(['', [{ value: 'input' }]]);
  });

  test.each([
    [
      'a change of line endings that git saw as an edit',
      unix.and(`printf '3\\r\\n4\\r\\n' >dir/b`),
      ' M dir/b\n',
    ],
    [
      "the repository's own setting",
      windows.and('git config core.autocrlf false'),
      ' M a\n M dir/b\n M run\n',
    ],
  ])('%s stands', async (_, folder, status) => {
    const { outcome, out } = await imported(folder.fresh());
    expect([await out(STATUS), outcome.configured]).toEqual([status, undefined]);
  });

  test('a symlink that the browser followed is one again, but a file in its place stays', async () => {
    const { git } = await imported(unix.fresh());
    expect(await git.fs.promises.readlink('/app/link')).toBe('a');
    expect(await git.run(['status', '-s'], { cwd: '/app' })).toMatchObject({ stdout: '' });
    const { out } = await imported(unix.and('rm link; put link other').fresh());
    expect(await out(STATUS)).toBe(' T link\n');
  });
});

describe('a work tree of Git LFS', () => {
  const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');
  const pointer = (text: string) =>
    `version https://git-lfs.github.com/spec/v1\noid sha256:${sha256(text)}\nsize ${text.length}\n`;
  const objectPath = (text: string) => `.git/lfs/objects/${sha256(text).replace(/(..)(..)/, '$1/$2/$&')}`;
  const bare = situation(`
    git commit -q --allow-empty -m none; git branch none
    put .gitattributes '*.bin filter=lfs diff=lfs merge=lfs -text'; put text 1
    printf '${pointer('large')}' >big.bin; printf '${pointer('never fetched')}' >far.bin; save one
    printf large >big.bin; git -c filter.lfs.clean='git show HEAD:%f' add big.bin
  `);
  const usual = bare.and(`put ${objectPath('large')}; printf large >${objectPath('large')}`);
  const configured = usual.and(
    `git config filter.lfs.process 'git-lfs filter-process'; git config filter.lfs.required true`,
  );

  describe.each([
    ['as usual', usual],
    ['with the filter in its own config', configured],
    ['without .git/lfs', bare],
  ])('%s', (_, folder) => {
    test('is clean, and keeps its pointers and its contents', async () => {
      const { out, read, write } = await imported(folder.fresh());
      await write('big.bin', 'large');
      await write('text', '2');
      expect(await out(STATUS)).toBe(' M text\n');
      for (const line of ['stash', 'stash pop', 'add -A', 'add --renormalize .', 'commit -am two'])
        await out(line);
      expect(await out('show --format= --name-only')).toBe('text\n');
      await out('switch none');
      await out('switch main');
      expect([await read('big.bin'), await read('far.bin')]).toEqual(['large', pointer('never fetched')]);
    });

    test('stores an edit as git-lfs does', async () => {
      const { out, run, read, write } = await imported(folder.fresh());
      await write('big.bin', 'edited');
      await out('stash');
      expect(await read('big.bin')).toBe('large');
      await out('stash pop');
      expect(await read('big.bin')).toBe('edited');
      await write('new.bin', 'new');
      expect(await run('add -A')).toMatchObject({ exitCode: 0, stderr: '' });
      expect(await out('show :big.bin :new.bin')).toBe(pointer('edited') + pointer('new'));
      expect(await read(objectPath('new'))).toBe('new');
    });
  });
});

describe('extensions of newer gits', () => {
  const withExtension = (setting: string, more = '') =>
    situation(
      `commit one a; ${more} git config core.repositoryFormatVersion 1; git config extensions.${setting}`,
    ).fresh();

  test('relative worktrees open, from either end, and are not pruned', async () => {
    const top = withExtension(
      'relativeWorktrees true',
      `git worktree add -q side; put side/.git 'gitdir: ../.git/worktrees/side'; put .git/worktrees/side/gitdir ../../../side/.git;`,
    );
    const { out } = await imported(top);
    await out('worktree prune');
    expect(await out('worktree list')).toMatch(/^\/app +\w+ \[main\]\n\/app\/side +\w+ \[side\]\n$/);
    await out('worktree move side moved');
    expect(await out('-C moved status -sb')).toBe('## side\n');
    await out('worktree remove moved');
  });

  test('refStorage=files opens', async () => {
    expect(await (await imported(withExtension('refStorage files'))).out(STATUS)).toBe('');
  });

  test.each([
    ['refStorage reftable', 'reftable'],
    ['compatObjectFormat sha256', 'compatobjectformat'],
  ])('%s is refused by name, and its files arrive', async (setting, name) => {
    const { run, read } = await imported(withExtension(setting));
    expect([(await run('status')).stderr, await read('a')]).toEqual([expect.stringContaining(name), 'one\n']);
  });
});

describe('stray files under .git', () => {
  const used = situation(`
    commit one a; git tag v1; git gc -q; git branch old/topic; commit two a; git tag v2; put a stashed; git stash -q
    git worktree add -q .git/side; put .git/worktrees/side/gitdir /app/.git/side/.git
    put .git/side/.git 'gitdir: /app/.git/worktrees/side'
  `);
  const junk = `printf '\\0\\5\\26\\7 junk' >`;
  const everywhere = (name: string) => `for it in $(find .git -type d); do ${junk}"$it/${name}"; done`;
  const lines =
    `status -sb, log --all --oneline, fsck, branch -a, tag, show-ref, for-each-ref, stash list, describe --tags,
    worktree list, reflog --all, rev-parse --all, clone . /copy, -C /copy branch -a, reflog expire --all, pack-refs --all,
    gc, branch -D old/topic, branch old, fsck`.split(/,\s+/);

  async function outputs(top: string) {
    const { run } = await imported(top);
    const results = [];
    for (const line of lines) results.push({ line, ...(await run(line)) });
    return results;
  }

  test.each([
    ['._*', `for it in $(find .git -mindepth 1); do ${junk}"\${it%/*}/._\${it##*/}"; done`],
    ...['.DS_Store', 'Thumbs.db', 'desktop.ini'].map((name) => [name, everywhere(name)]),
  ])('%s changes what no command does', async (_, script) => {
    const expected = await outputs(used.fresh());
    expect(expected.filter(({ exitCode }) => exitCode !== 0)).toEqual([]);
    expect(await outputs(used.and(script).fresh())).toEqual(expected);
  });

  test('a branch may still have such a name', async () => {
    const { out } = await imported(used.and('git branch desktop.ini').fresh());
    expect(await out('branch --list d*')).toBe('  desktop.ini\n');
  });
});
