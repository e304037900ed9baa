import { archive, type ArchiveFile, type ArchiveOptions } from '../../commands/archive.ts';
import { fatal } from '../../primitives/errors.ts';
import { basename, resolvePath } from '../../primitives/path.ts';
import { takeQuoted } from '../../primitives/path-quoting.ts';
import { joinLines } from '../../primitives/text.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { commitFormatter } from '../output/commit-formatter.ts';
import { writeOutputFile } from '../output/output-file.ts';
import { defineCommand, flag, integer, list, text, type Word } from '../table.ts';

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
    addFile: list('<file>', 'Add this file by its last name, behind the `--prefix` before it.', {
      noNegation: true,
    }),
    addVirtualFile: list('<path>:<content>', 'Add a file with this text.', { noNegation: true }),
    verbose: flag("List the revision's paths on stderr.", { short: 'v' }),
    level: integer('<n>', 'How hard to compress, from 0 to 9. `-9` is short for it.', { own: true }),
    list: flag('List the formats.', { short: 'l' }),
  },
  digits: 'level',
  completes: ['revision', 'path'],
  async run({ options, words, operands: [revision, ...paths] }, cli) {
    const names = [...FORMATS.keys()];
    if (options.list) return cli.write(joinLines(names));
    if (revision === undefined) throw wrongOperands();
    const { output = '-', level, prefix, worktreeAttributes } = options;
    const name = options.format ?? names.find((ending) => output.endsWith(`.${ending}`)) ?? 'tar';
    const format = FORMATS.get(name);
    if (format === undefined) throw fatal('invalid-argument', `Unknown archive format '${name}'`);
    const request = {
      revision,
      paths,
      format,
      level,
      prefix,
      worktreeAttributes,
      extraFiles: extraFilesIn(cli, words),
    };
    const tell = options.verbose ? (path: string) => cli.err(path) : undefined;
    const blob = await archive(cli.repo, request, commitFormatter(cli.invocation), tell);
    writeOutputFile(cli, output, new Uint8Array(await blob.arrayBuffer()));
  },
});

function extraFilesIn(cli: Cli, words: readonly Word[]): ArchiveFile[] {
  const files: ArchiveFile[] = [];
  let prefix = '';
  for (const word of words) {
    if (word.kind !== 'option') continue;
    const { key, value = '' } = word;
    if (key === 'prefix') prefix = value;
    if (key === 'addFile') files.push(addedFile(cli, value, prefix));
    if (key === 'addVirtualFile') files.push(virtualFile(value));
  }
  return files;
}

function addedFile({ invocation: { volume, cwd } }: Cli, name: string, prefix: string): ArchiveFile {
  const path = resolvePath(cwd, name);
  const stat = volume.stat(path);
  if (stat === undefined) throw fatal('not-found', `File not found: ${name}`);
  const content = stat.type === 'file' ? volume.readFile(path) : undefined;
  if (content === undefined) throw fatal('invalid-argument', `Not a regular file: ${name}`);
  return { path: prefix + basename(path), content, executable: (stat.mode & 0o100) !== 0 };
}

/** A path that holds a colon is given in quotes. */
function virtualFile(value: string): ArchiveFile {
  const quoted = takeQuoted(value);
  const colon = value.indexOf(':', quoted ? value.length - quoted.rest.length : 0);
  if (colon < 0) throw fatal('invalid-argument', `missing colon: '${value}'`);
  if (colon === 0) throw fatal('invalid-argument', `empty file name: '${value}'`);
  return { path: quoted?.path ?? value.slice(0, colon), content: value.slice(colon + 1) };
}
