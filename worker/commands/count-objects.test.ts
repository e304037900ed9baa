import { expect, test } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';

const packed = situation('for n in 1 2 3; do commit c$n a dir/b; done; git repack -qad');

packed.each([['count-objects', 'count-objects -H', 'count-objects -v', 'count-objects -vH']]);

test('loose objects and stray files are counted as in git, which measures loose ones in disk blocks', async () => {
  const { git, engine } = await packed
    .and('commit four a; git repack -q; commit five a; echo stray >.git/objects/pack/stray')
    .compare(['count-objects -vH']);
  const view = ({ outputs }: typeof git) =>
    outputs.map((output) => ({ ...output, stdout: output.stdout.replace(/^size: .*\n/m, '') }));
  expect(view(engine)).toEqual(view(git));
});
