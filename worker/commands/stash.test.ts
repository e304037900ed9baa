import { describe, expect, test } from 'vitest';
import { eachAgrees } from '../../e2e/oracle/combining.ts';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { deleteStash, listStashes, popStash, pushStash } from './stash.ts';

const committed = situation(`
  seq 20 >long; put .gitignore '*.log'; commit one a b gone dir/c
`);
const edited = committed.and(`
  put a staged; put new new; git add a new; put a again; put dir/c edited; rm gone
  put loose/u untracked; put x.log ignored; mkdir empty
`);

describe('putting changes aside', () => {
  eachAgrees(edited, [
    'stash',
    'stash -u',
    'stash push -a -q -m "my words"',
    'stash save -k my words',
    'stash push dir gone',
    'stash -u -- loose a',
    'stash push -k a',
    ['$ rm -r loose', 'stash -u'],
    ['$ rm a; put a/inside new', 'stash -u'],
    ['stash create a message', 'stash create'],
    ['$ git checkout -q --detach; git rm -q --cached b; rm new', 'stash'],
    ['$ git add -N loose', 'stash'],
    ['$ git checkout a', 'stash --staged'],
    ['$ git sparse-checkout set --no-cone /a /new 2>&1', 'stash', 'stash pop'],
  ]);
  eachAgrees(edited, ['stash -u', 'stash push c'], { cwd: 'dir' });
  eachAgrees(
    committed.and("sed -i '2s/$/!/; 19s/$/!/' long; put a edited"),
    [['stash -p', 'stash show -p']],
    { stdin: 'n\ny\nn\n' },
  );
  eachAgrees(committed, [
    ['stash', 'stash create', 'stash list', 'stash pop', 'stash drop', 'stash show', 'stash clear'],
  ]);
  eachAgrees(situation('put a a; git add a'), ['stash']);
  eachAgrees(edited, ['stash'], { env: { GIT_AUTHOR_NAME: undefined, GIT_AUTHOR_EMAIL: undefined } });

  test('an untracked file that is not stashed is not destroyed either, although git would', async () => {
    const cwd = committed.fresh();
    sh(cwd, 'rm a; put a/precious work');
    await expect(pushStash(repositoryIn(cwd))).rejects.toMatchObject({ code: 'would-lose-work' });
    expect(sh(cwd, 'cat a/precious; git stash list')).toBe('work\n');
  });
});

describe('bringing them back', () => {
  const stashed = edited.and("git stash -qu; sed -i '2s/$/!/' long; git add long; tick; git stash -q");
  eachAgrees(stashed, [
    'stash pop',
    'stash pop --index 1',
    'stash apply -q stash@{1}',
    'stash branch saved 1',
    'stash drop 1',
    ['stash drop -q', 'stash drop'],
    'stash clear',
    ['stash store -m again stash@{1}', 'stash list', 'stash list -1 --format=%gd:%s --stat'],
    [
      'stash show 1',
      'stash show -p',
      'stash show -u --name-status 1',
      'stash show --only-untracked 1',
      '-c stash.showPatch stash show',
    ],
    ['$ commit two a', 'stash pop 1', 'stash', 'stash apply'],
    ['$ commit two a', 'stash pop --index 1'],
    ["$ sed -i '19s/$/!/' long; save two", 'stash pop --index'],
    ['$ put a mine', 'stash pop 1'],
    ['$ put loose/u mine', 'stash pop 1'],
    ['$ put b staged; git add b', 'stash pop 1'],
    [
      'stash drop 5',
      'stash apply HEAD',
      'stash apply nope',
      'stash pop 0 1',
      'stash drop stash',
      'stash nope',
      'stash -q drop',
      'stash branch',
      'stash branch main',
      'stash store',
      'stash clear x',
      'stash -S -u',
    ],
  ]);
});

test('the typed calls list, pop and delete entries', async () => {
  const cwd = edited.fresh();
  const before = sh(cwd, 'git status --porcelain');
  const { entry } = await pushStash(repositoryIn(cwd), { message: 'first', untracked: 'unignored' });
  expect(listStashes(repositoryIn(cwd))).toMatchObject([
    { name: 'stash@{0}', commit: entry?.commit, message: 'On main: first' },
  ]);
  expect(await pushStash(repositoryIn(cwd))).toEqual({ entry: undefined, files: [] });
  expect(await popStash(repositoryIn(cwd), { stash: 0, index: true })).toMatchObject({
    clean: true,
    conflicts: [],
  });
  expect(sh(cwd, 'git status --porcelain')).toBe(before);
  expect(() => deleteStash(repositoryIn(cwd))).toThrow('No stash entries found.');
});
