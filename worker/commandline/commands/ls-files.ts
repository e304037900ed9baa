import { listingPathspec } from '../../commands/ls-files.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { defineCommand, type Values } from '../table.ts';
import { Listing } from './ls-files/listing.ts';
import { lsFilesOptions } from './ls-files/options.ts';

export const command = defineCommand({
  summary: 'List the files in the index and the work tree.',
  usage: ['[<options>] [--] [<pathspec>...]'],
  options: lsFilesOptions,
  completes: ['path'],
  run({ options: given, operands }, cli) {
    const { stage, deleted, others, unmerged, killed, modified, resolveUndo } = given;
    const cached =
      given.cached === true ||
      ![stage, deleted, others, unmerged, killed, modified, resolveUndo].includes(true);
    const options = { ...given, cached };
    checkOptions(options, given.cached ?? false);
    const pathspec = listingPathspec(cli.repo, operands);
    cli.write(new Listing(cli, options, pathspec).text());

    const unmatched = options.errorUnmatch && operands.length > 0 ? pathspec.unmatched() : [];
    for (const word of unmatched) cli.err(`error: pathspec '${word}' did not match any file(s) known to git`);
    if (unmatched.length > 0) cli.err("Did you forget to 'git add'?");
    return unmatched.length > 0 ? 1 : 0;
  },
});

function checkOptions(options: Values<typeof lsFilesOptions>, cachedByName: boolean): void {
  const { stage, deleted, others, unmerged, killed, modified, resolveUndo, withTree } = options;
  const refuse = (message: string): Error => fatal('invalid-argument', message);
  const unformatted = [stage, others, killed, resolveUndo, options.deduplicate, options.eol, options.tags];
  if (options.format !== undefined && unformatted.includes(true)) {
    const message = '--format cannot be used with -s, -o, -k, -t, --resolve-undo, --deduplicate, --eol';
    throw usageError('invalid-argument', message, { stderr: `fatal: ${message}\n` });
  }
  if (
    options.recurseSubmodules &&
    [deleted, others, unmerged, killed, modified, resolveUndo, withTree].some(Boolean)
  )
    throw refuse('ls-files --recurse-submodules unsupported mode');
  if (options.recurseSubmodules && options.errorUnmatch)
    throw refuse('ls-files --recurse-submodules does not support --error-unmatch');
  if (options.ignored && !others && !cachedByName)
    throw refuse('ls-files -i must be used with either -o or -c');
  const patterns = [
    options.exclude[0],
    options.excludeFrom[0],
    options.excludePerDirectory,
    options.excludeStandard,
  ];
  if (options.ignored && patterns.every((it) => it === undefined))
    throw refuse('ls-files --ignored needs some exclude pattern');
  if (withTree !== undefined && (stage || unmerged))
    throw refuse("options 'ls-files --with-tree' and '-s/-u' cannot be used together");
}
