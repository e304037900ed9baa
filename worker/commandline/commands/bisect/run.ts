import { markBisect } from '../../../commands/bisect.ts';
import { visit } from '../../../commands/bisect/advance.ts';
import type { BisectStep } from '../../../commands/bisect/plan-step.ts';
import { Bisection, quotedWords, type BisectVerdict } from '../../../commands/bisect/state.ts';
import { defined, GitError, refusal } from '../../../primitives/errors.ts';
import { decodeText } from '../../../primitives/text.ts';
import { runProgram } from '../../../repository/programs/programs.ts';
import { Cli } from '../../cli.ts';
import { EXIT_CODES, reportCommit, reporter } from './report.ts';

const CANNOT_TEST = 125;
/** What a shell exits with if it cannot start a program. */
const NOT_STARTED = [126, 127];
const FIRST_FATAL = 128;

/** Lets a program judge each commit. Once a verdict is in, a failure is an exit code, so that the verdict is kept. */
export async function runBisect(cli: Cli, words: readonly string[]): Promise<number> {
  if (words.length === 0) throw refusal('invalid-argument', 'bisect run failed: no command provided.');
  const { bad, good } = new Bisection(cli.repo).marks;
  if (bad === undefined || good[0] === undefined)
    throw refusal('no-operation-in-progress', 'bisect run needs a good and a bad commit', { stderr: '' });
  const line = quotedWords(words);

  for (let isFirst = true; ; isFirst = false) {
    const exitCode = await test(cli, line);
    if (isFirst && NOT_STARTED.includes(exitCode) && (await testAt(cli, good[0], line)) === exitCode) {
      cli.err(`error: bogus exit code ${exitCode} for ${new Bisection(cli.repo).terms.good} revision`);
      return 1;
    }
    if (exitCode < 0 || exitCode >= FIRST_FATAL) {
      cli.err(`error: bisect run failed: exit code ${exitCode} from '${line}' is < 0 or >= 128`);
      return -exitCode & 0xff;
    }
    let step: BisectStep;
    try {
      step = await markAndKeepReport(cli, verdictOf(exitCode));
    } catch (error) {
      // The program may have left edits that are in the way of the next checkout.
      if (error instanceof GitError && error.code === 'would-lose-work') return cli.report(error);
      throw error;
    }
    if (step.status === 'testing') continue;
    if (step.status === 'found') cli.write('bisect found first bad commit');
    if (step.status === 'only-skipped') cli.err('error: bisect run cannot continue any more');
    return EXIT_CODES[step.status];
  }
}

function verdictOf(exitCode: number): BisectVerdict {
  if (exitCode === CANNOT_TEST) return 'skip';
  return exitCode === 0 ? 'good' : 'bad';
}

async function test(cli: Cli, line: string): Promise<number> {
  cli.out(`running ${line}`);
  const result = await runProgram(cli.repo, line, [], { shell: true, output: 'terminal' });
  if (result !== undefined) return result.exitCode;
  throw refusal('unsupported', `bisect run cannot start${line} here`, {
    hint: 'Give `openGit` a function for it in `programs`, or call `repo.bisect.run`.',
  });
}

/** Tests another commit, and comes back. On a good one, this tells a missing script from a failing one. */
async function testAt(cli: Cli, commit: string, line: string): Promise<number> {
  const bisection = new Bisection(afresh(cli).repo);
  const current = defined(bisection.repo.refs.resolve(bisection.head));
  await visit(bisection, commit);
  reportCommit(cli, commit);
  const exitCode = await test(cli, line);
  await visit(new Bisection(afresh(cli).repo), current);
  reportCommit(cli, current);
  return exitCode;
}

/** Git leaves the report of the last step in `BISECT_RUN`. */
async function markAndKeepReport(cli: Cli, verdict: BisectVerdict): Promise<BisectStep> {
  const { terminal } = cli;
  let report = '';
  const copying = new Cli(cli.invocation, {
    interactive: false,
    columns: terminal.columns,
    readLine: () => terminal.readLine(),
    readAll: () => terminal.readAll(),
    write(stream, data) {
      if (stream === 'stdout') report += typeof data === 'string' ? data : decodeText(data);
      terminal.write(stream, data);
    },
  });
  const step = await markBisect(copying.repo, { verdict }, reporter(copying));
  new Bisection(copying.repo).files.write('BISECT_RUN', report);
  return step;
}

/** The program may have changed anything that an open repository has cached. */
function afresh({ invocation, terminal }: Cli): Cli {
  return new Cli(invocation, terminal);
}
