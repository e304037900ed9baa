// The mirror on a real directory, with native git working in it between commands.
import * as fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { temporaryDirectory, sh } from '../oracle/native.ts';
import { filtering } from '../partial.ts';
import { served } from '../served.ts';
import { diskWith, filesIn, mirrored, PLAIN } from './mirrored.ts';

const ONE = 'git init -q -b main; commit one a dir/b';
const QUIET = { received: [], sent: [], conflicts: [], skipped: [] };

describe('with native git', () => {
  test('each side finds the commits of the other, with no call but the commands', async () => {
    const onSync = vi.fn();
    const { first, native, out, write, sync, repo } = await mirrored(ONE, { syncOn: undefined, onSync });
    expect(first).toEqual({ ...QUIET, dir: '/app', received: ['.git', 'a', 'dir/b'] });
    await write('a', 'from the store\n');
    await out('commit -am two');
    await vi.waitFor(() => expect(native('git log --format=%s')).toBe('two\none\n'), 20_000);
    await sync();
    expect(native('git status --porcelain; git fsck --strict')).toBe('');

    native('git switch -qc topic; git rm -qr dir; commit three c; echo edited >a');
    expect(await out('status --porcelain -b')).toBe('## topic\n M a\n');
    expect(await out('reflog')).toBe(native('git reflog'));
    await repo.switch({ branch: 'main' });
    await sync();
    expect(native('git status --porcelain -b; ls')).toBe('## main\n M a\na\ndir\n');
    expect(await sync()).toMatchObject(QUIET);
    expect(onSync.mock.calls.flatMap(([outcome]) => outcome.sent)).toContain('dir/b');
  });

  test('a repository made in the store works in an empty folder, with modes and symlinks, and close sends it', async () => {
    const { git, files, native, out, write } = await mirrored('true', { syncOn: ['store-change'] });
    await write('bin/run', 'true\n');
    await files.chmod('/app/bin/run', 0o755);
    await files.symlink('bin/run', '/app/link');
    await out('init', 'add .', 'commit -m one');
    await git.close();
    expect(native('git status --porcelain; git fsck --strict; ./link; readlink link; ls -A')).toBe(
      'bin/run\n.git\nbin\nlink\n',
    );
  });

  test('a conflicted merge begun on one side is finished on the other', async () => {
    const script = `${ONE}; git switch -qc topic; commit two a; git switch -q main; commit three a`;
    const { native, out, sync, write } = await mirrored(script);
    native('git merge topic || true');
    await sync();
    expect(await out('status --porcelain')).toBe('UU a\n');
    await write('a', 'both\n');
    await out('add a', 'commit -m merged');
    await sync();
    expect(native('git status --porcelain; git log --merges --format=%s; test ! -e .git/MERGE_HEAD')).toBe(
      'merged\n',
    );
  });

  test.each(['git update-index --split-index', 'git sparse-checkout set --sparse-index other'])(
    'the index of `%s` crosses both ways',
    async (line) => {
      const { native, out, sync, write } = await mirrored(`${ONE}; ${line}`);
      await write('new', 'new\n');
      await out('add new');
      expect(await sync()).toMatchObject({ sent: ['.git', 'new'], conflicts: [] });
      expect(native('git status --porcelain')).toBe('A  new\n');
      native('git rm -q a');
      expect(await sync()).toMatchObject({ ...QUIET, received: ['.git', 'a'] });
      expect(await out('status --porcelain')).toBe('D  a\nA  new\n');
    },
  );

  test('a submodule crosses, and a linked worktree stays where it is', async () => {
    const add = 'git -c protocol.file.allow=always submodule -q add ./.git lib; git commit -qm lib';
    const { native, out, sync, write } = await mirrored(`${ONE}; ${add}; git worktree add -q "$PWD.linked"`);
    await write('lib/a', 'edited\n');
    await out('-C lib commit -am inner', 'commit -am outer', 'worktree prune');
    await sync();
    expect(native('git status --porcelain; git -C lib log -1 --format=%s')).toBe('inner\n');
    expect(native('git -C "$PWD.linked" status --porcelain; rm -r "$PWD.linked"')).toBe('');
  });

  test('a bare repository can be pushed to', async () => {
    const { git, native, sync, out } = await mirrored('git init -q --bare -b main');
    await out('init /work', '-C /work commit --allow-empty -m one', '-C /work push /app main');
    expect(await sync()).toMatchObject({ sent: ['.'] });
    expect(native('git fsck; git log --format=%s')).toBe('one\n');
    await git.close();
  });

  test('a lazy clone goes out with all of its files', async () => {
    const { git, url, dir } = await served({ from: filtering });
    await git.clone({ url, dir, lazy: true });
    const path = temporaryDirectory();
    expect(await git.mirror.start({ dir, fs: fs.promises, path })).toMatchObject({
      conflicts: [],
      skipped: [],
    });
    expect(sh(path, 'git status --porcelain --no-renames; cat README')).toBe('hello\n');
  });

  test("with contents 'work-tree', each side keeps its own .git", async () => {
    const { first, native, out, sync } = await mirrored(ONE, { contents: 'work-tree' });
    expect(first.received).toEqual(['a', 'dir/b']);
    await out('init', 'add .', 'commit -m own', 'rm -r dir');
    expect(await sync()).toMatchObject({ ...QUIET, sent: ['dir/b'] });
    expect(native('git log --format=%s; git status --porcelain')).toBe('one\n D dir/b\n');
  });
});

