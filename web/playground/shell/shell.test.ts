import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { walk } from '../files.ts';
import { openScratchStore, runSetup } from '../session/setup.ts';
import { complete } from './completion.ts';
import { Shell, type Console } from './shell.ts';
import { quote, tokenize } from './words.ts';

const git = await openScratchStore(undefined);
afterAll(() => git.close());

const FILES =
  "mkdir -p d/e; echo one > a.txt; echo two > b.txt; echo h > .hidden; echo c > d/c.txt; touch 'x y'";
let shells = 0;

async function shellWith(...setup: string[]) {
  const directory = `/case-${++shells}`;
  await runSetup(git, directory, setup);
  return new Shell(git, directory);
}

async function run(shell: Shell, line: string, console: Partial<Console> = {}) {
  const result = { stdout: '', stderr: '', coloured: false };
  const write: Console['write'] = (text, stream, coloured = false) => {
    result[stream] += text;
    result.coloured ||= coloured;
  };
  const exitCode = await shell.run(line, { ...console, write });
  return { ...result, exitCode };
}

describe('as in bash', () => {
  test.each([
    `echo a  'b  c' "d \\" \\e \\$" f\\ g '' h#i # j`,
    `echo HEAD@{1} HEAD^ HEAD~2 a=b 5$ "it's" $'a\\tb\\'c\\\\n'`,
    'echo -n a; echo -e "b\\nc\\x41"; echo -x; echo',
    'echo *.txt ?.txt [!a].* [a-b].txt */ */*.txt .h* no* "*".txt \\* d/../a*',
    'echo x >> a.txt && echo y>new && echo z >> other && cat a.txt new other',
    'cat missing && echo no || echo yes; echo always',
    'echo a &&\n echo b\n\necho c \\\n d',
    'cat a.txt | cat > copy; cat < copy; > b.txt',
    'echo x > missing/file',
    'echo x > d',
    'cat missing a.txt 2>/dev/null',
    'ls; ls -a d; ls d a.txt',
    'rm d',
    'rm -rf d missing *.txt',
    'rm missing a.txt',
    'rm -r .',
    'mv *.txt d && mv d renamed',
    'mv a.txt b.txt; mv b.txt missing/',
    'mv d d/e',
    'cp a.txt c; cp -r d f; cp d g',
    'mkdir d',
    'mkdir p/q; mkdir -p r/s d',
    'touch a.txt new; touch -- -n',
    'cd d/e && touch here && cd - >/dev/null && cd missing',
    'echo a && && echo b',
    'nonsense',
  ])('%s', async (line) => {
    const directory = fs.mkdtempSync(`${tmpdir()}/switchyard-shell-`);
    const bash = (script: string) =>
      spawnSync('bash', ['--norc', '-c', script], {
        cwd: directory,
        encoding: 'utf8',
        env: { PATH: process.env.PATH },
      });
    bash(FILES);
    const expected = bash(line);
    const onDisk = fs.readdirSync(directory, { recursive: true, encoding: 'utf8' }).map((path) => {
      const file = `${directory}/${path}`;
      return [path, fs.statSync(file).isFile() && fs.readFileSync(file, 'utf8')];
    });
    fs.rmSync(directory, { recursive: true });

    const shell = await shellWith(FILES);
    const { stdout, stderr, exitCode } = await run(shell, line);
    const inStore = (await walk(git.fs.promises, shell.home))
      .slice(1)
      .map(async ({ path, stats }) => [
        path.slice(shell.home.length + 1),
        stats.isFile() && (await git.fs.promises.readFile(path, 'utf8')),
      ]);
    expect([stdout, exitCode, stderr !== '']).toEqual([
      expected.stdout,
      expected.status,
      expected.stderr !== '',
    ]);
    expect(Object.fromEntries(await Promise.all(inStore))).toEqual(Object.fromEntries(onDisk));
  });
});

test.each([
  ...["echo 'a", 'echo "a', 'a &&', 'a |', 'a \\', 'echo $(a', 'echo `a', '(a', 'f() {', 'f()'].map(
    (line) => [line, true],
  ),
  ...['for a in b', 'for a in b; do', 'if a; then b', 'case a in', 'cat <<E', 'cat <<E\na'].map((line) => [
    line,
    true,
  ]),
  ...['a', '', 'a;', '&& a', 'a >', 'a \\\\', 'cat <<E\na\nE', 'done', 'a )', "a # it's"].map((line) => [
    line,
    false,
  ]),
])('%j asks for more: %s', async (line, expected) => {
  expect(await new Shell(git, '/').isUnfinished(line)).toBe(expected);
});

test('any word can be quoted, with no control character showing', () => {
  const unit = fc.constantFrom(...`a{,}=.1 '"\\$*~#;&|>(\n\t\x1b\u202eé😀u0x`, '\udc80');
  const property = fc.property(fc.string({ unit }), (word) => {
    expect(tokenize(quote(word))).toMatchObject([{ text: word, isLiteral: true }]);
    expect(quote(word)).not.toMatch(/\p{C}/u);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('git is coloured only where every escape sequence is its own', async () => {
  const shell = await shellWith('git init', 'git commit --allow-empty -m plain');
  const onTerminal = (line: string) => run(shell, line, { columns: 80 });
  expect(await onTerminal('git log --color')).toMatchObject({
    coloured: true,
    stdout: expect.stringContaining('\x1b[33m'),
  });
  expect((await onTerminal('git log | cat')).stdout).not.toContain('\x1b');
  expect((await onTerminal("git commit --allow-empty -m $'\\e[8munseen'")).coloured).toBe(false);
  expect((await onTerminal('git log')).coloured).toBe(false);
});

test.each([
  ['gi', 'git '],
  ['ls && git swi', 'ls && git switch '],
  ['git switch to', 'git switch topic-'],
  ['git switch --deta', 'git switch --detach '],
  ['git add d/c', 'git add d/c.txt '],
  ['cat x', "cat 'x y' "],
  ["cat 'x ", "cat 'x y' "],
  ['cd ', 'cd d/'],
  ['git log > a', 'git log > a.txt '],
])('%s is completed to %s', async (text, completed) => {
  const branches = 'git commit --allow-empty -m one; git branch topic-a; git branch topic-b';
  expect((await complete(await shellWith(FILES, 'git init', branches), text)).text).toBe(completed);
});
