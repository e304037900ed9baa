import { describe, expect, test } from 'vitest';
import { invocationAt } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { addConfig, deleteConfig, getConfig, listConfig, setConfig } from './config.ts';

const lines = (...texts: string[]) => texts.map((text) => `config ${text}`);

const configured = situation(String.raw`
  commit one dir/a
  cat >>.git/config <<'END'
[multi]
	v = one
	v = two ; why
# about types
[type]
	flag
	empty =
	size = 2k
	hex = -0x10
	word = Off
	path = ~/x
	color = bold red "#ff0000"
	date = 2020-02-03 04:05:06 +0100
[Sub "Case.d"] Key = "  quoted # \"text\"\t" and \
 more
[http]
	proxy = none
[http "https://*.example.com"]
	proxy = wild
[http "https://user@a.example.com:443/path/"]
	proxy = exact
	extra
END
`);

describe('reading config', () => {
  configured.each([
    lines(
      'multi.v',
      '--get-all multi.v',
      '--get multi.v ^o',
      '--get-all multi.v "!o$"',
      '--get --fixed-value multi.v t.o',
      'type.flag',
      'sub.Case.d.KEY',
      'sub.case.d.key',
      'no.such',
    ),
    lines(
      '-l',
      '--local -lz',
      '-l --name-only --show-scope',
      '--local -l --show-origin',
      '--get-regexp "^TYPE.(f|e)"',
      '-z --get-regexp . e$',
      '--name-only --get-regexp multi',
    ),
    lines(
      '--bool type.flag',
      '--bool type.empty',
      '--bool type.size',
      '--int type.size',
      '--int type.hex',
      '--bool-or-int --get-regexp "type.(size|word|flag)"',
      '--bool-or-str --get-regexp "type.(word|path)"',
    ),
    lines(
      '--path type.path',
      '--type=color type.color',
      '--expiry-date type.date',
      '--bool --no-type type.word',
      '--int --default=1m no.such',
      '--default=never --expiry-date no.such',
    ),
    lines(
      '--bool type.path',
      '--int type.word',
      '--path type.flag',
      '--type=color type.path',
      '--expiry-date type.path',
      '--bool --int a.b',
      '--type=x a.b',
    ),
    lines(
      '--get-color type.color',
      '--get-color no.such "ul 208"',
      '--get-color no.such x',
      '--get-colorbool color.diff',
      '--get-colorbool color.diff false',
    ),
    lines(
      '--get-urlmatch http.proxy https://b.example.com/x',
      '--get-urlmatch http HTTPS://user@A.example.com/path/./x',
      '--get-urlmatch http.proxy https://user@a.example.com/pathology',
      '--get-urlmatch no https://x',
      '--get-urlmatch http nope',
    ),
    lines(
      'a',
      '--get a.1',
      '--get a.b "("',
      '--get-regexp "("',
      '--get --list',
      '--global --local -l',
      '--name-only a.b',
      '--default x --get-all a.b',
      '--fixed-value a.b',
      '-l x',
      '--get',
    ),
    [
      '-c a.b=c -c a.d config --show-origin --show-scope --get-regexp "^a\\."',
      '-C dir config --show-origin core.bare',
      '-C dir config -f ../.git/config --show-origin core.bare',
    ],
    [
      '$ cp .git/config kept; git add kept',
      ...lines(
        '--blob :kept --show-origin multi.v',
        '--blob :nope -l',
        '--blob HEAD a.b',
        '-f nope -l',
        '-f nope a.b',
      ),
    ],
    ['-C .. config core.bare', '-C .. config --local -l', '-C .. config a.b c', '-C .. config -f made a.b c'],
  ]);
  configured.each([lines('-f - --show-origin -l', '-f - a.b c')], { stdin: '[a]\nb = c\n' });
  configured.each([lines('--show-scope --get-regexp "^e\\."')], {
    env: {
      GIT_CONFIG_COUNT: '1',
      GIT_CONFIG_KEY_0: 'e.Sub.Key',
      GIT_CONFIG_VALUE_0: 'a=b',
      GIT_CONFIG_PARAMETERS: String.raw`'e.old=it'\''s' 'e.a=b.new'='v' 'e.flag'=`,
    },
  });
});

describe('editing config', () => {
  configured.each([
    lines(
      'type.size 3',
      'TYPE.New -1',
      'new.Sub.key " a;b "',
      `'new.q"\\.key' 'a\\b"c\td\ne'`,
      'sub.Case.d.other x',
      'sub.Case.d.key y',
    ),
    lines(
      'multi.v x',
      'multi.v x ^o',
      'multi.v y nomatch',
      'multi.v z .',
      '--add multi.v x',
      '--replace-all multi.v all "!y"',
      '--fixed-value multi.v dot .',
    ),
    lines(
      '--unset multi.v',
      '--unset multi.v one',
      '--unset multi.v',
      '--unset no.such',
      '--unset-all sub.Case.d.key',
      '--unset http.proxy',
    ),
    lines(
      '--rename-section multi "new.a b"',
      '--rename-section Sub.Case.d plain',
      '--remove-section type',
      '--remove-section type',
      '--rename-section http "a b"',
    ),
    lines(
      '--bool a.b yes',
      '--int a.c 1k',
      '--bool-or-int a.d on',
      '--path a.e "~/x"',
      '--type=color a.f red',
      '--int a.g x',
      '--type=color a.g x',
    ),
    lines('a x', 'a. x', 'a.1 x', '"a b.c" x', '"a.b\nc.d" x', '-f no/dir a.b c', '--blob HEAD:dir/a a.b c'),
    ['$ touch .git/config.lock', 'config a.b c'],
    [
      '$ ln -s .git/config link; printf "[a]b=1" >open; chmod +x open',
      'config -f link a.b c',
      'config -f open a.c 2',
    ],
    [
      'config --worktree a.b 1',
      '$ git worktree add -q ../w; git config extensions.worktreeConfig true',
      '-C ../w config --worktree a.b 2',
      '-C ../w config --show-scope --show-origin --get-all a.b',
      'config a.b',
    ],
  ]);
  configured.each([`-c core.editor='echo "[e]" >>' config --edit`]);
  configured.each(
    [
      [
        '$ mkdir -p .config/git; : >.config/git/config',
        'config --global a.b 1',
        '$ : >.gitconfig',
        'config --global a.b 2',
        'config --get-all a.b',
      ],
    ],
    { env: { HOME: '.' } },
  );
});

