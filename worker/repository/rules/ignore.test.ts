import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../../e2e/oracle/engine.ts';
import { runGit } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { randomGlob, randomPath } from '../../../e2e/random/globs.ts';
import { Random } from '../../../e2e/random/random.ts';
import { listIgnored } from '../../commands/check-ignore.ts';
import { joinLines } from '../../primitives/text.ts';
import { wildmatch } from '../../primitives/patterns/wildmatch.ts';

const ruled = situation(String.raw`
  commit one tracked.log dir/tracked; ln -s dir link; mkdir -p build/keep sub/build empty.d
  put .gitignore '*.log' '!keep.log' 'build/' '!build/keep' '/top' 'a/**/z' '\#hash' '\!bang' '# comment' 'space\ ' 'trim  ' '*.d/'
  put sub/.gitignore '!*.log' 'mid/x' '/here'
  put .git/info/exclude local '!keep.tmp'; put ../global '*.tmp' local; git config core.excludesFile "$PWD/../global"
`);

describe('ignore rules', () => {
  const paths = `a.log keep.log sub/a.log tracked.log build build/keep sub/build/x top sub/top a/z a/b/c/z #hash !bang "space " trim
    empty.d file.d file.d/ sub/mid/x sub/deep/mid/x sub/here local x.tmp keep.tmp dir . A.LOG`;
  ruled.each([
    [
      `check-ignore -vn ${paths}`,
      `check-ignore ${paths}`,
      `-c core.ignoreCase check-ignore --no-index ${paths}`,
    ],
    [
      '-C sub check-ignore -v ../a.log a.log here :/top',
      'check-ignore -q a.log',
      'check-ignore -q keep.log',
      'check-ignore link/x',
      'check-ignore ../x',
    ],
    [
      'check-ignore',
      'check-ignore -q a b',
      'check-ignore -n a',
      'check-ignore -z a',
      'check-ignore --stdin a',
      'check-ignore :(glob)a',
    ],
    ['$ mv .gitignore real; ln -s real .gitignore', 'check-ignore a.log'],
  ]);
  ruled.each(['check-ignore --stdin -vn'], { stdin: '"\\303\\251.log"\nplain\n' });
  ruled.each(['check-ignore --stdin -vnz'], { stdin: 'a\n.log\0plain\0' });

  test('the typed call names the rule, and passes over tracked and re-included paths', () => {
    expect(
      listIgnored(repositoryIn(ruled.fresh()), { paths: ['tracked.log', 'keep.log', '/x/y', 'sub/mid/x'] }),
    ).toEqual([{ path: 'sub/mid/x', pattern: 'mid/x', source: 'sub/.gitignore', line: 2 }]);
  });
});

describe('random globs', () => {
  test.each([false, true])('decide as in git, with core.ignoreCase=%s', async (ignoreCase) => {
    const random = new Random(Number(ignoreCase));
    const directories = Array.from({ length: Number(process.env.GLOB_CASES ?? 300) }, (_, at) => `d${at}`);
    const repo = ruled.fresh();
    const paths = directories.flatMap((directory) => {
      const rules = random.times(
        1,
        3,
        () => random.pick(['', '', '!', '/']) + randomGlob(random) + random.pick(['', '', '/', ' ']),
      );
      fs.mkdirSync(`${repo}/${directory}`);
      fs.writeFileSync(`${repo}/${directory}/.gitignore`, joinLines(rules));
      return random.times(20, 20, () => `${directory}/${randomPath(random)}`);
    });
    const argv = ['-c', `core.ignoreCase=${ignoreCase}`, 'check-ignore', '--stdin', '-vn'];
    const expected = runGit(repo, argv, { stdin: joinLines(paths) }).stdout.split('\n');
    expect((await runEngine(repo, argv, { stdin: joinLines(paths) })).stdout.split('\n')).toEqual(expected);
    expect(expected.filter((line) => !line.startsWith('::')).length).toBeGreaterThan(paths.length / 10);
  });
});

// Trying each way to share the text among the wildcards would take longer than the age of the universe.
test.each([
  ['*a'.repeat(200) + '?b[c]', 'a'.repeat(2000)],
  ['**/a*/'.repeat(100) + '[b]', 'aa/'.repeat(500) + 'c'],
  ['*[a]*?'.repeat(100) + '/', 'a'.repeat(2000)],
])('a glob made to backtrack gives its answer (%#)', (pattern, text) => {
  for (const pathname of [true, false]) expect(wildmatch(pattern, text, { pathname })).toBe(false);
});
