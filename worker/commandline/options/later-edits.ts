import { choice, synonym } from '../table.ts';

/** The options that undo and redo share. */
export const laterEditsOptions = {
  laterEdits: choice(['refuse', 'overwrite'], 'What to do about files that have changed since.'),
  force: synonym(['--later-edits=overwrite'], 'Overwrite them. Another undo brings them back.', {
    short: 'f',
  }),
};
