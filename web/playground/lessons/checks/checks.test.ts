import { afterAll, expect, test } from 'vitest';
import { openScratchStore } from '../../session/setup.ts';
import { asLesson } from '../parse.ts';
import { Rehearsal } from '../rehearsal.ts';

const git = await openScratchStore(undefined);
afterAll(() => git.close());

const SETUP = [
  "git init && echo 1 > a && git add a && git commit -m 'First'",
  "git switch -c topic && echo topic > a && git commit -am 'Change a' && echo b > b && git add b && git commit -m 'Add b'",
  "git switch main && echo main > a && git commit -am 'Clash'",
  'git init --bare /remotes/r.git && git remote add origin /remotes/r.git && git push origin main',
];

/** Each line turns its checks from false to true. One that starts with `!` turns them from true to false. */
async function expectTurns(story: [line: string, ...checks: object[]][], more: object = {}) {
  const parts = story.flatMap(([line, ...checks]) =>
    checks.map((check) => ({ text: line, checks: [check] })),
  );
  const never = { text: 'never', checks: [{ check: 'exists', revision: 'nowhere' }] };
  const lesson = {
    id: 'x',
    title: 'x',
    setup: SETUP,
    marks: { start: 'main' },
    steps: [{ text: 'x' }],
    ...more,
  };
  const rehearsal = await Rehearsal.begin(git, asLesson({ ...lesson, goal: [...parts, never] }));
  let at = 0;
  for (const [line, ...checks] of story) {
    const before = rehearsal.attempt.aims;
    await rehearsal.run(line.replace(/^!/, ''));
    for (const check of checks) {
      const expected = line.startsWith('!') ? [true, false] : [false, true];
      expect(
        [before[at], rehearsal.attempt.aims[at]],
        `${JSON.stringify(check)}\n${rehearsal.transcript}`,
      ).toEqual(expected);
      at++;
    }
  }
}

test('first commits, the index and ignoring', () =>
  expectTurns(
    [
      ['git init', { check: 'repository' }, { check: 'on-branch', branch: 'main' }, { check: 'clean' }],
      ['git config user.name Ada', { check: 'config', key: 'user.name', equals: 'Ada' }],
      ['echo 1 > a && echo x > x.log', { check: 'untracked', path: 'a' }],
      ['git add a', { check: 'staged' }, { check: 'untracked', path: 'a', not: true }],
      ['echo 2 > a', { check: 'modified', path: 'a' }],
      ["echo '*.log' > .gitignore", { check: 'ignored', path: 'x.log' }],
      [
        "git commit -m 'Add a'",
        { check: 'commit', revision: 'HEAD', parents: 0, changes: ['a'], message: 'add A', author: 'Ada' },
      ],
      ['!git add -f x.log', { check: 'ignored', path: 'x.log' }],
      ['!git commit --amend --no-edit', { check: 'commit', revision: 'HEAD', changes: ['a'] }],
      [
        'git tag v1',
        { check: 'exists', revision: 'v1' },
        { check: 'any', of: [{ check: 'detached' }, { check: 'exists', revision: 'v1' }] },
      ],
      [
        'git tag -f -a v1 -m One',
        { check: 'annotated', tag: 'v1' },
        { check: 'all', of: [{ check: 'repository' }, { check: 'annotated', tag: 'v1' }] },
      ],
    ],
    { setup: [], marks: {} },
  ));

test('merging, undoing, stashing and rewriting', () =>
  expectTurns(
    [
      [
        'git merge topic',
        { check: 'in-progress', operation: 'merge' },
        { check: 'conflict-markers', path: 'a' },
      ],
      ['git add a', { check: 'conflict-markers', path: 'a', in: 'index' }],
      [
        'git commit',
        { check: 'commit', revision: 'main', parents: 2 },
        { check: 'commits', revision: 'main', merges: true, atLeast: 1 },
      ],
      ['!git reset --hard {{id $start}}', { check: 'commits', revision: 'main', path: 'b', atLeast: 1 }],
      [
        'git cherry-pick topic',
        { check: 'has-change', revision: 'main', since: '$start', commit: 'topic' },
        { check: 'reflog', contains: 'cherry-pick' },
      ],
      [
        'git revert HEAD',
        { check: 'same-files', revision: 'main', as: '$start' },
        { check: 'commits', revision: 'main', message: 'revert', atLeast: 1 },
      ],
      ['echo edit > a && git stash', { check: 'stashes', atLeast: 1, atMost: 1 }],
      ['!echo again > a && git stash', { check: 'stashes', atLeast: 1, atMost: 1 }],
      ['git switch topic'],
      [
        'git rebase -i HEAD~2',
        { check: 'subjects', revision: 'topic', since: 'main', are: ['Add b', 'Reworded'] },
      ],
      ['echo staged > b'],
      ['git add -p', { check: 'staged', path: 'b' }],
    ],
    {
      solution: ['git rebase -i HEAD~2', 'git add -p'],
      replies: [
        { to: 'git rebase -i HEAD~2', editor: ['pick Add b\nreword Change a', 'Reworded'] },
        { to: 'git add -p', input: ['y'] },
      ],
    },
  ));

test('a remote, and a teammate who pushes at the start and after a step', () => {
  const push = (name: string) => ({
    lines: [`echo ${name} > ${name} && git add . && git commit -m ${name} && git push`],
    message: name,
    marks: { [name]: 'HEAD' },
  });
  return expectTurns(
    [
      [
        'git pull origin main',
        { check: 'contains', revision: 'main', commit: '$one' },
        { check: 'commit', revision: 'main', author: 'Ada' },
      ],
      [
        'git commit --allow-empty -m Mine',
        { check: 'step', number: 1 },
        { check: 'teammate-pushed', times: 2 },
        { check: 'file', path: 'two', in: 'remote:main' },
        { check: 'commits', revision: 'remote:main', since: 'main', atLeast: 1, atMost: 1 },
      ],
      ['git push origin main', { check: 'ran', command: 'git push', fails: true }],
      [
        "!git commit --amend --allow-empty -m 'x; git push -f y' && git fetch && git push --force-with-lease=main origin main",
        { check: 'contains', revision: 'remote:main', commit: '$two' },
        { check: 'ran', command: 'git push', with: ['--force-with-lease'], not: true },
      ],
      ['git push -f', { check: 'ran', command: 'git push', with: ['--force', '-f'] }],
    ],
    {
      steps: [{ text: 'x', done: [{ check: 'commits', revision: 'main', message: 'Mine', atLeast: 1 }] }],
      teammate: { name: 'Ada', pushes: [push('one'), { ...push('two'), afterStep: 1 }] },
    },
  );
});

test('a clone that the learner makes, answers and a bisection', () =>
  expectTurns(
    [
      [
        'git clone /remotes/r.git copy && cd copy',
        { check: 'repository' },
        { check: 'same-commit', revision: 'main', as: '$tip' },
      ],
      ['git log -1 --format=%an', { check: 'answered', question: 'who' }],
      [
        'git bisect start main main~1',
        { check: 'bisected', commit: '$tip' },
        { check: 'answered', question: 'which' },
        { check: 'in-progress' },
      ],
    ],
    {
      repository: 'copy',
      remote: '/remotes/r.git',
      marks: { tip: 'main' },
      setup: [...SETUP, 'rm -r .git'],
      questions: [
        { id: 'who', text: 'x', accept: ['switchYard'] },
        { id: 'which', text: 'x', commit: '$tip' },
      ],
    },
  ));
