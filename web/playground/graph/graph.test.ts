import { afterAll, expect, test } from 'vitest';
import { foresee } from '../session/foresight.ts';
import { standInFor, strandedBy } from '../session/history.ts';
import { Session } from '../session/session.ts';
import { openScratchStore, runSetup } from '../session/setup.ts';
import { forecastOf } from '../terminal/foresight-text.ts';
import { isLeftBehind, rowAt } from './commit-row.ts';
import { Future } from './future.ts';

const git = await openScratchStore(undefined);
const commit = (subject: string, file = subject) =>
  `echo ${subject} > ${file} && git add . && git commit -m ${subject}`;
// The commits of one line have the same author and date, so that these cannot tell them apart.
await runSetup(git, '/sample', [
  `git init && ${commit('base')}`,
  `git switch -c topic && ${['a', 'b', 'c', 'd'].map((name) => commit(name)).join(' && ')}`,
  `git switch -c clash main && ${commit('e')} && ${commit('f', 'm')}`,
  `git switch main && ${commit('m')} && git switch topic`,
]);
afterAll(() => git.close());
let copies = 0;

/** A session on a copy of the sample. A rebase's list is given after `#`, with commits named by their subjects. */
async function after(...lines: string[]) {
  const directory = `/copy-${++copies}`;
  await git.fs.promises.cp('/sample', directory, { recursive: true });
  const session = new Session(git, directory);
  for (const written of lines) {
    const [line, list] = written.split(' # ');
    const onEdit = ({ purpose, text }) => {
      if (purpose !== 'todo-list') return list?.includes('reword') ? 'reworded' : text;
      const idOf = (subject: string) => new RegExp(`^pick (\\w+) ${subject}$`, 'm').exec(text)[1];
      return list.replace(/(\w+) (\w)(, |$)/g, (_, verb, subject) => `${verb} ${idOf(subject)}\n`);
    };
    await session.shell.run(line, { write: () => undefined, onEdit });
    await session.refresh();
  }
  session.close();
  return session;
}

/** Each commit that only the reflog reaches: `a>b` was replaced by b, `a=a` is a spare copy, and `a!` is left behind. */
function unkept({ snapshot: { history, head } }: Session) {
  const { list } = history.commits;
  const fates = list.flatMap(({ subject }, at) => {
    const standIn = standInFor(history, at);
    if (standIn) return subject + (standIn.kind === 'successor' ? '>' : '=') + list[standIn.row].subject;
    return isLeftBehind(rowAt(at, history, head)) ? `${subject}!` : [];
  });
  return fates.sort().join(' ');
}

const amend = (subject: string) => `git commit --amend -m ${subject}`;

const HISTORIES = [
  ['d>z x>z y>z', amend('x'), amend('y'), amend('z')],
  ['d>x y!', amend('x'), amend('y'), 'git reset --hard HEAD@{1}'],
  ['x!', amend('x'), 'git reset --hard HEAD@{1}'],
  ['d>x x!', amend('x'), 'git reset --hard HEAD~'],
  ['', amend('x'), 'git undo'],
  ['d!', 'git reset --hard HEAD~'],
  ['a>a b>b c>c d>d', 'git rebase main'],
  ['a>a b>b c>c d>d', 'git switch main', 'git rebase main topic'],
  ['a>a b>b c>c d>d', 'git pull --rebase . main'],
  ['a>a b>b c>c d>d', 'git switch -d && git branch -D topic', 'git rebase main'],
  ['a>a b>b c>c d>x d>x', 'git rebase main', amend('x')],
  ['', 'git rebase main', 'git undo'],
  ['a=a b=b c=c d=d', 'git rebase main', 'git reset --hard ORIG_HEAD'],
  ['a>a b>a c>a d>d', 'git rebase -i main # pick a, squash b, fixup c, pick d'],
  ['a>a b>b c>b d>a', 'git rebase -i main # pick a, fixup d, pick b, fixup c'],
  ['a>a b! c>a d>d', 'git rebase -i main # pick a, fixup c, pick d'],
  ['c>c d>c', 'git rebase -i HEAD~2 # pick c, fixup d'],
  ['c>reworded d>d', 'git rebase -i HEAD~2 # reword c, pick d'],
  ['c>x d>d', 'git rebase -i HEAD~2 # edit c, pick d', amend('x'), 'git rebase --continue'],
  [
    'c>x d>d',
    'git rebase -i HEAD~2 # edit c, pick d',
    'git reset HEAD^ && git add c && git commit -m x',
    commit('y'),
    'git rebase --continue',
  ],
  [
    'c! d>d',
    'git rebase -i HEAD~2 # edit c, pick d',
    'git reset --hard HEAD^',
    commit('x', 'c'),
    'git rebase --continue',
  ],
  [
    'a! b! c! d>y w>y w>y',
    'touch e && git add e',
    amend('w'),
    'git rebase -i --onto main HEAD~ # edit w',
    'git reset HEAD^ && git add d && git commit -m x',
    'git add e && git commit -m y',
    'git rebase --continue',
  ],
  ['a>a b>b c>c d>d', 'git switch main && git cherry-pick topic~2', 'git rebase main topic'],
  ['e=e', 'git rebase main clash', 'git rebase --abort'],
  ['e>e f!', 'git rebase main clash', 'git rebase --skip'],
  ['e>e f>f', 'git rebase main clash', 'echo both > m && git add m', 'git rebase --continue'],
];

