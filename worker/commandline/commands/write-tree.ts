import { storeIndexAsTree } from '../../commands/write-tree.ts';
import { defineCommand, flag, text } from '../table.ts';

export const command = defineCommand({
  summary: 'Store the index as a tree, and print its id.',
  usage: ['[--missing-ok] [--prefix=<directory>/]'],
  options: {
    missingOk: flag('Allow entries whose objects are not stored.'),
    prefix: text('<directory>', 'Print the id of the tree for this directory.'),
  },
  run: ({ options }, cli) => cli.out(storeIndexAsTree(cli.repo, options)),
});
