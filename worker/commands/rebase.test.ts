import { describe, expect, test } from 'vitest';
import { diverged, eachAgrees } from '../../e2e/oracle/combining.ts';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { abortRebase, continueRebase, planRebase, rebase, skipRebase, type RebaseStep } from './rebase.ts';

const RESOLVE = '$ put a resolved; git add a';
const onTopic = diverged.and('git switch -q topic');
/** An interactive rebase whose list is edited by a sed script. */
const edited = (script: string, ...words: string[]) => [
  '-c',
  `sequence.editor=sed -i -e '${script}'`,
  'rebase',
  '-i',
  ...words,
];
const quietly = (line: string) => `$ git ${line} >/dev/null 2>&1 || :`;

describe('a plain rebase', () => {
  eachAgrees(onTopic, [
    'rebase side',
    'rebase -v main side',
    'rebase -q --onto main topic~1',
    'rebase --onto side...main topic~2 topic~0',
    ['rebase main~1', 'rebase main~1 side', 'rebase -f --stat main~1'],
    'rebase --keep-base --signoff main',
    'rebase --committer-date-is-author-date side',
    'rebase -Xtheirs main',
    'rebase --root',
    'rebase --root --onto side',
    ['$ git switch -qc old main~1', 'rebase -'],
    [
      '$ git branch -qu side; git switch -q side; git reset -q --hard topic~2; git reset -q --hard main~1; commit n; git switch -q topic',
      'rebase',
    ],
    [
      '$ git switch -q side; git cherry-pick topic~2 >/dev/null; git switch -q topic; save empty',
      'rebase side',
    ],
    [
      '$ git switch -q side; git cherry-pick topic~2 >/dev/null; git switch -q topic; save empty',
      'rebase --reapply-cherry-picks --no-keep-empty side',
    ],
    ['$ put b mine', 'rebase side', '$ git add b', 'rebase side', 'rebase --autostash side'],
    ['$ put s1.txt mine', 'rebase side'],
    ['$ git sparse-checkout set --no-cone /b', 'rebase side'],
    ['$ git branch part topic~1', 'rebase --update-refs side'],
    [
      'rebase nope',
      'rebase main nope',
      'rebase --onto nope main',
      'rebase --continue',
      'rebase --keep-base --root',
      'rebase --empty=x main',
      "rebase -x '' main",
      'rebase --apply -x true main',
      'rebase a b c',
    ],
  ]);
});

describe('a conflict', () => {
  eachAgrees(onTopic, [
    [
      'rebase -s recursive -Xpatience --signoff main',
      'rebase --continue',
      'rebase side',
      'rebase --show-current-patch',
    ],
    ['rebase main', RESOLVE, 'rebase --continue'],
    ['rebase --signoff main', RESOLVE, '$ git rebase --continue 2>&1'],
    [quietly('rebase --committer-date-is-author-date -Xignore-all-space main'), RESOLVE, 'rebase --continue'],
    ['rebase main', RESOLVE, 'commit -m mine', 'rebase --continue'],
    ['rebase main', '$ git checkout -q HEAD a', 'rebase --continue'],
    ['rebase -v main', 'rebase --skip'],
    ['$ put b mine', 'rebase --autostash main', 'rebase --abort'],
    ['$ put b mine', 'rebase --autostash main', 'rebase --quit'],
    ['rebase main topic~0', 'rebase --abort'],
  ]);
});

describe('a commit that becomes empty', () => {
  const overlapping = onTopic.and('git switch -q side; put t1.txt t1; commit both; git switch -q topic');
  eachAgrees(overlapping, [
    'rebase side',
    'rebase --empty=keep side',
    'rebase -i side',
    ['rebase --empty=ask side', 'rebase --continue'],
  ]);
});