describe('config syntax', () => {
  const files = [
    String.raw`\357\273\277[a]\r\n\tb = c \r\n\td = "e\\\r\nf"\r\n\tg\r\n`,
    String.raw`[a.B]k=1\n[a "B"]k=2\n[a  "x\\y\\\\"] k = 3 # c\n;d\n[e][f]g`,
    String.raw`top = 1\n[a]\nb = x\ty  z\\n\\b\nc = a" b "c\nd = \303\251\377\ne =\\`,
    String.raw`[a]\nb = "open\n`,
    String.raw`[a]\nb = \\x\n`,
    String.raw`[a]\n\n1b = c\n`,
    String.raw`[a b]\n`,
    String.raw`[a "b" ]\n`,
    String.raw`[]\n`,
    String.raw`[a]\nb c\n`,
    String.raw`[a]\nb # c\n`,
    String.raw`\377\376[\000a\000]\000`,
  ];
  situation(files.map((text, at) => `printf '${text}' >f${at}`).join('\n')).each([
    files.map((_, at) => `config -f f${at} -l`),
    lines(
      '-f f0 a.b new',
      '-f f0 a.h new',
      '-f f1 a.b.k new',
      '-f f1 --unset f.g',
      '-f f1 --remove-section a.B',
    ),
  ]);
});

test('a value that ends the file with a backslash does not swallow what is added', () => {
  const repo = configured.and(String.raw`printf '[a]\nb = c\\' >>.git/config`).fresh();
  setConfig(invocationAt(repo), { key: 'a.d', value: 'e' });
  expect(sh(repo, 'git config --get-regexp "^a\\."')).toBe('a.b c\na.d e\n');
});

describe('aliases', () => {
  const aliased = configured.and(String.raw`
    git config alias.get 'config --get'; git config alias.twice 'get "multi.v"'; git config alias.with '-c a.b=c get'
    git config alias.branch tag; git config alias.open 'get "a'; git config alias.script '!echo "$GIT_PREFIX" $(git config a.b); exit 3; :'
  `);
  aliased.each([['get core.bare', 'twice ^o', 'TWICE', 'with a.b', 'branch', 'open']]);
  aliased.each(['-C dir -c a.b=c script word'], { needs: 'processes' });
});

describe('config includes', () => {
  situation(String.raw`
    git remote add origin https://example.com/team/x.git
    for name in plain nested dir icase nodir branch nobranch url; do put .git/inc/$name '[from]' "  file = $name"; done
    git config -f .git/inc/plain include.path nested
    git config include.path inc/plain; git config --add include.path inc/missing
    git config 'includeIf.gitdir:repo/.path' inc/dir; git config 'includeIf.gitdir/i:**/REPO/.git.path' inc/icase
    git config 'includeIf.gitdir:/repo/.path' inc/nodir; git config 'includeIf.onbranch:ma*.path' inc/branch
    git config 'includeIf.onbranch:main/.path' inc/nobranch
    git config 'includeIf.hasconfig:remote.*.url:https://example.com/**.path' inc/url
  `).each([
    lines(
      '--show-origin --get-all from.file',
      '--local --get-all from.file',
      '--local --includes --get-all from.file',
      '--no-includes from.file',
    ),
    [
      '-c include.path=relative config from.file',
      '$ git config -f .git/inc/url remote.other.url x',
      'config from.file',
    ],
  ]);
});

test('the typed calls keep any text as one value', () => {
  const repo = configured.fresh();
  const invocation = invocationAt(repo);
  const value = ' "a"\n[core]\n\thooksPath = x\r# \\';
  setConfig(invocation, { key: 'multi.v', value });
  addConfig(invocation, { key: 'multi.v', value: 'last' });
  expect(sh(repo, 'git config -z --get-all multi.v')).toBe(`${value}\0last\0`);
  expect(getConfig(invocation, { key: 'MULTI.V' })).toBe('last');
  expect(listConfig(invocation, { key: 'init.defaultBranch' })).toEqual([
    { key: 'init.defaultbranch', value: 'main', scope: 'global' },
  ]);
  expect(getConfig(invocation, { key: 'init.defaultBranch', level: 'local' })).toBeUndefined();
  expect([1, 2].map(() => deleteConfig(invocation, { key: 'multi.v' }))).toEqual([true, false]);
});
