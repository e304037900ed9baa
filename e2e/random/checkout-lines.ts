import type { Random } from './random.ts';
import { BRANCHES, DIRECTORIES, PATHS, randomSparseSet } from './situations.ts';

const COMMITS = [
  'v1',
  'v2',
  'HEAD',
  '@',
  'HEAD~1',
  'topic^',
  'origin/main',
  'main...topic',
  '...other',
  '@{u}',
  '@{1}',
  ':/commit 2',
  'heads/topic',
];
const ODD_WORDS = ['missing', 'main^{tree}', 'main:d', 'a', '@{-5}'];
const PATHSPECS = ['.', '.', '*', '*.ign', 'd/', 'd/*', ':/', ':!a', ':(glob)**/a', ':(icase)D', 'missing'];

const branch = (random: Random) =>
  random.weighted([12, () => random.pick(BRANCHES)], [2, () => '-'], [1, () => 'remote-only']);
const revision = (random: Random) =>
  random.weighted(
    [6, () => random.pick(BRANCHES)],
    [5, () => random.pick(COMMITS)],
    [0.5, () => random.pick(ODD_WORDS)],
  );
const newName = (random: Random) =>
  random.pick(random.chance(0.9) ? ['new', 'new', 'a/b', 'topic', 'main'] : ['topic/x', 'a..b']);
const paths = (random: Random) =>
  random.times(1, random.pick([1, 1, 2]), () => random.pick(random.pick([PATHS, DIRECTORIES, PATHSPECS])));
const conflictStyle = (random: Random) => `--conflict=${random.pick(['merge', 'diff3', 'zdiff3'])}`;

function moveOptions(random: Random, discard: string) {
  return [
    ...random.weighted<string[]>(
      [10, () => []],
      [2, () => ['-f']],
      [1, () => [discard]],
      [3, () => ['-m']],
      [1, () => [conflictStyle(random)]],
    ),
    ...random.maybe(0.08, '-q'),
    ...random.maybe(0.1, '--no-overwrite-ignore'),
    ...random.maybe(0.03, '--no-guess'),
  ];
}

function creating(random: Random, letter: string) {
  return [
    ...random.maybe(0.2, random.pick(['-t', '--no-track', '--track=inherit'])),
    `-${random.chance(0.7) ? letter : letter.toUpperCase()}`,
    newName(random),
    ...random.maybe(0.7, revision(random)),
  ];
}

function switchLine(random: Random) {
  const destination = random.weighted(
    [10, () => [branch(random)]],
    [3, () => creating(random, 'c')],
    [3, () => ['--detach', ...random.maybe(0.85, revision(random))]],
    [1, () => ['--orphan', newName(random)]],
    [0.5, () => [revision(random)]],
    [0.3, () => ['-t', 'origin/remote-only']],
  );
  return ['switch', ...moveOptions(random, '--discard-changes'), ...destination];
}

function checkoutLine(random: Random) {
  const destination = random.weighted(
    [8, () => [branch(random), ...random.maybe(0.1, '--')]],
    [4, () => [...random.maybe(0.2, '--detach'), revision(random)]],
    [3, () => creating(random, 'b')],
    [1, () => ['--orphan', newName(random), ...random.maybe(0.5, revision(random))]],
    [1, () => []],
  );
  return ['checkout', ...moveOptions(random, '--force'), ...destination];
}

function pathOptions(random: Random, ignoreUnmerged: string) {
  return [
    ...random.maybe(0.35, random.pick(['--ours', '--theirs', '-m', conflictStyle(random), ignoreUnmerged])),
    ...random.maybe(0.3, random.pick(['--overlay', '--no-overlay'])),
    ...random.maybe(0.1, '--ignore-skip-worktree-bits'),
    ...random.maybe(0.05, '-q'),
  ];
}

function checkoutPathsLine(random: Random) {
  return [
    'checkout',
    ...pathOptions(random, '-f'),
    ...random.maybe(0.5, revision(random)),
    ...random.maybe(0.6, '--'),
    ...paths(random),
  ];
}

function restoreLine(random: Random) {
  return [
    'restore',
    ...random.maybe(0.4, `--source=${revision(random)}`),
    ...random.pick([[], [], ['--staged'], ['-SW'], ['--worktree']]),
    ...pathOptions(random, '--ignore-unmerged'),
    ...paths(random),
  ];
}

function sparseLine(random: Random) {
  return random.weighted(
    [5, () => randomSparseSet(random)],
    [2, () => ['sparse-checkout', 'add', random.pick(DIRECTORIES)]],
    [1, () => ['sparse-checkout', 'init', ...random.maybe(0.5, random.pick(['--cone', '--no-cone']))]],
    [3, () => ['sparse-checkout', random.pick(['list', 'reapply', 'disable'])]],
  );
}

/** A line of switch, checkout, restore or sparse-checkout for a random history. Some are wrong on purpose. */
export function randomCheckoutLine(random: Random): string[] {
  return random.weighted(
    [6, () => switchLine(random)],
    [5, () => checkoutLine(random)],
    [4, () => checkoutPathsLine(random)],
    [4, () => restoreLine(random)],
    [2, () => sparseLine(random)],
  );
}
