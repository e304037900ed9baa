import { PATHS } from './histories.ts';
import type { Random } from './random.ts';

/** Makers of random lines that only read a history of some size, by kind. */
export function historyLines(random: Random, size: number) {
  const commit = () => `c${random.between(Math.floor(size / 3), size - 1)}`;
  const older = () => `c${random.between(0, Math.floor(size / 2))}`;
  const one = (...choices: string[]) => random.pick(choices).split(' ').filter(Boolean);
  const range = () =>
    one(
      '--all',
      '--all',
      'HEAD',
      `${commit()} ${commit()}`,
      `${older()}..${commit()}`,
      `${commit()}...${commit()}`,
      `--all ^${older()}`,
    );
  const paths = () => ['--', ...random.times(1, 2, () => random.pick([...PATHS, 'dir']))];
  const order = () => one('', '', '--date-order', '--author-date-order', '--topo-order');
  const limit = () =>
    one(
      '',
      '',
      '',
      '--first-parent',
      '--no-merges',
      '--boundary',
      '--left-right',
      '-7',
      '--skip=2',
      '--author=Ann',
      '--since=1700000300',
      '--until=1700000600',
      '--boundary -5',
    );
  const output = () =>
    one(
      '-p',
      '-p -U1',
      '--stat',
      '--stat=40 --summary',
      '--raw',
      '--numstat',
      '-p -W',
      '--word-diff',
      '-p --color',
      '--dirstat=0',
      '-p -w',
    );
  const detection = () => one('', '', '-C', '-C -C', '-M30%', '--no-renames', '-B -M');

  return {
    graph: () => [
      'log',
      '--graph',
      ...one(
        '--format=%s',
        '--oneline',
        '--pretty=short',
        '--pretty=format:%s%n%p',
        '--format=%s --color',
        '--oneline --stat',
      ),
      ...order(),
      ...limit(),
      ...range(),
    ],
    walk: () => [
      'log',
      '--format=%m %s %p',
      ...order(),
      ...limit(),
      ...one('', '', '--reverse', '--parents', '--cherry-mark', `--ancestry-path ^${older()}`),
      ...range(),
    ],
    simplification: () => [
      'log',
      '--format=%s %p',
      ...one('', '--graph', '--parents'),
      ...one(
        '',
        '',
        '--full-history',
        '--simplify-merges',
        '--sparse',
        '--show-pulls',
        '--first-parent',
        '--simplify-merges --show-pulls',
        '--simplify-by-decoration --decorate-refs=tags',
      ),
      ...range(),
      ...paths(),
    ],
    diff: () => ['diff', ...output(), ...detection(), older(), commit()],
    merges: () => [
      'log',
      '--format=%s',
      '--merges',
      ...one('--cc', '-c', '--cc -U1', '-c --raw', '-m --stat', '--cc --stat'),
      commit(),
    ],
    search: () => [
      'log',
      '--format=%s',
      '--name-status',
      commit(),
      ...one('-Somega', '-Gbeta.gamma', '--diff-filter=R', `--follow -- ${random.pick(PATHS)}`),
    ],
    lines: () => [
      'log',
      '--format=%s',
      ...one('', '', '--graph', '-s'),
      `-L${random.between(1, 3)},+${random.between(1, 5)}:${random.pick(PATHS)}`,
      commit(),
    ],
    blame: () => [
      'blame',
      ...one('', '-p', '-n -f', '-w -s', '--first-parent', '-L2,+3', `^${older()}`, '-M', '-C -C'),
      commit(),
      '--',
      random.pick(PATHS),
    ],
    describe: () => [
      'describe',
      ...one('', '--long', '--first-parent', '--contains', '--abbrev=0', '--all --match=c[0-4]'),
      random.pick([commit(), older()]),
    ],
  };
}