describe('the index', () => {
  test('fresh stamps are no change, and native git keeps those of the files that stayed', async () => {
    const { native, out, sync, write } = await mirrored(`${ONE}; touch -d 2020-01-01 a dir/b`);
    native('git status');
    await write('a', 'edited\n');
    await out('add a');
    expect(await sync()).toMatchObject({ ...QUIET, sent: ['.git', 'a'] });
    // This command trusts the stamps, and refreshes none.
    expect(native('git diff-files --name-only')).toBe('a\n');
    expect(native('git status --porcelain')).toBe('M  a\n');
  });

  test('an edit in the tick in which native git staged the file still shows after the store has written the index', async () => {
    const stage = 'git config core.trustctime false; echo 1 >c; touch -d 2020-01-01 c; git add c';
    const edit = 'touch -d 2020-01-01 .git/index; echo 2 >c; touch -d 2020-01-01 c';
    const { native, out, sync } = await mirrored(`${ONE}; ${stage}; ${edit}`);
    await out('rm -q a');
    await sync();
    expect(native('git status --porcelain')).toBe('D  a\nAM c\n');
  });
});

describe('objects', () => {
  const looseIn = (native) => native('git count-objects').split(' ')[0];

  test('a gc on either side leaves both packed', async () => {
    const { native, out, sync } = await mirrored(ONE);
    await out('gc');
    await sync();
    expect(looseIn(native)).toBe('0');
    native('git fsck; commit two a');
    await sync();
    native('git gc -q');
    await sync();
    expect(await out('fsck', 'log --format=%s')).toBe('two\none\n');
    expect(await sync()).toMatchObject(QUIET);
    expect(native('ls .git/objects/pack/*.pack | wc -l').trim() + looseIn(native)).toBe('10');
  });

  test('undo goes out, and takes no object from a branch that native git has made', async () => {
    const { native, out, sync, write, repo } = await mirrored(ONE);
    await write('a', 'edited\n');
    await out('commit -am two');
    await sync();
    native('git branch keep; git status; echo outside >c');
    await sync();
    await repo.undo();
    await sync();
    expect(
      native('git fsck --no-dangling; git log --format=%s; git show keep:a; git status --porcelain'),
    ).toBe('one\nedited\n M a\n?? c\n');
    expect(await out('show keep:a')).toBe('edited\n');
  });

  test('what native git prunes is sent back if the store has come to need it', async () => {
    const { native, out, sync } = await mirrored(`${ONE}; commit two a; git reset -q --hard HEAD~`);
    await out('branch rescued main@{1}');
    native('git reflog expire --expire=now --all; rm .git/ORIG_HEAD; git prune');
    await sync();
    expect(native('git fsck; git log --format=%s rescued')).toBe('two\none\n');
  });

  test('neither a repository nor the whole folder is removed from the store side', async () => {
    const { files, native, out, sync, start, stop, read } = await mirrored(ONE);
    await files.rename('/app/.git', '/gone');
    await sync();
    expect(await out('log --format=%s')).toBe('one\n');
    await files.rename('/app', '/moved');
    await expect(sync()).rejects.toMatchObject({ code: 'not-found' });
    expect(native('git status --porcelain')).toBe('');
    await stop();
    await start();
    expect(await read('a')).toBe(native('cat a'));
  });
});

