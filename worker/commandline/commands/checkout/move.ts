import type { HeadRequest } from '../../../checkout/head.ts';
import { checkBranchName } from '../../../checkout/new-branch.ts';
import type { Target } from '../../../checkout/target.ts';
import { carryOut, checkSwitchable, runPostCheckoutHook } from '../../../commands/switch.ts';
import { GitError } from '../../../primitives/errors.ts';
import { upstreamOf } from '../../../repository/refs/upstream.ts';
import { trackingOf } from '../../../history/tracking.ts';
import type { Cli } from '../../cli.ts';
import { refuseClashes } from '../../exclusions.ts';
import type { Line, Values } from '../../table.ts';
import { CREATING, SWITCHING } from './exclusions.ts';
import {
  badLine,
  sharedChoices,
  type moveOptions,
  type overwriteOptions,
  type sharedOptions,
} from './options.ts';
import { reportSwitch } from './report.ts';

export type MoveValues = Values<typeof sharedOptions & typeof moveOptions & typeof overwriteOptions> & {
  readonly create: string | undefined;
  readonly discardChanges: boolean | undefined;
  readonly createReflog?: boolean | undefined;
};

/** What `switch` and `checkout` have made of their line, once it is clear that HEAD is to move. */
export interface MoveLine {
  readonly command: 'switch' | 'checkout';
  readonly options: MoveValues;
  readonly clashes: Line['clashes'];
  readonly target: Target | undefined;
  /** The branch to create, whose name has been checked. */
  readonly newBranch: string | undefined;
  readonly headOnly: boolean;
}

/**
 * The new branch that the options ask for. `--track` alone names it after the first operand: `fix` for
 * `origin/fix`.
 */
export function requestedBranch(
  command: MoveLine['command'],
  options: MoveValues,
  firstOperand: string | undefined,
): string | undefined {
  const letter = command === 'switch' ? 'c' : 'b';
  const named = options.orphan ?? options.create;
  if (named !== undefined || options.track === undefined) return named;
  if (firstOperand === undefined) throw badLine('--track needs a branch name');
  const [, name] = /^[^/]*\/(.+)$/s.exec(firstOperand.replace(/^(refs\/)?(remotes\/)?/, '')) ?? [];
  if (name === undefined) throw badLine(`missing branch name; try -${letter}`);
  return name;
}

export function checkedBranch(cli: Cli, name: string | undefined, options: MoveValues): string | undefined {
  return name === undefined ? undefined : checkBranchName(cli.repo, name, options.replace ?? false);
}

/** Makes the move, prints what git prints, and then runs the hook. */
export async function runMove(cli: Cli, line: MoveLine): Promise<number> {
  const { options, target } = line;
  const move = { target, head: headRequest(line), headOnly: line.headOnly };
  if (line.command === 'switch') checkSwitchable(cli.repo, move);
  const unborn = target === undefined && !cli.repo.refs.exists('HEAD');
  // Git reports on the upstream that it found at the start, so not on one that it has only just set.
  const hadUpstream = line.newBranch === undefined || upstreamOf(cli.repo, line.newBranch) !== undefined;
  try {
    const outcome = await carryOut(cli.repo, move, {
      ...sharedChoices(options),
      localChanges: localChangesOf(options),
      overwriteUntracked: options.overwriteUntracked,
      overwriteIgnored: options.overwriteIgnore,
      ignoreOtherWorktrees: options.ignoreOtherWorktrees,
      createReflog: options.createReflog,
    });
    const detachedFrom =
      move.head.kind === 'detach' && target?.isBranch ? trackingOf(cli.repo, target.name) : undefined;
    const tracking = hadUpstream ? (outcome.tracking ?? detachedFrom) : undefined;
    if (!options.quiet) reportSwitch(cli, { ...outcome, tracking }, move, options.replace ?? false);
    if (unborn) return 0;
    const arrivedAt =
      outcome.to.commit ??
      (line.command === 'checkout' ? (target?.commit ?? outcome.from.commit) : undefined);
    return (await runPostCheckoutHook(cli.repo, outcome.from.commit, arrivedAt, true)) === 0 ? 0 : 1;
  } catch (error) {
    if (error instanceof GitError && error.code === 'unmerged-paths') {
      for (const path of error.paths) cli.out(`${path}: needs merge`);
    }
    throw error;
  }
}

function localChangesOf(options: MoveValues): 'discard' | 'merge' | 'keep' {
  if (options.discardChanges) return 'discard';
  return options.merge ? 'merge' : 'keep';
}

function headRequest(line: MoveLine): HeadRequest {
  const { command, options, target, newBranch } = line;
  refuseClashes(line, SWITCHING);
  if (newBranch === undefined) return { kind: options.detach ? 'detach' : 'follow' };
  refuseClashes(line, CREATING);
  if (options.orphan === undefined) return { kind: 'create', name: newBranch, track: options.track };
  if (command === 'switch' && target !== undefined) throw badLine("'--orphan' cannot take <start-point>");
  return { kind: 'orphan', name: newBranch, empty: command === 'switch' };
}
