import { describe, expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

const files = situation(
  'commit one a b dir/c dir/deep/d; put a edited; put untracked; put dir/loose; mkdir empty',
);

describe('files and directories', () => {
  files.each([
    'mv a z',
    'mv -v dir new/',
    'mv -n dir empty',
    'mv a b dir',
    ['mv a b', 'mv -fv a b'],
    'mv -k untracked nope a dir',
    [
      'mv untracked z',
      'mv nope z',
      'mv a b z',
      'mv dir dir/x',
      'mv dir a',
      'mv empty z',
      'mv a a dir',
      'mv a',
    ],
    ['mv a no/z', 'mv a no/', 'mv a b/z', 'mv a ../out', 'mv -k a no/z'],
  ]);
  files.each([['mv dir new', 'mv new/c .']]);
  files.each(['mv c ..'], { cwd: 'dir' });

  test.each([
    ['through a symlink', 'ln -s .. out', ['a', 'out/a']],
    ['into the git directory', ':', ['a', '.git/hooks/pre-commit']],
    ['if a later source cannot be', ':', ['dir', 'dir/c', 'empty']],
  ])('nothing is moved %s', async (_, script, operands) => {
    const dir = files.fresh();
    sh(dir, script);
    const before = runGit(dir, ['status', '-s']).stdout;
    expect((await runEngine(dir, ['mv', ...operands])).exitCode).toBe(128);
    expect(runGit(dir, ['status', '-s']).stdout).toBe(before);
  });
});

describe('across the edge of a sparse checkout', () => {
  situation('commit one a in/b out/c out/deep/d; git sparse-checkout set in').each([
    ['mv a out', 'mv out/c z', 'mv out/deep in'],
    'mv --sparse a out/z',
    'mv --sparse out/deep in',
    ['$ put a edited', 'mv --sparse a out'],
  ]);
});

describe('a submodule', () => {
  situation(`
    git init -q ../inner; (cd ../inner; commit x)
    git init -q ../outer; (cd ../outer; git submodule -q add ../inner nested; save nested)
    git submodule -q add ../outer dir/sub; git submodule -q update --init --recursive; save sub
  `).each(['mv dir/sub top', 'mv dir other', ['$ echo >>.gitmodules', 'mv dir/sub top']]);
});