describe('conflicts', () => {
  test.each(['store', 'folder'])(
    "both versions of a file are kept until the %s's is chosen",
    async (keep) => {
      const { git, native, read, write, sync, resolve, repo, files } = await mirrored(ONE);
      await write('a', 'store\n');
      await files.unlink('/app/dir/b');
      await write('c/inner', 'store\n');
      native('echo folder >a; echo folder >dir/b; echo folder >c; echo fine >d');
      const conflicts = [
        { path: 'a', kind: 'file', store: 'modified', folder: 'modified' },
        { path: 'c', kind: 'file', store: 'added', folder: 'added' },
        { path: 'dir/b', kind: 'file', store: 'deleted', folder: 'modified' },
      ];
      expect(await sync()).toMatchObject({ ...QUIET, received: ['d'], conflicts });
      expect(await git.mirror.list()).toMatchObject([{ dir: '/app', conflicts }]);
      expect(await read('a')).toBe('store\n');
      expect(await git.mirror.read({ dir: '/app', path: 'a' })).toEqual(new TextEncoder().encode('folder\n'));

      const versions = {
        store: { a: 'store\n', 'c/inner': 'store\n', d: 'fine\n' },
        folder: { a: 'folder\n', c: 'folder\n', 'dir/b': 'folder\n', d: 'fine\n' },
      };
      const expectBoth = async (wanted) => {
        expect(await filesIn(files, '/app')).toEqual(wanted);
        expect(await filesIn(fs.promises, native('pwd').trim())).toEqual(wanted);
      };
      expect(await resolve(keep, 'a', 'c', 'dir/b')).toMatchObject({ conflicts: [] });
      await expectBoth(versions[keep]);
      await repo.undo();
      await sync();
      await expectBoth(versions[keep === 'store' ? 'folder' : 'store']);
    },
  );

  test('a version that was never reported is not given up', async () => {
    const { native, write, sync, resolve } = await mirrored('echo 1 >a');
    await write('a', 'store\n');
    native('echo seen >a');
    await sync();
    native('echo unseen >a');
    await expect(resolve('store', 'a')).rejects.toMatchObject({ code: 'changed-meanwhile', paths: ['a'] });
    await expect(resolve('store', 'b')).rejects.toMatchObject({ code: 'not-found', paths: ['b'] });
    expect(native('cat a')).toBe('unseen\n');
  });

  test.each([
    ['store', 'ours', 'theirs'],
    ['folder', 'theirs', 'ours'],
  ])(
    'commits on both sides are one conflict, and keeping the %s keeps a ref to the other',
    async (keep, won, lost) => {
      const { native, out, sync, resolve } = await mirrored(ONE);
      await out('commit --allow-empty -m ours');
      native('git commit -q --allow-empty -m theirs');
      expect((await sync()).conflicts).toEqual([
        { path: '.git', kind: 'repository', store: 'modified', folder: 'modified' },
      ]);
      expect(native('git log -1 --format=%s')).toBe('theirs\n');
      expect(await resolve(keep, '.git')).toMatchObject({ conflicts: [], skipped: [] });
      const line = "for-each-ref '--format=%(refname) %(subject)'";
      expect(native(`git fsck; git status --porcelain; git ${line}`)).toBe(
        `refs/heads/main ${won}\nrefs/mirror/1/heads/main ${lost}\n`,
      );
      expect(await out(line)).toBe(native(`git ${line}`));
    },
  );

  test('refs that do not bear on each other are joined, but not a loose one with one that was packed', async () => {
    const { native, out, sync } = await mirrored(`${ONE}; git branch old; git branch x; git pack-refs --all`);
    await out('branch ours/one', 'tag v1');
    native('commit two a');
    expect(await sync()).toMatchObject({ conflicts: [], skipped: [] });
    await out('branch -m ours/one ours');
    expect(await sync()).toMatchObject({ conflicts: [], skipped: [] });
    await out('branch -m ours ours/two');
    expect(await sync()).toMatchObject({ conflicts: [], skipped: [] });
    expect(native('git for-each-ref')).toBe(await out('for-each-ref'));

    await out('branch -f x main');
    native('git branch -f x "$(git commit-tree -m theirs HEAD^{tree})"; git pack-refs --all');
    expect((await sync()).conflicts).toMatchObject([{ path: '.git' }]);
  });
});