test.each(HISTORIES.map(([expected, ...lines]) => [expected, lines]))(
  'the graph shows "%s" after %j',
  async (expected, lines) => {
    expect(unkept(await after(...lines))).toBe(expected);
  },
);

test('a detached HEAD strands no commit whose successor is on a branch', async () => {
  const stranded = async (...lines: string[]) => strandedBy((await after(...lines)).snapshot.history);
  expect(await stranded('git rebase main', 'git switch -d ORIG_HEAD')).toBe(0);
  expect(await stranded('git switch -d', commit('x'), amend('y'), 'git reset --hard HEAD@{1}')).toBe(1);
});

async function previewOf(line: string, ...before: string[]) {
  const { shell, snapshot } = await after('true', ...before);
  const foresight = await foresee(shell, line, new AbortController().signal);
  const future = new Future(snapshot.history, snapshot.head, foresight);
  const { list } = future.history.commits;
  const changed = list.flatMap(({ subject, isGhost, parents }, at) => {
    const { remarks } = future.annotate(rowAt(at, future.history, snapshot.head));
    const name = isGhost ? `(${subject} on ${parents.map((row) => list[row].subject)})` : subject;
    const texts = remarks.map(({ text }) => text).filter((text) => text !== '');
    return isGhost || texts.length > 0 ? [name, ...texts].join(', ') : [];
  });
  return { list, changed, forecast: forecastOf(foresight) };
}

test.each([
  ['git commit --allow-empty -m x', ['(x on d), topic, HEAD next']],
  [amend('x'), ['(x on c), topic, HEAD next', 'd, to be replaced']],
  ['git merge main -m x', ['(x on d,m), topic, HEAD next']],
  ['git reset --hard HEAD~', ['d, to be left behind', 'c, topic, HEAD next']],
  ['git tag -a v1 -m note main', ['m, v1']],
  ['git rebase main clash', ['(e on m), HEAD next']],
  [
    'git rebase --onto main HEAD~2',
    [
      '(d on c), topic, HEAD next',
      '(c on m)',
      'd, to be replaced',
      'c, to be replaced',
      'b, to be left behind',
      'a, to be left behind',
    ],
  ],
])('the preview of %s', async (line, expected) => {
  const { list, changed } = await previewOf(line);
  expect(changed).toEqual(expected);
  const passed = list.flatMap(({ tracks }) =>
    tracks.flatMap(({ child, parent, lane }) =>
      list.slice(child + 1, parent).filter((it) => it.lane === lane),
    ),
  );
  expect(passed, 'commits that a track runs through').toEqual([]);
});

test('a stash makes no ghost, and an amend is no cause for a warning', async () => {
  expect((await previewOf('git stash', 'echo x > a')).changed).toEqual([]);
  const { forecast } = await previewOf(amend('x'));
  expect(forecast).toEqual({ signal: 'clear', text: expect.stringMatching(/^Would replace 1 commit\./) });
});
