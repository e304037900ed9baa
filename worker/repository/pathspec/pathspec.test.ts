import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../../e2e/oracle/engine.ts';
import { runGit } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { randomGlob, randomPath } from '../../../e2e/random/globs.ts';
import { Random } from '../../../e2e/random/random.ts';
import { parsePathspec } from './pathspec.ts';
import { listLeaves } from '../objects/tree-walk.ts';

const tracked = situation(`
  put .gitattributes '*.b label' 'ab -label' 'ba label=x,y'
  for directory in . a A a/b b; do for name in ab ba a.b 1 - ] é '*' 'a b'; do put "$directory/$name" x; done; done
  put A/a x; put a/A x; save all
`);

describe('pathspecs', () => {
  const lines = (...texts: string[]) => texts.map((text) => `ls-files ${text}`);
  tracked.each([
    lines(
      ':(attr:label)',
      '":(attr:-label)a"',
      '":(attr:!label !other)b"',
      String.raw`':(attr:label=x\,y)'`,
      ':(exclude,attr:label) b',
      ':(top,icase,glob)**/AB',
    ),
    [
      '-C a ls-files :/b ../A :!*b',
      '-C a ls-files :^b',
      '-C a ls-files :(icase)../B',
      '-C a/b ls-files : :/:ab',
      '-C a ls-files ./b/../b//1 b/.',
    ],
    [
      '--literal-pathspecs ls-files * :!a',
      '--glob-pathspecs ls-files *b :(literal)a/*',
      '--noglob-pathspecs ls-files * :(glob)a/?',
      '--icase-pathspecs ls-files a/a',
    ],
    lines(
      '""',
      ':(nope)a',
      ':(top',
      ':(glob,literal)a',
      ':#a',
      '../x',
      '/x',
      ':(attr:)',
      ':(attr:a,attr:b)',
      ':(attr:a@)',
      ':(attr:a=b@)',
    ),
    ['--glob-pathspecs --noglob-pathspecs ls-files a', '--literal-pathspecs --icase-pathspecs ls-files a'],
  ]);

  test('random ones choose the same paths as in git', () => {
    const top = tracked.fresh();
    const random = new Random(1);
    const word = () =>
      random.pick([
        '',
        '',
        '',
        ':(glob)',
        ':(icase)',
        ':(literal)',
        ':(glob,icase)',
        ':/:',
        ':(exclude)',
        ':(exclude,glob)',
      ]) +
      random.pick(['', '', './', 'a/']) +
      (random.chance(0.6)
        ? randomGlob(random).replace(/^\/+|\.\.+/g, 'b/')
        : randomPath(random) + random.pick(['', '/']));
    let chosen = 0;
    for (let round = 0; round < Number(process.env.GLOB_CASES ?? 200); round++) {
      const cwd = `${top}/${random.pick(['.', '.', 'a'])}`;
      const words = random.times(1, 3, word);
      // Where all its paths share a directory, git's ls-files misreads the excludes.
      if (!words.every((it) => it.includes('exclude'))) words.push(':/nothing');
      const repo = repositoryIn(cwd);
      const expected = runGit(cwd, ['ls-files', '-z', '--full-name', '--', ...words])
        .stdout.split('\0')
        .slice(0, -1);
      const leaves = listLeaves(
        repo.objects,
        repo.objects.treeOf(repo.refs.head().oid),
        parsePathspec(repo, words),
      );
      expect
        .soft(
          leaves.map(({ path }) => path),
          `${words.join(' ')} in ${cwd}`,
        )
        .toEqual(expected);
      chosen += Number(expected.length > 0);
    }
    expect(chosen).toBeGreaterThan(50);
  });
});
