import * as fs from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { imported } from '../../e2e/oracle/imported.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { Random } from '../../e2e/random/random.ts';
import { randomHistory } from '../../e2e/random/situations.ts';

const project = situation(`
  put .gitattributes 'secret export-ignore' 'tests/ export-ignore' '*.bat eol=crlf' 'version export-subst'
  put version '$Format:%H %an$ and $Format:%s$'; put run.sh run; chmod +x run.sh
  commit one a.bat dir/é dir/sub/b only/secret tests/t ${'d'.repeat(90)}/${'f'.repeat(90)}
  git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),module; git commit -qm two; git tag -m v1 v1
`);
const linked = project.and('ln -s dir/é link; save link');

// A tar is the same as git's, byte for byte.
linked.each([
  [
    'archive -o ../1.tar HEAD',
    'archive -o ../2 --prefix=p/ v1',
    'archive -o ../3 --prefix=p- HEAD dir "*.bat"',
  ],
  ['$ put .gitattributes "dir export-ignore"', '-c tar.umask=077 archive -o ../1 --worktree-attributes HEAD'],
  [
    'archive -v -o ../1 --prefix=p/ --add-file=run.sh --prefix=q/ --add-file=dir/é --add-virtual-file=v/x:a:b HEAD dir',
    `archive -o ../2 '--add-virtual-file="a:b":c' HEAD dir`,
    ...['file=none', 'file=dir', 'virtual-file=x', 'virtual-file=:x'].map((it) => `archive --add-${it} HEAD`),
  ],
  [
    'archive -l',
    'archive nothing',
    'archive HEAD nothing',
    'archive --format=rar HEAD',
    'archive HEAD:version',
    'archive -9 HEAD',
    'archive --format=zip -10 HEAD',
  ],
]);
linked.each(['archive -o ../../1.tar HEAD'], { cwd: 'dir' });

test.each([1, 2, 3])("a random revision gives git's tar, seed %i", (seed) =>
  randomHistory(new Random(seed)).agrees(['archive -o ../1 main', 'archive -o ../2 topic']),
);

test.each(['zip', 'tgz'])('a %s is compressed as hard as is asked', async (ending) => {
  const top = project.and('seq 20000 >numbers; save numbers').fresh();
  const sizeAt = async (level: string) => {
    await runEngine(top, ['archive', level, '-o', `../out.${ending}`, 'HEAD', 'numbers']);
    return fs.statSync(`${top}/../out.${ending}`).size;
  };
  const { size } = fs.statSync(`${top}/numbers`);
  expect(await sizeAt('-0')).toBeGreaterThan(size);
  expect(await sizeAt('-9')).toBeLessThan(size / 2);
});

test.each(['zip', 'tar.gz'] as const)(
  'making a large %s can be aborted, and lets a save pass',
  async (format) => {
    const top = project.and('for n in 1 2 3 4 5 6 7 8; do seq $n 200000 >big$n; done; save big').fresh();
    const { git, repo } = await imported(top);
    const stopping = new AbortController();
    const making = repo.archive({ format, level: 9, signal: stopping.signal });
    await git.fs.promises.writeFile('/saved', 'meanwhile');
    stopping.abort();
    await expect(making).rejects.toMatchObject({ code: 'aborted' });
  },
);

test('names that fit no header unpack as from git', async () => {
  const top = linked.and(`ln -s ${'t'.repeat(120)} far; commit long ${'n'.repeat(150)}`).fresh();
  await runEngine(top, ['archive', '-o', '../ours.tgz', 'HEAD']);
  const script = `cd ..; mkdir a b; tar -xzf ours.tgz -C a; git -C repo archive HEAD | tar -xC b
    diff -r --no-dereference a b; gzip -dc ours.tgz | git get-tar-commit-id`;
  expect(sh(top, script)).toBe(sh(top, 'git rev-parse HEAD'));
});

test("the typed call's zip has the entries and the comment of git's", async () => {
  const top = project.fresh();
  const { repo } = await imported(top);
  const ours = Buffer.from(await (await repo.archive({ format: 'zip', prefix: 'p/' })).arrayBuffer());
  sh(top, 'git archive -o ../git.zip --prefix=p/ HEAD');
  const gits = fs.readFileSync(`${top}/../git.zip`);
  expect(unzipSync(new Uint8Array(ours))).toEqual(unzipSync(new Uint8Array(gits)));
  expect(ours.subarray(-42)).toEqual(gits.subarray(-42));
});

test('a tree with a path that leads out is refused', async () => {
  const top = project.fresh();
  const tree = sh(top, `printf '040000 tree %s\\t..\\n' $(git rev-parse HEAD:dir) | git mktree`).trim();
  expect(await runEngine(top, ['archive', tree])).toMatchObject({
    exitCode: 128,
    stdout: '',
    stderr: expect.stringContaining('invalid path'),
  });
});
