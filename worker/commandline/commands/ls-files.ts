import { selectFiles, type FileSelection } from '../../commands/ls-files/selection.ts';
import { clashingOptions, fatal, usageError, type GitError } from '../../primitives/errors.ts';
import { exclusive, saying } from '../exclusions.ts';
import { defineCommand, type Values } from '../table.ts';
import { listingText } from './ls-files/listing.ts';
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
  run({ options, operands }, cli) {
    checkIgnoredOption(options);
    const index = cli.repo.readIndex();
    const selected = selectFiles(cli.repo, index, {
      ...options,
      paths: operands,
      entries: entriesOf(options),
    });
    cli.write(listingText(cli, index, options, selected.files));

    const unmatched = options.errorUnmatch ? selected.unmatched : [];
    for (const word of unmatched) cli.err(`error: pathspec '${word}' did not match any file(s) known to git`);
    if (unmatched.length > 0) cli.err("Did you forget to 'git add'?");
    return unmatched.length > 0 ? 1 : 0;
  },
});

/** The index is listed unless something else is asked for. */
function entriesOf(options: Values<typeof lsFilesOptions>): FileSelection['entries'] {
  if (options.unmerged) return 'unmerged';
  if (options.cached || options.stage) return 'all';
  const { deleted, others, killed, modified, resolveUndo } = options;
  return deleted || others || killed || modified || resolveUndo ? undefined : 'all';
}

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
