import { firstLineOf } from '../../commands/combining/pick.ts';
import { parseStrategy } from '../../commands/combining/strategies.ts';
import { SequenceRun, type SequenceOutcome } from '../../commands/sequence/run.ts';
import type { PickOnlyOptions, RevertOnlyOptions, SequenceCommand } from '../../commands/sequence/state.ts';
import { fatal, followedBy, usageError, type GitError } from '../../primitives/errors.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import type { Cli } from '../cli.ts';
import { exclusive, oneAction } from '../exclusions.ts';
import { choice, flag, inModes, integer, text, type Exclusion, type Line } from '../table.ts';
import { combiningOptions, isAttended, keepingProgress, Narrator } from './combining.ts';
import { signingChoice } from '../options/signing.ts';

// What cherry-pick and revert share on the command line.

export const sequenceModes = { stopped: 'After it has stopped', range: 'Choosing from a range' };

export const sequenceOptions = {
  ...inModes(['stopped'], {
    quit: flag('Forget the rest, and leave everything as it is.', { noNegation: true }),
    continue: flag('Commit what has been resolved, and go on.', { noNegation: true }),
    abort: flag('Go back to where it started.', { noNegation: true }),
    skip: flag('Leave out the commit that has stopped, and go on.', { noNegation: true }),
  }),
  cleanup: choice(['default', 'strip', 'whitespace', 'verbatim', 'scissors'], 'How messages are tidied.', {
    invalid: (mode) => fatal('invalid-argument', `Invalid cleanup mode ${mode}`),
  }),
  noCommit: flag('Change the index and the work tree, and make no commit.', { short: 'n' }),
  edit: flag('Edit each message.', { short: 'e' }),
  r: flag('Does nothing, as in git.', { short: 'r', own: true, hidden: true }),
  mainline: text('<parent-number>', 'For a merge, the parent that its change is seen from.', { short: 'm' }),
  strategy: text('<strategy>', 'Merge by this strategy.'),
  ...combiningOptions,
  signoff: { ...combiningOptions.signoff, short: 's' },
  ...inModes(['range'], {
    maxCount: integer('<n>', 'Take only the newest so many commits.', { own: true }),
    noMerges: flag('Leave out merge commits.', { own: true }),
    firstParent: flag('Follow only the first parent of a merge.', { own: true }),
    reverse: flag('Take the commits in the opposite order.', { own: true }),
    stdin: flag('Read more commits from stdin.', { own: true }),
  }),
};

export function sequenceExclusions(command: SequenceCommand): Exclusion[] {
  const error = ([base, rival]: readonly string[]): GitError =>
    fatal('invalid-argument', `${command}: ${rival} cannot be used with ${base}`);
  const actions = ACTIONS.map((action) => `--${action}`);
  const forStarting = ['--no-commit', '--signoff', '--mainline', '--strategy', '--strategy-option'];
  if (command === 'cherry-pick') forStarting.push('-x', '--ff');
  forStarting.push('--no-rerere-autoupdate');
  const exclusions = [oneAction(actions), exclusive([actions.join('/'), forStarting.join('/')], { error })];
  if (command === 'cherry-pick')
    exclusions.push(exclusive(['--ff', '--signoff/--no-commit/-x/--edit'], { error }));
  return exclusions;
}

type OwnOptions = PickOnlyOptions & RevertOnlyOptions;

const ACTIONS = ['quit', 'continue', 'abort', 'skip'] as const;
/** Refusals that `git commit` makes, and that end the command with its own exit code. */
const FROM_COMMIT = /^(nothing-to-commit|empty-message|no-editor|program-failed)$/;

export async function runSequence(
  cli: Cli,
  command: SequenceCommand,
  { options, operands }: Pick<Line<typeof sequenceOptions>, 'options' | 'operands'>,
  own: OwnOptions,
): Promise<number> {
  const mainline = options.mainline === undefined ? undefined : Number(options.mainline);
  if (mainline !== undefined && !(Number.isInteger(mainline) && mainline > 0))
    throw usageError('invalid-argument', "option `mainline' expects a number greater than zero");
  const action = ACTIONS.find((name) => options[name]);
  const words = [...operands, ...(options.stdin ? splitLines(decodeText(await cli.stdin())) : [])];
  if ((action === undefined) !== (words.length > 0 || Boolean(options.stdin)))
    throw usageError('invalid-argument', action ? `--${action} takes no commits` : 'no commit was named', {
      stderr: '',
    });

  const run = new SequenceRun(cli.repo, command, new Narrator(cli), isAttended(cli));
  const perform = async (): Promise<SequenceOutcome | undefined> => {
    if (action === 'quit' || action === 'abort') return void (await run[action]());
    if (action !== undefined) return action === 'skip' ? run.skip() : run.continue(options.edit);
    const strategy = options.strategy === undefined ? undefined : parseStrategy(options.strategy);
    const settings = {
      ...options,
      ...own,
      mainline,
      strategy,
      strategyOptions: options.strategyOption,
      sign: signingChoice(options.gpgSign),
      commit: !options.noCommit,
    };
    return run.start(words, settings, options);
  };
  const reword = (error: GitError): GitError =>
    error.exitCode !== 1 || FROM_COMMIT.test(error.code)
      ? error
      : followedBy(error, [`fatal: ${command} failed`], { exitCode: 128 });
  return keepingProgress(cli, async () => report(cli, command, await perform(), options.noCommit), reword);
}

function report(
  cli: Cli,
  command: SequenceCommand,
  outcome: SequenceOutcome | undefined,
  noCommit = false,
): number {
  const { repo } = cli;
  if (outcome?.stopped === undefined) return 0;
  const { reason, commit } = outcome.stopped;
  const waysOut = `\`git ${command} --skip\` leaves this commit out, and \`git ${command} --abort\` goes back to the start.`;
  if (reason === 'empty') {
    cli.hint(
      `This ${command} would change nothing. \`git commit --allow-empty\` commits it all the same.\n${waysOut}`,
    );
    return 1;
  }
  const subject = firstLineOf(repo.objects.readCommit(commit));
  cli.err(
    `error: could not ${command === 'revert' ? 'revert' : 'apply'} ${repo.abbreviate(commit)}... ${subject}`,
  );
  const settle = 'Settle each conflict, and stage the file with `git add` or `git rm`.';
  cli.hint(
    noCommit ? settle : `${settle}\nThen run \`git ${command} --continue\`.\n${waysOut}`,
    'resolveConflict',
  );
  return 1;
}
