import { text } from '../../table.ts';

export const refOption = {
  ref: text('<notes-ref>', 'The notes to work on. By default `refs/notes/commits`.'),
};
