import { rm } from '../../commands/rm.ts';
import { pathspecOptions, readPaths } from '../options/pathspec.ts';
import { reportOutsideSparse, sparseOption } from '../output/sparse-paths.ts';
import { defineCommand, flag } from '../table.ts';

export const command = defineCommand({
  summary: 'Remove tracked files from the work tree and the index.',
  usage: ['[<options>] [--] <pathspec>...'],
  options: {
    dryRun: flag('Say what would be removed, and change nothing.', { short: 'n' }),
    quiet: flag('Do not name the removed paths.', { short: 'q' }),
    cached: flag('Keep the files, and only stop tracking them.'),
    force: flag('Remove even what has uncommitted changes.', { short: 'f' }),
    recursive: flag('Allow directories to be named.', { short: 'r', own: true }),
    ignoreUnmatch: flag('Succeed even if nothing matches.'),
    sparse: sparseOption,
    ...pathspecOptions,
  },
  completes: ['path'],
  async run({ options, operands }, cli) {
    const { removed, outsideSparse } = rm(cli.repo, {
      ...options,
      paths: await readPaths(cli, options, operands),
    });
    reportOutsideSparse(cli, outsideSparse);
    if (!options.quiet) cli.write(removed.map((path) => `rm '${path}'\n`).join(''));
    return outsideSparse.length > 0 ? 1 : 0;
  },
});
