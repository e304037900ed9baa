import type { Random } from './random.ts';
import { BRANCHES, DIRECTORIES, PATHS } from './situations.ts';

const PATTERNS = ['.', '*', 'd/', 'd/*', '*.ign', '*a', ':!d', ':!a', ':(glob)*/?'];

/** A line of status, add, commit, reset, rm, mv or clean for the generated situations. */
export function randomStagingLine(random: Random): string[] {
  const path = () => random.pick(random.chance(0.7) ? PATHS : DIRECTORIES);
  const pathspec = () => random.times(1, 2, () => (random.chance(0.6) ? path() : random.pick(PATTERNS)));
  const maybePaths = (chance: number) => (random.chance(chance) ? ['--', ...pathspec()] : []);
  const some = (...options: string[]) => options.flatMap((option) => random.maybe(0.25, option));
  const oneOf = (...options: string[]) => random.pick(options).split(' ').filter(Boolean);
  const target = () => random.pick(['HEAD', 'HEAD~', ...BRANCHES]);
  return random.weighted(
    [
      3,
      () => [
        'status',
        ...oneOf('', '-s', '--porcelain=2'),
        ...oneOf('', '-uall'),
        ...oneOf('', '--ignored', '--ignored=matching'),
        ...maybePaths(0.2),
      ],
    ],
    [
      3,
      () => [
        'add',
        ...oneOf('', '', '-A', '-u', '--no-all'),
        ...some('-f', '-v', '--sparse'),
        ...maybePaths(0.9),
      ],
    ],
    [0.5, () => ['add', ...oneOf('-N', '--chmod=+x', '--refresh'), ...pathspec()]],
    [
      2,
      () => [
        'commit',
        ...oneOf('-m x', '-m x', '-e -m x', '--dry-run'),
        ...some('--amend'),
        ...oneOf('', '-a'),
      ],
    ],
    [1, () => ['commit', '-m', 'x', ...some('--amend', '-i'), ...pathspec()]],
    [2, () => ['reset', ...oneOf('', '-N', '--soft', '--hard', '--merge', '--keep'), target(), '--']],
    [1, () => ['reset', ...some('-N'), target(), '--', ...pathspec()]],
    [
      2,
      () => [
        'rm',
        ...random.maybe(0.7, '-r'),
        ...some('-f', '--cached', '--ignore-unmatch', '--sparse'),
        ...pathspec(),
      ],
    ],
    [2, () => ['mv', ...some('-f', '-k', '-v'), path(), random.chance(0.4) ? 'new' : path()]],
    [2, () => ['clean', '-f', ...some('-d', '-d'), ...oneOf('', '-x', '-X'), ...maybePaths(0.3)]],
  );
}
