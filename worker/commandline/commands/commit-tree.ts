import { commitTree, objectOfType, resolveParents } from '../../commands/commit-tree.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import { joinParagraphs } from '../../repository/commits/message.ts';
import type { Cli } from '../cli.ts';
import { signingChoice, signingOption } from '../options/signing.ts';
import { defineCommand, list, type Word } from '../table.ts';

export const command = defineCommand({
  summary: 'Store a commit of a tree, and print its id. No branch moves.',
  usage: ['[-p <parent>]... [-m <message>]... [-F <file>]... <tree>'],
  options: {
    parent: list('<commit>', 'A parent.', { short: 'p', own: true, completes: 'revision' }),
    message: list('<message>', 'A paragraph of the message. By default stdin is read.', {
      short: 'm',
      own: true,
    }),
    file: list('<file>', 'Read a paragraph of the message from a file.', {
      short: 'F',
      own: true,
      completes: 'path',
    }),
    gpgSign: signingOption,
  },
  completes: ['revision'],
  async run({ options, operands, words }, cli) {
    const { repo } = cli;
    if (words.length === 0) throw usageError('invalid-argument', 'no tree is given', { stderr: '' });
    // Wrong names are refused before anybody is asked to type a message.
    const parents = resolveParents(repo, options.parent);
    const [name, ...extra] = operands;
    if (name === undefined || extra.length > 0) throw fatal('invalid-argument', 'must give exactly one tree');
    const tree = objectOfType(repo, name, 'tree');
    const message = (await messageOf(cli, words)) || decodeText(await cli.stdin());
    cli.out(await commitTree(repo, { tree, parents, message, sign: signingChoice(options.gpgSign) }));
  },
});

/** The paragraphs, in the order of the line. */
async function messageOf(cli: Cli, words: readonly Word[]): Promise<string> {
  let message = '';
  for (const word of words) {
    if (word.kind !== 'option' || word.value === undefined) continue;
    if (word.key === 'message') message = joinParagraphs([message, word.value]);
    if (word.key === 'file')
      message += (message && '\n') + decodeText(await cli.readArgumentFile(word.value));
  }
  return message;
}
