import { situation } from '../oracle/oracle.ts';
import type { Random } from './random.ts';

/** Few enough that they collide, as files, directories and names that sort between the two. */
export const PATHS = [
  'a',
  'b',
  'c.ign',
  'd',
  'd.x',
  'd/a',
  'd/b',
  'd/e',
  'd/e/f',
  'd/e/g.ign',
  'g/h',
  'g/i',
  'sp ace',
  'é/ü',
];
export const DIRECTORIES = ['d', 'd/e', 'g', 'é'];
export const BRANCHES = ['main', 'topic', 'other'];

/** `make <path>` clears the way for a path, whatever is at it or above it. `lines` prints a text to merge. */
const FUNCTIONS = `
make() {
  _d=; _r=$1
  while case $_r in */*) true;; *) false;; esac; do
    _d=$_d\${_r%%/*}; _r=\${_r#*/}
    if [ -h "$_d" ] || [ -f "$_d" ]; then rm "$_d"; fi
    [ -d "$_d" ] || mkdir "$_d"; _d=$_d/
  done
  if [ -e "$1" ] || [ -h "$1" ]; then rm -rf "$1"; fi
}
lines() { printf '%s\\n' "$1 $2" one two three "$1 $3" four five six "$1 $4"; }
plain() { [ -f "$1" ] && [ ! -h "$1" ] && [ ! -h "\${1%%/*}" ] && [ ! -h "\${1%/*}" ]; }
`;

/** A line of shell that changes one path of the work tree. */
export function randomEdit(random: Random): string {
  const path = `'${random.pick(PATHS)}'`;
  const text = () => `lines ${path} ${[1, 2, 3].map(() => random.pick(['x', 'x', 'x', 'y', 'z'])).join(' ')}`;
  return random.weighted(
    [8, () => `make ${path}; ${text()} >${path}`],
    [1, () => `make ${path}; ${text()} >${path}; chmod +x ${path}`],
    [1, () => `make ${path}; ln -s ${random.pick(['a', 'g', 'nowhere'])} ${path}`],
    [3, () => `make ${path}`],
    [3, () => `if plain ${path}; then echo ${random.pick(['more', 'less'])} >>${path}; fi`],
    [1, () => `if plain ${path}; then chmod ${random.pick(['+x', '-x'])} ${path}; fi`],
    [0.3, () => `make ${path}; printf 'bin\\0${random.pick(['1', '2'])}' >${path}`],
    [0.3, () => `make ${path}; : >${path}`],
    [
      0.7,
      () =>
        `if plain ${path}; then mv ${path} .moved; ${((to) => `make ${to}; mv .moved ${to}`)(`'${random.pick(PATHS)}'`)}; fi`,
    ],
  );
}

/** A script that can use `randomEdit`'s lines. */
export function withEditFunctions(...lines: string[]) {
  return [FUNCTIONS, ...lines].join('\n');
}

/**
 * Three branches in which files, folders, symlinks and modes replace each other, a tag `v1`, an annotated
 * tag `v2`, and a remote `origin` with `main` and `remote-only`.
 */
export function randomHistory(random: Random) {
  let count = 0;
  const commit = (edits: number) => [
    ...random.times(1, edits, () => randomEdit(random)),
    `git add -Af; tick; git commit -q --allow-empty -m 'commit ${++count}'`,
  ];
  const commits = () => random.times(1, 2, () => commit(4)).flat();
  return situation(
    withEditFunctions(
      `echo '*.ign' >${random.pick(['.git/info/exclude', '.gitignore'])}`,
      ...random.times(6, 12, () => randomEdit(random)),
      ...commit(2),
      'git tag v1',
      ...commits(),
      `git checkout -qb topic ${random.pick(['v1', 'main'])}`,
      ...commits(),
      'git tag -am annotated v2',
      `git checkout -qb other ${random.pick(['v1', 'main', 'topic'])}`,
      ...commits(),
      'git remote add origin ../origin',
      `git update-ref refs/remotes/origin/main ${random.pick(['v1', ...BRANCHES])}`,
      `git update-ref refs/remotes/origin/remote-only ${random.pick(BRANCHES)}`,
      'git branch -qu origin/main main',
      'git checkout -q main; git clean -qfd',
      ...random.maybe(0.3, 'git gc -q'),
    ),
  );
}

/** A script for a history: where HEAD is, and staged, unstaged, untracked, ignored and conflicted paths. */
export function randomState(random: Random, { sparse = 0.2, flags = 0.1 } = {}) {
  const path = () => `'${random.pick(PATHS)}'`;
  const quietly = (line: string) => `${line} >/dev/null 2>&1 || :`;
  const position = random.weighted(
    [6, () => [`git checkout -q ${random.pick(BRANCHES)}`]],
    [1, () => [`git checkout -q --detach ${random.pick(BRANCHES)}`]],
    [
      1,
      () => [
        'git checkout -q --detach',
        randomEdit(random),
        'git add -Af; tick; git commit -q --allow-empty -m loose',
      ],
    ],
    [0.2, () => ['git checkout -q --orphan unborn']],
  );
  const hidden = random.chance(sparse)
    ? [
        quietly(
          `git ${randomSparseSet(random)
            .map((word) => `'${word}'`)
            .join(' ')}`,
        ),
      ]
    : [];
  const conflict = random.maybe(
    0.2,
    quietly(
      `git ${random.pick(['merge --no-commit', 'merge --no-commit', 'cherry-pick'])} ${random.pick(BRANCHES)}`,
    ),
    ...random.maybe(0.4, quietly('git merge --quit'), quietly('git cherry-pick --quit')),
    ...random.maybe(0.3, quietly('git add -u')),
  );
  const changes = random.times(0, 4, () =>
    random.weighted(
      [5, () => randomEdit(random)],
      [3, () => `${randomEdit(random)}; ${quietly('git add -A')}`],
      [1, () => quietly(`git add -f ${path()}`)],
      [1, () => quietly(`git rm -rf --cached ${path()}`)],
      [1, () => quietly(`git checkout ${random.pick(BRANCHES)} -- ${path()}`)],
      [0.5, () => `${randomEdit(random)}; ${quietly('git add -N .')}`],
      [0.3, () => `make ${path()}; mkdir -p ${`'${random.pick(DIRECTORIES)}'`} 2>/dev/null || :`],
    ),
  );
  const flagged = random.maybe(flags, quietly(`git update-index --skip-worktree ${path()}`));
  return withEditFunctions(...position, ...hidden, ...conflict, ...changes, ...flagged);
}

const PATTERNS = ['/*', '!/*/', '/d/', '!/d/e/', 'a', '!b', '*.ign', '/g/h', 'e/', '/é/', '!/d/*'];

export function randomSparseSet(random: Random) {
  return random.chance(0.6)
    ? ['sparse-checkout', 'set', '--cone', ...random.times(0, 2, () => random.pick(DIRECTORIES))]
    : ['sparse-checkout', 'set', '--no-cone', ...random.times(1, 4, () => random.pick(PATTERNS))];
}