describe('a to-do list', () => {
  eachAgrees(onTopic, [
    [edited('1{h;d};3G', 'main~1')],
    [edited('2s/pick/drop/;3s/pick/r/', 'main~1')],
    [edited('1s/pick/edit/', 'side'), '$ put b more; git add b', 'rebase --continue'],
    [
      edited('1s/pick/edit/', 'side'),
      '$ put b more; git commit -qam extra; put b again; git add b',
      'rebase --continue',
    ],
    [edited('2s/pick/squash/;3s/pick/fixup/', 'side')],
    [edited('2,3s/pick/f/', 'main~1')],
    [edited('2s/pick/fixup/;3s/pick/fixup -C/', 'side')],
    [edited('2s/pick/fixup -C/;3s/pick/fixup -c/', 'side')],
    [edited('2s/pick/squash/;3s/pick/fixup -C/', 'main')],
    [edited('2s/pick/squash/;3s/pick/fixup -C/', 'main'), RESOLVE, 'rebase --continue'],
    [edited('2{h;d};3{s/pick/fixup/;G;s/pick/squash/}', 'main'), 'rebase --skip'],
    [edited('2s/pick/fixup/', 'main'), RESOLVE, '$ git rebase --continue 2>&1'],
    [
      edited('1a break', 'side'),
      '$ put b more; git add b',
      'rebase --continue',
      '$ git reset -q --hard',
      ['-c', 'sequence.editor=sed -i 1d', 'rebase', '--edit-todo'],
      'rebase --continue',
    ],
    [edited('1s/pick/edit/;2s/pick/fixup/', '--root'), 'rebase --continue'],
    [edited('1{h;d};2G', '--root')],
    [edited('1s/pick/bad/;2s/ .*/ nope/;3s/.*/exec/', 'side'), 'rebase --continue', 'rebase --abort'],
    [edited('1s/pick/fixup/', 'side')],
    [edited('d', 'side')],
    [
      ['-c', 'rebase.missingCommitsCheck=error', ...edited('1d', 'side')],
      '-c rebase.missingCommitsCheck=warn rebase --continue',
    ],
    [['-c', 'rebase.instructionFormat=%s by %an', ...edited('1i break', 'side')]],
    'rebase -i HEAD',
    [
      "$ commit 'fixup! t1' f1; commit \"squash! $(git rev-parse --short HEAD~2)\" f2; commit 'fixup! fixup! t' f3; commit 'amend! t3\n\nbetter' f4",
      'rebase -i --autosquash main~1',
    ],
  ]);
  eachAgrees(
    onTopic,
    [
      '-c sequence.editor=false rebase -i side',
      "rebase -x 'git log -1 --format=%s' side",
      "rebase -x 'echo more >>b' main~1",
    ],
    { needs: 'processes' },
  );
});

// Git notes the line before a rescheduled one as done a second time.
eachAgrees(onTopic, ['rebase -x false --reschedule-failed-exec side'], {
  needs: 'processes',
  ignore: /rebase-merge\/done/,
});

describe('merges', () => {
  const branched = onTopic.and(`
    git merge -q side; git switch -qc c main~1; commit c1; git switch -qc d topic~1; commit d1
    git switch -q topic; git merge -q c -m 'my: merge/of c'; git merge -q d -m 'Merge pull request #1 from x/d'
    git switch -qc base main~1; commit new; git switch -q topic
  `);
  // In its reflog, git names a merge after whatever it did before.
  eachAgrees(
    branched,
    [
      'rebase base',
      'rebase -r main~1 --force-rebase',
      [edited('1i break', '-r', '--update-refs', 'base')],
      ['rebase -r --update-refs base'],
      'rebase -r --root',
      [edited('1i break', '--rebase-merges=rebase-cousins', 'topic~4')],
      ['rebase -r main', RESOLVE, 'rebase --continue'],
      [edited('$a merge main', 'topic~0'), RESOLVE, 'rebase --continue', 'commit --amend -m merged'],
      [edited('$a reset nope', 'topic~0')],
    ],
    { ignore: /logs\/HEAD/ },
  );
  eachAgrees(branched, [[edited('$a merge base main~0', 'side~0', 'side')]], {
    ignore: /logs\/HEAD|_MSG|EDITMSG|ORIG_HEAD/,
    ownWords: ['stdout'],
  });
});

