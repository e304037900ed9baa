import type { Cli } from './cli.ts';
import { refuseClashes } from './exclusions.ts';
import type { Command, Line } from './table.ts';

/** Checks what a command's table declares, runs the command, and gives its exit code. */
export async function dispatch(cli: Cli, command: Command, line: Line): Promise<number> {
  const repo = command.needs === undefined ? undefined : cli.repo;
  if (command.needs === 'work-tree') repo?.requireWorkTree();
  refuseClashes(line);
  return (await command.run(line, cli)) ?? 0;
}
