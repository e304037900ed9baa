import { commitWith, prospectOf, type CommitExtras, type Prospect } from '../../commands/commit.ts';
import type { CommitOptions } from '../../commands/commit/options.ts';
import { statusOf, type StatusOutcome } from '../../commands/status.ts';
import { GitError } from '../../primitives/errors.ts';
import { parseBoolWord } from '../../repository/config/values.ts';
import type { Index } from '../../repository/index/index.ts';
import type { Cli } from '../cli.ts';
import { printCommitSummary } from '../output/commit-summary.ts';
import { defineCommand } from '../table.ts';
import { commitExclusions, commitOptions, typedOptions } from './commit/options.ts';
import { isCommittable, longStatus } from './status/long.ts';
import { statusStyle, type StatusStyle } from './status/options.ts';
import { printStatus } from './status/print.ts';

export const command = defineCommand({
  summary: 'Record what is staged as a new commit.',
  usage: ['[<options>] [--] [<pathspec>...]'],
  options: commitOptions,
  needs: 'work-tree',
  exclusions: commitExclusions,
  completes: ['path'],
  async run(line, cli) {
    const { options } = line;
    const { repo } = cli;
    const isVerboseSet = line.words.some((word) => word.kind === 'option' && word.key === 'verbose');
    const style = statusStyle(
      cli,
      { ...options, verbose: isVerboseSet ? options.verbose : configuredVerbosity(cli) },
      false,
    );
    const typed = await typedOptions(cli, line);
    const index =
      options.patch || options.interactive ? await chooseIndex(cli, typed.paths, options.patch) : undefined;
    const request = index === undefined ? typed : { ...typed, paths: [] };
    // Asking for any format of status implies a dry run.
    if (options.dryRun || options.null || (options.format ?? 'default') !== 'default') {
      const status = await showProspect(cli, prospectOf(repo, request, index), style);
      return isCommittable(status) ? 0 : 1;
    }
    await runCommit(cli, request, { ...options, style, index });
  },
});

interface Presentation extends Pick<CommitExtras, 'index' | 'postRewrite'> {
  readonly style?: StatusStyle;
  /** Whether the editor is given the status. By default `commit.status`. */
  readonly status?: boolean | undefined;
  readonly quiet?: boolean | undefined;
}

/** Commits as the command line does: with the status in the editor, and the summary afterwards. */
export async function runCommit(
  cli: Cli,
  request: CommitOptions,
  presentation: Presentation = {},
): Promise<void> {
  const { repo } = cli;
  const {
    style = statusStyle(cli, { verbose: configuredVerbosity(cli) }, false),
    postRewrite,
    index,
  } = presentation;
  const describe = (prospect: Prospect, commentChar: string): Promise<string> => {
    const commit = { index: prospect.index, amend: request.amend ?? false, inEditor: true };
    const inEditor = { ...style, color: false, hints: false, commentChar, commit };
    return longStatus(cli, statusOf(repo, prospect.index, prospect.base, style), inEditor);
  };
  const outcome = await commitWith(repo, request, {
    describe: (presentation.status ?? cli.config.bool('commit.status') ?? true) ? describe : undefined,
    verbose: style.verbose > 0,
    onNothing: async (prospect) => {
      await showProspect(cli, prospect, style);
    },
    postRewrite,
    index,
  }).catch((error: unknown) => {
    if (error instanceof GitError && error.code === 'unmerged-paths')
      for (const path of error.paths) cli.out(`U\t${path}`);
    throw error;
  });
  if (presentation.quiet) return;
  const showDate = request.date !== undefined || outcome.keptAuthor;
  await printCommitSummary(cli, outcome.commit.oid, { root: outcome.previous === undefined, showDate });
}

/**
 * Has a person choose what to commit, in a copy of the index. The real one changes only if the commit is made.
 */
async function chooseIndex(cli: Cli, paths: readonly string[] = [], byHunk = false): Promise<Index> {
  const { stageByMenu, stageHunks } = await import('../dialogues/add-interactive.ts');
  const index = cli.repo.readIndex();
  if (byHunk) await stageHunks(cli, index, paths);
  else await stageByMenu(cli, index, paths);
  return index;
}

async function showProspect(
  cli: Cli,
  { index, base, situation }: Prospect,
  style: StatusStyle,
): Promise<StatusOutcome> {
  const status = statusOf(cli.repo, index, base, style);
  await printStatus(cli, status, {
    ...style,
    commit: { index, amend: situation.amended !== undefined, inEditor: false },
  });
  return status;
}

function configuredVerbosity({ config }: Cli): number {
  const word = parseBoolWord(config.get('commit.verbose') ?? 'false');
  return word === undefined ? Math.max(config.int('commit.verbose') ?? 0, 0) : Number(word);
}
