import { createHasher } from '../../commands/hash-object.ts';
import { fatal, usageError, type GitError } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { isObjectType } from '../../repository/objects/oid.ts';
import { isDirectory } from '../../storage/files.ts';
import type { Cli } from '../cli.ts';
import { exclusive } from '../exclusions.ts';
import { stdinPaths } from '../records.ts';
import { count, defineCommand, flag, text } from '../table.ts';

const options = {
  type: text('<type>', 'The kind of object. By default a blob.', { short: 't', own: true }),
  write: flag('Store the object too.', { short: 'w', own: true }),
  stdin: count('Take the content from stdin.'),
  stdinPaths: flag('Read the names of the files from stdin.'),
  noFilters: flag('Convert nothing, whatever the attributes say.'),
  literally: flag('Convert nothing, and do not check that the content is fit for its type.'),
  path: text('<file>', 'Convert the content as for this path.', { completes: 'path' }),
};

export const command = defineCommand({
  summary: "Work out a file's id, and perhaps store it.",
  usage: ['[<options>] [--stdin] [--] <file>...', '[<options>] --stdin-paths'],
  options,
  exclusions: [
    exclusive(['--stdin-paths', '--stdin'], { error: misuse("Can't use --stdin-paths with --stdin") }),
    exclusive(['--stdin-paths', '<file>'], { error: misuse("Can't specify files with --stdin-paths") }),
    exclusive(['--stdin-paths', '--path'], { error: misuse("Can't use --stdin-paths with --path") }),
    exclusive(['--path', '--no-filters'], { error: misuse("Can't use --path with --no-filters") }),
  ],
  completes: ['path'],
  async run(line, cli) {
    const { type = 'blob', write, stdin, path, literally, noFilters } = line.options;
    const repo = write ? cli.repo : cli.repoIfAny;
    if (stdin > 1) throw usageError('invalid-argument', 'Multiple --stdin arguments are not supported');
    if (!isObjectType(type)) throw fatal('invalid-argument', `invalid object type "${type}"`);
    const hash = createHasher(repo, { type, write, convert: !literally && !noFilters, check: !literally });
    if (stdin > 0) cli.out(hash(await cli.stdin(), path));
    for await (const name of line.options.stdinPaths ? stdinPaths(cli) : line.operands)
      cli.out(hash(await readFile(cli, name), path ?? name));
  },
});

function misuse(message: string): () => GitError {
  return () => usageError('invalid-argument', message);
}

function readFile(cli: Cli, name: string): Promise<Uint8Array> {
  const { volume, cwd } = cli.invocation;
  if (isDirectory(volume, resolvePath(cwd, name))) throw fatal('invalid-argument', `Unable to hash ${name}`);
  return cli.readArgumentFile(name === '-' ? './-' : name);
}
