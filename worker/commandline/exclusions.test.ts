import { describe, expect, test } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';
import { commandNames, loadCommand } from './catalog.ts';
import { exclusive, exclusiveGroup, findMention, oneAction, ruledOut } from './exclusions.ts';
import { parse } from './parse.ts';
import { scan } from './scan.ts';
import { count, defineCommand, flag, list, synonym, text } from './table.ts';

function clashesOf(exclusion, line) {
  const command = defineCommand({
    summary: '',
    usage: [],
    options: {
      all: flag('', { short: 'a' }),
      patch: flag('', { short: 'p' }),
      verbose: count('', { short: 'v' }),
      message: list('<text>', '', { short: 'm' }),
      create: text('<name>', '', { short: 'b' }),
      forceCreate: synonym(['--create={}', '--all'], '', { short: 'B', value: '<name>' }),
    },
    exclusions: [exclusion],
    run() {},
  });
  return parse(command, scan(command, line.split(' ')).words).clashes.map(({ error }) => error.message);
}

test.each([
  [exclusive(['-a', '-p/-v', '-m']), '-a -v', "options '-a' and '-p/-v' cannot be used together"],
  [exclusive(['-a', '-p', '-m']), '-mx -pa', "options '-a', '-p', and '-m' cannot be used together"],
  [exclusiveGroup(['-a', '-p', '-m']), '-pa', "options '-a', '-p', and '-m' cannot be used together"],
  [exclusive(['-a', '-p']), '-Bx -p', "options '-a' and '-p' cannot be used together"],
  [exclusive(['-b', '-B']), '-bx -By', "options '-b' and '-B' cannot be used together"],
  [exclusive(['-a', '--no-patch']), '-a --no-patch', "options '-a' and '--no-patch' cannot be used together"],
  [exclusive(['-a', '-b=x:<y>']), '-a -bx:1', "options '-a' and '-b=x:<y>' cannot be used together"],
  [exclusive(['-a', '<path>']), '-a file', "options '-a' and '<path>' cannot be used together"],
  [oneAction(['-a', '--patch']), '-p -a', "switch `a' is incompatible with --patch"],
  [ruledOut('-a', 'here', 'not here'), '-a', 'not here'],
])('a line that breaks an exclusion has its message: %#', (exclusion, line, message) => {
  expect(clashesOf(exclusion, line)).toEqual([message]);
});

test.each([
  [exclusive(['-a', '-p/-v', '-m']), '-p -v'],
  [exclusive(['-a', '-p']), '-a -p --no-all'],
  [exclusive(['-a', '-m']), '-a -mx --default-message'],
  [exclusive(['-b', '-B']), '-Bx'],
  [exclusive(['-a', '-b=x']), '-a -bxy'],
])('one side, or an option that is taken back, breaks none: %#', (exclusion, line) => {
  expect(clashesOf(exclusion, line)).toEqual([]);
});

test('every exclusion names options of its own table', async () => {
  const unknown = [];
  for (const name of commandNames) {
    const top = await loadCommand(name);
    for (const command of [top, ...Object.values(top.subcommands ?? {})]) {
      const spellings = (command.exclusions ?? []).flatMap(({ sides }) => sides.join('/').split('/'));
      for (const spelling of spellings) {
        if (!spelling.startsWith('<') && !findMention(command, spelling)) unknown.push(`${name} ${spelling}`);
      }
    }
  }
  expect(unknown).toEqual([]);
});

describe('a line that breaks an exclusion fails as with git', () => {
  situation('commit one a; git branch topic; echo a >list').each([
    'add -n -p',
    'add -A -u',
    'add --pathspec-from-file=list -e',
    'cat-file -s -t HEAD',
    'checkout -b one -B two',
    'checkout --conflict=diff3 -f topic',
    'checkout --no-overlay topic',
    'checkout -l -- a',
    'cherry-pick --skip --quit',
    'cherry-pick --abort -x',
    'commit -m x -C HEAD -F list',
    'commit --fixup=reword:HEAD a',
    'config --get --list',
    'diff --name-only -s',
    'hash-object --stdin-paths a',
    'log --reverse --graph',
    'merge --squash --no-ff --commit topic',
    'read-tree -u -i',
    'reflog --graph --show-linear-break',
    'stash --pathspec-from-file=list -p',
    'tag --column -n',
    '-C .git add -n -p',
  ]);
});
