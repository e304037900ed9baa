import { isRefusal } from '../../commands/combining/check-out.ts';
import type { CombineEvent } from '../../commands/combining/events.ts';
import type { Frontend } from '../../commands/combining/frontend.ts';
import type { CommitOptions } from '../../commands/commit/options.ts';
import { compareTrees } from '../../diff/compare.ts';
import { findRenames } from '../../diff/renames.ts';
import { defined, refusal, type GitError } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Cli, type Terminal } from '../cli.ts';
import { runCommit } from '../commands/commit.ts';
import { loadCommand } from '../catalog.ts';
import { dispatch } from '../dispatch.ts';
import { parse } from '../parse.ts';
import { scan } from '../scan.ts';
import { flag, list } from '../table.ts';
import { countsIfPossible, printCommitSummary } from './commit-summary.ts';
import { formatDiff } from './diff.ts';
import { signingOption } from '../options/signing.ts';

/** What merge, cherry-pick, revert and rebase all take. */
export const combiningOptions = {
  strategyOption: list('<option>', 'Tune the strategy, as with `theirs` or `ignore-all-space`.', {
    short: 'X',
  }),
  signoff: flag('End the message with your name, as `Signed-off-by`.'),
  gpgSign: signingOption,
  noRerereAutoupdate: flag('Stage no recorded resolution, as is always the case.', {
    noNegation: true,
    hidden: true,
  }),
};

export interface Verbosity {
  readonly quiet?: boolean | undefined;
  readonly verbose?: boolean | undefined;
  /** Whether what a merge or a new base brings in is shown. */
  readonly stat?: boolean | undefined;
}

/** Prints what git prints on its way through a merge, a pick or a rebase. */
export class Narrator implements Frontend {
  constructor(
    private readonly cli: Cli,
    private readonly verbosity: Verbosity = {},
    readonly describe?: Frontend['describe'],
  ) {}

  readonly tell = async (event: CombineEvent): Promise<void> => {
    const { cli } = this;
    const { quiet, verbose, stat } = this.verbosity;
    const { repo } = cli;
    switch (event.kind) {
      case 'merged':
        return cli.write(joinLines(event.messages.map(({ text }) => text)));
      case 'nothing-new':
        return cli.out('Already up to date.');
      case 'strategy':
        return cli.out(event.text);
      case 'verified':
        return this.say(
          `Commit ${repo.abbreviate(event.commit)} has a good GPG signature by ${event.signer}`,
        );
      case 'autostashed':
        return cli.out(`Created autostash: ${repo.abbreviate(event.commit)}`);
      case 'committed':
        return printCommitSummary(cli, event.commit, { showDate: event.showDate });
      case 'fast-forwarding':
        return this.say(`Updating ${repo.abbreviate(event.from)}..${repo.abbreviate(event.to)}`);
      case 'merge-made':
        return this.say(event.summary);
      case 'brought-in':
        return stat ? this.printChanges(event.from, event.to, true) : undefined;
      case 'squashed':
        return cli.out('Squash commit -- not updating HEAD');
      case 'up-to-date':
        return this.say(
          `${event.name === 'HEAD' ? 'HEAD' : `Current branch ${event.name}`} is up to date${event.forced ? ', rebase forced' : ''}.`,
        );
      case 'rebasing-onto':
        if (stat && verbose)
          cli.out(`Changes ${event.base === undefined ? '' : `from ${event.base} `}to ${event.onto}:`);
        return stat ? this.printChanges(event.base, event.onto, true) : undefined;
      case 'applying':
        return this.say(event.text);
      case 'step':
        if (!quiet)
          cli.terminal.write('stderr', `Rebasing (${event.number}/${event.total})${verbose ? '\n' : '\r'}`);
        return;
      case 'executing':
        return this.interrupt(`Executing: ${event.command}`);
      case 'rebased':
        return verbose ? this.printChanges(event.from, event.to, false) : undefined;
    }
  };

  async commit(repo: Repository, options: CommitOptions, quietly = false): Promise<void> {
    const { terminal } = this.cli;
    if (!quietly)
      return void (await runCommit(new Cli(repo.invocation, terminal), options, { quiet: false }));
    // What would go to stdout goes to stderr, and comes after a refusal's own line.
    const held: (string | Uint8Array)[] = [];
    const write: Terminal['write'] = (stream, data) =>
      stream === 'stdout' ? void held.push(data) : terminal.write(stream, data);
    try {
      await runCommit(new Cli(repo.invocation, { ...terminal, write }), options, { quiet: true });
    } catch (error) {
      if (!isRefusal(error) || error.code !== 'nothing-to-commit') throw error;
      terminal.write('stderr', error.stderr);
      throw refusal(error.code, error.message, { stderr: '', hint: error.hint });
    } finally {
      for (const data of held) terminal.write('stderr', data);
    }
  }

  /** Prints a line to stderr in place of the count of steps. */
  interrupt(line: string): void {
    const { terminal, invocation } = this.cli;
    const isDumb = (invocation.env.TERM ?? 'dumb') === 'dumb';
    if (!this.verbosity.verbose)
      terminal.write('stderr', isDumb ? `\r${' '.repeat(terminal.columns)}\r` : '\r\x1b[K');
    this.cli.err(line);
  }

  private say(line: string): void {
    if (!this.verbosity.quiet) this.cli.out(line);
  }

  private async printChanges(from: Oid | undefined, to: Oid, summary: boolean): Promise<void> {
    const { repo } = this.cli;
    const pairs = compareTrees(repo, repo.objects.treeOf(from), repo.objects.treeOf(to));
    const count = (): Promise<string> =>
      formatDiff(this.cli, summary ? findRenames(repo, pairs, { detect: 'renames' }) : pairs, {
        stat: true,
        summary,
      });
    this.cli.write(await countsIfPossible(this.cli, count));
  }
}

/** Reports a refusal rather than throwing it, so that a store keeps what came before it, as a disk does. */
export async function keepingProgress(
  cli: Cli,
  run: () => number | Promise<number>,
  reword = (error: GitError): GitError => error,
): Promise<number> {
  try {
    return await run();
  } catch (error) {
    if (!isRefusal(error) || error.exitCode === 129) throw error;
    // Of these refusals, git prints just the paths.
    if (error.code === 'unmerged-paths' && !error.stderr.startsWith('error:')) listUnmerged(cli);
    return cli.report(reword(error));
  }
}

export function listUnmerged(cli: Cli): void {
  for (const path of cli.repo.readIndex().unmergedPaths()) cli.out(`${path}: needs merge`);
}

/** Runs another command, as git does for a part of the work. */
export async function runOther(cli: Cli, name: string, argv: readonly string[]): Promise<number> {
  const command = defined(await loadCommand(name));
  return dispatch(cli, command, parse(command, scan(command, argv).words));
}

/** Whether a person is there to edit a message that nobody asked to have edited. */
export function isAttended({ terminal, invocation }: Cli): boolean {
  return terminal.interactive && (invocation.edit ?? invocation.programs) !== undefined;
}
