import { describe, expect, test } from 'vitest';
import { invocationAt, runEngine } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { commandNames, loadCommand } from './catalog.ts';
import { complete } from './completion.ts';
import { basicForm, parse } from './parse.ts';
import { scan, spellings } from './scan.ts';
import { longName, takesValue, type Command, type Option } from './table.ts';
import { splitWords } from '../primitives/shell-words.ts';

const withSubcommands = (name: string, command: Command): [string, Command][] => [
  [name, command],
  ...Object.entries(command.subcommands ?? {}).flatMap(([sub, it]) => withSubcommands(`${name} ${sub}`, it)),
];
const tables = (
  await Promise.all(commandNames.map(async (name) => withSubcommands(name, await loadCommand(name))))
).flat();

const read = (command: Command, argv: string[]) => parse(command, scan(command, argv).words);

function sampleValue(command: Command, option: Option): string {
  if (option.kind === 'choice') return option.choices[0];
  const target = option.kind === 'synonym' && option.means.find((it) => it.endsWith('={}'))?.slice(2, -3);
  const basic = spellings(command).find(({ name }) => name === target)?.option;
  return basic ? sampleValue(command, basic) : '1';
}

const spelled = (command: Command, key: string, option: Option) =>
  `--${longName(key, option)}${takesValue(option) ? `=${sampleValue(command, option)}` : ''}`;

describe.each(tables)('the table of %s', (_, command) => {
  const options = Object.entries(command.options);
  const basics = options.filter(([, option]) => option.kind !== 'synonym');
  const defaults = read(command, []).options;

  test('has no name twice, and no mode that it does not explain', () => {
    const names = options.flatMap(([key, option]) => [`--${longName(key, option)}`, ...(option.short ?? [])]);
    expect(names).toEqual([...new Set(names)]);
    const modes = options.flatMap(([, option]) => option.modes ?? []);
    expect(modes.filter((mode) => command.modes?.[mode] === undefined)).toEqual([]);
  });

  test('has basic options that each set one thing, and can be set back', () => {
    for (const [key, option] of basics) {
      const word = spelled(command, key, option);
      const set = read(command, [word]).options;
      expect(
        Object.keys(set).filter((it) => String(set[it]) !== String(defaults[it])),
        word,
      ).toEqual([key]);
      expect(read(command, [word, `--default-${longName(key, option)}`]).options, word).toEqual(defaults);
    }
  });

  test('has convenience options that equal their expansion in basic ones', () => {
    for (const [key, option] of options) {
      if (option.kind !== 'synonym') continue;
      const word = spelled(command, key, option);
      const expansion = read(
        command,
        option.means.map((it) => it.replace('{}', sampleValue(command, option))),
      );
      expect(read(command, [word]).options, word).toEqual(expansion.options);
      expect(expansion.operands, word).toEqual([]);
      expect(
        [...expansion.given].filter((it) => command.options[it].kind === 'synonym'),
        word,
      ).toEqual([]);
    }
  });

  test('gives a basic form that means the same as the line', () => {
    const line = read(
      command,
      options.map(([key, option]) => spelled(command, key, option)),
    );
    expect(read(command, basicForm(command, line)).options).toEqual(line.options);
  });
});

const edited = situation(`
  commit one a dir/b; git tag v1; git switch -qc topic; commit two a new; git switch -q main
  git remote add origin ../origin; git update-ref refs/remotes/origin/remote-only topic
  put a edited; put new untracked; rm dir/b
`);

describe('--explain', () => {
  test.each([
    [
      'switch -fC main topic',
      'git switch --create=main --replace --discard-changes --overwrite-untracked topic',
    ],
    ['switch --conf=diff3 -d v1', 'git switch --detach --merge --conflict-style=diff3 v1'],
    ['checkout -2 -- a', 'git checkout --side=ours -- a'],
    ['restore -SWs topic .', 'git restore --staged --worktree --source=topic .'],
  ])('%s runs nothing, and its basic form does what git does with it', async (line, basic) => {
    const untouched = (await edited.compare([])).engine.state;
    const explained = (await edited.compare([`--explain ${line}`])).engine;
    expect(explained).toEqual({
      outputs: [{ exitCode: 0, stdout: `${basic}\n`, stderr: '' }],
      state: untouched,
    });
    const byBasicForm = await edited.compare([splitWords(basic).slice(1)]);
    expect(byBasicForm.engine).toEqual((await edited.compare([line])).git);
  });
});

describe('completion', () => {
  const after = (line: string) => complete(invocationAt(edited.fresh()), line.split(' '));

  test.each([
    ['swi', ['switch']],
    ['switch ', ['main', 'remote-only', 'topic']],
    ['switch --detach ', ['HEAD', 'main', 'origin/remote-only', 'topic', 'v1']],
    ['switch --conflict=', ['--conflict=diff3', '--conflict=merge', '--conflict=zdiff3']],
    ['restore -s v', ['v1']],
    ['checkout -- dir/', ['dir/b']],
    ['sparse-checkout re', ['reapply']],
    ['switch --bogus ', []],
  ])('of "%s"', async (line, words) => expect(await after(line)).toEqual(words));

  test('offers only the options that fit the mode', async () => {
    expect(await after('checkout --')).toEqual(expect.arrayContaining(['--ours', '--track', '--detach']));
    expect(await after('checkout -b new --t')).toEqual(['--track']);
    expect(await after('checkout --overlay --t')).toEqual(['--theirs']);
  });
});

test('help groups options by mode, and spells out convenience options', async () => {
  const { stdout } = await runEngine(edited.fresh(), ['switch', '--help']);
  expect(stdout).toMatch(
    /To create a branch:\n {4}-c, --create <new-branch>[^]*Same as --create=<new-branch> --replace\n/,
  );
  expect(stdout).toMatch(/To detach HEAD:\n {4}-d, --detach /);
});

test('a typo gets the nearest option or command', async () => {
  const repo = edited.fresh();
  expect((await runEngine(repo, ['switch', '--detatch'])).stderr).toContain('Did you mean `--detach`?');
  expect((await runEngine(repo, ['swtich'])).stderr).toContain('Did you mean `git switch`?');
});

test("a command of git's that is lacking is not taken for a typo", async () => {
  const { exitCode, stderr } = await runEngine(edited.fresh(), ['rerere']);
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringMatching(/Switchyard does not have\.\nhint: Resolutions/),
  ]);
});
