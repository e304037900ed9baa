import { describe, expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { EMPTY_BLOB, ZERO_OID } from '../repository/objects/oid.ts';

const edited = situation('commit one a b c dir/d; put a edited; rm b; put new');
const conflicted = situation(
  'commit base a; git switch -qc side; commit side a; git switch -q main; commit main a; git merge side || :',
);

describe('update-index', () => {
  edited.each([
    'update-index --verbose a --add new --remove b --force-remove c',
    ['update-index new', 'update-index b', 'update-index --add dir', 'update-index .git/x dir/'],
    ['update-index --refresh', 'update-index -q --refresh', 'update-index --ignore-missing --refresh'],
    'update-index --chmod=+x a --chmod=-x c',
    ['update-index --assume-unchanged a', 'add a', 'status -s', 'update-index --really-refresh'],
    [
      `update-index --add --cacheinfo 100644,${EMPTY_BLOB},a/x`,
      `update-index --add --replace --cacheinfo 100644 ${EMPTY_BLOB} a/x`,
    ],
    ['$ git add a; put a again', 'update-index --index-version 4 -g'],
    ['$ git add a; put a again', 'update-index -g --index-version 4'],
  ]);
  edited.each(['update-index --add --stdin'], { stdin: 'a\nnew\n' });
  edited.each(['update-index --index-info'], {
    stdin: `0 ${ZERO_OID}\ta\n100644 ${EMPTY_BLOB} 1\ta\n100755 ${EMPTY_BLOB} 3\ta\n100644 blob ${EMPTY_BLOB}\tdir\n`,
  });
  // The commit fails, and only a disk keeps its COMMIT_EDITMSG.
  edited.each(
    [['update-index --skip-worktree a b', 'commit -am x', 'update-index --no-skip-worktree a new']],
    { needs: 'a disk' },
  );
  conflicted.each([['update-index --refresh', 'update-index a', 'update-index --unresolve a']]);
});

describe('checkout-index', () => {
  // It goes by stamps, which the copy into a store does not keep.
  edited.each(['checkout-index -a'], { refresh: true, needs: 'a disk' });
  edited.each(
    [
      'checkout-index -fu a b',
      'checkout-index -nfa',
      'checkout-index -a --prefix=out/',
      ['checkout-index --prefix=copy- a dir/d', 'checkout-index new', 'checkout-index -a a'],
    ],
    { refresh: true },
  );
  conflicted.each([['checkout-index a', 'checkout-index -f --stage=3 a']]);

  test('--stage=all writes each side to a file of its own', async () => {
    const dir = conflicted.fresh();
    const { stdout } = await runEngine(dir, ['checkout-index', '--stage=all', 'a']);
    const [names, path] = stdout.split('\t');
    expect([sh(dir, `cat ${names}`), path]).toEqual(['base\nmain\nside\n', 'a\n']);
  });
});
