import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { GitServer } from '../../../e2e/git-server.ts';
import { runGit, sh, temporaryDirectory } from '../../../e2e/oracle/native.ts';
import { openGit } from '../../client/index.ts';
import { DEFAULTS, linesOf, openScratchStore, runSetup } from '../session/setup.ts';
import { sandboxSetup } from '../session/sandbox.ts';
import { CheckedColour } from './checked-colour.ts';
import { complete } from './completion.ts';
import { parsePlain } from './plain-line.ts';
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
  expect(quote('a\n\tb\x1b')).toBe(String.raw`$'a\n\tb\u001b'`);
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
  ['gre', 'grep '],
  ['./a', './a.txt '],
  ['echo $(cat a', 'echo $(cat a.txt '],
])('%s is completed to %s', async (text, completed) => {
  const branches = 'git commit --allow-empty -m one; git branch topic-a; git branch topic-b';
  expect((await complete(await shellWith(FILES, 'git init', branches), text)).text).toBe(completed);
});

test('git has the terminal wherever its output reaches it, and nowhere else', async () => {
  const shell = await shellWith(
    'git init',
    'git commit --allow-empty -m one',
    "git config alias.lg 'log --color'",
  );
  await run(shell, `f() { git log; }; echo 'git log' > script; git config alias.bang '!git log'`);
  const isColoured = async (line) => (await run(shell, line, { columns: 80 })).stdout.includes('\x1b[33m');
  for (const line of ['f', 'sh script', '. script', 'eval f', '(f) 2>&1', 'git lg', 'git bang'])
    expect(await isColoured(line), line).toBe(true);
  for (const line of ['f | cat', 'echo $(f)', 'sh script > out; cat out', 'git bang | cat', 'cat <(f)'])
    expect(await isColoured(line), line).toBe(false);
});

test('a log is coloured line by line, as far as it is known to hold no escape', () => {
  const written = [];
  const output = new CheckedColour((text, coloured) => written.push([text, coloured]));
  output.addColoured('\x1b[33ma\x1b[m\nb\n\x1b[8mc\n');
  expect(written).toEqual([]);
  output.addPlain('a\nb');
  output.addPlain('\n\x1b[8mc\n');
  output.end();
  expect(written).toEqual([
    ['\x1b[33ma\x1b[m\n', true],
    ['b\n\x1b[8mc\n', false],
  ]);
});

test('output comes in order, and before the line waits for a person', async () => {
  const shell = await shellWith('git init');
  const heard = [];
  const answers = ['Ada', 'typed', undefined];
  const onInput = () => (heard.push('?'), answers.shift());
  const line = 'echo a; git branch --show-current; echo b >&2; read -p "Who" x; cat > f; echo $x $(cat f)';
  await shell.run(line, { columns: 80, onInput, write: (text) => heard.push(text.trim()) });
  expect(heard).toEqual(['a', 'main', 'b', 'Who', '?', '?', '?', 'Ada typed']);
});

test('a rebase shows no carriage return on a terminal', async () => {
  const shell = await shellWith('git init', 'for n in 1 2 3; do touch $n; git add .; git commit -m $n; done');
  const { stderr } = await run(shell, 'git rebase --force-rebase --exec true HEAD~2', { columns: 80 });
  expect(stderr).toBe(
    'Executing: true\nExecuting: true\nSuccessfully rebased and updated refs/heads/main.\n',
  );
});

test('nano opens the editor, and is waited for when more of the line follows', async () => {
  const shell = await shellWith('git init');
  const opened = [];
  const editors = { edit: (path) => opened.push(path), onEdit: ({ text }) => `${text}typed\n` };
  await run(shell, 'vim +3 new.txt', editors);
  expect(opened).toEqual([`${shell.home}/new.txt`]);
  const { stdout } = await run(shell, 'nano new.txt && git add . && git show :new.txt', editors);
  expect([stdout, opened.length]).toEqual(['typed\n', 1]);
  await run(shell, 'edit other && true', editors);
  expect(opened.at(-1)).toBe(`${shell.home}/other`);
});

test('compgen -c lists the programs, as help says', async () => {
  expect((await run(await shellWith(), 'compgen -c | grep -xE "git|sed|nano"')).stdout).toBe(
    'git\nnano\nsed\n',
  );
});

test('a repository can be made on the desktop', async () => {
  const { stdout } = await run(await shellWith(), 'cd ~/Desktop && git init -q new && ls && pwd');
  expect(stdout).toBe('new\n/Desktop\n');
});

describe('undo', () => {
  const state = 'ls; cat a.txt; git log --format=%s; git status -s; git ls-remote origin';
  const setup = [
    'git init',
    'echo one > a.txt',
    'git add .',
    'git commit -m one',
    'git remote add origin $PWD.git',
    'git init --bare $PWD.git',
  ];

  test.each([
    'rm a.txt',
    'sed -i s/one/two/ a.txt',
    'for n in 1 2; do touch $n; git add $n; git commit -m $n; done',
    'echo x > /tmp/x; echo y > a.txt',
    'git commit --allow-empty -m two && git push origin main',
    'rm -rf .git',
  ])('takes back all of %s, and names it', async (line) => {
    const shell = await shellWith(...setup);
    const before = await run(shell, state);
    await run(shell, line);
    const after = await run(shell, state);
    expect(after).not.toEqual(before);
    expect((await run(shell, 'git undo')).stderr).toBe(`Undid '$ ${line}'\n`);
    expect(await run(shell, state)).toEqual(before);
    await run(shell, 'git redo');
    expect(await run(shell, state)).toEqual(after);
  });
});

