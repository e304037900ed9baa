import { status } from '../../commands/status.ts';
import { configuredDetection } from '../../diff/renames.ts';
import { fatal } from '../../primitives/errors.ts';
import { columnLayout, columnOption } from '../output/columns.ts';
import { percentOf } from '../output/diff/read-options.ts';
import { choice, count, defineCommand, flag, synonym, text } from '../table.ts';
import {
  formatExclusion,
  formatOptions,
  statusStyle,
  untrackedOption,
  type StatusStyle,
} from './status/options.ts';
import type { Cli } from '../cli.ts';
import { printStatus } from './status/print.ts';

export const command = defineCommand({
  summary: 'Show what is staged, what is not, and what is untracked.',
  usage: ['[<options>] [--] [<pathspec>...]'],
  options: {
    verbose: count('Show the staged changes as a patch. Twice, the unstaged ones too.', { short: 'v' }),
    ...formatOptions,
    short: { ...formatOptions.short, short: 's' },
    branch: { ...formatOptions.branch, short: 'b' },
    porcelain: synonym(
      ['--format=porcelain-{}'],
      'Use a short format that stays the same for scripts: v1 or v2.',
      {
        value: '<version>',
        bare: 'v1',
      },
    ),
    showStash: flag('Say how many entries the stash has.'),
    untrackedFiles: untrackedOption,
    ignored: choice(['no', 'traditional', 'matching'], 'Show ignored files too.', {
      bare: 'traditional',
      invalid: (mode) => fatal('invalid-argument', `Invalid ignored mode '${mode}'`),
    }),
    ignoreSubmodules: choice(
      ['none', 'untracked', 'dirty', 'all'],
      'Which changes to submodules to pass over.',
      {
        bare: 'all',
        invalid: (when) => fatal('invalid-argument', `bad --ignore-submodules argument: ${when}`),
      },
    ),
    column: columnOption,
    renames: flag('Look for renames. On by default.'),
    findRenames: text('<n>', 'Look for renames of files that are at least this similar.', {
      short: 'M',
      bare: '50%',
      noNegation: true,
    }),
  },
  needs: 'work-tree',
  exclusions: [formatExclusion],
  completes: ['path'],
  async run({ options, operands: paths }, cli) {
    const { repo } = cli;
    const { ignored, ignoreSubmodules, findRenames } = options;
    const usual = statusStyle(cli, options);
    const style: StatusStyle = {
      ...usual,
      paths,
      ignored,
      ignoreSubmodules,
      detect: detectionOf(cli, options.renames, findRenames),
      renameThreshold: thresholdOf(findRenames),
      columns: columnLayout(cli, 'status', options.column),
      showStash: options.showStash ?? usual.showStash,
    };
    await printStatus(cli, status(repo, style), style);
  },
});

/** What `--renames` and `--find-renames` ask to look for. Undefined leaves it to the config. */
function detectionOf(
  cli: Cli,
  renames: boolean | undefined,
  findRenames: string | undefined,
): StatusStyle['detect'] {
  // `--find-renames` outweighs `--no-renames`, but does not stop a search for copies that the config asks for.
  if (findRenames !== undefined)
    return configuredDetection(cli.config, 'status.renames') === 'copies' ? undefined : 'renames';
  if (renames === undefined) return undefined;
  return renames ? 'renames' : 'none';
}

/** The percentage in a value such as `80%` or `=8`. Git ignores whatever follows it, and takes 0 for the default. */
function thresholdOf(findRenames = ''): number | undefined {
  const number = /^=?([\d.]*%?)/.exec(findRenames)?.[1] ?? '';
  return percentOf(number, 'invalid similarity') || undefined;
}
