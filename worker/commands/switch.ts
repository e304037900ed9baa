import {
  checkNotHeldElsewhere,
  findEnds,
  moveHead,
  planHeadMove,
  type HeadRequest,
  type Position,
} from '../checkout/head.ts';
import { commitsLeftBehind, type CommitSummary } from '../checkout/left-behind.ts';
import { checkBranchName } from '../checkout/new-branch.ts';
import { planFiles, switchFiles, type FileOptions, type FilesOutcome } from '../checkout/switch-files.ts';
import {
  branchExpected,
  findTarget,
  guessRemoteBranch,
  requireTarget,
  type Target,
} from '../checkout/target.ts';
import type { Track, UpstreamSetup } from '../checkout/tracking.ts';
import { fatal } from '../primitives/errors.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import {
  clearBranchState,
  operationsInProgress,
  type Operation,
} from '../repository/state/operation-state.ts';
import { runHook } from '../repository/programs/programs.ts';
import type { Repository } from '../repository/repository.ts';
import { trackingOf, type Tracking } from '../history/tracking.ts';

export interface ToBranch {
  /** A local branch, or `-` for the one before. */
  readonly branch: string;
  /** Whether a missing branch is made from the one remote branch of its name. By default `checkout.guess`, or true. */
  readonly guess?: boolean;
}

export interface ToNewBranch {
  readonly create: string;
  /** By default HEAD. */
  readonly startPoint?: string;
  /** Whether a branch that exists is reset to the start point. */
  readonly replace?: boolean;
  /** By default `branch.autoSetupMerge` decides. */
  readonly track?: Track;
}

export interface ToCommit {
  /** The revision to detach HEAD at. */
  readonly detach: string;
}

export interface ToOrphan {
  /** A new branch with no history. */
  readonly orphan: string;
}

export interface MoveOptions extends FileOptions {
  /** Whether to switch even to a branch that another worktree is on. */
  readonly ignoreOtherWorktrees?: boolean;
  /** Whether a new branch gets a reflog whatever `core.logAllRefUpdates` says. */
  readonly createReflog?: boolean;
}

export type SwitchOptions = (ToBranch | ToNewBranch | ToCommit | ToOrphan) & MoveOptions;

export interface SwitchOutcome extends FilesOutcome {
  readonly from: Position;
  readonly to: Position;
  /** What was done to the branch that HEAD is now on, if anything. */
  readonly branchChange: 'created' | 'reset' | undefined;
  /** The upstream that a new branch was given. */
  readonly upstreamSetup: UpstreamSetup | undefined;
  /** How the branch stands to its upstream, if it has one. */
  readonly tracking: Tracking | undefined;
  /** The commits that only the reflog reaches, now that a detached HEAD has left them. Newest first. */
  readonly leftBehind: readonly CommitSummary[];
  /** The operations that were under way, and are forgotten. */
  readonly cancelled: readonly ('cherry-pick' | 'revert')[];
}

/** A switch whose words have been resolved. */
export interface Move {
  /** Undefined for where HEAD is. */
  readonly target: Target | undefined;
  readonly head: HeadRequest;
  /** Whether the index and the files are left unread, when there is no target. */
  readonly headOnly: boolean;
}

const NO_FILES: FilesOutcome = { files: [], carried: [], conflicts: [] };

/** Moves HEAD, index and work tree to a branch or a commit, keeping local changes unless told otherwise. */
export async function switchTo(repo: Repository, options: SwitchOptions): Promise<SwitchOutcome> {
  const move = resolveMove(repo, options, 'switch');
  checkSwitchable(repo, move);
  const outcome = await carryOut(repo, move, options);
  runPostCheckoutHook(repo, outcome.from.commit, outcome.to.commit, true);
  return outcome;
}

