import { archive, type ArchiveOptions } from '../../commands/archive.ts';
import { fatal } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import { wrongOperands } from '../misuse.ts';
import { commitFormatter } from '../output/commit-formatter.ts';
import { writeOutputFile } from '../output/output-file.ts';
import { defineCommand, flag, integer, text } from '../table.ts';

const FORMATS = new Map<string, ArchiveOptions['format']>([
  ['tar', 'tar'],
  ['tgz', 'tar.gz'],
  ['tar.gz', 'tar.gz'],
  ['zip', 'zip'],
]);

export const command = defineCommand({
  summary: 'Pack the files of a revision into a tar or a zip.',
  usage: ['[<options>] <tree-ish> [<path>...]', '--list'],
  options: {
    format: text('<format>', "The kind of archive. By default that of the file's ending, or else `tar`."),
    prefix: text('<prefix>', 'Put this before every path.'),
    output: text('<file>', 'Write to this file, and not to stdout.', { short: 'o' }),
    worktreeAttributes: flag('Take attributes from the work tree, and not from the revision.'),
    level: integer('<n>', 'How hard to compress, from 0 to 9. `-9` is short for it.', { own: true }),
    list: flag('List the formats.', { short: 'l' }),
  },
  digits: 'level',
  completes: ['revision', 'path'],
  async run({ options, operands: [revision, ...paths] }, cli) {
    const names = [...FORMATS.keys()];
    if (options.list) return cli.write(joinLines(names));
    if (revision === undefined) throw wrongOperands();
    const { output = '-', level, prefix, worktreeAttributes } = options;
    const name = options.format ?? names.find((ending) => output.endsWith(`.${ending}`)) ?? 'tar';
    const format = FORMATS.get(name);
    if (format === undefined) throw fatal('invalid-argument', `Unknown archive format '${name}'`);
    const request = { revision, paths, format, level, prefix, worktreeAttributes };
    const blob = await archive(cli.repo, request, commitFormatter(cli.invocation));
    writeOutputFile(cli, output, new Uint8Array(await blob.arrayBuffer()));
  },
});
