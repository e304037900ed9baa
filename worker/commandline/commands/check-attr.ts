import { refusal, usageError } from '../../primitives/errors.ts';
import { Attributes, isAttributeName, workTreeAttributes } from '../../repository/rules/attributes.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import { readStaged } from '../../repository/index/read-staged.ts';
import { stdinPaths } from '../records.ts';
import { defineCommand, flag, type Line } from '../table.ts';

const options = {
  all: flag('Show every attribute that a path has.', { short: 'a' }),
  cached: flag('Read `.gitattributes` files from the index alone.'),
  stdin: flag('Read the paths from stdin.'),
  null: flag('End each field with a NUL, in and out.', { short: 'z', own: true }),
};

export const command = defineCommand({
  summary: 'Show the attributes of paths.',
  usage: ['[-a | <attribute>...] [--] <path>...', '--stdin [-z] [-a | <attribute>...]'],
  options,
  completes: ['path'],
  async run(line, cli) {
    const { repo } = cli;
    const { all, cached, stdin, null: nul } = line.options;
    const { names, words } = splitOperands(line);
    const index = repo.readIndex();
    const attributes = cached
      ? new Attributes(repo, (path) => readStaged(repo, index, path))
      : workTreeAttributes(repo, index);

    for await (const word of stdin ? stdinPaths(cli, nul) : words) {
      const values = attributes.of(resolveUserPath(repo, word) + (word.endsWith('/') ? '/' : ''));
      for (const name of all ? [...attributes.names].filter((it) => values.has(it)) : names) {
        const value = values.get(name) ?? 'unspecified';
        const shown = typeof value === 'string' ? value : value ? 'set' : 'unset';
        cli.write(nul ? `${word}\0${name}\0${shown}\0` : `${cli.quote(word)}: ${name}: ${shown}\n`);
      }
    }
  },
});

function splitOperands({ options: { all, stdin }, operands, dashes }: Line<typeof options>): {
  names: string[];
  words: string[];
} {
  const count = dashes ?? (all ? 0 : stdin ? operands.length : 1);
  const [names, words] = [operands.slice(0, count), operands.slice(count)];
  const problems = [
    all && names.length > 0 && 'Attributes and --all both specified',
    !all && names.length === 0 && 'No attribute specified',
    stdin && words.length > 0 && "Can't specify files with --stdin",
    !stdin && words.length === 0 && 'No file specified',
  ];
  const problem = problems.find(Boolean);
  if (problem) throw usageError('invalid-argument', problem);
  const invalid = names.find((name) => !isAttributeName(name));
  if (invalid !== undefined)
    throw refusal('invalid-name', `${invalid}: not a valid attribute name`, { exitCode: 255 });
  return { names, words };
}
