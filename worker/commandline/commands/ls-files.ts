import { listingPathspec } from '../../commands/ls-files.ts';
import { clashingOptions, fatal, usageError, type GitError } from '../../primitives/errors.ts';
import { exclusive, saying } from '../exclusions.ts';
import { defineCommand, type Values } from '../table.ts';
import { Listing } from './ls-files/listing.ts';
import { lsFilesOptions } from './ls-files/options.ts';

export const command = defineCommand({
  summary: 'List the files in the index and the work tree.',
  usage: ['[<options>] [--] [<pathspec>...]'],
  options: lsFilesOptions,
  needs: 'repository',
  exclusions: [
    exclusive(['--format', '-s/-o/-k/-t/--resolve-undo/--deduplicate/--eol'], { error: formatClash }),
    exclusive(['--recurse-submodules', '-d/-o/-u/-k/-m/--resolve-undo/--with-tree'], {
      error: saying('ls-files --recurse-submodules unsupported mode'),
    }),
    exclusive(['--recurse-submodules', '--error-unmatch'], {
      error: saying('ls-files --recurse-submodules does not support --error-unmatch'),
    }),
    exclusive(['--with-tree', '-s/-u'], { error: () => clashingOptions('ls-files --with-tree', '-s/-u') }),
  ],
  completes: ['path'],
  run({ options: given, operands }, cli) {
    const { stage, deleted, others, unmerged, killed, modified, resolveUndo } = given;
    const cached =
      given.cached === true ||
      ![stage, deleted, others, unmerged, killed, modified, resolveUndo].includes(true);
    const options = { ...given, cached };
    checkIgnoredOption(given);
    const pathspec = listingPathspec(cli.repo, operands);
    cli.write(new Listing(cli, options, pathspec).text());

    const unmatched = options.errorUnmatch && operands.length > 0 ? pathspec.unmatched() : [];
    for (const word of unmatched) cli.err(`error: pathspec '${word}' did not match any file(s) known to git`);
    if (unmatched.length > 0) cli.err("Did you forget to 'git add'?");
    return unmatched.length > 0 ? 1 : 0;
  },
});

function formatClash(): GitError {
  const message = '--format cannot be used with -s, -o, -k, -t, --resolve-undo, --deduplicate, --eol';
  return usageError('invalid-argument', message, { stderr: `fatal: ${message}\n` });
}

function checkIgnoredOption(options: Values<typeof lsFilesOptions>): void {
  const refuse = (message: string): Error => fatal('invalid-argument', message);
  if (options.ignored && !options.others && !options.cached)
    throw refuse('ls-files -i must be used with either -o or -c');
  const patterns = [
    options.exclude[0],
    options.excludeFrom[0],
    options.excludePerDirectory,
    options.excludeStandard,
  ];
  if (options.ignored && patterns.every((it) => it === undefined))
    throw refuse('ls-files --ignored needs some exclude pattern');
}
