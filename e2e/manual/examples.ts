/** What the manuals of checkout, switch and restore show, each as a set-up script and the steps to take in it. */
export interface Example {
  name: string;
  setUp: string;
  /** Words after `git`. `$ put <path> <line>` writes a file and `$ rm <path>` removes one. */
  steps: string[];
}

const PROJECT = `
  git checkout -qb master
  seq 20 >frotz
  for n in 1 2 3 4; do commit v$n Makefile hello.c src/util.c src/util.h; done
  git checkout -qb mytopic master~1; sed -i '1s/.*/topic/' frotz; save topic; git checkout -q master
  git remote add origin ../origin; git update-ref refs/remotes/origin/new-topic mytopic
`;
const CLEAN_EDIT = `${PROJECT} sed -i '20s/.*/mine/' frotz`;
const CLASHING_EDIT = `${PROJECT} sed -i '1s/.*/mine/' frotz`;
const EDITS = ['$ put hello.c edited', '$ put src/util.h edited', '$ rm src/util.c'];

const LINE_OF_THREE = 'git checkout -qb master; commit a; commit b; git tag v2.0; commit c';
const edit = (name: string) => [`$ put ${name}.txt ${name}`, `add ${name}.txt`, `commit -m ${name}`];
const DETACH_AND_COMMIT = [...edit('d'), 'checkout v2.0', ...edit('e'), ...edit('f')];

export const EXAMPLES: Example[] = [
  {
    name: 'checkout: an old Makefile, and a file that was deleted by mistake',
    setUp: `${PROJECT} git checkout -q mytopic`,
    steps: ['checkout master', 'checkout master~2 Makefile', '$ rm hello.c', 'checkout hello.c'],
  },
  { name: 'checkout: all C files', setUp: PROJECT, steps: [...EDITS, `checkout -- '*.c'`] },
  {
    name: 'checkout: a file that has the name of a branch',
    setUp: `${PROJECT} git branch hello.c mytopic`,
    steps: ['$ put hello.c edited', 'checkout -- hello.c', 'checkout hello.c'],
  },
  ...['checkout', 'switch'].flatMap((verb) => [
    {
      name: `${verb}: another branch`,
      setUp: PROJECT,
      steps: [`${verb} mytopic`, `${verb} master`, `${verb} -`],
    },
    {
      name: `${verb}: a refusal, and then a clean merge`,
      setUp: CLEAN_EDIT,
      steps: [`${verb} mytopic`, `${verb} -m mytopic`, 'diff'],
    },
    {
      name: `${verb}: a merge that conflicts, and its resolution`,
      setUp: CLASHING_EDIT,
      steps: [`${verb} -m mytopic`, 'diff', '$ put frotz resolved', 'add frotz'],
    },
    { name: `${verb}: a branch that only a remote has`, setUp: PROJECT, steps: [`${verb} new-topic`] },
  ]),
  {
    name: 'checkout: what guessing stands for',
    setUp: PROJECT,
    steps: [
      'checkout -b new-topic --track origin/new-topic',
      'checkout master',
      'checkout -B new-topic master~2',
    ],
  },
  { name: 'switch: a new branch from an old commit', setUp: PROJECT, steps: ['switch -c fixup HEAD~3'] },
  {
    name: 'switch: an experiment that turns out well',
    setUp: PROJECT,
    steps: ['switch --detach HEAD~3', ...edit('surprise'), 'switch -c good-surprises'],
  },
  {
    name: 'restore: an old Makefile, and a file that was deleted by mistake',
    setUp: PROJECT,
    steps: ['switch master', 'restore --source master~2 Makefile', '$ rm hello.c', 'restore hello.c'],
  },
  ...[`'*.c'`, '.', ':/'].map((pathspec) => ({
    name: `restore: ${pathspec}`,
    setUp: PROJECT,
    steps: [...EDITS, `-C src restore ${pathspec}`],
  })),
  ...['--staged', '--source=HEAD --staged --worktree', '-s@ -SW'].map((options) => ({
    name: `restore: ${options}`,
    setUp: PROJECT,
    steps: ['$ put hello.c staged', 'add hello.c', `restore ${options} hello.c`],
  })),
  {
    name: 'detached HEAD: by ancestry',
    setUp: LINE_OF_THREE,
    steps: [...edit('d'), 'checkout master^^', 'status'],
  },
  {
    name: 'detached HEAD: commits are left behind, and found in the reflog',
    setUp: LINE_OF_THREE,
    steps: [
      ...DETACH_AND_COMMIT,
      'checkout master',
      'reflog -2 HEAD',
      'log -g -2 HEAD',
      'branch foo HEAD@{1}',
    ],
  },
  ...['checkout -b foo', 'branch foo', 'tag foo'].map((keeping) => ({
    name: `detached HEAD: commits are kept by ${keeping}`,
    setUp: LINE_OF_THREE,
    steps: [...DETACH_AND_COMMIT, keeping, 'status', 'checkout master'],
  })),
];
