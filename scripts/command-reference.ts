import { commandNames, loadCommand } from '../worker/commandline/catalog.ts';
import { optionGroups, type OptionGroup } from '../worker/commandline/help.ts';
import type { Command, Exclusion } from '../worker/commandline/table.ts';
import { defined } from '../worker/primitives/errors.ts';

type Row = OptionGroup['rows'][number];

interface Named {
  readonly name: string;
  readonly command: Command;
}

interface Shared {
  readonly names: readonly string[];
  readonly rows: readonly Row[];
}

const FEWEST_SHARED = 10;

const INTRODUCTION = `# Commands

These are the lines that \`git.run\`, the playground's terminal and the \`switchyard\` bin take. An option that is
not listed is refused by name. \`npm run reference\` makes this page from the commands' option tables.

## Options

- A **basic option** sets one thing. \`--no-<name>\` turns it off, and \`--default-<name>\` sets it back, anywhere in the line.
- A **convenience option** stands for basic ones, which are given here after "Same as".
- Options that exclude each other are listed below a command's tables. One that has been taken back excludes nothing.
- Long options may be abbreviated and short ones bundled, wherever git allows it.
- \`--explain\` prints a line in basic options, and runs nothing.

| Before the command | Meaning |
| --- | --- |
| \`--preview\` | Tells what a local command would change and what work it would lose, and changes nothing. |
| \`-C <path>\`, \`-c <name>=<value>\`, \`--config-env\`, \`--git-dir\`, \`--work-tree\`, \`--bare\` | As in git. |
| \`--literal-pathspecs\`, \`--glob-pathspecs\`, \`--noglob-pathspecs\`, \`--icase-pathspecs\` | As in git. |
| \`--no-optional-locks\`, \`--no-pager\`, \`--paginate\`, \`--no-replace-objects\` | Accepted. There is no pager, and no replacement is followed. |
`;

/** Markdown's own characters stay text, outside the code spans that a help line may have. */
function prose(text: string): string {
  return text.replace(/`[^`]*`|[<*_\\]/g, (found) => (found.startsWith('`') ? found : `\\${found}`));
}

function row(...cells: string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

function table(title: string, rows: readonly Row[]): string {
  const lines = rows.map(({ syntax, help, means }) =>
    row(`\`${syntax}\``, prose(help) + (means ? ` Same as \`${means}\`.` : '')),
  );
  return [row(title, 'Meaning'), row('---', '---'), ...lines].join('\n');
}

function exclusionLine({ sides, when }: Exclusion): string {
  const spelled = sides.map((side) =>
    side
      .split('/')
      .map((it) => `\`${it}\``)
      .join(' or '),
  );
  if (sides.length === 1) return `- Not ${when ?? 'here'}: ${spelled.join('')}`;
  return `- At most one${when ? `, ${when}` : ''}: ${spelled.join(' · ')}`;
}

function withSubcommands(name: string, command: Command): Named[] {
  const subcommands = Object.entries(command.subcommands ?? {});
  return [{ name, command }, ...subcommands.flatMap(([sub, it]) => withSubcommands(`${name} ${sub}`, it))];
}

/** The long runs of options that the same commands have in common, as `diff` and `log` do. */
function findShared(commands: readonly Named[]): Shared[] {
  const owners = new Map<string, string[]>();
  for (const { name, command } of commands) {
    for (const key of optionGroups(command).flatMap(({ rows }) => rows.map((it) => JSON.stringify(it))))
      owners.set(key, [...(owners.get(key) ?? []), name]);
  }
  const runs = new Map<string, Shared>();
  for (const [key, names] of owners) {
    const run = runs.get(names.join()) ?? { names, rows: [] };
    runs.set(names.join(), { names, rows: [...run.rows, JSON.parse(key) as Row] });
  }
  return [...runs.values()].filter(({ names, rows }) => names.length > 2 && rows.length >= FEWEST_SHARED);
}

function section({ name, command }: Named, shared: readonly Shared[]): string[] {
  const usage = command.usage.map((it) => `git ${name} ${it}`.trimEnd());
  const sets = shared.filter(({ names }) => names.includes(name));
  const elsewhere = new Set(sets.flatMap(({ rows }) => rows.map((it) => it.syntax)));
  const groups = optionGroups(command)
    .map(({ title, rows }) => ({ title, rows: rows.filter((it) => !elsewhere.has(it.syntax)) }))
    .filter(({ rows }) => rows.length > 0);
  const links = sets.map((it) => shared.indexOf(it) + 1).map((number) => `[set ${number}](#set-${number})`);
  return [
    `${name.includes(' ') ? '###' : '##'} ${name}`,
    prose(command.summary) + (links.length > 0 ? ` It takes the shared options of ${links.join(', ')}.` : ''),
    ...(usage.length > 0 ? [['```text', ...usage, '```'].join('\n')] : []),
    ...groups.map(({ title, rows }) => table(title, rows)),
    ...(command.exclusions ? [command.exclusions.map(exclusionLine).join('\n')] : []),
  ];
}

/** The text of docs/commands.md. */
export async function commandReference(): Promise<string> {
  const loading = commandNames.map(async (name) => withSubcommands(name, defined(await loadCommand(name))));
  const commands = (await Promise.all(loading)).flat();
  const shared = findShared(commands);
  const paragraphs = [
    INTRODUCTION.trimEnd(),
    '## All commands',
    commandNames.map((name) => `[${name}](#${name})`).join(' · '),
    ...commands.flatMap((it) => section(it, shared)),
    '## Shared options',
    ...shared.flatMap(({ names, rows }, at) => [
      `### Set ${at + 1}`,
      `For ${names.join(', ')}.`,
      table('Options', rows),
    ]),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
