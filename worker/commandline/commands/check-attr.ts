import { createAttributeChecker, type PathAttribute } from '../../commands/check-attr.ts';
import { usageError } from '../../primitives/errors.ts';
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
    const attributesOf = createAttributeChecker(repo, { names: all ? undefined : names, cached });
    for await (const word of stdin ? stdinPaths(cli, nul) : words) {
      for (const { name, value } of attributesOf(word)) {
        const shown = valueText(value);
        cli.write(nul ? `${word}\0${name}\0${shown}\0` : `${cli.quote(word)}: ${name}: ${shown}\n`);
      }
    }
  },
});

function valueText(value: PathAttribute['value']): string {
  if (typeof value === 'boolean') return value ? 'set' : 'unset';
  return value ?? 'unspecified';
}

function splitOperands({ options: { all, stdin }, operands, dashes }: Line<typeof options>): {
  names: string[];
  words: string[];
} {
  const namesWithoutDashes = stdin ? operands.length : 1;
  const count = dashes ?? (all ? 0 : namesWithoutDashes);
  const names = operands.slice(0, count);
  const words = operands.slice(count);
  const problems = [
    all && names.length > 0 && 'Attributes and --all both specified',
    !all && names.length === 0 && 'No attribute specified',
    stdin && words.length > 0 && "Can't specify files with --stdin",
    !stdin && words.length === 0 && 'No file specified',
  ];
  const problem = problems.find(Boolean);
  if (problem) throw usageError('invalid-argument', problem);
  return { names, words };
}
