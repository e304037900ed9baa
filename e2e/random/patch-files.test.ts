// Random patches and series, with git on the other side. PATCH_FILES_CASES sets how many.

import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { runEngine } from '../oracle/engine.ts';
import { runGit, sh } from '../oracle/native.ts';
import { situation } from '../oracle/oracle.ts';
import { seedsFrom } from './cases.ts';
import { Random } from './random.ts';

const NAMES = ['a', 'b c', 'dir/é', 'dir/"q"', 'dir/sub/d'];
const AUTHORS = ['Ann', 'Zoë Ünal', 'Doe, J', '山田 太郎 with a name that is long enough to be folded'];
const WORDS = ['fix', 'é', '=?x?=', 'a_b', '日本語', 'the', 'rather-long-word-in-a-subject', '(x)'];

/** Few different lines, so that a hunk often fits in several places. */
const line = (random: Random) => random.pick(['x', 'y', 'z', 'w', '', '-- ', '\\tv']);

function edited(random: Random, lines: string[]) {
  const result = [...lines];
  for (let count = random.between(1, 3); count > 0; count--)
    result.splice(
      random.between(0, result.length),
      random.between(0, 2),
      ...random.times(0, 2, () => line(random)),
    );
  return result;
}

function writing(random: Random, name: string, lines: string[]) {
  return `rm -f '${name}'; printf -- '${lines.join('\\n')}${random.chance(0.9) ? '\\n' : ''}' >'${name}'`;
}

test.each(seedsFrom('PATCH_FILES', 10))(
  'a patch lands where git puts it, in a file that has moved on: %i',
  async (seed) => {
    const random = new Random(seed);
    const lines = random.times(5, 40, () => line(random));
    const context = random.pick([1, 2, 3]);
    const where = situation(`
    ${writing(random, 'a', lines)}; save base
    ${writing(random, 'a', edited(random, lines))}; git diff -U${context} >../patch
    ${writing(random, 'a', edited(random, lines))}; git add a
  `);
    const how = random.pick([
      [],
      ['--reject'],
      ['--reject'],
      ['-3'],
      ['--cached'],
      ['-C1'],
      ['-R', '--reject'],
    ]);
    await where.agrees([['apply', '-v', '--whitespace=nowarn', ...how, '../patch']], { refresh: true });
    where.discard();
  },
);

function randomCommits(random: Random) {
  const texts = new Map(NAMES.map((name) => [name, random.times(10, 30, () => line(random))]));
  const change = () => {
    const name = random.pick(NAMES);
    const other = random.pick(NAMES);
    texts.set(name, edited(random, texts.get(name) ?? []));
    return random.weighted(
      [5, () => writing(random, name, texts.get(name) ?? [])],
      [1, () => `rm -f '${name}'`],
      [1, () => `rm -f '${name}'; ln -s nowhere '${name}'`],
      [1, () => `chmod +x '${name}' 2>/dev/null || :`],
      [2, () => `mv '${name}' '${other}' 2>/dev/null || :`],
      [2, () => `rm -f '${name}'; { printf '\\0\\377'; seq ${random.between(300, 400)}; } >'${name}'`],
    );
  };
  const words = (most: number) => random.times(1, most, () => random.pick(WORDS)).join(' ');
  const start = [...texts].map(([name, lines]) => writing(random, name, lines));
  const commits = random.times(2, 4, () => {
    const message = `${words(14)}${random.chance(0.5) ? `\n\n${words(9)}\n\n${words(4)}` : ''}`;
    return `${random.times(1, 3, change).join('\n')}\necho >>count; GIT_AUTHOR_NAME='${random.pick(AUTHORS)}' save '${message}'`;
  });
  return `mkdir -p dir/sub\n${start.join('\n')}\nsave base; git tag base\n${commits.join('\n')}`;
}

test.each(seedsFrom('PATCH_FILES', 4))('a series survives the trip, both ways: %i', async (seed) => {
  const where = situation(randomCommits(new Random(seed)));
  const top = where.fresh();
  const history = () => sh(top, 'git log --format="%T %an <%ae> %ad%n%B" --date=raw base..; git status -s');
  const original = history();
  expect((await runEngine(top, ['format-patch', '--output=../ours', 'base'])).stderr).toBe('');
  sh(top, 'git format-patch --stdout base >../gits; git reset -q --hard base');
  // The same bytes can be deflated in many ways.
  const text = (name: string) =>
    fs.readFileSync(`${top}/../${name}`, 'latin1').replace(/^(literal|delta) \d+\n(.+\n)+/gm, '');
  expect(text('ours')).toBe(text('gits'));

  expect(runGit(top, ['am', '../ours']).exitCode).toBe(0);
  expect(history()).toBe(original);
  // Without the later blobs, the binary data has to be read.
  sh(top, 'git reset -q --hard base; rm .git/ORIG_HEAD; git reflog expire --expire=now --all; git prune');
  expect((await runEngine(top, ['am', '../gits'])).exitCode).toBe(0);
  expect(history()).toBe(original);
  where.discard();
});
