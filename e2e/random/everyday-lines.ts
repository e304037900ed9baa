import type { Step } from '../oracle/oracle.ts';
import type { Random } from './random.ts';
import { BRANCHES, DIRECTORIES, PATHS, randomEdit, withEditFunctions } from './situations.ts';

const COMMITS = ['v1', 'v2', 'HEAD', 'HEAD~1', 'main~1', 'topic~1', 'origin/main', 'ORIG_HEAD'];
const RANGES = ['..topic', '..other', 'v1..main', 'v1..topic', 'HEAD~2..'];

const revision = (random: Random) => random.pick(random.chance(0.7) ? BRANCHES : COMMITS);
const path = (random: Random) => random.pick(random.pick([PATHS, PATHS, DIRECTORIES, ['.', '*', 'd/*']]));
const oneOf = (random: Random, ...choices: string[]) => random.pick(choices).split(' ').filter(Boolean);
const edit = (random: Random) => `$ ${withEditFunctions(...random.times(1, 3, () => randomEdit(random)))}`;

/** What a person does when a command may have stopped. */
function afterwards(random: Random, command: string): Step[] {
  return random.weighted<Step[]>(
    [3, () => []],
    [
      4,
      () => [
        ['add', '-A'],
        [command, '--continue'],
      ],
    ],
    [
      1,
      () => [
        ['checkout', random.pick(['--ours', '--theirs']), '.'],
        ['commit', '-a', '--no-edit'],
      ],
    ],
    [2, () => [[command, '--abort']]],
    [command === 'merge' ? 0 : 2, () => [[command, '--skip']]],
    [0.5, () => [[command, '--quit']]],
  );
}

function strategy(random: Random) {
  return random.maybe(0.15, random.pick(['-Xours', '-Xtheirs', '-Xfind-renames=70']));
}

function merge(random: Random): Step[] {
  const options = oneOf(
    random,
    '',
    '',
    '',
    '--no-ff',
    '--ff-only',
    '--squash',
    '--no-commit',
    '--autostash',
    '--log',
    '-s ours',
  );
  return [['merge', ...options, ...strategy(random), revision(random)], ...afterwards(random, 'merge')];
}

function pick(random: Random): Step[] {
  const command = random.pick(['cherry-pick', 'revert']);
  const options = oneOf(
    random,
    '',
    '',
    '',
    '-n',
    '-s',
    '-m1',
    ...(command === 'revert' ? [] : ['-x', '--ff', '--keep-redundant-commits']),
  );
  const commits = random.chance(0.3)
    ? [random.pick(RANGES)]
    : random.times(1, random.pick([1, 1, 2]), () => revision(random));
  return [[command, ...options, ...strategy(random), ...commits], ...afterwards(random, command)];
}

function rebase(random: Random): Step[] {
  const script = random.pick([
    '1d',
    '2s/pick/squash/',
    '2s/pick/fixup/',
    '1s/pick/edit/',
    '1s/pick/reword/',
    '1{h;d};2G',
    '1a break',
  ]);
  const start = random.chance(0.3)
    ? ['-c', `sequence.editor=sed -i '${script}'`, 'rebase', '-i']
    : ['rebase'];
  const options = oneOf(
    random,
    '',
    '',
    '',
    '--autostash',
    '--autostash',
    '-f',
    '--keep-base',
    '--empty=keep',
    `--onto ${revision(random)}`,
  );
  const operands = [revision(random), ...random.maybe(0.2, random.pick(BRANCHES))];
  return [
    [...start, ...options, ...strategy(random), ...operands],
    ...afterwards(random, 'rebase'),
    ...(random.chance(0.3) ? afterwards(random, 'rebase') : []),
  ];
}

function stash(random: Random): Step[] {
  const push = [
    'stash',
    ...oneOf(random, '', '', '-u', '-a', '-k', '-m note', `-- ${random.pick(['.', 'd', 'a'])}`),
  ];
  const between = random.weighted<Step[]>(
    [2, () => []],
    [2, () => [['checkout', revision(random)]]],
    [1, () => [edit(random)]],
  );
  const back = oneOf(random, 'pop', 'pop', 'apply', 'pop --index', 'drop', 'branch saved');
  return [
    edit(random),
    ...(random.chance(0.4) ? [['add', path(random)]] : []),
    push,
    ...between,
    ['stash', ...back],
  ];
}

function staging(random: Random): Step[] {
  const line = random.weighted(
    [3, () => ['add', ...oneOf(random, '', '', '-A', '-u', '-f', '-N'), path(random)]],
    [2, () => ['rm', ...oneOf(random, '', '-r', '-rf', '-r --cached'), path(random)]],
    [
      2,
      () => [
        'mv',
        ...oneOf(random, '', '', '-f', '-k'),
        random.pick([...PATHS, ...DIRECTORIES]),
        random.pick([...PATHS, 'g', 'moved']),
      ],
    ],
    [1.5, () => ['clean', ...oneOf(random, '-f', '-fd', '-fdx', '-fdX'), ...random.maybe(0.3, path(random))]],
    [1, () => ['reset', ...random.maybe(0.3, revision(random)), '--', path(random)]],
    [1, () => ['restore', ...oneOf(random, '', '--staged', '-SW'), path(random)]],
  );
  return [...random.maybe(0.5, edit(random)), line];
}

function commit(random: Random): Step[] {
  const options = oneOf(random, '-a', '-a', '', '--amend', '-a --amend', '--allow-empty');
  return [
    edit(random),
    ...(random.chance(0.6) ? [['add', '-A']] : []),
    ['commit', '-m', 'work', ...options, ...random.maybe(0.1, path(random))],
  ];
}

function refs(random: Random): string[] {
  const name = random.pick(['new', 'a/b', ...BRANCHES]);
  return random.weighted(
    [
      3,
      () => [
        'reset',
        ...oneOf(random, '', '--soft', '--hard', '--hard', '--merge', '--keep'),
        revision(random),
      ],
    ],
    [
      3,
      () => [
        ...oneOf(random, 'switch', 'switch', 'checkout', 'checkout -f', 'switch -m'),
        random.pick(BRANCHES),
      ],
    ],
    [1, () => ['switch', ...random.pick([['-c', name], ['--detach']]), revision(random)]],
    [1, () => ['branch', ...random.maybe(0.4, '-f'), name, revision(random)]],
    [1, () => ['branch', random.pick(['-d', '-D', '-m', '-M']), name]],
    [
      1,
      () => [
        'tag',
        ...oneOf(random, '', '-f', '-am note', '-fam note'),
        random.pick(['v1', 'v3']),
        revision(random),
      ],
    ],
    [0.3, () => ['tag', '-d', random.pick(['v1', 'v2'])]],
  );
}

/** A stretch of a working day: two to four pieces of work, each of some edits and lines. */
export function randomSequence(random: Random): Step[] {
  const piece = () =>
    random.weighted<Step[]>(
      [3, () => merge(random)],
      [3, () => pick(random)],
      [3, () => rebase(random)],
      [2, () => stash(random)],
      [3, () => staging(random)],
      [3, () => commit(random)],
      [3, () => [refs(random)]],
    );
  return random.times(2, 4, piece).flat();
}
