import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { runEngine } from '../oracle/engine.ts';
import { runGit, temporaryDirectory } from '../oracle/native.ts';
import { Random } from './random.ts';

// Random changes, laid out by git and by the engine under `--stat` and `--dirstat`.
const CASES = Number(process.env.STAT_CASES ?? 8);

type Files = Map<string, { mode: string; lines: string[] }>;

const DIRECTORIES = ['', 'a/', 'a/b/', 'a-b/', 'a/b/c/d/', 'z/y/', 'a-directory/with-a-long-name/日本語/'];
const NAMES = ['f', 'g.txt', 'h', 'a-file-whose-name-is-rather-long.txt'];

function changed(random: Random, from: Files): Files {
  const files: Files = new Map();
  const somePath = () => random.pick(DIRECTORIES) + random.pick(NAMES);
  const someLines = (most: number) => random.times(0, most, () => `line ${random.between(0, 9999)}\n`);
  for (const [path, { mode, lines }] of from) {
    const rate = random.pick([0, 0.1, 0.1, 0.3]);
    const edited = lines.flatMap((line) => (random.chance(rate) ? someLines(2) : line));
    const file = { mode: random.chance(0.1) ? '100755' : mode, lines: edited };
    if (random.chance(0.8)) files.set(path, file);
    for (const copy of random.maybe(0.3, somePath(), ...random.maybe(0.3, somePath()))) files.set(copy, file);
  }
  for (const path of random.times(2, 5, somePath)) {
    const lines = [...random.maybe(0.1, '\0'), ...someLines(random.pick([3, 30, 200]))];
    files.set(path, { mode: '100644', lines });
  }
  return files;
}

/** A commit as `git fast-import` reads it. */
function commit(branch: string, files: Files) {
  const entries = [...files].map(([path, { mode, lines }]) => {
    const text = lines.join('');
    return `M ${mode} inline ${path}\ndata ${text.length}\n${text}\n`;
  });
  return `commit refs/heads/${branch}\ncommitter A <a@b> 1 +0000\ndata 0\n${entries.join('')}`;
}

function linesFor(random: Random): string[] {
  const sizeOrNone = (least: number, most: number) => random.pick([0, random.between(least, most)]);
  // With fewer than three columns for a name, git prints stray bytes.
  const stat = () => [
    `--stat=${random.between(1, 120)},${sizeOrNone(3, 40)},${sizeOrNone(1, 9)}`,
    `--stat-graph-width=${sizeOrNone(1, 30)}`,
    ...random.maybe(0.5, '--compact-summary'),
  ];
  const dirstat = (measure: string) => [
    `--dirstat=${measure},${random.between(0, 20)},${random.pick(['cumulative', 'noncumulative'])}`,
  ];
  const options = [...random.times(5, 5, stat), ...['lines', 'files'].map(dirstat)];
  return options.map((words) => `diff ${words.join(' ')} before after`);
}

test.each(Array.from({ length: CASES }, (_, seed) => seed))('random changes, seed %i', async (seed) => {
  const random = new Random(seed);
  const before = changed(random, changed(random, new Map()));
  const history = [commit('before', before), commit('after', changed(random, before))];
  const repo = temporaryDirectory();
  runGit(repo, ['init', '-q']);
  expect(runGit(repo, ['fast-import', '--quiet'], { stdin: history.join('') }).exitCode).toBe(0);
  for (const line of linesFor(random))
    expect.soft(await runEngine(repo, line.split(' ')), line).toEqual(runGit(repo, line.split(' ')));
  fs.rmSync(repo, { recursive: true });
});
