import { expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

const scattered = situation(`
  commit base a
  git switch -qc topic; commit topic-1; commit topic-2
  git switch -q --detach main; commit tagged; git tag -am note v1
  git switch -q --detach main; commit fetched; git remote add origin /nowhere; git update-ref refs/remotes/origin/x @
  git switch -q main; git branch merged; commit tip
  for name in older newer; do put a $name; tick; git stash -qm $name; done
`);
const detached = scattered.and('git switch -q --detach; commit adrift');

/** What git reaches from HEAD, the refs and the stash list. */
const reached = (top: string) => sh(top, 'git rev-list --all $(git stash list --format=%H)').split('\n');

test.each([
  ['branch -D topic', 2],
  ['branch -f topic topic~', 1],
  ['branch -M merged topic', 2],
  ['branch -C merged topic', 2],
  ['switch -C topic', 2],
  ['update-ref -d refs/heads/topic', 2],
  ['tag -d v1', 1],
  ['tag -f v1', 1],
  ['remote remove origin', 1],
  ['stash drop', 2],
  ['stash drop 1', 2],
  ['stash clear', 4],
  ['rebase main topic', 2],
  ['branch -d merged', 0],
  ['branch -m topic other', 0],
  ['switch topic', 0],
  ['merge topic', 0],
  ['detached: switch main', 1],
  ['detached: reset --hard HEAD~1', 1],
  ['detached: commit --amend -m other', 1],
  ['detached: switch -c kept', 0],
])('the preview of %s names the %i commits that git leaves unreachable', async (words, count) => {
  const line = words.replace('detached: ', '');
  const top = (line === words ? scattered : detached).fresh();
  const { git } = await imported(top);
  const { unreachable } = await git.preview(line.split(' '), { cwd: '/app' });
  const before = reached(top);
  sh(top, `git ${line}`);
  const after = reached(top);
  expect(unreachable.map(({ oid }) => oid).sort()).toEqual(
    before.filter((oid) => !after.includes(oid)).sort(),
  );
  expect(unreachable).toHaveLength(count);
});

test('a typed preview and --preview give the subjects, newest first', async () => {
  const { repo, out } = await imported(scattered.and('git stash clear').fresh());
  const { unreachable } = await repo.preview.reset({ mode: 'hard', target: 'HEAD~1' });
  expect(unreachable).toMatchObject([{ subject: 'tip' }]);
  expect(await out('--preview branch -D topic')).toMatch(
    /Commits that would be left unreachable:\n\t\w{7} topic-2\n\t\w{7} topic-1\n$/,
  );
});

test('a preview gives the commits that a rebase or an amend would make, and which each replaces', async () => {
  const top = scattered.fresh();
  const { git, out } = await imported(top);
  const { newlyReachable, unreachable } = await git.preview(['rebase', 'main', 'topic'], { cwd: '/app' });
  const [second, first] = newlyReachable;
  expect(newlyReachable).toMatchObject([
    { subject: 'topic-2', parents: [first.oid] },
    { subject: 'topic-1', parents: [sh(top, 'git rev-parse main').trim()] },
  ]);
  expect(unreachable.map(({ replacedBy }) => replacedBy)).toEqual([second.oid, first.oid]);

  await out('switch topic');
  const amended = await git.preview(['commit', '--amend', '-m', 'other'], { cwd: '/app' });
  expect(amended.unreachable).toMatchObject([{ replacedBy: amended.head.after.oid }]);
});

test("a commit that another worktree's HEAD is on stays reachable", async () => {
  const { repo, out } = await imported(scattered.fresh());
  await out('worktree add --detach /linked topic~');
  const { unreachable } = await repo.preview.branch.delete({ names: ['topic'], force: true });
  expect(unreachable).toMatchObject([{ subject: 'topic-2' }]);
});

test("the file that links a worktree to its repository is nobody's work", async () => {
  const { git, out } = await imported(scattered.fresh());
  await out('worktree add /linked topic');
  const lost = async () => (await git.preview(['worktree', 'remove', '-f', '/linked'], { cwd: '/app' })).lost;
  expect(await lost()).toEqual([]);
  await git.fs.promises.writeFile('/linked/notes', 'unsaved');
  expect(await lost()).toEqual([{ path: '../linked/notes', kind: 'untracked' }]);
});
