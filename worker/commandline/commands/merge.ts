import { editedIfPossible } from '../../commands/combining/frontend.ts';
import { parseStrategy } from '../../commands/combining/strategies.ts';
import { abortMerge, checkMerging, merge, quitMerge } from '../../commands/merge.ts';
import type { MergeOptions } from '../../commands/merge/options.ts';
import { USUAL_LOG_LENGTH } from '../../commands/merge/message.ts';
import { clashingOptions, fatal, usageError } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { parseBool } from '../../repository/config/config.ts';
import { readText } from '../../storage/files.ts';
import type { Cli } from '../cli.ts';
import { exclusive, refuseClashes } from '../exclusions.ts';
import {
  combiningOptions,
  isAttended,
  keepingProgress,
  Narrator,
  type Verbosity,
} from '../output/combining.ts';
import { signingChoice } from '../options/signing.ts';
import { parse } from '../parse.ts';
import { scan } from '../scan.ts';
import { choice, defineCommand, flag, integer, list, synonym, text, type Line } from '../table.ts';
import { splitWords } from '../../primitives/shell-words.ts';
import { runCommit } from './commit.ts';

export const mergeOptions = {
  stat: flag('Show what the merge brings in. On by default.'),
  n: synonym(['--no-stat'], 'Do not show what the merge brings in.', { short: 'n', own: true }),
  summary: synonym(['--stat'], 'An older name for --stat.', { hidden: true, noNegation: true }),
  noSummary: synonym(['--no-stat'], 'An older name for --no-stat.', { hidden: true, noNegation: true }),
  log: integer('<n>', 'List the subjects of so many merged commits in the message.', {
    bare: String(USUAL_LOG_LENGTH),
    noNegation: true,
  }),
  noLog: synonym(['--log=0'], 'List no merged commits in the message.', { noNegation: true }),
  squash: flag('Stage the result for an ordinary commit.'),
  commit: flag('Commit the result. On by default.'),
  edit: flag('Edit the message.', { short: 'e' }),
  cleanup: choice(['default', 'strip', 'whitespace', 'verbatim', 'scissors'], 'How the message is tidied.', {
    invalid: (mode) => fatal('invalid-argument', `Invalid cleanup mode ${mode}`),
  }),
  fastForward: choice(['allow', 'never', 'only'], 'Whether a branch that is merely behind is just moved.', {
    own: true,
  }),
  ff: synonym(['--fast-forward=allow'], 'Fast-forward where that is possible.', { noNegation: true }),
  noFf: synonym(['--fast-forward=never'], 'Always make a merge commit.', { noNegation: true }),
  ffOnly: synonym(['--fast-forward=only'], 'Refuse anything but a fast-forward.', { noNegation: true }),
  strategy: list('<strategy>', 'Merge by this strategy. Several are tried in turn.', { short: 's' }),
  ...combiningOptions,
  message: list('<message>', 'A paragraph of the message.', { short: 'm' }),
  file: text('<file>', 'Take the message from a file.', { short: 'F', completes: 'path', noNegation: true }),
  intoName: text('<name>', 'The branch that the message says is merged into.'),
  verbose: flag('Take back --quiet.', { short: 'v' }),
  quiet: flag('Print only conflicts and errors.', { short: 'q' }),
  progress: flag('Show progress, even where nobody is watching.'),
  allowUnrelatedHistories: flag('Merge even a history that has no commit in common with this one.'),
  autostash: flag('Stash local changes first, and bring them back afterwards.'),
  overwriteIgnore: flag('Overwrite ignored files that are in the way. On by default.'),
  noVerify: flag('Skip the pre-merge-commit and commit-msg hooks.'),
  verifySignatures: flag('Refuse unless the tip of each history has a good signature by a trusted key.'),
  abort: flag('Go back to before the merge that has stopped.', { modes: ['stopped'] }),
  quit: flag('Forget the merge that has stopped, and leave the files as they are.', { modes: ['stopped'] }),
  continue: flag('Commit the merge that has stopped.', { modes: ['stopped'] }),
};

const STARTING = 'when a merge is started';

type MergeLine = Line<typeof mergeOptions>;

