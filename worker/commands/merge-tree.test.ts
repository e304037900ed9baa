import { expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { Random } from '../../e2e/random/random.ts';
import { randomHistory } from '../../e2e/random/situations.ts';

const branches = situation(`
  seq 20 >moved; commit one a gone dir/é
  git switch -qc clean; commit two new
  git switch -qc clash; git mv moved theirs; git rm -q gone; commit three a dir/é
  git switch -q --orphan alone; commit four a
  git switch -q main; git mv moved ours; commit five a gone dir/é
`);

branches.each([
  ['merge-tree --write-tree main clean', 'merge-tree --messages main clean', 'merge-tree main clash'],
  ['merge-tree --name-only main clash', 'merge-tree -z --no-messages main clash', 'merge-tree main nothing'],
  ['merge-tree main alone', 'merge-tree --allow-unrelated-histories main alone'],
]);
branches.each(['merge-tree main clash'], { cwd: 'dir' });

test.each([1, 2, 3])('random branches merge as in git, seed %i', (seed) =>
  randomHistory(new Random(seed)).agrees(['merge-tree main topic', 'merge-tree topic other']),
);

test('the typed call names the conflicts, and changes nothing', async () => {
  const { repo } = await imported(branches.fresh());
  expect(await repo.tree.merge({ theirs: 'clean' })).toMatchObject({ clean: true, conflicts: [] });
  const { clean, conflicts } = await repo.tree.merge({ theirs: 'clash' });
  expect(clean).toBe(false);
  expect(conflicts.map(({ path }) => path)).toEqual(['a', 'dir/é', 'gone', 'moved', 'ours', 'theirs']);
  expect(await repo.history.list()).toEqual([]);
});
