import { defined, refusal } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import { commandNames, loadCommand } from '../catalog.ts';
import { columns, helpOf } from '../help.ts';
import { defineCommand } from '../table.ts';

const USAGE = `usage: git [-C <path>] [-c <name>=<value>] [--git-dir=<path>] [--work-tree=<path>]
           [--explain] [--preview] <command> [<args>]`;

export const command = defineCommand({
  summary: 'List the commands, or describe one.',
  usage: ['[<command>]'],
  options: {},
  async run({ operands: [name] }, cli) {
    if (name !== undefined) {
      const described = await loadCommand(name);
      const alias = described ? undefined : cli.config.get(`alias.${name}`);
      if (alias !== undefined) return cli.out(`'${name}' is aliased to '${alias}'`);
      if (described === undefined) throw refusal('unknown-command', `there is no command '${name}'`);
      return cli.write(helpOf(name, described));
    }
    const rows = await Promise.all(
      commandNames.map(async (it) => columns(it, [defined(await loadCommand(it)).summary])),
    );
    cli.write(
      joinLines([USAGE, '', ...rows.flat(), '', "See 'git help <command>' for a command's options."]),
    );
  },
});