export const command = defineCommand({
  summary: 'Join other histories to the current branch.',
  usage: ['[<options>] [<commit>...]', '(--continue | --abort | --quit)'],
  modes: { stopped: 'After a merge has stopped' },
  options: mergeOptions,
  needs: 'work-tree',
  exclusions: [
    exclusive(['--squash', '--fast-forward=never'], {
      when: STARTING,
      error: () => clashingOptions('--squash', '--no-ff.'),
    }),
    exclusive(['--squash', '--commit'], {
      when: STARTING,
      error: () => clashingOptions('--squash', '--commit.'),
    }),
  ],
  completes: ['revision'],
  async run(given, cli) {
    const { repo } = cli;
    const action = (['abort', 'quit', 'continue'] as const).find((name) => given.options[name]);
    if (action === undefined) {
      const line = withBranchOptions(cli, given);
      return runMerge(cli, typedOptions(cli, line), verbosityOf(line));
    }
    const problem = `--${action} expects no arguments`;
    if (given.words.length > 1)
      throw usageError('invalid-argument', problem, { stderr: `fatal: ${problem}\n` });
    if (action === 'quit') return quitMerge(repo);
    if (action === 'abort') {
      await abortMerge(repo);
      return 0;
    }
    checkMerging(repo);
    return runCommit(cli, editedIfPossible(repo));
  },
});

/** Merges as the command line does, and gives the exit code. */
export function runMerge(cli: Cli, request: MergeOptions, verbosity: Verbosity = {}): Promise<number> {
  const { repo, config } = cli;
  const { quiet, stat = config.bool('merge.stat') ?? config.bool('merge.diffstat') ?? true } = verbosity;
  const narrator = new Narrator(cli, { quiet, stat: stat && !quiet });
  return keepingProgress(cli, async () => {
    const edit = request.edit ?? editsByDefault(cli, request);
    let fastForwarded = false;
    const { status } = await merge(repo, { ...request, edit }, (event) => {
      fastForwarded ||= event.kind === 'fast-forwarding';
      return narrator.tell(event);
    });
    if (status === 'up-to-date' && !quiet)
      cli.out(`Already up to date.${request.conclude === 'squash' ? ' (nothing to squash)' : ''}`);
    if (status === 'conflicted') cli.out('Automatic merge failed; fix conflicts and then commit the result.');
    if (status === 'uncommitted' && !fastForwarded)
      cli.err('Automatic merge went well; stopped before committing as requested');
    const isPending = status === 'conflicted' || (status === 'uncommitted' && !fastForwarded);
    if (isPending && (request.autostash ?? config.bool('merge.autoStash')))
      cli.out('When finished, apply stashed changes with `git stash pop`');
    return status === 'conflicted' ? 1 : 0;
  });
}

function editsByDefault(cli: Cli, { message }: MergeOptions): boolean {
  const setting = cli.invocation.env.GIT_MERGE_AUTOEDIT;
  if (message !== undefined) return false;
  const edits = setting === undefined ? isAttended(cli) : parseBool(setting);
  if (edits === undefined)
    throw fatal('invalid-config', `Bad value '${setting}' in environment 'GIT_MERGE_AUTOEDIT'`);
  return edits;
}

/** Puts the options of `branch.<name>.mergeOptions` before those of the line, which thus override them. */
function withBranchOptions({ repo, config }: Cli, line: MergeLine): MergeLine {
  const { branch = 'HEAD' } = repo.refs.head();
  const setting = config.get(`branch.${branch}.mergeOptions`);
  if (setting === undefined) return line;
  const words = splitWords(setting);
  if (words === undefined)
    throw fatal('invalid-config', `Bad branch.${branch}.mergeoptions string: unclosed quote`);
  const defaults = scan(command, words).words.filter(({ kind }) => kind === 'option');
  return parse(command, [...defaults, ...line.words]) as unknown as MergeLine;
}

function verbosityOf({ options, words }: MergeLine): Verbosity {
  const last = words.findLast(
    (word) => word.kind === 'option' && (word.key === 'quiet' || word.key === 'verbose'),
  );
  return { quiet: options.quiet && last?.kind === 'option' && last.key === 'quiet', stat: options.stat };
}

function typedOptions(cli: Cli, line: MergeLine): MergeOptions {
  const { options, operands } = line;
  const strategy = options.strategy.map(parseStrategy);
  refuseClashes(line, STARTING);
  const conclusion = options.commit === false ? 'stop' : 'commit';
  const paragraphs = [
    ...options.message,
    ...(options.file === undefined ? [] : [readMessageFile(cli, options.file)]),
  ];
  return {
    ...options,
    commits: operands,
    strategy,
    strategyOptions: options.strategyOption,
    conclude: options.squash ? 'squash' : conclusion,
    message: paragraphs.length > 0 ? paragraphs.join('\n\n') : undefined,
    overwriteIgnored: options.overwriteIgnore,
    sign: signingChoice(options.gpgSign),
    verify: !options.noVerify,
  };
}

function readMessageFile({ invocation }: Cli, name: string): string {
  const message = readText(invocation.volume, resolvePath(invocation.cwd, name));
  if (message === undefined) throw usageError('not-found', `could not read file '${name}'`);
  return message;
}
