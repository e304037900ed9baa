import { fatal, GitError, usageError } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { workTreeAttributes } from '../../repository/rules/attributes.ts';
import { parseCommit, parseTag } from '../../repository/objects/commit.ts';
import { Converter } from '../../repository/convert/convert.ts';
import { hashObject, isObjectType, ZERO_OID, type ObjectType } from '../../repository/objects/oid.ts';
import { pathFromTop } from '../../repository/pathspec/item.ts';
import { parseTree } from '../../repository/objects/tree.ts';
import { isDirectory } from '../../storage/files.ts';
import type { Cli } from '../cli.ts';
import { stdinPaths } from '../records.ts';
import { count, defineCommand, flag, text, type Line } from '../table.ts';

const options = {
  type: text('<type>', 'The kind of object. By default a blob.', { short: 't', own: true }),
  write: flag('Store the object too.', { short: 'w', own: true }),
  stdin: count('Take the content from stdin.'),
  stdinPaths: flag('Read the names of the files from stdin.'),
  noFilters: flag('Convert nothing, whatever the attributes say.'),
  literally: flag('Convert nothing, and do not check that the content is fit for its type.'),
  path: text('<file>', 'Convert the content as for this path.', { completes: 'path' }),
};

const PARSERS = { tree: parseTree, commit: parseCommit, tag: parseTag };

export const command = defineCommand({
  summary: "Work out a file's id, and perhaps store it.",
  usage: ['[<options>] [--stdin] [--] <file>...', '[<options>] --stdin-paths'],
  options,
  completes: ['path'],
  async run(line, cli) {
    const { type = 'blob', write, stdin, path, literally, noFilters } = line.options;
    const repo = write ? cli.repo : cli.repoIfAny;
    checkLine(line);
    if (!isObjectType(type)) throw fatal('invalid-argument', `invalid object type "${type}"`);
    const converts = repo && type === 'blob' && !literally && !noFilters;
    const converter = converts ? new Converter(repo, workTreeAttributes(repo)) : undefined;
    const hash = (content: Uint8Array, name: string | undefined): void => {
      const place = repo && name && (pathFromTop(repo, name) ?? name);
      const bytes =
        converter && place ? converter.toRepository(place, content, { checkRoundTrip: write }) : content;
      if (!literally) checkContent(type, bytes);
      cli.out(write ? cli.repo.objects.write(type, bytes) : hashObject(type, bytes));
    };
    if (stdin > 0) hash(await cli.stdin(), path);
    for await (const name of line.options.stdinPaths ? stdinPaths(cli) : line.operands)
      hash(await readFile(cli, name), path ?? name);
  },
});

function checkLine({
  options: { stdin, stdinPaths, path, noFilters },
  operands,
}: Line<typeof options>): void {
  const problems = [
    stdinPaths && stdin > 0 && "Can't use --stdin-paths with --stdin",
    stdinPaths && operands.length > 0 && "Can't specify files with --stdin-paths",
    stdinPaths && path !== undefined && "Can't use --stdin-paths with --path",
    stdin > 1 && 'Multiple --stdin arguments are not supported',
    path !== undefined && noFilters && "Can't use --path with --no-filters",
  ];
  const problem = problems.find(Boolean);
  if (problem) throw usageError('invalid-argument', problem);
}

function readFile(cli: Cli, name: string): Promise<Uint8Array> {
  const { volume, cwd } = cli.invocation;
  if (isDirectory(volume, resolvePath(cwd, name))) throw fatal('invalid-argument', `Unable to hash ${name}`);
  return cli.readArgumentFile(name === '-' ? './-' : name);
}

function checkContent(type: ObjectType, bytes: Uint8Array): void {
  try {
    if (type !== 'blob') PARSERS[type](ZERO_OID, bytes);
  } catch (error) {
    throw error instanceof GitError ? fatal('corrupt-object', `corrupt ${type}`) : error;
  }
}
