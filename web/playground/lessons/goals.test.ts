// The goals of the course's lessons, on lines that the lessons do not name. The checker plays those that they do.
import * as fs from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { start } from '../element/scenario.ts';
import { openScratchStore } from '../session/setup.ts';
import { decodeLesson } from './parse.ts';

const git = await openScratchStore(undefined);
afterAll(() => git.close());

const read = (id: string) => decodeLesson(fs.readFileSync(`public/lessons/${id}.json`));

test.each([
  ['branches-and-head', 'git checkout -b express && touch x && git add x && git commit -m x'],
  ['detaching', "git checkout ':/Open the line'"],
  [
    'committing-while-detached',
    'git checkout main^ && git commit --allow-empty -m x && git switch main && git branch experiment HEAD@{1}',
  ],
  ['reflog-rescue', 'git merge --no-edit HEAD@{1}'],
  ['tags-and-remotes', 'git switch -d v1.0 && git switch - && git pull'],
  ['carrying-changes', 'git stash && git switch summer && git stash pop && git commit -am pass'],
  ['refused-switch', 'git switch -f night-train && echo Lakeside >> stations.txt'],
  ['restoring-files', 'git restore -SW -s winter timetable && git commit -m winter'],
  [
    'orphan-branches',
    'git checkout --orphan website && git rm -rf . && touch index.html && git add . && git commit -m x',
  ],
  ['sparse-checkout', "git sparse-checkout set --no-cone '/*' '!/stations'"],
  ['first-commit', 'git init -b trunk && git add . && git commit -m x'],
  ['the-index', 'git add . && git commit -m x fares.txt'],
  ['ignoring-files', "rm *.log && echo '*day.log' > .gitignore && git add -A && git commit -m x"],
  ['fast-forward', 'git checkout main && git merge --no-ff --no-edit airport && git branch -d airport'],
  ['merge-commits', 'git switch cafe && git merge --no-edit main && git switch main && git merge cafe'],
  ['merge-conflicts', "git merge beach; sed -i '/^[<=>]/d' stations.txt && git commit -am x"],
  ['discarding-edits', 'git checkout HEAD -- fares.txt'],
  ['amending', "git reset --soft HEAD~1 && git add . && git commit -m 'Print both timetables'"],
  ['resetting', 'git reset --soft HEAD~1 && git reset --soft HEAD~1'],
  ['reverting', 'git restore -s main~2 stations.txt && git commit -am x'],
  ['undoing-a-reset', 'git reset --hard ORIG_HEAD && git revert --no-edit HEAD'],
  [
    'stashing',
    'git commit -am x && git switch main && sed -i s/cap/gap/ sign.txt && git commit -am y && git switch - && git reset HEAD~1',
  ],
  ['choosing-a-stash', 'git stash apply 1'],
  ['cherry-picking', 'git restore -s monorail signal.txt && git commit -am x'],
  ['rebasing', 'git reset --hard main && git cherry-pick main..ORIG_HEAD'],
  ['rebase-conflicts', 'git rebase -X theirs main && sed -i s/2/3/ fares.txt && git commit -am x'],
  ['squashing', 'git reset --soft main && git commit -m x'],
  ['fetching', 'git status', 'git pull'],
  ['pushing', 'echo cake >> menu.txt && git commit -am x && git push --set-upstream origin HEAD'],
  ['rejected-push', 'git pull --rebase && git push'],
  ['pull-with-rebase', 'git fetch && git rebase origin/main && git push'],
  [
    'force-with-lease',
    'git fetch && git rebase --onto cafe origin/cafe~1 origin/cafe && git push --force-with-lease=cafe origin HEAD:cafe',
  ],
  [
    'bisecting',
    'git bisect start && git bisect bad && git bisect good v1.0 && git bisect run grep green signal.txt',
    'git bisect reset',
  ],
  ['bisect-run', 'git bisect start HEAD v1.0 && git bisect run ./check.sh', 'git bisect reset'],
])('%s accepts another way to its goal', async (id, ...lines) => {
  const { session, attempt } = await start(git, { lesson: read(id) }, true);
  expect(attempt.completed).toBe(false);
  for (const line of lines) expect(await session.enter(line)).toMatchObject({ exitCode: 0 });
  expect(attempt.completed).toBe(true);
  session.close();
});

/** Lines that come close to a lesson's goal. */
const NEAR_MISSES = {
  'branches-and-head': 'git commit --allow-empty -m x && git switch -c express',
  detaching: 'git reset --hard HEAD~3 && git switch --detach',
  'committing-while-detached': 'git switch -c experiment HEAD~1 && git commit --allow-empty -m x',
  'reflog-rescue': 'git branch tunnel HEAD@{2} && git switch --detach HEAD@{1}',
  'tags-and-remotes': 'git checkout v1.0 && git checkout origin/main && git switch main',
  'carrying-changes': 'git commit -am pass && git switch summer && git cherry-pick main',
  'refused-switch': 'git switch -m night-train && git add stations.txt',
  'restoring-files': 'git reset --hard winter',
  'orphan-branches':
    'git switch -c website && git rm -r . && touch index.html && git add . && git commit -m x',
  'sparse-checkout': 'git rm -r stations && git commit -m x && git sparse-checkout set signals trains',
  reverting: 'git rebase --onto main~2 main~1',
  rebasing: 'git reset --hard main && git merge --squash ORIG_HEAD && git commit -m x',
  'rejected-push': 'git pull --no-rebase --no-edit -s ours && git push',
};

test.each(Object.entries(NEAR_MISSES))('%s is not won by a near miss, and says why', async (id, line) => {
  const { session, attempt } = await start(git, { lesson: read(id) }, true);
  expect(await session.enter(line)).toMatchObject({ exitCode: 0 });
  expect(attempt.completed).toBe(false);
  // That line only stops short of the last step.
  if (id !== 'tags-and-remotes') expect(attempt.wrongTurn).toBeDefined();
  session.close();
});
