import { describe } from 'vitest';
import { published } from '../../e2e/remotes.ts';

describe('clone from a path', () => {
  published.each([
    'clone ../origin.git',
    'clone ../origin copy/inner',
    'clone ../seed/.git/',
    'clone -q --no-local ../origin.git',
    'clone -b topic -o up ../origin.git',
    'clone -b v1 ../origin.git',
    'clone -b none ../origin.git',
    'clone --no-local --single-branch ../origin.git',
    'clone --no-local --single-branch -b topic ../origin.git',
    'clone --no-local --single-branch -b v1 ../origin.git',
    'clone --single-branch -b none ../origin.git',
    'clone --no-local --depth 1 ../origin.git',
    'clone --no-local --depth 2 --no-single-branch ../origin.git',
    'clone --no-local --shallow-exclude=v1 ../origin.git',
    'clone --no-local --shallow-since="1700000100 +0000" ../origin.git',
    'clone --depth 1 ../origin.git',
    'clone --depth 0 ../origin.git',
    'clone --bare ../origin.git',
    'clone --mirror ../origin.git',
    'clone --bare --single-branch -b topic ../origin.git',
    'clone -n ../origin.git',
    'clone --no-tags ../origin.git',
    'clone --no-local --reference ../seed ../origin.git',
    'clone -c core.autocrlf=true -c remote.origin.fetch=+refs/tags/*:refs/old/* ../origin.git',
    '-c branch.autoSetupRebase=always -c clone.defaultRemoteName=up clone ../origin.git',
    'clone --separate-git-dir=../apart ../origin.git',
    'clone -o a..b ../origin.git',
    'clone ../origin.git ../seed',
    'clone ../nowhere',
    'clone',
    'clone a b c',
    ['$ git init -q --bare -b trunk ../empty.git', 'clone ../empty.git'],
    ['$ git init -q --bare -b trunk ../empty.git', 'clone --bare ../empty.git'],
    ['$ git -C ../origin.git symbolic-ref HEAD refs/heads/unborn', 'clone ../origin.git'],
    ['$ git -C ../seed switch -qd main~1', 'clone ../seed'],
    ['$ git -C ../seed switch -qd topic', 'clone ../seed'],
    [
      '$ git clone -q --no-local --depth 1 ../origin.git ../shallow',
      'clone ../shallow',
      'clone --reject-shallow ../shallow other',
    ],
  ]);
  // Git writes the same sections in another order.
  published.each([['clone --sparse ../origin.git', '$ git -C origin config -l --local | sort']], {
    ignore: /origin.\.git.config$/,
  });
  // Git leaves `..` in the path that it borrows from.
  published.each([['clone -s ../origin.git', '$ git -C origin fsck --strict']], { ignore: /alternates$/ });
});
