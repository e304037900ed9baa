import { runGit, temporaryDirectory } from '../oracle/native.ts';
import type { Random } from './random.ts';

export const PATHS = ['a', 'b', 'dir/c', 'dir/d', 'dir/sub/a', 'other/c'];

type Files = Map<string, { mode: string; lines: string[] }>;

const WORDS = ['alpha', 'beta', 'gamma', 'delta', 'if (x) {', '}', 'return', 'omega'];

function randomLine(random: Random) {
  if (random.chance(0.1)) return '';
  return (
    random.pick(['', '', '  ', '\t']) +
    random.times(1, 3, () => random.pick(WORDS)).join(' ') +
    ` ${random.between(0, 999)}`
  );
}

function change(random: Random, files: Files) {
  const path = random.pick(PATHS);
  const file = files.get(path);
  if (file === undefined)
    return void files.set(path, { mode: '100644', lines: random.times(1, 25, () => randomLine(random)) });
  const edited = () => ({
    ...file,
    lines: file.lines.toSpliced(
      random.between(0, file.lines.length),
      random.between(0, 3),
      ...random.times(0, 3, () => randomLine(random)),
    ),
  });
  random.weighted<unknown>(
    [10, () => files.set(path, edited())],
    [1, () => files.delete(path)],
    [1, () => files.set(path, { ...file, mode: file.mode === '100644' ? '100755' : '100644' })],
    [1, () => files.set(random.pick(PATHS), edited())],
    [3, () => files.delete(path) && files.set(random.pick(PATHS), edited())],
  );
}

/** Each file as one of the parents has it. */
function merged(random: Random, parents: Files[]): Files {
  const whole = random.chance(0.3) ? random.pick(parents) : undefined;
  return new Map(
    PATHS.flatMap((path) => {
      const file = (whole ?? random.pick(parents)).get(path);
      return file ? [[path, file] as const] : [];
    }),
  );
}

/**
 * A bare repository with tangled history: several roots, octopus merges, equal dates, renames and tags.
 * Commit n has the subject `cn` and the branch `refs/heads/cn`, and HEAD is at the last. `skew` is how
 * far each committer's clock is off.
 */
export function randomHistory(random: Random, size: number, distinctDates = false, skew = () => 0): string {
  const trees: Files[] = [];
  const data = (text: string) => `data ${text.length}\n${text}\n`;
  let script = '';
  let time = 1700000000;
  for (let n = 0; n < size; n++) {
    const count = n === 0 ? 0 : random.pick([0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 4]);
    const parents = [...new Set(random.times(count, count, () => random.between(Math.max(n - 6, 0), n - 1)))];
    const files: Files =
      parents.length === 0
        ? new Map()
        : merged(
            random,
            parents.map((parent) => trees[parent] ?? new Map()),
          );
    random.times(parents.length === 0 ? 3 : 0, parents.length > 1 ? 1 : 3, () => change(random, files));
    trees.push(files);
    time += random.chance(0.25) && !distinctDates ? 0 : 60;
    script += `commit refs/heads/c${n}\nmark :${n + 1}\n`;
    script += `author ${random.pick(['Ann <ann@example.com>', 'Bo <bo@example.com>'])} ${time - random.between(0, 500)} +0100\n`;
    script += `committer Cy <cy@example.com> ${time + skew()} +0000\n${data(`c${n}\n`)}`;
    script += parents.map((parent, at) => `${at === 0 ? 'from' : 'merge'} :${parent + 1}\n`).join('');
    script += 'deleteall\n';
    for (const [path, { mode, lines }] of files)
      script += `M ${mode} inline ${path}\n${data(lines.map((line) => `${line}\n`).join(''))}`;
    if (random.chance(0.15))
      script += `tag v${n}\nfrom :${n + 1}\ntagger Cy <cy@example.com> ${time} +0000\n${data('tag\n')}`;
  }
  const directory = temporaryDirectory();
  runGit(directory, ['init', '-q', '--bare', `--initial-branch=c${size - 1}`]);
  const { stderr } = runGit(directory, ['fast-import', '--quiet'], { stdin: script });
  if (stderr !== '') throw new Error(stderr);
  return directory;
}
