import { untrackedModeOf } from '../../../commands/status.ts';
import type { StatusOptions, UntrackedMode } from '../../../commands/status/options.ts';
import { clashingOptions, fatal } from '../../../primitives/errors.ts';
import type { Index } from '../../../repository/index/index.ts';
import { commentCharOf } from '../../../repository/commits/message.ts';
import type { Cli } from '../../cli.ts';
import { exclusive } from '../../exclusions.ts';
import { wantsColor } from '../../output/color.ts';
import type { ColumnLayout } from '../../output/columns.ts';
import { choice, flag, synonym, type Values } from '../../table.ts';

/** `default` is the long format, or with `-z` the porcelain, whatever `status.short` says. */
const FORMATS = [
  'default',
  'long',
  'short',
  'porcelain-v1',
  'porcelain-v2',
  'porcelain-1',
  'porcelain-2',
] as const;

/** What `status` and `commit --dry-run` share. */
export const formatOptions = {
  format: choice(FORMATS, 'How the status is shown.', {
    own: true,
    invalid: (name) =>
      fatal('invalid-argument', `unsupported porcelain version '${name.replace(/^porcelain-/, '')}'`),
  }),
  short: synonym(['--format=short'], 'Show one line for each path.', { noNegation: true }),
  noShort: synonym(['--format=default'], 'Disregard `status.short`.', { noNegation: true }),
  branch: flag('Show the branch in a short format too.'),
  aheadBehind: flag('Count the commits between the branch and its upstream. On by default.'),
  porcelain: synonym(['--format=porcelain-v1'], 'Use a short format that stays the same for scripts.'),
  long: synonym(['--format=long'], 'Explain the status in sections. This is the default.'),
  null: flag('End each entry with a NUL, and quote no path.', { short: 'z' }),
};

export const formatExclusion = exclusive(['--format=long', '-z'], {
  error: () => clashingOptions('--long', '-z'),
});

export const untrackedOption = choice(['no', 'normal', 'all'], 'How much of the untracked files to show.', {
  short: 'u',
  bare: 'all',
  invalid: (mode) => fatal('invalid-argument', `Invalid untracked files mode '${mode}'`),
});

/** What a status is to hold, and how it is shown. */
export interface StatusStyle extends StatusOptions {
  readonly format: 'long' | 'short' | 'porcelain' | 'porcelain-2';
  readonly nul: boolean;
  readonly branch: boolean;
  readonly aheadBehind: boolean;
  readonly showStash: boolean;
  readonly untracked: UntrackedMode;
  readonly verbose: number;
  readonly color: boolean;
  readonly hints: boolean;
  /** Whether paths are given from the current directory. */
  readonly relative: boolean;
  /** What goes before each line of the long format, to make it a comment. */
  readonly commentChar?: string | undefined;
  readonly columns?: ColumnLayout | undefined;
  /** For `commit`: the index that it would commit, and in what way the status is part of it. */
  readonly commit?: { readonly index: Index; readonly amend: boolean; readonly inEditor: boolean };
}

type StyleValues = Partial<Values<typeof formatOptions>> & {
  readonly verbose: number;
  readonly untrackedFiles?: UntrackedMode | undefined;
};

function formatNamed(name: (typeof FORMATS)[number], nul: boolean): StatusStyle['format'] {
  if (name === 'default') return nul ? 'porcelain' : 'long';
  if (name === 'long' || name === 'short') return name;
  return name.endsWith('2') ? 'porcelain-2' : 'porcelain';
}

/**
 * Works out a status's style from the options and the config. The porcelain formats ignore settings that are a
 * matter of taste.
 */
export function statusStyle(
  cli: Cli,
  options: StyleValues,
  preferShort = cli.config.bool('status.short'),
): StatusStyle {
  const { config } = cli;
  const { null: nul = false } = options;
  const asked = options.format ?? (preferShort && !nul ? 'short' : 'default');
  const format = formatNamed(asked, nul);
  const commentChar = commentCharOf(config);
  const forPeople = !nul && (format === 'long' || format === 'short');
  return {
    format,
    nul,
    branch: options.branch ?? (forPeople && config.bool('status.branch') === true),
    aheadBehind: options.aheadBehind ?? (!forPeople || config.bool('status.aheadBehind') !== false),
    showStash: config.bool('status.showStash') ?? false,
    untracked: untrackedModeOf(cli.repo, { untracked: options.untrackedFiles }),
    verbose: options.verbose,
    color: !format.startsWith('porcelain') && wantsColor(cli, 'status'),
    hints: cli.advises('statusHints'),
    relative: format !== 'porcelain' && config.bool('status.relativePaths') !== false,
    commentChar: config.bool('status.displayCommentPrefix') ? commentChar : undefined,
  };
}
