import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { imported } from '../../e2e/oracle/imported.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { comparable, situation } from '../../e2e/oracle/oracle.ts';
import { Random } from '../../e2e/random/random.ts';
import { randomHistory } from '../../e2e/random/situations.ts';

const bundled = situation(`
  seq 500 >long; commit one a; git tag -m v1 v1; git clone -q . ../behind; git init -q ../empty
  seq 501 >long; commit two a; git branch topic; commit three dir/b; git tag -m v2 v2
  git bundle create -q ../all.bundle --all; git bundle create -q ../new.bundle v1..main v2
  git bundle create -q --version=3 ../three.bundle main
`);

bundled.each([
  ['all', 'new', 'three'].flatMap((name) => [
    `bundle verify ../${name}.bundle`,
    `ls-remote ../${name}.bundle`,
  ]),
  ['bundle list-heads ../all.bundle HEAD refs/tags/v1', 'bundle verify a', 'bundle verify nothing'],
  ['bundle create ../b main..main', 'bundle create ../b main~1', '-C ../empty bundle verify ../new.bundle'],
  ['-C .. clone all.bundle', '-C .. clone -b main three.bundle copy', '-C .. clone --bare all.bundle'],
  ['$ git clone -q --bare . ../plain.bundle', 'clone ../plain.bundle'],
  [
    '-C ../empty bundle unbundle ../new.bundle',
    '-C ../behind bundle unbundle ../new.bundle refs/tags/v2',
    '$ git -C ../behind rev-list --objects $(git rev-parse v2)',
  ],
  ['branch old v1', 'bundle create ../b -1 main old', '$ rm ../b', 'bundle create ../b main --not --tags'],
  '-C ../behind pull ../new.bundle main',
  '-C ../behind fetch ../all.bundle refs/heads/*:refs/remotes/b/*',
]);

test('a fetch that lacks a prerequisite fails as in git, but leaves no empty FETCH_HEAD', async () => {
  const { git, engine } = await bundled.compare(['-C ../empty fetch ../new.bundle main']);
  expect(engine.outputs.map((it) => comparable(it))).toEqual(git.outputs);
  const { 'empty/.git/FETCH_HEAD': leftByGit, ...rest } = git.state;
  expect(leftByGit).toBe('');
  expect(engine.state).toEqual(rest);
});

for (const revisions of [
  '--all',
  'v1..main v2',
  'HEAD ^topic',
  '--branches ^v1',
  'v1..',
  '-2 main',
  '-n1 main topic',
  '--since=@1700000100 --all',
  'main --not topic',
  'main --not v1 --not v2',
]) {
  test(`git finds in our bundle of ${revisions} what it finds in its own`, () =>
    bundled.agrees([`bundle create ../b ${revisions}`, '$ git bundle verify ../b 2>&1; rm ../b']));
}

test.each([1, 2, 3])('a random history goes to git and back in two parts, seed %i', async (seed) => {
  const top = randomHistory(new Random(seed)).fresh();
  const run = async (line: string) =>
    expect(await runEngine(top, line.split(' '))).toMatchObject({ exitCode: 0 });
  sh(
    top,
    'git branch -f extra $(git commit-tree -m extra -p topic -p other main:); git init -q --bare ../gits; git init -q --bare ../ours',
  );
  for (const [name, revisions] of Object.entries({ first: 'main', rest: '--branches ^main' })) {
    await run(`bundle create ../${name} ${revisions}`);
    sh(
      top,
      `git -C ../gits fetch -q ../${name} 'refs/*:refs/*'; git bundle create -q ../${name} ${revisions}`,
    );
    await run(`-C ../ours fetch ../${name} refs/*:refs/*`);
  }
  const history = 'rev-list --objects extra main';
  for (const copy of ['gits', 'ours'])
    expect(sh(top, `cd ../${copy}; git fsck --full >&2; git ${history}`)).toBe(sh(top, `git ${history}`));
});

test('the typed calls hand work over, and refuse a damaged bundle', async () => {
  const { git, repo } = await imported(bundled.fresh());
  const { bytes, refs } = await repo.bundle.create({ revisions: ['HEAD', 'main'] });
  expect(await repo.bundle.verify({ bytes })).toEqual({ refs, prerequisites: [] });
  await git.fs.promises.writeFile('/work.bundle', bytes);
  const copy = await git.clone({ url: '/work.bundle', dir: '/copy' });
  expect(await copy.head()).toEqual(await repo.head());
  await expect(copy.push()).rejects.toMatchObject({ code: 'unsupported' });
  await expect(repo.bundle.verify({ bytes: bytes.slice(0, -30) })).rejects.toMatchObject({
    code: 'corrupt-pack',
  });
  await expect(repo.bundle.list({ bytes: bytes.slice(0, 30) })).rejects.toMatchObject({
    code: 'corrupt-archive',
  });
});

test('the refs and paths of a bundle cannot lead out, or into .git', async () => {
  const top = bundled.fresh();
  const text = fs.readFileSync(`${top}/../all.bundle`, 'latin1');
  fs.writeFileSync(`${top}/../refs.bundle`, text.replace('refs/heads/topic', 'refs/../../escaped'), 'latin1');
  const cloned = await runEngine(top, ['clone', '--mirror', '../refs.bundle', '../mirror']);
  expect(cloned.stderr).toContain("bad name 'refs/../../escaped'");
  for (const name of ['..', '.git']) {
    const tree = `$(printf '040000 tree %s\\t${name}\\n' $(git rev-parse main:dir) | git mktree)`;
    sh(top, `git branch -f bad $(git commit-tree -m bad ${tree}); git bundle create -q ../bad.bundle bad`);
    const { stderr } = await runEngine(top, ['clone', '-b', 'bad', '../bad.bundle', '../copy']);
    expect(stderr).toContain(`invalid path '${name}/b'`);
  }
  expect(sh(top, 'ls -d ../escaped ../b ../copy/.git/b 2>/dev/null || true')).toBe('');
});
