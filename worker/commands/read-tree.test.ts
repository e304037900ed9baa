import { describe } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';

const diverged = situation(`
  commit base both ours theirs we-drop they-drop all-drop dir/a; git tag base
  git switch -qc side; git rm -q they-drop all-drop; commit side both theirs added clash/a
  git switch -q main; git rm -q we-drop all-drop; commit main both ours added clash
`);

describe('read-tree', () => {
  diverged.each(
    [
      'read-tree side',
      'read-tree --empty',
      'read-tree -m side',
      'read-tree -mu main side',
      'read-tree -mu base main side',
      'read-tree -m --aggressive base main side',
      ['read-tree -m --trivial base main side', 'read-tree -mn side'],
      [
        '$ put theirs edited',
        'read-tree -m base main side',
        'read-tree -m -i base main side',
        'read-tree -m main',
      ],
      ['$ put theirs edited', 'read-tree --reset -u side'],
      ['read-tree -u --prefix=copy/ side', 'read-tree --prefix=dir/ side:dir'],
      ['$ git sparse-checkout set', 'read-tree -mu side', 'read-tree -mu --no-sparse-checkout main'],
      [
        'read-tree -u main',
        'read-tree -m',
        'read-tree nope',
        'read-tree main:both',
        'read-tree -m --reset main',
      ],
    ],
    { refresh: true },
  );
});

describe('write-tree and commit-tree', () => {
  diverged.each([
    ['$ put new; git add new', 'write-tree', 'write-tree --prefix=dir/', 'write-tree --prefix=nope'],
    [`update-index --add --cacheinfo 100644,${'1'.repeat(40)},lost`, 'write-tree', 'write-tree --missing-ok'],
    ['$ git merge side || :', 'write-tree'],
    [
      'commit-tree -m x -F both -m y -p main -p side -p main main^{tree}',
      'commit-tree main',
      'commit-tree nope',
    ],
  ]);
  diverged.each(['commit-tree main^{tree}'], { stdin: 'from stdin' });
});
