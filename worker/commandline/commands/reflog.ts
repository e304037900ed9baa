import { allReflogs, deleteReflogEntry, expireReflog, type Verdicts } from '../../commands/reflog.ts';
import { fatal, GitError, refusal } from '../../primitives/errors.ts';
import { expiryDate } from '../../primitives/dates/dates.ts';
import { isValidRefName } from '../../repository/refs/names.ts';
import { refsWithReflog } from '../../repository/revisions/names.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { reflogExclusions } from '../options/history-exclusions.ts';
import { printLog } from '../output/log.ts';
import { logGrammar, logOptions } from '../output/log/options.ts';
import { defineCommand, flag, text, type Values } from '../table.ts';

const FAILED = 255;

const pruneOptions = {
  dryRun: flag('Change nothing.', { short: 'n' }),
  rewrite: flag('Make each entry that stays start where the one before it ended.'),
  updateRef: flag('Move the ref to the newest entry that stays.', { long: 'updateref' }),
  verbose: flag('Say of each entry whether it stays.'),
};

const show = defineCommand({
  summary: 'List where a ref has been, by default HEAD.',
  usage: ['[<log-options>] [<ref>]'],
  options: logOptions,
  needs: 'repository',
  exclusions: reflogExclusions,
  ...logGrammar,
  run: (line, cli) => printLog(cli, line, 'reflog'),
});

const expire = defineCommand({
  summary: 'Drop old entries.',
  usage: ['[<options>] [--all [--single-worktree] | <ref>...]'],
  options: {
    expire: text('<time>', 'Drop entries older than this. By default 90 days.', { noNegation: true }),
    expireUnreachable: text(
      '<time>',
      'The same for commits that the ref no longer reaches. By default 30 days.',
      { noNegation: true },
    ),
    staleFix: flag('Drop entries whose commits lack an object.'),
    all: flag('Do it for every reflog.'),
    singleWorktree: flag("Leave out other worktrees' reflogs."),
    ...pruneOptions,
  },
  completes: ['branch'],
  run({ options, operands }, cli) {
    const { repo } = cli;
    const times = {
      expire: timeOf(cli, '--expire', options.expire),
      expireUnreachable: timeOf(cli, '--expire-unreachable', options.expireUnreachable),
    };
    const expireOne = (ref: string): Verdicts => expireReflog(repo, { ...options, ...times, ref });
    if (options.staleFix && options.verbose) cli.out('Marking reachable objects...');
    // Unlike `delete`, git's `expire` says `prune` in a dry run too.
    const wording = { ...options, dryRun: false };
    const status = pruneEach(
      cli,
      wording,
      options.all ? allReflogs(repo, options.singleWorktree) : [],
      expireOne,
    );
    const expireNamed = (name: string): Verdicts => {
      const [ref] = refsWithReflog(repo, name);
      if (ref === undefined) throw refusal('not-found', `${name} points nowhere!`);
      return expireOne(ref);
    };
    return pruneEach(cli, wording, operands, expireNamed) || status;
  },
});

const remove = defineCommand({
  summary: 'Drop single entries.',
  usage: ['[<options>] <ref>@{<specifier>}...'],
  options: pruneOptions,
  completes: ['revision'],
  run({ options, operands }, cli) {
    const { repo } = cli;
    if (operands.length === 0)
      throw refusal('invalid-argument', 'no reflog specified to delete', { exitCode: FAILED });
    return pruneEach(cli, options, operands, (revision) => deleteReflogEntry(repo, revision, options));
  },
});

const exists = defineCommand({
  summary: 'Exit with 0 if a ref, by its full name, has a reflog.',
  usage: ['<ref>'],
  options: {},
  run({ operands: [ref] }, { repo }) {
    if (ref === undefined) throw wrongOperands();
    if (!isValidRefName(ref)) throw fatal('invalid-name', `invalid ref format: ${ref}`);
    return repo.reflogs.exists(ref) ? 0 : 1;
  },
});

export const command = defineCommand({
  ...show,
  summary: 'List and prune the record of where refs have been.',
  usage: [
    '[show] [<log-options>] [<ref>]',
    'expire [<options>] [--all | <ref>...]',
    'delete [<options>] <ref>@{<specifier>}...',
    'exists <ref>',
  ],
  subcommands: { show, expire, delete: remove, exists },
});

/** Prunes each reflog, and gives the exit code. One that fails does not stop the others. */
function pruneEach(
  cli: Cli,
  { verbose, dryRun }: Values<typeof pruneOptions>,
  names: readonly string[],
  prune: (name: string) => Verdicts,
): number {
  const pruning = dryRun ? 'would prune' : 'prune';
  let status = 0;
  for (const name of names) {
    try {
      const verdicts = prune(name);
      for (const { pruned, message } of verbose ? verdicts : [])
        cli.out(`${pruned ? pruning : 'keep'} ${message}`);
    } catch (error) {
      if (!(error instanceof GitError) || (error.exitCode === 128 && error.code !== 'locked')) throw error;
      cli.err(`error: ${error.message}`);
      status = FAILED;
    }
  }
  return status;
}

function timeOf(cli: Cli, option: string, text: string | undefined): number | undefined {
  const time = text === undefined ? undefined : expiryDate(cli.invocation, text);
  if (text !== undefined && time === undefined)
    throw fatal('invalid-argument', `invalid timestamp '${text}' given to '${option}'`);
  return time;
}
