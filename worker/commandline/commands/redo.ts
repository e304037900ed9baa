import { redo } from '../../commands/undo.ts';
import { usageError } from '../../primitives/errors.ts';
import { laterEditsOptions } from '../options/later-edits.ts';
import { defineCommand } from '../table.ts';

export const command = defineCommand({
  summary: 'Bring back what undo took back.',
  usage: ['[--force]'],
  options: laterEditsOptions,
  async run({ options, operands }, cli) {
    if (operands.length > 0) throw usageError('invalid-argument', 'redo takes no arguments');
    cli.err(`Redid '${(await redo(cli.invocation, options)).label}'`);
  },
});
