import type { Command } from './table.ts';

/** Each file in `commands/` is the command of its name, and is loaded when that is first used. */
const modules = import.meta.glob<Command>(['./commands/*.ts', '!./commands/*.test.ts'], {
  import: 'command',
});

export const commandNames: readonly string[] = Object.keys(modules)
  .map((path) => path.slice('./commands/'.length, -'.ts'.length))
  .sort();

export async function loadCommand(name: string): Promise<Command | undefined> {
  return modules[`./commands/${name}.ts`]?.();
}
