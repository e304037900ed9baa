import { describe, expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { base } from '../../e2e/oracle/switching.ts';
import { snapshot } from '../../e2e/oracle/snapshot.ts';

describe('a refused branch leaves no trace', () => {
  const refusals = [
    [
      ':',
      'switch -c topic/below topic',
      "cannot lock ref 'refs/heads/topic/below': 'refs/heads/topic' exists",
    ],
    [
      'git branch up/down; git pack-refs --all',
      'switch -c up topic',
      "'refs/heads/up/down' exists; cannot create 'refs/heads/up'",
    ],
    [': >.git/refs/heads/new.lock', 'switch -c new topic', "new.lock': File exists."],
    [': >.git/HEAD.lock', 'switch topic', "HEAD.lock': File exists."],
    [': >.git/config.lock', 'switch -t -c new topic', "config.lock': File exists."],
    [':', 'switch -t -c new light', "starting point 'light' is not a branch"],
    ['git tag topic light', 'switch -c new topic', "ambiguous object name: 'topic'"],
    [
      'for r in a b; do git config remote.$r.fetch +refs/heads/*:refs/remotes/a/*; done; git update-ref refs/remotes/a/x topic',
      'switch -c new a/x',
      'not tracking: ambiguous information',
    ],
    ['put a edit', 'switch -C main topic', 'would be overwritten by checkout'],
  ] as const;
  test.each(refusals)('%s; %s', async (setUp, line, message) => {
    const repo = base.fresh();
    sh(repo, setUp);
    const before = snapshot(repo);
    const { exitCode, stderr } = await runEngine(repo, line.split(' '));
    expect(stderr).toContain(message);
    expect(exitCode).not.toBe(0);
    expect(snapshot(repo)).toEqual(before);
  });
});

describe('targets', () => {
  const travelled = base.and(
    'git switch -q topic; git switch -qd light; git switch -q main; git branch -qu topic',
  );
  const words = [
    '-',
    '@{-1}',
    '@{-2}',
    '@{-9}',
    '@{u}',
    'main@{upstream}',
    '@{1}',
    'HEAD@{2}',
    '@{yesterday}',
    '@',
    ':/three',
    'main...topic',
    '...topic',
    'topic...',
    '...',
    'annotated',
    'annotated^{}',
    'main^{tree}',
    'main:a',
    'refs/heads/topic',
    'heads/topic',
    'missing',
    'topic~9',
    'topic@{u}',
  ];
  travelled.each(words.flatMap((word) => [`checkout ${word}`, `switch ${word}`]));
  travelled.each([
    'switch -c new main...topic',
    'checkout -b new @{-2}',
    'checkout -b @{-2}',
    'checkout -B @{-2}',
    'switch -c new main^{tree}',
    'checkout -b new missing',
    'switch -c new missing',
    'switch -d @{-2}',
    'switch main topic',
    'switch',
    'switch -- topic',
    'checkout main topic --',
  ]);

  test('short ids and the output of describe', async () => {
    const repo = base.fresh();
    for (const word of sh(repo, 'git rev-parse --short=5 topic; git describe --tags topic')
      .trim()
      .split('\n')) {
      await base.agrees([`checkout ${word}`, `switch ${word}`]);
    }
  });

  base
    .and('git tag topic light')
    .each([
      'switch topic',
      'checkout topic',
      'checkout tags/topic',
      'checkout --detach topic',
      'checkout topic -- a',
    ]);
  base
    .and(
      `
    git switch -qc left light; commit l; git switch -qc right light; commit r
    git merge -qm m1 left; git switch -q left; git merge -qm m2 right~1
  `,
    )
    .each(['checkout left...right', 'switch -d left...right']);
});

describe('new branches', () => {
  base.each([
    ...['HEAD', '-x', 'a..b', 'a b', 'a.lock', 'a/', '@', '@{x', '', 'é/ü', 'topic'].map((name) => [
      ['switch', '-c', name],
    ]),
    'switch -C main',
    'switch -C main topic',
    'checkout -B topic',
    'checkout -B new light',
    'switch -c a -C b',
    'checkout -b a --orphan b',
    'switch -c a --no-create topic',
    'switch -C a --no-force-create topic',
    'switch -d -c a',
    'checkout -b',
    '-c core.logAllRefUpdates=false checkout -b new',
    '-c core.logAllRefUpdates=false checkout -l -b new',
    'checkout -l --orphan new',
    '-c core.logAllRefUpdates=false checkout -l --orphan new',
    ['-c core.logAllRefUpdates=false checkout -l --orphan new', 'checkout main'],
    'checkout --orphan new',
    'checkout --orphan new topic',
    'checkout --orphan topic',
    'checkout --orphan new -t',
    'checkout --orphan new a',
    'switch --orphan new',
    'switch --orphan new topic',
    ['$ put a edit', 'switch --orphan new'],
    ['$ put a edit', 'switch -f --orphan new'],
    ['$ put added x; git add added', 'switch --orphan new'],
  ]);
});

describe('guessing and tracking', () => {
  const remotes = base.and(`
    git remote add origin ../origin; git remote add fork ../fork
    git config remote.odd.url ../odd; git config remote.odd.fetch '+refs/heads/*:refs/elsewhere/*/tip'
    for ref in remotes/origin/only remotes/origin/both remotes/fork/both remotes/origin/same remotes/origin/main remotes/stray/lost elsewhere/rare/tip; do
      git update-ref refs/$ref topic
    done
    git symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/main
    git branch -qu origin/main
  `);
  remotes.each([
    'switch only',
    'checkout only',
    'checkout only --',
    'checkout -q only',
    'switch --no-guess only',
    'checkout --no-guess only',
    'switch rare',
    'switch lost',
    '-c checkout.guess=false switch only',
    '-c checkout.guess=false checkout --guess only',
    'checkout --detach only',
    'checkout --no-track only',
    'checkout only -- a',
    'checkout only a',
    'switch both',
    'checkout both',
    '-c checkout.defaultRemote=fork switch both',
    '-c checkout.defaultRemote=other checkout both',
    'checkout same',
    'checkout same --',
    'checkout -- same',
    'switch same',
    'checkout --no-guess same',
    "checkout 'on*'",
    'switch origin/only',
    'checkout origin/only',
    'switch origin',
    'switch -c new origin',
    'switch -t origin/only',
    'checkout -t remotes/origin/only',
    'checkout --track refs/remotes/origin/only',
    'switch --no-track origin/only',
    'checkout -t topic',
    'checkout -t',
    'switch -t origin/',
    'switch -t origin/main',
    'switch -c new -t topic',
    'switch -c new -t',
    'switch -C main -t main',
    'switch -c new --track=inherit',
    'switch -c new --track=inherit topic',
    'switch -c new --track=bad',
    'switch -C main origin/only --no-track',
    ['config --add branch.main.merge refs/heads/second', 'switch -c new --track=inherit'],
  ]);
  for (const merge of ['false', 'true', 'always', 'inherit', 'simple']) {
    const starts = ['only origin/only', 'a origin/only', 'b main', 'c light'];
    remotes.each([starts.map((start) => `-c branch.autoSetupMerge=${merge} switch -c ${start}`)]);
  }
  for (const rebase of ['never', 'local', 'remote', 'always']) {
    remotes.each([
      ['a origin/only', 'b main'].map((start) =>
        `-c branch.autoSetupRebase=${rebase} switch -tc ${start}`.replace('-tc', '-t -c'),
      ),
    ]);
  }
});