describe('what is left out', () => {
  test('an ignored directory is not even listed, while ignored files that are tracked or in the store cross', async () => {
    const listed = [];
    const readdir = (path) => listed.push(path) && fs.promises.readdir(path);
    const script = `${ONE}; put .gitignore node_modules; echo '*.log' >>.git/info/exclude; mkdir -p node_modules/x
      touch node_modules/x/y junk.log kept.log cache; git add -f kept.log; mkfifo pipe`;
    const { first, native, write, sync, out } = await mirrored(script, {
      fs: diskWith({ readdir }),
      exclude: ['/cache'],
    });
    expect(first.received).toEqual(['.git', '.gitignore', 'a', 'dir/b', 'kept.log']);
    await write('own.log', 'own\n');
    await write('junk.log', 'own\n');
    await write('cache', 'own\n');
    expect(await sync()).toMatchObject({ sent: ['own.log'], conflicts: [{ path: 'junk.log' }] });
    native('touch dir/build.log');
    await out('rm -rq dir');
    expect(await sync()).toMatchObject({ sent: ['.git', 'dir/b'], skipped: [] });
    expect(native('cat cache; ls dir')).toBe('build.log\n');
    expect(listed.filter((path) => path.includes('node_modules'))).toEqual([]);
  });

  test("a .gitignore counts without a repository, unless ignored is 'include'", async () => {
    const script = 'mkdir -p sub/out; echo /out >sub/.gitignore; touch sub/out/x';
    expect((await mirrored(script)).first.received).toEqual(['sub/.gitignore']);
    expect((await mirrored(script, { ignored: 'include' })).first.received).toEqual([
      'sub/.gitignore',
      'sub/out/x',
    ]);
  });

  test('where the folder shows neither modes nor symlinks, the index does', async () => {
    const script = `${ONE}; chmod +x a; ln -s a link; ln -s dir dirlink; ln -s nowhere broken; git add .; git commit -qm two`;
    const { native, out, sync, write, files } = await mirrored(script, { fs: diskWith(PLAIN) });
    expect(await out('status --porcelain')).toBe('');
    native('chmod +x dir/b; ln -sfn dir/b link; git rm -q broken; git commit -qam three');
    await sync();
    expect(await out('status --porcelain')).toBe('');
    expect(await files.readlink('/app/link')).toBe('dir/b');

    await write('new', 'true\n');
    await files.chmod('/app/new', 0o755);
    await files.symlink('a', '/app/own');
    expect(await sync()).toMatchObject({
      sent: ['new'],
      skipped: [
        { path: 'new', reason: 'mode' },
        { path: 'own', reason: 'symlink' },
      ],
    });
    expect(native('git status --porcelain')).toBe('?? new\n');
  });
});
