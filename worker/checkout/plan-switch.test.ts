import { describe, expect, test } from 'vitest';
import { situation, type Comparison } from '../../e2e/oracle/oracle.ts';

// Every row of git-read-tree(1)'s two-tree table, crossed with every kind of entry. Each combination is a
// path of its own in one repository, so one comparison with git covers hundreds of them.

const KINDS = {
  absent: () => ':',
  file: (path: string) => `echo one >${path}`,
  other: (path: string) => `echo two >${path}`,
  executable: (path: string) => `echo one >${path}; echo ${path} >>.git/executables`,
  symlink: (path: string) => `echo ${path} >>.git/symlinks`,
  directory: (path: string) => `echo ${path} >>.git/directories`,
  submodule: (path: string) => `echo ${path} >>.git/submodules`,
};
type Kind = keyof typeof KINDS;
const kinds = Object.keys(KINDS) as Kind[];

/** Replaces all the work tree with the given kinds. Each sort of thing is made by one process, for speed. */
const layOut = (paths: [string, Kind][]) =>
  `
  rm -rf ./*; for f in executables symlinks directories submodules; do : >.git/$f; done
  ${paths.map(([path, kind]) => KINDS[kind](path)).join('\n')}
  xargs -r chmod +x <.git/executables
  cat .git/directories .git/submodules | xargs -r mkdir
  while read -r d; do echo inner >$d/inner; done <.git/directories
  node -e 'for (const p of fs.readFileSync(".git/symlinks", "utf8").split("\\n")) if (p) fs.symlinkSync("one", p)'
`.replace('node', process.execPath);

const stage = `
  git read-tree --empty; git add -A
  sed 's/^/160000 ${'1'.repeat(40)}\t/' .git/submodules | git update-index --index-info
`;

interface Row {
  head: Kind;
  target: Kind;
  index: Kind;
  file: Kind;
}
/** Short, since git cuts a list of paths at 4 KB. */
const nameOf = ({ head, target, index, file }: Row) =>
  [head, target, index, file].map((it) => it.slice(0, 2)).join('');

function build(rows: Row[], after = '') {
  const side = (key: keyof Row) => layOut(rows.map((row) => [nameOf(row), row[key]]));
  return situation(`
    ${side('target')} ${stage} git commit -qm target --allow-empty; git branch target
    ${side('head')} ${stage} git commit -qm head --allow-empty
    ${side('index')} ${stage}
    ${side('file')}
    ${after}
  `);
}

const pairs = kinds.flatMap((head) => kinds.map((target) => ({ head, target })));
const clean = pairs.map(({ head, target }) => ({ head, target, index: head, file: head }));
const staged = pairs.flatMap((pair) => kinds.map((index) => ({ ...pair, index, file: index })));
/** Git lets a file destroy a submodule's untracked files, which submodules.test.ts shows that we do not. */
const buriesWork = (row: Row) =>
  row.head === 'submodule' &&
  row.file === 'directory' &&
  !['absent', 'directory', 'submodule'].includes(row.target);
const unstaged = pairs
  .flatMap((pair) => kinds.map((file) => ({ ...pair, index: pair.head, file })))
  .filter((row) => !buriesWork(row));
const carried = [...staged, ...unstaged].filter((row) => row.head === row.target && row.file !== row.head);
const alreadyStaged = pairs.map((pair) => ({ ...pair, index: pair.target, file: pair.target }));
const LINES = ['switch target', 'switch -f target', 'switch --discard-changes target'];

/** When it discards changes, git stops at the first obstacle, and we name all. */
const FIRST_OBSTACLE_ONLY: Comparison = { ownWords: ['stderr'] };

describe.each([false, true])('in a store: %s', (inStore) => {
  describe.each(Object.entries({ clean, carried, alreadyStaged, staged, unstaged }))('%s', (_, rows) => {
    const built = build(rows);
    built.each(LINES.slice(0, 2), { inStore });
    if (inStore) built.each(LINES.slice(2), FIRST_OBSTACLE_ONLY);
  });
});

describe.each(['skip-worktree', 'assume-unchanged'])('entries marked %s', (bit) => {
  for (const [name, rows] of Object.entries({ clean, unstaged })) {
    const mark = `$ git update-index -q --refresh || :; git ls-files -z | git update-index --${bit} -z --stdin`;
    const flagged = build(rows);
    // Such a file counts as edited once its stamp has changed, as it does on the way into a store.
    const needs = 'a disk';
    test(`${name}: switch`, () => flagged.agrees([mark, 'switch target'], { needs }));
    test(`${name}: switch -f`, () =>
      flagged.agrees([mark, 'switch -f target'], { ...FIRST_OBSTACLE_ONLY, needs }));
  }
});

describe('entries that are only intended', () => {
  const rows = kinds.flatMap((target) =>
    (['file', 'symlink', 'directory'] as const).map(
      (file) => ({ head: 'absent', target, index: 'absent', file }) as const,
    ),
  );
  build(rows, 'git add -N .').each(LINES);
  build(
    rows.filter((row) => row.target === 'absent'),
    'git add -N .',
  ).each(LINES);
});

describe('unmerged entries', () => {
  const conflict = `git ls-files -s | sed -n 's/ 0\\t/ 2\\t/p; s/ 2\\t/ 3\\t/p' >.git/stages; git read-tree --empty; git update-index --index-info <.git/stages`;
  build(clean, conflict).each([
    ...LINES,
    'switch -m target',
    'switch -c new',
    'checkout -b new',
    'checkout -qb new',
    'checkout',
  ]);
});

test('the rows that git refuses are refused together', async () => {
  const { exitCode, stderr } = await build(unstaged).agrees('switch target');
  expect(exitCode).toBe(1);
  expect(stderr).toContain('\tfiotfiot\n');
  expect(stderr).toContain('\tabfiabot\n');
});
