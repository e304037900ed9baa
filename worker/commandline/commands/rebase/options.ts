import { parseStrategy } from '../../../commands/combining/strategies.ts';
import type { RebaseRequest } from '../../../commands/rebase/start.ts';
import type { Backend } from '../../../commands/rebase/state.ts';
import { fatal, refusal, usageError } from '../../../primitives/errors.ts';
import type { Cli } from '../../cli.ts';
import { combiningOptions } from '../../output/combining.ts';
import { signingChoice } from '../../options/signing.ts';
import { choice, flag, inModes, list, synonym, text, type Line, type Values } from '../../table.ts';

export const rebaseOptions = {
  onto: text('<revision>', 'The new base, if not the upstream.', { completes: 'revision' }),
  keepBase: flag('Keep the base at which the branch left the upstream.'),
  root: flag('Make all commits again, down to the first.'),
  forkPoint: flag('Leave out commits that the reflog says the upstream once had.'),
  noVerify: flag('Skip the pre-rebase hook.'),
  verbosity: choice(['quiet', 'normal', 'verbose'], 'How much is printed.', { own: true }),
  quiet: synonym(['--verbosity=quiet', '--no-stat'], 'Print only conflicts and errors.', { short: 'q' }),
  verbose: synonym(['--verbosity=verbose', '--stat'], 'Show what has changed upstream, and each step.', {
    short: 'v',
  }),
  stat: flag('Show what has changed upstream.'),
  n: synonym(['--no-stat'], 'Do not show what has changed upstream.', { short: 'n', own: true }),
  committerDateIsAuthorDate: flag('Give each commit its author date as its committer date.'),
  resetAuthorDate: flag('Give each commit the present as its author date.'),
  ignoreDate: synonym(['--reset-author-date'], 'The same as --reset-author-date.', { hidden: true }),
  ignoreWhitespace: flag('Take lines that differ only in white space for the same.'),
  forceRebase: flag('Make even those commits again whose parent stays the same.', { short: 'f' }),
  noFf: synonym(['--force-rebase'], 'The same as --force-rebase.'),
  backend: choice(['merge', 'apply'], 'Which of git’s two ways of rebasing is followed.', { own: true }),
  apply: synonym(['--backend=apply'], 'Rebase in the older way, with no to-do list.', { noNegation: true }),
  merge: synonym(['--backend=merge'], 'Rebase by a to-do list, as is the default.', {
    short: 'm',
    noNegation: true,
  }),
  interactive: flag('Edit the to-do list first.', { short: 'i', noNegation: true }),
  empty: choice(['drop', 'keep', 'ask'], 'What becomes of a commit whose change is there already.', {
    noNegation: true,
    invalid: (type) =>
      fatal(
        'invalid-argument',
        `unrecognized empty type '${type}'; valid values are "drop", "keep", and "ask".`,
      ),
  }),
  keepEmpty: flag('Keep commits that changed nothing to begin with. On by default.', { short: 'k' }),
  allowEmptyMessage: flag('Keep commits that have no message, as is always the case.', { hidden: true }),
  reapplyCherryPicks: flag('Pick even the commits whose patch the upstream has.'),
  autosquash: flag('Fold `fixup!`, `squash!` and `amend!` commits into their targets.'),
  updateRefs: flag('Move other branches along with the commits that they are at.'),
  autostash: flag('Stash local changes first, and bring them back afterwards.'),
  exec: list('<command>', 'Run a command after each commit, and stop if it fails.', { short: 'x' }),
  rescheduleFailedExec: flag('Run a command that has failed again when the rebase goes on.'),
  rebaseMerges: choice(['', 'no-rebase-cousins', 'rebase-cousins'], 'Make merges again too.', {
    short: 'r',
    bare: 'no-rebase-cousins',
    invalid: (mode) => fatal('invalid-argument', `Unknown mode: ${mode}`),
  }),
  strategy: text('<strategy>', 'Merge by this strategy.', { short: 's' }),
  ...combiningOptions,
  ...inModes(['stopped'], {
    continue: flag('Commit what has been resolved, and go on.', { noNegation: true }),
    skip: flag('Leave out the commit that has stopped, and go on.', { noNegation: true }),
    abort: flag('Go back to the branch as it was.', { noNegation: true }),
    quit: flag('Forget the rebase, and leave everything as it is.', { noNegation: true }),
    editTodo: flag('Edit what is left of the to-do list.', { noNegation: true }),
    showCurrentPatch: flag('Show the commit that has stopped.', { noNegation: true }),
  }),
};

type Given = Values<typeof rebaseOptions>;

/** The typed request that a line stands for. It refuses the combinations that git does. */
export function requestOf(cli: Cli, { options, operands }: Line<typeof rebaseOptions>): RebaseRequest {
  const { rebaseMerges, empty, verbosity, exec } = options;
  if (operands.length > (options.root ? 1 : 2))
    throw usageError('invalid-argument', 'too many arguments', { stderr: '' });
  for (const command of exec) {
    if (command.includes('\n')) throw refusal('invalid-argument', 'exec commands cannot contain newlines');
    if (command.trim() === '') throw refusal('invalid-argument', 'empty exec command');
  }
  const backend = backendOf(cli, options);
  const upstream = options.root ? undefined : operands[0];
  const branch = options.root ? operands[0] : operands[1];
  const remadeMerges = rebaseMerges === 'rebase-cousins' ? 'cousins' : 'keep';
  return {
    ...options,
    upstream,
    branch,
    backend,
    empty: empty === 'ask' ? 'stop' : empty,
    merges: rebaseMerges === undefined ? 'drop' : remadeMerges,
    autosquash: options.autosquash ?? cli.config.bool('rebase.autoSquash'),
    force: options.forceRebase,
    strategy: options.strategy === undefined ? undefined : parseStrategy(options.strategy),
    strategyOptions: [
      ...options.strategyOption,
      ...(options.ignoreWhitespace ? ['ignore-space-change'] : []),
    ],
    sign: signingChoice(options.gpgSign),
    verify: !options.noVerify,
    quiet: verbosity === 'quiet',
    verbose: verbosity === 'verbose',
  };
}

function backendOf({ config }: Cli, options: Given): Backend {
  // These options work only with a to-do list, which the `apply` backend does not have.
  const needsList = {
    '--strategy': options.strategy ?? options.strategyOption[0],
    '--empty': options.empty,
    '--keep-empty': options.keepEmpty,
    '--reapply-cherry-picks': options.reapplyCherryPicks,
    '--exec': options.exec[0],
    '--rebase-merges': options.rebaseMerges,
    '--update-refs': options.updateRefs || undefined,
    '--autosquash': options.autosquash || undefined,
    '--root without --onto': (options.root && options.onto === undefined) || undefined,
  };
  const [listOption] = Object.entries(needsList).find(([, value]) => value !== undefined) ?? [];
  if (options.interactive) return 'merge';
  if (listOption !== undefined && options.backend === 'apply')
    throw fatal('invalid-argument', `${listOption} requires the merge backend`);
  const backend =
    options.backend ?? (listOption === undefined ? config.text('rebase.backend') : undefined) ?? 'merge';
  if (backend !== 'merge' && backend !== 'apply')
    throw fatal('invalid-config', `Unknown rebase backend: ${backend}`);
  return backend;
}
