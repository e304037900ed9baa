import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { fsck } from './fsck.ts';

const sound = situation(
  'commit one a dir/b; git tag -am first v1; git repack -qd; commit two dir/b; commit three a',
);
const fileOf = (revision: string) => `.git/objects/$(git rev-parse ${revision} | sed 's,..,&/,')`;

function problemsAfter(script: string) {
  const dir = sound.fresh();
  const name = sh(dir, script).trim();
  return { name, problems: fsck(repositoryIn(dir)).problems };
}

describe('fsck', () => {
  sound.each([
    'fsck',
    'fsck --strict --full --connectivity-only',
    [
      '$ echo lost | git hash-object -w --stdin',
      'fsck',
      'fsck --unreachable',
      'fsck --no-dangling',
      'fsck --lost-found',
    ],
    ['$ git reset -q --hard HEAD~1', 'fsck', 'fsck --no-reflogs'],
    [`$ rm -f ${fileOf('HEAD:a')}`, 'fsck'],
    [`$ rm -f ${fileOf('HEAD~1^{tree}')}`, 'fsck --no-dangling'],
    [`$ echo ${'1'.repeat(40)} >.git/refs/heads/lost`, 'fsck'],
    ['$ echo nonsense >.git/refs/heads/lost', 'fsck'],
  ]);

  test('names a damaged object, and the file that it was', () => {
    const { name, problems } = problemsAfter(
      `git rev-parse HEAD:dir/b; f=${fileOf('HEAD:dir/b')}; rm -f $f; echo damaged >$f`,
    );
    expect(problems).toMatchObject([
      { kind: 'corrupt-object', name },
      { kind: 'missing-object', name, path: 'dir/b' },
    ]);
  });

  test('names a damaged pack, and the object that is lost with it', () => {
    const dir = sound.fresh();
    const pack = sh(dir, 'chmod u+w .git/objects/pack/*; echo "$PWD"/.git/objects/pack/*.pack').trim();
    const first = sh(dir, 'git rev-parse HEAD~2').trim();
    fs.writeFileSync(pack, fs.readFileSync(pack).fill(0x55, 30, 40));
    expect(fsck(repositoryIn(dir)).problems.slice(0, 2)).toMatchObject([
      { kind: 'corrupt-pack', name: pack },
      { kind: 'corrupt-object', name: first },
    ]);
  });

  test('names a damaged index, and says how to rebuild it', () => {
    const { name, problems } = problemsAfter(': >.git/index; echo "$PWD/.git/index"');
    expect(problems).toMatchObject([
      { kind: 'corrupt-index', name, hint: expect.stringContaining('git read-tree HEAD') },
    ]);
  });

  test('names a tree with a slash in a name, which no command will read', () => {
    const { name, problems } = problemsAfter(
      `printf '100644 a/b\\0%020d' 1 | git hash-object -w -t tree --literally --stdin`,
    );
    expect(problems).toMatchObject([
      { kind: 'corrupt-object', name, message: expect.stringContaining("a slash in the name 'a/b'") },
    ]);
  });

  test.each([
    ['.GIT', 'cannot be checked out safely'],
    ['..', 'cannot be checked out safely'],
    ['b b', 'is there twice'],
    ['b a', 'is out of order'],
  ])('finds fault with a tree that holds %s', (names, fault) => {
    const entries = names.split(' ').map((name) => `printf '100644 ${name}\\0%020d' 1`);
    const { name, problems } = problemsAfter(
      `(${entries.join('; ')}) | git hash-object -w -t tree --literally --stdin`,
    );
    expect(problems).toMatchObject([
      { kind: 'malformed-object', name, message: expect.stringContaining(fault) },
    ]);
  });
});
