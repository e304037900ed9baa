import { resolveRestore } from '../../commands/restore.ts';
import { refuseClashes } from '../exclusions.ts';
import { defineCommand, flag, text } from '../table.ts';
import { restoreExclusions, RESTORING } from './checkout/exclusions.ts';
import { badLine, pathOptions, sharedOptions } from './checkout/options.ts';
import { gatherPaths, runPaths } from './checkout/paths.ts';

export const command = defineCommand({
  summary: 'Overwrite paths in the work tree or the index, from the index or a commit.',
  usage: ['[<options>] [--source=<tree-ish>] [--staged] [--worktree] [--] <pathspec>...'],
  options: {
    source: text('<tree-ish>', 'Take the content from here. By default the index, or HEAD with --staged.', {
      short: 's',
      completes: 'revision',
    }),
    staged: flag('Change what is staged.', { short: 'S' }),
    worktree: flag('Restore the work tree. On by default, unless --staged is given.', { short: 'W' }),
    ignoreUnmerged: flag('Pass over unmerged paths.'),
    overlay: flag('Keep tracked paths that the source lacks.'),
    ...pathOptions,
    ...sharedOptions,
  },
  needs: 'work-tree',
  exclusions: restoreExclusions,
  completes: ['path'],
  async run(line, cli) {
    const { options } = line;
    const places = resolveRestore(cli.repo, options);
    const paths = await gatherPaths(cli, line, line.operands);
    if (paths.length === 0 && !options.patch) throw badLine('you must specify path(s) to restore');
    refuseClashes(line, RESTORING);
    return runPaths(cli, { command: 'restore', options, paths, ...places });
  },
});
