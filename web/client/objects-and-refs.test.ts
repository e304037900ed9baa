import { describe, expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { decodeText, encodeText } from '../../worker/primitives/text.ts';

const project = situation(`
  commit one a dir/b dir.x; git tag -m first v1; git branch side
  put a two; printf '\\0\\377\\376\\n' >bin; git add .
  git -c i18n.commitEncoding=ISO-8859-1 commit -qm "$(printf 'caf\\351')"
`);

async function open() {
  const dir = project.fresh();
  const native = (script: string, stdin?) => sh(dir, script, { stdin }).trim();
  return { dir, native, ...(await imported(dir)) };
}

const codeOf = (call) =>
  call.then(
    () => 'succeeded',
    ({ code }) => code,
  );
const PERSON = { name: 'Jo Jr.', email: 'jo@example.com', time: 5, zone: '-0130' };

describe('objects', () => {
  test('are read as git shows them, and written back with the same ids', async () => {
    const { dir, native, repo, git } = await open();
    for (const revision of ['HEAD', 'v1', 'HEAD^{tree}', 'HEAD:bin']) {
      const { oid, type, bytes } = await repo.object.read({ revision });
      expect([oid, decodeText(bytes)]).toEqual([
        native(`git rev-parse '${revision}'`),
        sh(dir, `git cat-file ${type} ${oid}`),
      ]);
      expect(await repo.object.write({ type, content: bytes })).toBe(oid);
      expect(await repo.object.hash({ type, content: bytes })).toBe(oid);
      expect((await git.runBytes(['cat-file', type, oid], { cwd: '/app' })).stdout).toEqual(bytes);
    }
    const commit = await repo.object.readCommit({ revision: 'HEAD' });
    expect(commit.message).toBe('café\n');
    expect(await repo.object.writeCommit({ commit })).toBe(native('git rev-parse HEAD'));
    const reworded = await repo.object.writeCommit({ commit: { ...commit, message: 'other\n' } });
    expect((await repo.object.readCommit({ revision: reworded })).message).toBe('other\n');
    const tag = await repo.object.readTag({ revision: 'v1' });
    expect(await repo.object.writeTag({ tag })).toBe(native('git rev-parse v1'));
    const { entries } = await repo.object.readTree({ revision: 'HEAD' });
    expect(entries.map(({ name }) => name).join('\n')).toBe(native('git ls-tree --name-only HEAD'));
    expect(await repo.object.writeTree({ entries: entries.toReversed() })).toBe(commit.tree);
    expect(await codeOf(repo.object.readBlob({ revision: 'v1' }))).toBe('wrong-object-type');
    expect(await codeOf(repo.object.read({ revision: '1'.repeat(40) }))).toBe('missing-object');
  });

  test('are made as git makes them', async () => {
    const { native, repo } = await open();
    const blob = await repo.object.writeBlob({ content: 'é' });
    expect(blob).toBe(native('git hash-object -w --stdin', 'é'));
    const tree = await repo.object.writeTree({ entries: [{ name: 'x y', kind: 'executable', oid: blob }] });
    expect(tree).toBe(native('git mktree', `100755 blob ${blob}\tx y\n`));
    const parents = [native('git rev-parse HEAD')];
    const object = await repo.object.writeCommit({ commit: { tree, parents, message: 'made\n' } });
    expect(object).toBe(native(`git commit-tree -p HEAD -m made ${tree}`));
    const tag = await repo.object.writeTag({ tag: { object, name: 'v2', message: 'second\n' } });
    expect(tag).toBe(native(`git tag -m second v2 ${object}; git rev-parse v2`));
  });

  test('are written if and only if git fsck has no complaint', async () => {
    const { dir, native, repo } = await open();
    const [commit, tree, blob] = native('git rev-parse HEAD HEAD^{tree} HEAD:a').split('\n');
    const entry = (start: string, oid = blob) => [...encodeText(`${start}\0`), ...Buffer.from(oid, 'hex')];
    const treeOf = (...entries) => ['tree', new Uint8Array(entries.flat())];
    const holding = async (name: string, content: string) => {
      native('git hash-object -w --stdin', content);
      return treeOf(entry(`100644 ${name}`, await repo.object.writeBlob({ content })));
    };
    const modules = (line: string, name = 'm') => holding('.gitmodules', `[submodule "${name}"]\n${line}\n`);
    const by = (who: string, rest = '\nm\n') => [
      'commit',
      `tree ${tree}\nauthor ${who}\ncommitter A <a> 1 +0000\n${rest}`,
    ];
    const tagOf = (head: string) => ['tag', `object ${commit}\n${head}\n\nm\n`];
    const TAGGER = 'tagger A <a> 1 +0000';
    const cases = [
      treeOf(entry('100644 a'), entry('40000 b', tree), entry('160000 c', '1'.repeat(40))),
      ...['.', '..', '.git', '.GIT', 'git~1', 'a/b', '.g\u200cit'].map((name) =>
        treeOf(entry(`100644 ${name}`)),
      ),
      ...['100664 a', '0100644 a', '120000 .gitmodules', '40000 a'].map((start) => treeOf(entry(start))),
      ...['.gitmodules', '.gitattributes'].map((name) => treeOf(entry(`40000 ${name}`, tree))),
      treeOf(entry('100644 b'), entry('100644 a')),
      treeOf(entry('100644 a'), entry('100644 a.b'), entry('40000 a', tree)),
      treeOf(entry('160000 a', '0'.repeat(40))),
      await holding('.gitattributes', 'a'.repeat(2047)),
      await holding('.gitattributes', 'a'.repeat(2048)),
      await modules('path = m', '../m'),
      ...(await Promise.all(
        [
          'path = -m',
          'update = !x',
          'update = merge',
          '[',
          'url = -x',
          'url = ../a.git',
          'url = ../:a',
          'url = ./%0a',
          'url = https:///a',
          'url = http::a',
          'url = https://u@example.com/a',
          'url = git@example.com:a',
        ].map((line) => modules(line)),
      )),
      ...[
        'A <a> 1 +0000',
        ' <> 0 +0000',
        '<a> 1 +0000',
        'A<a> 1 +0000',
        'A <a> 01 +0000',
        'A <a> 1 +00',
        `A <a> ${'9'.repeat(20)} +0000`,
      ].map((who) => by(who)),
      by('A <a> 1 +0000', ''),
      by('A <a> 1 +0000', 'extra'),
      by('A <a> 1 +0000', '\na\0b'),
      by('A <a> 1 +0000\nauthor B <b> 1 +0000'),
      ['commit', `tree ${tree}\ncommitter A <a> 1 +0000\nauthor A <a> 1 +0000\n\nm`],
      ['commit', 'junk'],
      ...[
        `type commit\ntag v\n${TAGGER}`,
        `type tree\ntag v\n${TAGGER}`,
        `type commit\ntag a b\n${TAGGER}`,
        'type commit\ntag v',
        `tag v\ntype commit\n${TAGGER}`,
      ].map(tagOf),
    ];
    const verdicts = { git: [], ours: [] };
    for (const [type, content] of cases) {
      const oid = native(`git hash-object -w --literally -t ${type} --stdin`, content);
      const { exitCode, stderr } = runGit(dir, [
        'fsck',
        '--strict',
        '--no-dangling',
        '--no-reflogs',
        'HEAD',
        oid,
      ]);
      native(`rm -f .git/objects/${oid.slice(0, 2)}/${oid.slice(2)}`);
      const label = JSON.stringify(typeof content === 'string' ? content : decodeText(content));
      const code = await codeOf(repo.object.write({ type, content }));
      expect(code).not.toBe('internal');
      verdicts.git.push(`${label} ${exitCode === 0 && stderr === ''}`);
      verdicts.ours.push(`${label} ${code === 'succeeded'}`);
    }
    expect(verdicts.ours).toEqual(verdicts.git);
    expect((await repo.fsck()).problems).toEqual([]);
  });

  test('cannot be given more headers or entries through a name', async () => {
    const { native, repo } = await open();
    const [object, tree, oid] = native('git rev-parse HEAD HEAD^{tree} HEAD:a').split('\n');
    const commit = (more) => repo.object.writeCommit({ commit: { tree, message: 'm\n', ...more } });
    const codes = [
      commit({ author: { ...PERSON, name: 'A <a> 1 +0000\ncommitter B' } }),
      commit({ committer: { ...PERSON, time: 1.5 } }),
      commit({ committer: { ...PERSON, zone: '+0000\nx y' } }),
      commit({ headers: [['parent', object]] }),
      commit({ headers: [['a\n\nb', 'c']] }),
      commit({ parents: ['HEAD'] }),
      repo.object.writeTag({ tag: { object, name: 'a\nb', message: '' } }),
      repo.object.writeTree({ entries: [{ name: `a\0${'x'.repeat(20)}100644 b`, kind: 'file', oid }] }),
    ].map(codeOf);
    expect(await Promise.all(codes)).toEqual(codes.map(() => 'invalid-argument'));
    expect(await codeOf(commit({ parents: ['1'.repeat(40)] }))).toBe('missing-object');
    expect(await repo.object.readCommit({ revision: await commit({ author: PERSON }) })).toMatchObject({
      author: PERSON,
    });
  });
});

test('a ref moves only from where it is expected, as with update-ref', async () => {
  const { dir, native, repo, out } = await open();
  const [two, one] = native('git rev-parse HEAD HEAD~').split('\n');
  const moves = [
    ['refs/heads/side', two, two],
    ['refs/heads/side', two, null],
    ['refs/heads/side', two, one],
    ['refs/heads/new', one, one],
    ['refs/heads/new', one, null],
    ['refs/heads/new/below', one, null],
    ['refs/heads/blob', 'HEAD:a', null],
    ['refs/mine/blob', 'HEAD:a', null],
    ['refs/heads/new', undefined, two],
    ['refs/heads/new', undefined, one],
    ['HEAD', one, two],
  ];
  const codes = [];
  for (const [name, target, expected] of moves) {
    const words = target ? [name, target] : ['-d', name];
    const { exitCode } = runGit(dir, ['update-ref', '-m', 'why', ...words, expected ?? '']);
    const options = { name, expected, message: 'why' };
    codes.push(await codeOf(target ? repo.ref.update({ ...options, target }) : repo.ref.delete(options)));
    expect(codes.at(-1) === 'succeeded', words.join(' ')).toBe(exitCode === 0);
  }
  expect(codes.filter((code) => code === 'changed-meanwhile')).toHaveLength(4);
  await repo.ref.setSymbolic({ name: 'refs/mine/link', target: 'refs/heads/side' });
  native('git symbolic-ref refs/mine/link refs/heads/side');
  for (const line of ['for-each-ref', 'reflog', 'reflog side', 'status -s'])
    expect(await out(line)).toBe(sh(dir, `git ${line}`));

  expect(await repo.ref.update({ name: 'HEAD', target: two })).toEqual({
    name: 'refs/heads/main',
    previous: one,
    oid: two,
  });
  for (const name of ['main', 'config', 'refs/../config', 'MERGE_MSG']) {
    expect(await codeOf(repo.ref.update({ name, target: one }))).toBe('invalid-name');
    expect(await codeOf(repo.ref.delete({ name }))).toBe('invalid-name');
  }
  expect(await codeOf(repo.ref.delete({ name: 'HEAD', follow: false }))).toBe('invalid-argument');
  expect(await codeOf(repo.ref.update({ name: 'HEAD', target: one, expected: 'HEAD' }))).toBe(
    'invalid-argument',
  );
});

describe('a commit to another branch', () => {
  test('is the one that git makes in a worktree of that branch', async () => {
    const { dir, native, repo, out } = await open();
    const files = [
      { path: 'dir', content: 'file\n' },
      { path: 'dir/b', content: null },
      { path: 'a', content: null },
      { path: 'a/deep/run', content: encodeText('run\n'), kind: 'executable' },
    ];
    const expected = native('git rev-parse side');
    const committer = { name: 'Bot', email: 'bot@example.com', date: '2024-05-01T12:00:00+02:00' };
    const made = await repo.branch.commit({ name: 'side', message: 'Swap ', files, expected, committer });
    native(`git worktree add -q ../w side; cd ../w; rm -r dir a; put dir file; put a/deep/run run; chmod +x a/deep/run
      git add -A; GIT_COMMITTER_NAME=Bot GIT_COMMITTER_EMAIL=bot@example.com GIT_COMMITTER_DATE=${committer.date} git commit -qm 'Swap '`);
    expect(made).toMatchObject({ previous: expected, commit: { oid: native('git rev-parse side') } });
    expect(await out('log -g --format=%gn:%gs side')).toBe(sh(dir, 'git log -g --format=%gn:%gs side'));
    expect(await out('status -sb')).toBe('## main\n');

    const root = await repo.branch.commit({
      name: 'pages',
      message: 'Start',
      files: [files[0]],
      expected: null,
    });
    expect(root).toMatchObject({ previous: undefined, commit: { parents: [] } });
  });

  test('is refused with the cause, and moves nothing', async () => {
    const { native, repo, out } = await open();
    await repo.ref.setSymbolic({ name: 'refs/heads/alias', target: 'refs/heads/main' });
    const before = await out('for-each-ref');
    const file = (path, content = 'x') => ({ path, content });
    for (const [options, code] of [
      [{ name: 'main' }, 'checked-out'],
      [{ name: 'alias' }, 'checked-out'],
      [{ name: 'nope' }, 'not-found'],
      [{ expected: native('git rev-parse main') }, 'changed-meanwhile'],
      [{ expected: null }, 'changed-meanwhile'],
      [{ message: ' ' }, 'empty-message'],
      [{ files: [file('a', 'one\n')] }, 'nothing-to-commit'],
      [{ files: [file('dir')] }, 'wrong-object-type'],
      [{ files: [file('a/b')] }, 'already-exists'],
      [{ files: [file('n'), file('n/b')] }, 'already-exists'],
      [{ files: [file('gone', null)] }, 'not-found'],
      [{ files: [file('x/.git/config')] }, 'unsafe-path'],
      [{ files: [file('.gitmodules', '[submodule "m"]\nurl = -x\n')] }, 'invalid-argument'],
    ]) {
      const call = repo.branch.commit({ name: 'side', message: 'm', files: [file('n')], ...options });
      expect(await codeOf(call), JSON.stringify(options)).toBe(code);
    }
    expect(await out('for-each-ref')).toBe(before);
  });
});

test('a line takes and gives bytes as they are', async () => {
  const { git } = await open();
  const stdin = Uint8Array.from({ length: 512 }, (_, at) => (at * 7) % 256);
  const { stdout: oid } = await git.run(['hash-object', '-w', '--stdin'], { cwd: '/app', stdin });
  const shown = await git.runBytes(['show', oid.trim()], { cwd: '/app' });
  expect(shown).toEqual({ exitCode: 0, stdout: stdin, stderr: '' });
  expect(await git.runBytes(['show', 'nope'], { cwd: '/app' })).toMatchObject({
    exitCode: 128,
    stdout: new Uint8Array(),
    stderr: expect.stringContaining('nope'),
  });
});
