import { expect, test } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';
import { Random } from '../../e2e/random/random.ts';

const packed = situation('for n in 1 2 3; do commit c$n a dir/b; done; git repack -qad');

packed.each([['count-objects', 'count-objects -H', 'count-objects -v', 'count-objects -vH']]);

/** Git measures loose objects in blocks of the disk, which a store does not have. */
async function agreesButForBlocks(script: string) {
  const { git, engine } = await packed.and(script).compare(['count-objects -vH']);
  const view = ({ outputs }: typeof git) =>
    outputs.map((output) => ({ ...output, stdout: output.stdout.replace(/^size: .*\n/m, '') }));
  expect(view(engine), script).toEqual(view(git));
}

test('loose objects and stray files are counted as in git', () =>
  agreesButForBlocks('commit four a; git repack -q; commit five a; echo stray >.git/objects/pack/stray'));

test.each([1, 2, 3, 4, 5, 6])('random objects and packs are counted as in git, seed %i', (seed) => {
  const random = new Random(seed);
  const step = () =>
    random.pick([
      `commit c${random.between(4, 999)} a dir/${random.between(1, 3)}`,
      `seq ${random.between(1, 3000)} | git hash-object -w --stdin`,
      'git repack -q',
      'git repack -qd',
      'git repack -qa',
      'git prune-packed',
      'git multi-pack-index write',
      'for p in .git/objects/pack/*.pack; do :; done; : >"${p%.pack}.keep"',
      `seq ${random.between(1, 900)} >.git/objects/pack/stray`,
      'put .git/objects/ab/stray text',
    ]);
  return agreesButForBlocks(random.times(4, 9, step).join('\n'));
});
