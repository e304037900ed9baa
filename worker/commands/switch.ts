import {
  checkNotHeldElsewhere,
  findEnds,
  moveHead,
  planHeadMove,
  type HeadMove,
  type HeadRequest,
  type Position,
} from '../checkout/head.ts';
import { commitsLeftBehind, type CommitSummary } from '../checkout/left-behind.ts';
import { checkBranchName } from '../checkout/new-branch.ts';
import { planFiles, switchFiles, type FilesOutcome } from '../checkout/switch-files.ts';
import type { FileOptions } from '../checkout/file-options.ts';
import {
  branchExpected,
  findTarget,
  guessRemoteBranch,
  invalidReference,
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

/** A switch whose names have been looked up: what to check out, and what becomes of HEAD. */
export interface Move {
  /** Undefined if none was named, which means the commit that HEAD is at. */
  readonly target: Target | undefined;
  readonly head: HeadRequest;
  /** Whether a move with no target only sets HEAD, as `switch -c` does, and reads neither index nor files. */
  readonly headOnly: boolean;
}

type Destination = ToBranch | ToNewBranch | ToCommit | (ToOrphan & Pick<ToNewBranch, 'startPoint'>);

const DESTINATION_KEYS = ['branch', 'create', 'detach', 'orphan'];
const NO_FILES: FilesOutcome = { files: [], carried: [], conflicts: [] };

/** Moves HEAD, index and work tree to a branch or a commit, keeping local changes unless told otherwise. */
export async function switchTo(repo: Repository, options: SwitchOptions): Promise<SwitchOutcome> {
  const move = resolveMove(repo, options, 'switch');
  checkSwitchable(repo, move);
  const outcome = await carryOut(repo, move, options);
  await runPostCheckoutHook(repo, outcome.from.commit, outcome.to.commit, true);
  return outcome;
}

/** Looks up the names in a destination. With `checkout`, an orphan branch keeps the files of its start point. */
export function resolveMove(repo: Repository, to: Destination, command: 'switch' | 'checkout'): Move {
  // A caller in plain JavaScript may give several destinations, or set the unused ones to undefined.
  const [key, ...otherKeys] = DESTINATION_KEYS.filter((it) => typeof Reflect.get(to, it) === 'string');
  if (key === undefined || otherKeys.length > 0) {
    throw fatal('invalid-argument', `${command} needs exactly one destination`);
  }
  const startPoint = 'startPoint' in to ? to.startPoint : undefined;
  const start = startPoint === undefined ? undefined : requireTarget(repo, startPoint);

  if (key === 'create' && 'create' in to) {
    const name = checkBranchName(repo, to.create, to.replace ?? false);
    return { target: start, head: { kind: 'create', name, track: to.track }, headOnly: true };
  }
  if (key === 'orphan' && 'orphan' in to) {
    const name = checkBranchName(repo, to.orphan, false);
    return { target: start, head: { kind: 'orphan', name, empty: command === 'switch' }, headOnly: false };
  }
  if (key === 'detach' && 'detach' in to) {
    return { target: requireTarget(repo, to.detach), head: { kind: 'detach' }, headOnly: false };
  }
  return resolveBranch(repo, to as ToBranch, command);
}

/** A name that means nothing here becomes a new branch, if exactly one remote has a branch of that name. */
function resolveBranch(repo: Repository, to: ToBranch, command: 'switch' | 'checkout'): Move {
  const guess = to.guess ?? repo.config.bool('checkout.guess') ?? true;
  const target = findTarget(repo, to.branch);
  if (target !== undefined) return { target, head: { kind: 'follow' }, headOnly: false };

  const remoteBranch = guess ? guessRemoteBranch(repo, to.branch, command) : undefined;
  if (remoteBranch === undefined) throw invalidReference(to.branch);
  return resolveMove(repo, { create: to.branch, startPoint: remoteBranch }, command);
}

const UNDER_WAY: Record<Exclude<Operation, 'bisect'>, string> = {
  merge: 'while merging',
  am: 'in the middle of an am session',
  rebase: 'while rebasing',
  'cherry-pick': 'while cherry-picking',
  revert: 'while reverting',
};

/** Refuses what only `checkout` allows: detaching HEAD without `--detach`, and leaving a merge or rebase half done. */
export function checkSwitchable(repo: Repository, { target, head }: Move): void {
  checkIsCommit(target);
  if (head.kind === 'follow') {
    if (target === undefined) throw fatal('invalid-argument', 'missing branch or commit argument');
    if (!target.isBranch) throw branchExpected(repo, target);
  }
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
  const toBranch = target?.isBranch ?? false;
  if (head.kind === 'follow' && target?.isBranch && !options.ignoreOtherWorktrees) {
    checkNotHeldElsewhere(repo, target.name);
  }

  // First plan. Whatever can refuse the switch throws here, before anything is written.
  const ends = findEnds(repo, target, head);
  const { from, source } = ends;
  const hasNoCommits = from.commit === undefined && source === undefined;
  const onlyHeadMoves = move.headOnly && target === undefined && source !== undefined;
  const filesPlan = hasNoCommits || onlyHeadMoves ? undefined : await planFiles(repo, ends, options);
  const headMove = planHeadMove(repo, ends, head, toBranch);
  const detachedAt = from.branch === undefined ? from.commit : undefined;
  const leftBehind = detachedAt === undefined ? [] : commitsLeftBehind(repo, detachedAt, source);

  // Then write: the files and the index, HEAD, and last the state files of a cherry-pick or revert.
  const files = filesPlan === undefined ? NO_FILES : switchFiles(repo, filesPlan);
  moveHead(repo, headMove, options);
  const { to } = headMove;
  const tracking = to.branch === undefined || hasNoCommits ? undefined : trackingOf(repo, to.branch);
  const cancelled = hasNoCommits ? [] : clearBranchState(repo);

  return {
    ...files,
    from,
    to,
    branchChange: branchChangeOf(head, headMove),
    upstreamSetup: headMove.newBranch?.upstream,
    tracking,
    leftBehind,
    cancelled,
  };
}

function branchChangeOf(request: HeadRequest, move: HeadMove): SwitchOutcome['branchChange'] {
  if (move.newBranch?.existed) return 'reset';
  const isNew = request.kind === 'create' || request.kind === 'orphan';
  return isNew ? 'created' : undefined;
}

/** Runs the `post-checkout` hook, and gives its exit code. A hook that fails does not undo the checkout. */
export async function runPostCheckoutHook(
  repo: Repository,
  from: Oid | undefined,
  to: Oid | undefined,
  switched: boolean,
): Promise<number> {
  return runHook(repo, 'post-checkout', [from ?? ZERO_OID, to ?? ZERO_OID, switched ? '1' : '0']);
}

function checkIsCommit(target: Target | undefined): void {
  if (target !== undefined && target.commit === undefined) {
    throw fatal('wrong-object-type', `Cannot switch branch to a non-commit '${target.name}'`);
  }
}