describe('the older way, --apply', () => {
  // Git says more of how it patches, and its state holds the patches.
  const loosely = { ownWords: ['stdout' as const], ignore: /AUTO_MERGE|index$/ };
  eachAgrees(onTopic, ['rebase --apply side', ['$ git switch -qc old main~1', 'rebase --apply main']]);
  eachAgrees(
    onTopic,
    [
      ['rebase --apply main', RESOLVE, 'rebase --continue'],
      ['rebase --apply --signoff main', RESOLVE, '$ git rebase --continue'],
      [quietly('rebase --apply main'), 'rebase --skip'],
      ['rebase --apply main', 'rebase --abort'],
    ],
    loosely,
  );
});

describe('hooks', () => {
  const hooks = [
    'pre-rebase',
    'post-checkout',
    'prepare-commit-msg',
    'commit-msg',
    'post-commit',
    'post-rewrite',
  ];
  const hooked = onTopic.and(
    hooks
      .map(
        (name) =>
          `put .git/hooks/${name} '#!/bin/sh' '{ echo ${name} "$@"; cat; } >>.git/heard'; chmod +x .git/hooks/${name}`,
      )
      .join('\n'),
  );
  eachAgrees(
    hooked,
    [
      'rebase side topic',
      [edited('1s/pick/reword/;3s/pick/fixup/', '--no-verify', 'side')],
      ['rebase main', 'rebase --skip'],
      ['$ echo "exit 1" >>.git/hooks/pre-rebase', 'rebase side'],
    ],
    { needs: 'processes' },
  );
});

describe('the typed calls', () => {
  const subjects = (cwd: string) => sh(cwd, 'git log --format=%s main~1..');

  test('take a list of steps, with messages that need no editor', async () => {
    const cwd = onTopic.fresh();
    const [t1, t2, t3] = (await planRebase(repositoryIn(cwd), { upstream: 'main' })) as [
      RebaseStep,
      RebaseStep,
      RebaseStep,
    ];
    expect(t1).toEqual({ action: 'pick', commit: sh(cwd, 'git rev-parse topic~2').trim(), text: 't1' });
    const steps: RebaseStep[] = [
      t3,
      { ...t1, action: 'squash', message: 'both' },
      { ...t2, action: 'reword', message: 'renamed' },
    ];
    const first = await rebase(repositoryIn(cwd), { upstream: 'main', steps });
    expect(first.stopped).toMatchObject({ reason: 'conflict', commit: t2.commit, conflicts: ['a'] });
    await expect(continueRebase(repositoryIn(cwd))).rejects.toMatchObject({
      code: 'unmerged-paths',
      paths: ['a'],
    });
    sh(cwd, RESOLVE.slice(2));
    const last = await continueRebase(repositoryIn(cwd));
    expect(subjects(cwd)).toBe('renamed\nboth\nm1\n');
    expect(last.rewritten).toContainEqual({ from: t2.commit, to: last.commit });
  });

  test('give no other commit the message of one that is skipped', async () => {
    const cwd = onTopic.fresh();
    await rebase(repositoryIn(cwd), {
      upstream: 'main',
      steps: [{ action: 'reword', commit: 'topic~1', message: 'renamed' }],
    });
    await skipRebase(repositoryIn(cwd));
    expect(subjects(cwd)).toBe('m1\n');
  });

  test('refuse a bad list before anything has changed', async () => {
    const cwd = onTopic.fresh();
    const steps: RebaseStep[] = [{ action: 'fixup', commit: 'topic' }];
    await expect(rebase(repositoryIn(cwd), { upstream: 'main', steps })).rejects.toThrow(
      "cannot 'fixup' without a previous commit",
    );
    await expect(abortRebase(repositoryIn(cwd))).rejects.toMatchObject({ code: 'no-operation-in-progress' });
  });
});
