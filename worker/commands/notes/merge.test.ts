import { describe, expect, test } from 'vitest';
import { imported } from '../../../e2e/oracle/imported.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';

/** Each tag is named for what the two sides do to the note on its commit. */
const apart = situation(`
  for name in both far added same we-remove they-remove theirs gone; do commit $name; git tag $name; done
  ours() { git notes "$@" 2>/dev/null; }; theirs() { ours --ref=x "$@"; }
  for name in both far we-remove they-remove theirs gone; do ours add -m 1 -m 2 -m 3 -m 4 $name; done
  git update-ref refs/notes/x notes/commits; git update-ref refs/notes/old notes/commits
  theirs add -f -m new theirs; theirs remove gone; git update-ref refs/notes/clean notes/x
  ours add -f -m z -m ours both; theirs add -f -m z -m theirs both
  ours add -f -m one -m 2 -m 3 -m 4 far; theirs append -m 5 far
  ours add -m ours added; theirs add -m theirs added; ours add -m same same; theirs add -m same same
  ours remove we-remove; theirs append -m 0 we-remove; ours append -m 0 they-remove; theirs remove they-remove
`);
const SETTLE = '$ cd .git/NOTES_MERGE_WORKTREE; put $(git rev-parse both) settled; rm $(git rev-parse far)';

describe('as in git', () => {
  apart.each([
    ['ours', 'theirs', 'union', 'cat_sort_uniq'].flatMap((strategy) => [
      `update-ref refs/notes/${strategy} notes/commits`,
      `notes --ref=${strategy} merge -s ${strategy} x`,
    ]),
    ['notes merge clean', 'notes merge old', 'notes merge none', 'notes --ref=old merge x'],
    ['notes --ref=new merge notes/x', 'notes --ref=no merge none', 'notes merge a..b', 'notes merge'],
    ['-c notes.mergeStrategy=ours -c notes.commits.mergeStrategy=union notes merge -q x'],
    ['fetch . refs/notes/x', 'notes merge -v -s union FETCH_HEAD', 'notes merge --commit --abort'],
    ['notes merge x'],
    ['notes merge -q x', 'notes merge --abort', 'notes merge --commit'],
    // Git begins and we finish, and the reverse.
    ['$ git notes merge x 2>&1 || :', SETTLE, 'notes merge --commit'],
    ['notes merge x', SETTLE, '$ git notes merge --commit'],
  ]);
});

test('a conflict is settled in its file, and the merge can be previewed and undone', async () => {
  const { git, repo } = await imported(apart.fresh());
  const before = await repo.note.list();
  expect((await repo.preview.note.merge({ from: 'x' })).outcome.conflicts).toHaveLength(5);
  const { conflicts } = await repo.note.merge({ from: 'x' });
  await expect(repo.note.merge({ from: 'x' })).rejects.toMatchObject({ code: 'operation-in-progress' });
  await git.fs.promises.writeFile(conflicts[0].file, 'settled\n');
  await repo.note.continueMerge();
  expect(await repo.note.read({ revision: conflicts[0].object })).toMatchObject({ text: 'settled\n' });
  await repo.undo();
  expect(await repo.note.list()).toEqual(before);
});

test('a note that is written while a merge waits is not lost', async () => {
  const { repo } = await imported(apart.fresh());
  await repo.note.merge({ from: 'x' });
  await repo.note.add({ revision: 'same', message: 'meanwhile', force: true });
  await expect(repo.note.continueMerge()).rejects.toMatchObject({ code: 'changed-meanwhile' });
  await repo.note.abortMerge();
  expect(await repo.note.read({ revision: 'same' })).toMatchObject({ text: 'meanwhile\n' });
});
