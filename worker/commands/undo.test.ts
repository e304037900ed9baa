import { dirname } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { GitServer } from '../../e2e/git-server.ts';
import { runEngine, storeFrom } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { pictureOf } from '../../e2e/storage/picture.ts';
import { readText, writeText } from '../storage/files.ts';

const working = situation(`
  commit one a dir/b
  git init -q --bare ../origin
  git switch -qc topic; commit two a; git switch -q main
  git init -q ../other; (cd ../other; commit one a)
  put a staged; git add a; put a unstaged; put dir/b edited; put new/file untracked
`);

async function open() {
  const top = working.fresh();
  const store = await storeFrom(dirname(top));
  return {
    top,
    git: (line: string) => runEngine(top, line.split(' '), { store }),
    picture: () => pictureOf(store, top),
    read: (path: string) => store.transact((volume) => readText(volume, `${top}/${path}`)),
    write: (path: string, text: string) =>
      store.transact((volume) => writeText(volume, `${top}/${path}`, text)),
  };
}

test.each([
  'checkout -f topic',
  'restore .',
  'reset --hard',
  'clean -fd',
  'branch -D topic',
  'stash -u',
  'rm -rf .',
])('%s is undone with the uncommitted bytes, and redone', async (line) => {
  const { git, picture } = await open();
  const before = await picture();
  expect(await git(line)).toMatchObject({ exitCode: 0 });
  const after = await picture();
  expect(after).not.toEqual(before);
  expect(await git('undo')).toEqual({ exitCode: 0, stdout: '', stderr: `Undid '${line}'\n` });
  expect(await picture()).toEqual(before);
  expect(await git('redo')).toEqual({ exitCode: 0, stdout: '', stderr: `Redid '${line}'\n` });
  expect(await picture()).toEqual(after);
});

describe('later edits', () => {
  test('to other files are kept', async () => {
    const { git, read, write } = await open();
    await git('reset --hard');
    await write('new/file', 'later');
    await git('undo');
    expect([await read('a'), await read('new/file')]).toEqual(['unstaged\n', 'later']);
  });

  test('in the way are named, and nothing changes', async () => {
    const { git, picture, write } = await open();
    await git('reset --hard');
    await write('dir/b', 'later');
    const before = await picture();
    const { exitCode, stderr } = await git('undo');
    expect(exitCode).toBe(1);
    expect(stderr).toContain(
      "cannot undo 'reset --hard', as that would overwrite later changes to:\n\tdir/b\n",
    );
    expect(await picture()).toEqual(before);
  });

  test('in a directory where a file must come back are in the way', async () => {
    const { git, write } = await open();
    await git('clean -fd');
    await write('new/file/inner', 'later');
    expect((await git('undo')).stderr).toContain('\tnew/file/inner\n');
  });

  test('that --force overwrote come back with the next undo', async () => {
    const { git, picture, read, write } = await open();
    await git('reset --hard');
    await write('dir/b', 'later');
    const before = await picture();
    await git('undo --force');
    expect(await read('dir/b')).toBe('edited\n');
    await git('undo');
    expect(await picture()).toEqual(before);
  });
});

describe('the history', () => {
  test('lists what changed something, and a new command ends what could be redone', async () => {
    const { git } = await open();
    for (const line of ['tag v1', 'status', 'log', 'switch nowhere', 'tag v2', 'undo']) await git(line);
    expect((await git('undo --list')).stdout).toBe('tag v2 (undone)\ntag v1\n');
    await git('tag v3');
    expect((await git('undo --list')).stdout).toBe('tag v3\ntag v1\n');
    expect((await git('redo')).stderr).toBe('error: nothing to redo\n');
    await git('undo --clear');
    expect((await git('undo')).stderr).toBe('error: nothing to undo\n');
  });

  test("is each repository's own", async () => {
    const { git } = await open();
    await git('tag here');
    await git('-C ../other tag there');
    expect((await git('undo')).stderr).toBe("Undid 'tag here'\n");
    expect((await git('-C ../other tag')).stdout).toBe('there\n');
  });

  test('holds no password or token', async () => {
    const { git } = await open();
    await git('-c http.extraheader=Token:secret config test.url https://me:secret@example.com/x');
    expect((await git('undo --list')).stdout).toBe(
      '-c http.extraheader=... config test.url https://example.com/x\n',
    );
  });

  test('stops at a push, and says so', async () => {
    const { git, top } = await open();
    const server = await GitServer.start(dirname(top));
    onTestFinished(() => server.close());
    await git(`remote add origin ${server.url}/origin`);
    expect((await git('--preview push origin main')).stderr).toContain('a push cannot be previewed');
    expect(await git('push origin main')).toMatchObject({ exitCode: 0 });
    const { exitCode, stderr } = await git('undo');
    expect([exitCode, stderr.split('\n')[0]]).toEqual([
      1,
      'error: a push cannot be undone: push origin main',
    ]);
  });

  test('is not kept on a disk', async () => {
    expect((await runEngine(working.fresh(), ['undo'])).stderr).toContain(
      'there is no undo history on a disk',
    );
  });
});

test.each([
  ['empty', ''],
  ['damaged', 'DIRC and then nothing of the kind that an index holds'],
])(
  'an index that is %s names the command that rebuilds it, and that keeps the work tree',
  async (_, content) => {
    const { git, read, write } = await open();
    await write('.git/index', content);
    const { exitCode, stderr } = await git('status');
    expect(exitCode).toBe(128);
    expect(await git(/`git (.*?)`/.exec(stderr)?.[1] ?? expect.fail(stderr))).toMatchObject({ exitCode: 0 });
    expect((await git('status --short')).stdout).toBe(' M a\n M dir/b\n?? new/\n');
    expect(await read('a')).toBe('unstaged\n');
  },
);
