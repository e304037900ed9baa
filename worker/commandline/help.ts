import { joinLines } from '../primitives/text.ts';
import { longName, takesValue, type Command, type Option } from './table.ts';

export interface OptionGroup {
  readonly title: string;
  readonly rows: readonly { readonly syntax: string; readonly help: string; readonly means?: string }[];
}

const HELP_COLUMN = 32;

export function usageOf(name: string, command: Command): string {
  const lines = [
    ...command.usage.map((usage) => `${name} ${usage}`),
    ...Object.entries(command.subcommands ?? {}).flatMap(([sub, { usage }]) =>
      usage.map((it) => `${name} ${sub} ${it}`),
    ),
  ];
  return joinLines(lines.map((line, i) => `${i === 0 ? 'usage:' : '   or:'} git ${line}`.trimEnd()));
}

export function helpOf(name: string, command: Command): string {
  const groups = optionGroups(command).map(({ title, rows }) =>
    joinLines([
      `${title}:`,
      ...rows.flatMap(({ syntax, help, means }) =>
        columns(syntax, [help, ...(means ? [`Same as ${means}`] : [])]),
      ),
    ]),
  );
  const subcommands = Object.entries(command.subcommands ?? {}).flatMap(([sub, { summary }]) =>
    columns(sub, [summary]),
  );
  if (subcommands.length > 0) groups.unshift(joinLines(['Subcommands:', ...subcommands]));
  return [usageOf(name, command), `${command.summary}\n`, ...groups].join('\n');
}

/** A command's options, grouped by the modes that they fit. */
export function optionGroups(command: Command): OptionGroup[] {
  const groups = new Map<string, OptionGroup['rows'][number][]>();
  for (const [key, option] of Object.entries(command.options)) {
    if (option.hidden) continue;
    const modes = option.modes?.map((mode) => command.modes?.[mode] ?? mode).join(', or ');
    const generalTitle = command.modes ? 'In any mode' : 'Options';
    const title = modes ? `To ${modes}` : generalTitle;
    const means =
      option.kind === 'synonym' ? option.means.join(' ').replaceAll('{}', option.value ?? '') : undefined;
    groups.set(title, [
      ...(groups.get(title) ?? []),
      { syntax: syntaxOf(key, option), help: option.help, means },
    ]);
  }
  return [...groups].map(([title, rows]) => ({ title, rows }));
}

export function columns(left: string, right: readonly string[]): string[] {
  const first = `    ${left}  `;
  const indented = right.map((line) => ' '.repeat(HELP_COLUMN) + line);
  if (first.length > HELP_COLUMN) return [first.trimEnd(), ...indented];
  return [first.padEnd(HELP_COLUMN) + (right[0] ?? ''), ...indented.slice(1)];
}

function syntaxOf(key: string, option: Option): string {
  const names = `${option.short ? `-${option.short}, ` : ''}--${longName(key, option)}`;
  if (!takesValue(option)) return names;
  const value = option.kind === 'choice' ? `(${option.choices.join('|')})` : option.value;
  return option.bare === undefined ? `${names} ${value}` : `${names}[=${value}]`;
}
