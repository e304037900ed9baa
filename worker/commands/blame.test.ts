import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { smallHistory } from '../../e2e/oracle/small-history.ts';
import { Random } from '../../e2e/random/random.ts';
import { blame } from './blame.ts';

describe('through a merge and a rename', () => {
  smallHistory.each([
    'blame -s g',
    'blame g HEAD',
    'blame -e -l -t -n HEAD -- g',
    'blame -c HEAD g',
    'blame -b --date=default --abbrev=10 HEAD g',
    'blame --root --color-lines HEAD g',
    'blame --line-porcelain HEAD g',
    'blame --incremental HEAD g',
    'blame -L2,3 -L:b HEAD g',
    'blame -L/uno/,/dos/ HEAD g',
    'blame -L5,-2 HEAD g',
    'blame -s v1.. g',
    'blame --reverse light f',
    '-c blame.markIgnoredLines blame --ignore-rev v1 HEAD g',
    'blame -s --contents t1.txt g',
    'blame -L99 HEAD g',
    'blame -L/nowhere/ HEAD g',
    'blame nope',
    'blame HEAD nope',
  ]);
  smallHistory.and('git mv g h').each(['blame -s h']);
});

describe('with lines that moved', () => {
  situation(`
    lines() { seq -f "a line that is long enough to count, $1 %g" 1 $2; }
    { lines a 3; lines b 5; } >f; lines c 4 >g; lines d 4 >h; save one
    { lines b 5; lines a 3; lines c 4; lines d 4; } >f; put g; save two
  `).each(['blame HEAD f', 'blame -M HEAD f', 'blame -C HEAD f', 'blame -C -C -C -n HEAD f']);
});

describe.each([1, 2])('on a random history with merges, seed %i', (seed) => {
  const random = new Random(seed);
  const steps = Array.from({ length: 40 }, (_, step) => {
    const branch = () => random.pick(['main', 'one', 'two']);
    const edit = random.pick([`s/$/ ${step}/`, `a new ${step}`, 'd', 'G']);
    const change = random.weighted<string>(
      [4, () => `sed -i '${random.between(1, 25)}${edit}' d/e/f; save ${step}`],
      [2, () => `commit ${step} ${random.pick(['', 'd/', 'd/e/'])}other`],
      [2, () => `git merge -q --no-edit -X ${random.pick(['ours', 'theirs'])} ${branch()} >/dev/null`],
    );
    return `git switch -q ${branch()}; ${change}`;
  });
  const history = situation(`
    mkdir old; seq 40 >old/f; save first; mkdir d; git mv old d/e; save moved; git branch one; git branch two
    ${steps.join('\n')}
  `);
  const lines = ['blame -n main d/e/f', 'blame --first-parent one d/e/f', 'blame one..two d/e/f'];
  history.each([lines]);
  history.and('git commit-graph write --reachable --changed-paths').each([lines]);
});

test('the typed call blames a text that is not saved', async () => {
  const { lines } = await blame(repositoryIn(smallHistory.fresh()), {
    path: 'g',
    contents: 'new\nint a()\n{\n  uno\n',
  });
  expect(lines.map(({ text, commit, path, line }) => [text, commit?.author.name, path, line])).toEqual([
    ['new\n', undefined, 'g', 1],
    ['int a()\n', 'Proper', 'f', 1],
    ['{\n', 'Proper', 'f', 2],
    ['  uno\n', 'Jo', 'f', 3],
  ]);
});