test('a line and an alias can push to a server, and a hook can reach none', async () => {
  const root = temporaryDirectory();
  sh(root, 'git init -q --bare far');
  const server = await GitServer.start(root);
  const online = await openGit({ ...DEFAULTS, storage: 'memory' });
  try {
    const aliases = [
      "git config alias.publish '!git branch b && git push origin b'",
      'git config alias.p push',
    ];
    await runSetup(online, '/near', ['git init', `git remote add origin ${server.url}/far`, ...aliases]);
    const shell = new Shell(online, '/near');
    const pushed = await run(shell, 'git commit --allow-empty -m one && git p origin main && git publish');
    expect(pushed.exitCode, pushed.stderr).toBe(0);
    expect(runGit(`${root}/far`, ['branch', '--format=%(refname:short)']).stdout).toBe('b\nmain\n');

    const hook = '.git/hooks/pre-commit';
    await run(shell, `echo 'GIT_ALLOW_PROTOCOL=http git ls-remote origin' > ${hook}; chmod +x ${hook}`);
    expect((await run(shell, 'git commit --allow-empty -m two')).stderr).toContain("'http' not allowed");
    expect(await run(shell, `curl ${server.url}`)).toMatchObject({ exitCode: 127 });
  } finally {
    await Promise.all([online.close(), server.close()]);
  }
});

describe('a line that would not end', () => {
  test.each(['while true; do :; done', 'sleep 1000', 'git commit --allow-empty -m hooked'])(
    '%s stops at Ctrl+C, and what it did before is kept',
    async (endless) => {
      const hook = '.git/hooks/pre-commit';
      const shell = await shellWith('git init', `echo 'echo go; sleep 1000' > ${hook}`, `chmod +x ${hook}`);
      const controller = new AbortController();
      const write = () => setTimeout(() => controller.abort(), 20);
      const line = `x=kept; touch made; echo go; ${endless}; touch never`;
      expect(await shell.run(line, { signal: controller.signal, write })).toBe(130);
      expect((await run(shell, 'echo $x; ls')).stdout).toBe('kept\nmade\n');
    },
  );

  test.each([
    ['echo {1..9999}{1..9999}{1..9999}', /brace expansion.*limit/],
    ['f() { f; }; f', /recursion depth \(100\) exceeded\n/],
    ['x=a; while :; do x=$x$x; done', /limit/],
    ['x=$(printf %1000000s); while :; do echo "$x"; done', /limit/],
    ["git config alias.again '!git again'; git again", /nested more than 8 deep/],
  ])('%s stops at a limit', async (line, message) => {
    const { stderr, exitCode } = await run(await shellWith('git init'), line);
    expect([stderr, exitCode]).toEqual([expect.stringMatching(message), 126]);
  });

  test('a set-up of nothing but comments lets timers run', async () => {
    await expect(runSetup(git, '/long', Array(500_000).fill('#'), 0.01)).rejects.toThrow('stopped after');
  });

  test('a set-up stops at its time limit, and names the line', async () => {
    await expect(runSetup(git, '/slow', ['true', 'sleep 1000'], 0.2)).rejects.toThrow(
      'Set-up line 2 failed: sleep 1000\nA set-up is stopped after 0.2 seconds.',
    );
  });
});

describe('a set-up script', () => {
  test('may have loops and here-documents, and keeps their indentation', async () => {
    const script = `
      for name in a b; do
        cat >> list <<EOF
      - $name
        more
      EOF
      done
    `;
    const { stdout } = await run(await shellWith(...linesOf(script)), 'cat list');
    expect(stdout).toBe('- a\n  more\n- b\n  more\n');
  });

  test('goes back to its first directory with cd alone, and with cd ~', async () => {
    const shell = await shellWith(
      'mkdir d',
      'cd /',
      'cd',
      'touch a',
      'cd / && cd ~/d && touch b',
      'cd ~; touch c',
    );
    expect((await run(shell, 'ls . d')).stdout).toBe('.:\na\nc\nd\n\nd:\nb\n');
  });

  test("the sandbox's needs no bash", () => {
    expect(sandboxSetup('sample').filter((line) => !parsePlain(line))).toEqual([]);
  });
});

test('unix2dos and dos2unix change line endings and no other byte, and leave a binary file', async () => {
  const shell = await shellWith('true');
  const fs = git.fs.promises;
  const bytesAfter = async (line: string, content: string) => {
    await fs.writeFile(`${shell.home}/a`, Buffer.from(content, 'latin1'));
    const { exitCode } = await run(shell, line);
    return [exitCode, Buffer.from(await fs.readFile(`${shell.home}/a`)).toString('latin1')];
  };
  expect(await bytesAfter('unix2dos a', '\xe9\nb\r\nc')).toEqual([0, '\xe9\r\nb\r\nc']);
  expect(await bytesAfter('dos2unix a', '\xe9\r\nb\rc\n')).toEqual([0, '\xe9\nb\rc\n']);
  expect(await bytesAfter('dos2unix a', '\0\r\n')).toEqual([1, '\0\r\n']);
});
