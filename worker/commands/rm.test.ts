import { describe } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';

describe('among files with and without changes', () => {
  const files = situation(`
    git config advice.rmHints true; commit one clean edited staged both missing dir/a dir/deep/b
    put edited x; put staged x; put both x; git add staged both; put both y; rm missing
    put intended; git add -N intended; put untracked
  `);
  files.each([
    'rm clean missing',
    ['rm edited staged both', 'rm --cached both', 'rm intended', 'rm -rn .'],
    'rm --cached edited staged intended',
    'rm -rfq .',
    ['rm dir', "rm ':!clean'", "rm -r dir ':!dir/a'", "rm 'dir/*'"],
    ['rm', 'rm untracked', 'rm --ignore-unmatch untracked clean'],
    ['$ rm -r dir; put dir', 'rm dir/a'],
  ]);
  files.each(['rm -r .'], { cwd: 'dir' });
});

describe('in other states', () => {
  situation(
    'commit base a; git switch -qc side; commit side a; git switch -q main; commit main a; git merge side || :',
  ).each(['rm a']);
  situation('commit one in/a out/b; git sparse-checkout set in').each([
    ['rm -r out', 'rm -r .'],
    'rm --sparse out/b',
  ]);
});

describe('a submodule', () => {
  const embed =
    '$ rm sub/.git; mv .git/modules/sub sub/.git; git config -f sub/.git/config --unset core.worktree';
  situation(
    'git init -q ../library; (cd ../library; commit x; commit y); git submodule -q add ../library sub; save sub',
  ).each([
    'rm sub',
    'rm --cached sub/',
    ['$ put sub/new', 'rm sub', 'rm -f sub'],
    ['$ git -C sub checkout -q HEAD~', 'rm sub'],
    ['$ echo >>.gitmodules', 'rm sub'],
    [embed, 'rm sub'],
  ]);
});
