import { clearHistory, listHistory, undo, type PastCommand } from '../../commands/undo.ts';
import { usageError } from '../../primitives/errors.ts';
import { exclusive } from '../exclusions.ts';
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
  exclusions: [
    exclusive(['--list', '--clear', '--later-edits'], {
      error: () => usageError('invalid-argument', '--list, --clear and --force cannot be used together'),
    }),
  ],
  async run({ options: { list, clear, laterEdits }, operands }, cli) {
    if (operands.length > 0) throw usageError('invalid-argument', 'undo takes no arguments');
    if (clear) return clearHistory(cli.invocation);
    if (!list) {
      const { label } = await undo(cli.invocation, { laterEdits });
      return cli.err(`Undid '${label}'`);
    }
    for (const { label, state } of listHistory(cli.invocation)) cli.out(label + NOTES[state]);
  },
});
