import { readTree } from '../../commands/read-tree.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { exclusive, refuseClashes, saying } from '../exclusions.ts';
import { choice, defineCommand, flag, text } from '../table.ts';

const MOST_TREES = 8;
const READING = 'whatever is read';

export const command = defineCommand({
  summary: 'Read trees into the index.',
  usage: ['[-m | --reset | --prefix=<directory>] [-u | -i] [<options>] (--empty | <tree-ish>...)'],
  options: {
    indexOutput: text('<file>', 'Write the result here, and leave the index alone.', {
      noNegation: true,
      completes: 'path',
    }),
    empty: flag('Empty the index.'),
    verbose: flag('Show progress, where a person is watching.', { short: 'v' }),
    merge: flag('Merge one, two or three trees with the index.', { short: 'm', own: true }),
    trivial: flag('Fail rather than leave a conflict.'),
    aggressive: flag('Resolve removals too.'),
    reset: flag('Like -m, discarding conflicts and local changes.'),
    prefix: text('<directory>', 'Add the tree below this directory.', { noNegation: true }),
    update: flag('Update the work tree too.', { short: 'u', own: true }),
    excludePerDirectory: choice(['.gitignore'], 'Overwrite ignored files, as is done anyway.', {
      noNegation: true,
      invalid: () => fatal('invalid-argument', '--exclude-per-directory argument must be .gitignore'),
    }),
    indexOnly: flag('Do not look at the work tree.', { short: 'i', own: true }),
    dryRun: flag('Only check that it would succeed.', { short: 'n' }),
    sparseCheckout: flag('Apply the sparse checkout. On by default.'),
    recurseSubmodules: flag('Move active submodules to the commits that are recorded for them.'),
    quiet: flag('Say nothing of what is in the way.', { short: 'q' }),
  },
  needs: 'repository',
  exclusions: [
    exclusive(['-m', '--reset', '--prefix'], { error: saying('Which one? -m, --reset, or --prefix?') }),
    exclusive(['--empty', '<tree-ish>'], { error: saying('passing trees as arguments contradicts --empty') }),
    exclusive(['-u', '-i'], { when: READING, error: saying('-u and -i at the same time makes no sense') }),
  ],
  completes: ['revision'],
  async run({ options, operands: trees, clashes }, cli) {
    const { repo } = cli;
    const { prefix, update, indexOnly, indexOutput } = options;
    const refuse = (message: string): Error => fatal('invalid-argument', message);
    if (options.excludePerDirectory && !update)
      throw refuse('--exclude-per-directory is meaningless unless -u');
    if (prefix?.startsWith('/')) throw refuse("Invalid prefix, cannot start with '/'.");
    const action = actionOf(options);
    if (trees.length > MOST_TREES) throw refuse(`I cannot read more than ${MOST_TREES} trees`);
    if (trees.length === 0 && !options.empty && action === 'replace')
      cli.err('warning: read-tree: emptying the index with no arguments is deprecated; use --empty');
    // Git warns of the missing trees first.
    refuseClashes({ clashes }, READING);
    if ((update || indexOnly) && action === 'replace')
      throw refuse(`${update ? '-u' : '-i'} is meaningless without -m, --reset, or --prefix`);

    const unlessUpdating = indexOnly ? 'ignore' : 'check';
    const files = update ? 'update' : unlessUpdating;
    const output = indexOutput && resolvePath(repo.workTree ?? cli.invocation.cwd, indexOutput);
    await readTree(repo, { ...options, trees, action, files, output }).catch((error: unknown) => {
      const isSilenced = options.quiet && error instanceof GitError && error.code === 'would-lose-work';
      throw isSilenced ? fatal(error.code, error.message, { stderr: '' }) : error;
    });
  },
});

function actionOf(options: {
  merge?: boolean;
  reset?: boolean;
  prefix?: string;
}): 'merge' | 'reset' | 'replace' | 'bind' {
  if (options.merge) return 'merge';
  if (options.reset) return 'reset';
  return options.prefix === undefined ? 'replace' : 'bind';
}
