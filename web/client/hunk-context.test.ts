import { expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { Random } from '../../e2e/random/random.ts';

const committed = situation('put f 1 2 3 4 5; save one');
const text = (words: string) => words.replace(/ |(?<=\w)$/g, '\n').replace('!', '');

/** Applies some of the hunks of `repo.diff`, and gives the staged text and the file's. */
async function apply(app, way: string, edited: string, choose, context = 0) {
  const { repo, write, read, out } = app;
  await write('f', edited);
  if (way === 'unstage') await repo.add();
  const scope =
    way === 'stage'
      ? { action: 'stage' }
      : { action: 'restore', staged: way === 'unstage', worktree: way === 'discard' };
  const [file] = (await repo.hunk.list(scope)).files;
  const [{ hunks }] = (await repo.diff({ context, ...(way === 'unstage' && { staged: true }) })).files;
  const chosen = choose(hunks).map((hunk) => ({ ...hunk, kind: 'text' }));
  await repo.hunk.apply({ ...scope, files: [{ ...file, hunks: chosen }] });
  return way === 'discard' ? read('f') : out('show :f');
}

test.each([
  // The edited file, the hunk, the old file with only that hunk, and the edited file without it.
  ['1 2 x 3 4 y 5', 0, '1 2 x 3 4 5', '1 2 3 4 y 5'],
  ['1 2 x 3 4 y 5', 1, '1 2 3 4 y 5', '1 2 x 3 4 5'],
  ['x 1 2 3 4 5 y', 0, 'x 1 2 3 4 5', '1 2 3 4 5 y'],
  ['x 1 2 3 4 5 y', 1, '1 2 3 4 5 y', 'x 1 2 3 4 5'],
  ['1 x 2 3 5', 0, '1 x 2 3 4 5', '1 2 3 5'],
  ['1 x 2 3 5', 1, '1 2 3 5', '1 x 2 3 4 5'],
  ['2 3 4', 0, '2 3 4 5', '1 2 3 4'],
  ['2 3 4', 1, '1 2 3 4', '2 3 4 5'],
  ['1 x 3 4 5!', 0, '1 x 3 4 5', '1 2 3 4 5!'],
  ['1 x 3 4 5!', 1, '1 2 3 4 5!', '1 x 3 4 5'],
  ['', 0, '', '1 2 3 4 5'],
])('of "%s", hunk %i without context lands on its line', async (edited, at, only, without) => {
  const app = await imported(committed.fresh());
  for (const way of ['stage', 'unstage', 'discard']) {
    await app.repo.reset({ mode: 'hard' });
    const result = await apply(app, way, text(edited), (hunks) => [hunks[at]]);
    expect(result, way).toBe(text(way === 'stage' ? only : without));
  }
});

test('among repeated lines, any hunks with any context land where their numbers say', async () => {
  const app = await imported(committed.fresh());
  const random = new Random(1);
  const lines = () => Array.from({ length: random.between(4, 12) }, () => random.pick(['a\n', 'b\n', 'c\n']));
  for (let round = 0; round < 30; round++) {
    const old = lines();
    await app.write('f', old.join(''));
    await app.repo.add();
    const choose = (hunks) => {
      const chosen = hunks.filter(() => random.chance(0.6));
      for (const { oldStart, oldCount, lines } of chosen.toReversed()) {
        const kept = lines.filter(({ kind }) => kind !== '-').map((line) => line.text);
        old.splice(oldStart - Math.sign(oldCount), oldCount, ...kept);
      }
      return chosen;
    };
    expect(await apply(app, 'stage', lines().join(''), choose, round % 2)).toBe(old.join(''));
  }
});

test('a hunk beyond the end of its file is refused', async () => {
  const app = await imported(committed.fresh());
  const applying = apply(app, 'stage', text('1 x 2 3 4 5'), ([hunk]) => [{ ...hunk, oldStart: 9 }]);
  await expect(applying).rejects.toMatchObject({ code: 'patch-does-not-apply' });
});

test('the hunks of a file that one side lacks are applied as they were listed', async () => {
  const { repo, out } = await imported(committed.and('rm f; put new 1; git add -N new').fresh());
  const stage = { action: 'stage' } as const;
  await repo.hunk.apply({ ...stage, files: (await repo.hunk.list(stage)).files });
  expect(await out('status --short')).toBe('D  f\nA  new\n');

  const restore = { action: 'restore', source: 'HEAD', staged: true, worktree: true } as const;
  await repo.hunk.apply({ ...restore, files: (await repo.hunk.list(restore)).files });
  expect(await out('status --short')).toBe('');
});
