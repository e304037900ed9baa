import { init } from '../../commands/init.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { choice, defineCommand, flag, text } from '../table.ts';

export const command = defineCommand({
  summary: 'Create an empty repository.',
  usage: ['[<options>] [<directory>]'],
  options: {
    bare: flag('Make a repository with no work tree.'),
    initialBranch: text('<name>', 'Name the first branch.', { short: 'b' }),
    separateGitDir: text('<directory>', 'Keep the git directory elsewhere.', { completes: 'path' }),
    template: text('<directory>', 'Copy these files into the git directory.', { completes: 'path' }),
    objectFormat: choice(['sha1'], 'The hash that names objects.', {
      invalid: (name) => fatal('unsupported-repository', `the object format '${name}' is not supported`),
    }),
    quiet: flag('Print only errors and warnings.', { short: 'q' }),
  },
  completes: ['path'],
  run({ options, operands: [dir, ...extra] }, cli) {
    if (extra.length > 0) throw usageError('invalid-argument', 'too many arguments', { stderr: '' });
    const { gitDir, existed } = init(cli.invocation, { ...options, dir });
    if (!options.quiet)
      cli.out(`${existed ? 'Reinitialized existing' : 'Initialized empty'} Git repository in ${gitDir}/`);
  },
});