/** Resolves a typed destination. `checkout` differs in that an orphan branch keeps the files of its start point. */
export function resolveMove(
  repo: Repository,
  to: ToBranch | ToNewBranch | ToCommit | (ToOrphan & Pick<ToNewBranch, 'startPoint'>),
  command: 'switch' | 'checkout',
): Move {
  const given = ['branch', 'create', 'detach', 'orphan'].filter(
    (key) => typeof Reflect.get(to, key) === 'string',
  );
  if (given.length !== 1) throw fatal('invalid-argument', `${command} needs exactly one destination`);
  const start =
    'startPoint' in to && to.startPoint !== undefined ? requireTarget(repo, to.startPoint) : undefined;
  if ('create' in to && given[0] === 'create') {
    const name = checkBranchName(repo, to.create, to.replace ?? false);
    return { target: start, head: { kind: 'create', name, track: to.track }, headOnly: true };
  }
  if ('orphan' in to && given[0] === 'orphan') {
    const name = checkBranchName(repo, to.orphan, false);
    return { target: start, head: { kind: 'orphan', name, empty: command === 'switch' }, headOnly: false };
  }
  if ('detach' in to && given[0] === 'detach') {
    return { target: requireTarget(repo, to.detach), head: { kind: 'detach' }, headOnly: false };
  }
  const { branch, guess = repo.config.bool('checkout.guess') ?? true } = to as ToBranch;
  const found = findTarget(repo, branch);
  const remote = found === undefined && guess ? guessRemoteBranch(repo, branch, command) : undefined;
  if (remote !== undefined) return resolveMove(repo, { create: branch, startPoint: remote }, command);
  return { target: found ?? requireTarget(repo, branch), head: { kind: 'follow' }, headOnly: false };
}

const UNDER_WAY: Record<Exclude<Operation, 'bisect'>, string> = {
  merge: 'while merging',
  am: 'in the middle of an am session',
  rebase: 'while rebasing',
  'cherry-pick': 'while cherry-picking',
  revert: 'while reverting',
};

/** What `switch` refuses and `checkout` allows: detaching unasked, and walking out on an operation. */
export function checkSwitchable(repo: Repository, { target, head }: Move): void {
  checkIsCommit(target);
  if (head.kind === 'follow' && target === undefined)
    throw fatal('invalid-argument', 'missing branch or commit argument');
  if (head.kind === 'follow' && target?.isBranch === false) throw branchExpected(repo, target);
  const [operation] = operationsInProgress(repo);
  if (operation === 'bisect') {
    repo.invocation.warn('you are switching branch while bisecting');
  } else if (operation !== undefined) {
    const consider = `Consider "git ${operation} --quit" or "git worktree add".`;
    throw fatal('operation-in-progress', `cannot switch branch ${UNDER_WAY[operation]}\n${consider}`);
  }
}

/** Plans a move, and if nothing refuses it, makes it. */
export async function carryOut(repo: Repository, move: Move, options: MoveOptions): Promise<SwitchOutcome> {
  const { target, head } = move;
  repo.requireWorkTree();
  checkIsCommit(target);
  if (head.kind === 'follow' && target?.isBranch && !options.ignoreOtherWorktrees)
    checkNotHeldElsewhere(repo, target.name);
  const ends = findEnds(repo, target, head);
  const { from, source } = ends;
  const nothingToCheckOut = from.commit === undefined && source === undefined;
  const filesStay = nothingToCheckOut || (move.headOnly && target === undefined && source !== undefined);
  const filesPlan = filesStay ? undefined : await planFiles(repo, ends, options);
  const headMove = planHeadMove(repo, ends, head, target?.isBranch ?? false);
  const { to, newBranch } = headMove;
  const leftBehind =
    from.branch === undefined && from.commit !== undefined
      ? commitsLeftBehind(repo, from.commit, source)
      : [];

  const files = filesPlan === undefined ? NO_FILES : switchFiles(repo, filesPlan);
  moveHead(repo, headMove, options);
  const isNew = head.kind === 'create' || head.kind === 'orphan';
  return {
    ...files,
    from,
    to,
    branchChange: newBranch?.existed ? 'reset' : isNew ? 'created' : undefined,
    upstreamSetup: newBranch?.upstream,
    tracking: to.branch === undefined || nothingToCheckOut ? undefined : trackingOf(repo, to.branch),
    leftBehind,
    cancelled: nothingToCheckOut ? [] : clearBranchState(repo),
  };
}

/** Gives the hook's exit code, which cannot undo the checkout. */
export function runPostCheckoutHook(
  repo: Repository,
  from: Oid | undefined,
  to: Oid | undefined,
  switched: boolean,
): number {
  return runHook(repo, 'post-checkout', [from ?? ZERO_OID, to ?? ZERO_OID, switched ? '1' : '0']);
}

function checkIsCommit(target: Target | undefined): void {
  if (target !== undefined && target.commit === undefined) {
    throw fatal('wrong-object-type', `Cannot switch branch to a non-commit '${target.name}'`);
  }
}
