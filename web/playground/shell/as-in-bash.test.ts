// Each case runs here and in bash with git. What its lines print, their exit codes and the files must agree.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { ENV, temporaryDirectory } from '../../../e2e/oracle/native.ts';
import { openScratchStore } from '../session/setup.ts';
import { Shell } from './shell.ts';

const git = await openScratchStore(undefined);
afterAll(() => git.close());

const FILES =
  "mkdir -p d/e; echo one > a.txt; echo two > b.txt; echo h > .hidden; echo c > d/c.txt; touch 'x y'";
const IDENTITY = Object.fromEntries(
  Object.entries(ENV).filter(([name]) => /^GIT_(AUTHOR|COMMITTER)/.test(name)),
);
const END = '\x1e';

function inBash(directory: string, lines: string[]) {
  const home = temporaryDirectory();
  const script = lines.map(
    (line) => `${line}\nstatus=$?; printf '${END}%d${END}' $status; printf '${END}' >&2; (exit $status)`,
  );
  const { stdout, stderr, status } = spawnSync(
    'bash',
    ['--norc', '-O', 'expand_aliases', '-c', script.join('\n')],
    {
      cwd: directory,
      encoding: 'utf8',
      env: {
        ...IDENTITY,
        PATH: ENV.PATH,
        HOME: home,
        LC_ALL: 'C.UTF-8',
        TERM: 'dumb',
        GIT_CONFIG_NOSYSTEM: '1',
      },
    },
  );
  const outputs = stdout.split(END);
  const errors = stderr.split(END);
  const results = lines.map((line, at) => ({
    line,
    stdout: outputs[2 * at],
    // A syntax error ends the script.
    exitCode: Number(outputs[2 * at + 1] ?? status),
    complains: errors[at] !== '',
  }));
  const paths = fs
    .readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .filter((path) => !/\.git\b/.test(path));
  const contentOf = (path) => fs.lstatSync(path).isFile() && fs.readFileSync(path, 'latin1');
  return {
    results,
    files: Object.fromEntries(paths.map((path) => [path, contentOf(`${directory}/${path}`)])),
  };
}

async function inPlayground(directory: string, lines: string[]) {
  const files = git.fs.promises;
  await files.rm('/.gitconfig', { force: true });
  await files.mkdir(directory, { recursive: true });
  const shell = new Shell(git, directory);
  const results = [];
  for (const line of lines) {
    const output = { stdout: '', stderr: '' };
    const exitCode = await shell.run(line, {
      env: IDENTITY,
      write: (text, stream) => (output[stream] += text),
    });
    results.push({ line, stdout: output.stdout, exitCode, complains: output.stderr !== '' });
  }
  const paths = (await files.readdir(directory, { recursive: true })).filter((path) => !/\.git\b/.test(path));
  const contentOf = async (path) => (await files.lstat(path)).isFile() && files.readFile(path, 'latin1');
  const entries = paths.map(async (path) => [path, await contentOf(`${directory}/${path}`)]);
  return { results, files: Object.fromEntries(await Promise.all(entries)) };
}

async function expectAgreement(...lines: string[]) {
  const directory = fs.realpathSync(temporaryDirectory());
  expect(await inPlayground(directory, lines)).toEqual(inBash(directory, lines));
}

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
  'cp a.txt b.txt; cp a.txt missing/; cp a.txt missing/a; cp b.txt b.txt',
  'cd a.txt || mkdir new d other || touch a.txt || rm a.txt missing b.txt',
  String.raw`echo -e 'a\tb\\n\u00e9' "c" > f; echo a\nb 1> g; echo -e '\x41\c' > h; echo a=~ > /dev/null`,
  "cat > f <<'E'\n $a `b` \\n\n\nE",
  'head --bytes 9 /dev/urandom | wc -c; head -c 3 /dev/zero > f',
  'touch f{1..3} && mkdir -p p/{q,r} && echo {a,b}{01..02} a{b}',
  'for name in */ d/*/; do echo "[$name]"; done',
  String.raw`printf 'b\na\nb\n' | sort | uniq -c | sort -rn | head -1; seq 5 | tail -n 2 | tr '\n' ,`,
  "sed -i.bak -e s/one/1/ -e '$a end' a.txt; sed -n 2p a.txt; awk '{ print NR, $1 }' a.txt | cut -c1-3",
  'grep --color=auto -n o *.txt; grep -c x a.txt; wc -l < a.txt; wc -l a.txt; grep -rl c d',
  'diff a.txt b.txt; diff <(echo a) <(echo a); cmp a.txt b.txt; shasum a.txt',
  "find . -name '*.txt' | sort | xargs -n1 basename; ls | xargs -I{} echo '<{}>'",
  String.raw`echo Zoë 日本 > f; echo "$(cat f)" | sed s/ë/e/ | tee g; printf '\xff\0\303\251é' > h; echo -e '\xc3\xa9'`,
  'while read line; do echo "$line!"; done < a.txt; read a b <<< "1 2 3"; echo $b $((a + 1))',
  '{ echo a; echo b >&2; echo c; } 2>&1 | cat; ls missing &> /dev/null; (cd d; pwd); pwd',
  'ln -s a.txt link; cat link; readlink link; realpath link; [ -s link ] && [[ -d d ]] && echo yes',
  "X=1; bash -c 'echo [$X]'; export X; sh -ec 'sh -c \"echo [\\$X]\"; false; echo no'; (exec echo a; echo b)",
])('%s', (line) => expectAgreement(FILES, line));

