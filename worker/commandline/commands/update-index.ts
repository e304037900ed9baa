import { usageError } from '../../primitives/errors.ts';
import { choice, defineCommand, flag, integer, list } from '../table.ts';
import { Session } from './update-index/session.ts';

const once = { noNegation: true } as const;

export const command = defineCommand({
  summary: 'Edit the index. Each option acts on the paths that follow it.',
  usage: ['[<options>] [--] [<path>...]'],
  options: {
    quiet: flag('Go on when a refresh finds a file that differs.', { short: 'q', own: true }),
    ignoreSubmodules: flag('Pass over submodules in a refresh.'),
    add: flag('Allow new paths.'),
    replace: flag('Let a file take the place of a directory, and the reverse.'),
    remove: flag('Remove paths whose files are gone.'),
    unmerged: flag('Go on when a refresh finds an unmerged path.'),
    refresh: flag('Note which files are unchanged, and name the others.', once),
    reallyRefresh: flag('Like --refresh, also for files that are assumed unchanged.', once),
    cacheinfo: list('<mode>,<object>,<path>', 'Enter this version.', once),
    chmod: choice(['+x', '-x'], 'Set or clear the executable bit.', {
      ...once,
      invalid: () => usageError('invalid-argument', 'option \'chmod\' expects "+x" or "-x"'),
    }),
    assumeUnchanged: flag('Stop noticing edits to the files.'),
    skipWorktree: flag('Mark the paths as left out of the work tree.'),
    ignoreSkipWorktreeEntries: flag('Keep paths that are left out of the work tree, despite --remove.'),
    infoOnly: flag('Record ids, and store no content.'),
    forceRemove: flag('Remove paths even if their files exist.'),
    null: flag('On stdin, each line ends with a NUL.', { short: 'z', own: true }),
    stdin: flag('Read paths from stdin.', once),
    indexInfo: flag('Read entries from stdin, as `ls-files --stage` or `ls-tree` prints them.', once),
    unresolve: flag('Bring back the conflicts of the paths.', once),
    again: flag('Update the paths that differ from HEAD.', { short: 'g', ...once }),
    ignoreMissing: flag('Pass over files that are gone in a refresh.'),
    verbose: flag('Say what is added and removed.'),
    clearResolveUndo: flag('Forget the conflicts that were resolved.', once),
    indexVersion: integer('<n>', 'Write the index in this format.'),
    forceWriteIndex: flag('Write the index even if nothing changed, as is done anyway.'),
  },
  completes: ['path'],
  run: ({ words }, cli) => new Session(cli, words).run(),
});
