import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine, storeFrom, storeToDisk } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { cloned } from '../../e2e/remotes.ts';
import { gc } from './gc.ts';

const CENSUS = `$ git fsck --strict --no-dangling; git cat-file --batch-all-objects --batch-check; git count-objects -v | grep -E '^(count|packs)'`;
/** Git also writes lists for servers that only serve files. */
const ignore = /info\/refs$/;

const littered = situation(`
  commit one a dir/b; git tag -am first v1; git repack -qd
  git switch -qc dropped; commit packed-garbage; git repack -qd; commit loose-garbage
  git switch -q main; git branch -qD dropped; git reflog expire --expire=now --all
  put a staged; git add a; git worktree add -q --detach ../linked; (cd ../linked; commit linked; put a staged-there; git add a)
`);

describe('gc', () => {
  littered.each(
    [
      ['gc', CENSUS],
      ['gc --prune=now', CENSUS],
      ['gc --auto', CENSUS],
      ['gc --prune=now', 'gc', CENSUS],
      ['$ for p in .git/objects/pack/*.pack; do touch ${p%pack}keep; done', 'gc --prune=now', CENSUS],
    ],
    { ignore },
  );
  // The copy into a store does not keep files' times.
  littered.each([['$ touch -d "1 month ago" .git/objects/??/* .git/objects/pack/*', 'gc', CENSUS]], {
    ignore,
    needs: 'a disk',
  });

  test('removes nothing while a ref is broken or an object is missing', async () => {
    for (const [damage, code] of [
      ['echo x >.git/refs/heads/main', 'corrupt-ref'],
      ['git commit -qm x; rm -f .git/objects/$(git rev-parse HEAD:a | sed "s,..,&/,")', 'missing-object'],
    ] as const) {
      const dir = littered.fresh();
      const before = sh(dir, `${damage}; find .git/objects -type f | sort`);
      await expect(gc(repositoryIn(dir), { prune: 'now' })).rejects.toMatchObject({ code });
      expect(sh(dir, 'find .git/objects -type f | sort')).toBe(before);
    }
  });

  /** A pack that is large enough to be copied from, with deltas on objects that stay and on objects that go. */
  const large = situation(`
    noise() { node -e 'let x = '$1'; for (let i = 0; i < 20000; i++) console.log(x = x * 48271 % 2147483647)'; }
    noise 1 >a; noise 2 >b; noise 3 >c; save one; echo 2 >>a; echo 2 >>b; save two
    git switch -qc dropped; echo 3 >>a; noise 4 >d; save three
    git switch -q main; git repack -qadf; git branch -qD dropped; git reflog expire --expire=now --all; commit four
  `);

  test('in a store, frees the old pack and keeps every file readable', async () => {
    const dir = large.fresh();
    const files = sh(dir, 'git hash-object a b c four.txt; rm a b c');
    const store = await storeFrom(dir);
    await runEngine(dir, ['restore', '.'], { store });
    const held = async () => store.usage().then(({ storeBytes, undoBytes }) => storeBytes - undoBytes);
    const before = await held();
    expect(await runEngine(dir, ['gc', '--prune=now'], { store })).toMatchObject({ exitCode: 0, stderr: '' });
    expect(await held()).toBeLessThan(before - 50_000);
    await storeToDisk(store, dir);
    expect(sh(dir, 'git fsck --strict --unreachable; git hash-object a b c four.txt')).toBe(files);
    expect(sh(dir, 'git count-objects -v')).toMatch(/^count: 0\n[^]*^packs: 1$/m);
  });

  test('a fetch joins small packs once there are many, and leaves a large one alone', async () => {
    const dir = large.fresh();
    const packs = () => fs.readdirSync(`${dir}/.git/objects/pack`).filter((name) => name.endsWith('.pack'));
    const [first] = packs();
    const objects = sh(
      dir,
      'for n in 1 2 3; do commit $n; git repack -qd; done; git cat-file --batch-all-objects --batch-check',
    );
    await runEngine(dir, [
      '-c',
      'maintenance.auto=true',
      '-c',
      'gc.auto=6700',
      '-c',
      'gc.autoPackLimit=3',
      'fetch',
      '.',
    ]);
    expect(packs()).toHaveLength(2);
    expect(packs()).toContain(first);
    expect(sh(dir, 'git fsck --no-dangling; git cat-file --batch-all-objects --batch-check')).toBe(objects);
  });

  cloned.each([['fetch -q --depth 1', 'gc --prune=now', CENSUS]], { ignore });
});
