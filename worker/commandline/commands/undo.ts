import { clearHistory, listHistory, undo, type PastCommand } from '../../commands/undo.ts';
import { usageError } from '../../primitives/errors.ts';
import { laterEditsOptions } from '../options/later-edits.ts';
import { defineCommand, flag, inModes } from '../table.ts';

const NOTES: Record<PastCommand['state'], string> = {
  done: '',
  undone: ' (undone)',
  irreversible: ' (cannot be undone)',
};

export const command = defineCommand({
  summary: 'Take back the last command, uncommitted work included.',
  usage: ['[--force]', '--list', '--clear'],
  modes: { undo: 'Undoing', history: 'The history' },
  options: {
    ...inModes(['undo'], laterEditsOptions),
    ...inModes(['history'], {
      list: flag('List the commands that undo and redo know of, newest first.', { short: 'l' }),
      clear: flag('Forget them, and free the room that they take.'),
    }),
  },
  async run({ options: { list, clear, laterEdits }, operands }, cli) {
    if (operands.length > 0) throw usageError('invalid-argument', 'undo takes no arguments');
    if ([list, clear, laterEdits].filter(Boolean).length > 1) {
      throw usageError('invalid-argument', '--list, --clear and --force cannot be used together');
    }
    if (clear) return clearHistory(cli.invocation);
    if (!list) return cli.err(`Undid '${(await undo(cli.invocation, { laterEdits })).label}'`);
    for (const { label, state } of listHistory(cli.invocation)) cli.out(label + NOTES[state]);
  },
});
