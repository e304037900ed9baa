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
    const detects = findRenames === undefined ? options.renames : true;
    const detection = detects ? 'renames' : 'none';
    const findsCopies =
      findRenames !== undefined && configuredDetection(cli.config, 'status.renames') === 'copies';
    const style: StatusStyle = {
      ...usual,
      paths,
      ignored,
      ignoreSubmodules,
      detect: detects === undefined || findsCopies ? undefined : detection,
      renameThreshold:
        percentOf(/^=?([\d.]*%?)/.exec(findRenames ?? '')?.[1] ?? '', 'invalid similarity') || undefined,
      columns: columnLayout(cli, 'status', options.column),
      showStash: options.showStash ?? usual.showStash,
    };
    await printStatus(cli, status(repo, style), style);
  },
});