test('variables, functions, aliases, options and the directory last from line to line', () =>
  expectAgreement(
    FILES,
    'name=Ada; list=(a b); greet() { echo "Hello, $1"; }',
    "alias hello='greet $name'",
    'hello; echo ${list[1]}',
    'cd d',
    'git rev-parse 2> /dev/null',
    'echo $? ${PWD##*/}; cd - > /dev/null',
    'set -o noclobber',
    'echo x > a.txt',
    'git() { echo mine; }',
    'git status',
  ));

const REPOSITORY = [
  'git config --global init.defaultBranch main',
  'git init -q',
  'for n in {1..6}; do echo $n > count; touch file$n; git add .; git commit -q -m "Step $n"; done',
];

test('settings in the home directory, pipes to and from git, and aliases', () =>
  expectAgreement(
    ...REPOSITORY,
    "git config --global core.excludesFile '~/.ignored' && echo '*.log' > ~/.ignored",
    'touch a.log b; git status --short; cat $HOME/.gitconfig',
    'export GIT_AUTHOR_NAME=Ada',
    'git commit --allow-empty -m Exported',
    'git log --format="%h %an %s" | grep -v Step | head -3',
    'git show $(git rev-list --max-parents=0 HEAD):count HEAD@{1}:count; git cat-file -p HEAD^{tree} | wc -l',
    "echo 'some text' | git hash-object -w --stdin",
    String.raw`printf '\x00\xff' > bytes; git add bytes; git show :bytes > copy`,
    'echo 7 >> count; git diff > change.patch; git restore count; git apply < change.patch',
    'yes | git add -p; git commit -q -F - <<EOF\nSubject\n\nBody of $(cat count | wc -l)\nEOF',
    `git config alias.say '!f() { echo "$1 in $GIT_PREFIX"; git log -1 --format=%b; }; f'`,
    "git config alias.status '!echo hidden'",
    'mkdir below; cd below',
    'git say hello',
    'git -c a.b=c say again | tr a-z A-Z',
    'git status -s -uno',
  ));

test('scripts, hooks, filters, editors, exec lines and bisect run', () =>
  expectAgreement(
    ...REPOSITORY,
    'cat > check.sh <<\'EOF\'\n#!/bin/sh\nset -e\ntest "$(cat count)" -lt "${1:-4}"\necho fine\nEOF',
    './check.sh',
    'chmod +x check.sh; ./check.sh 9; sh check.sh 2',
    'git bisect start HEAD HEAD~5 && git bisect run ./check.sh',
    'git bisect reset',
    "git rebase -q --exec 'cat count >> seen' HEAD~2",
    `GIT_SEQUENCE_EDITOR="sed -i '2s/pick/fixup/'" git rebase -q -i HEAD~2`,
    "git -c core.editor='echo Reworded >' commit -q --amend; GIT_EDITOR=false git commit --amend",
    'GIT_EDITOR=false git revert --edit HEAD; git status --short; git reset -q --hard',
    'git switch -qc aside HEAD~; git commit -q --allow-empty -m Aside; GIT_EDITOR=false git merge --edit -',
    'git status --short; git rev-parse MERGE_HEAD; git merge --abort; git switch -q -',
    `echo 'grep -q "^#[0-9]" "$1" || { echo "Name a ticket" >&2; exit 1; }' > .git/hooks/commit-msg`,
    'chmod +x .git/hooks/commit-msg',
    'git commit --allow-empty -m Plain',
    "git commit --allow-empty -m '#1 Fine'",
    "git config filter.up.clean 'tr a-z A-Z'; echo '*.sh filter=up' > .gitattributes",
    'git add check.sh && git show :check.sh && git log --oneline',
  ));
