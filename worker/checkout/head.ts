import { defined, fatal } from '../primitives/errors.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { HEADS } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';
import { worktreesHolding } from '../repository/worktrees/worktrees.ts';
import { planBranch, writeBranch, type NewBranch } from './new-branch.ts';
import type { Target } from './target.ts';
import type { Track } from './tracking.ts';

/** Where HEAD is. */
export interface Position {
  /** Undefined when HEAD is detached. */
  readonly branch: string | undefined;
  /** Undefined on a branch that has no commit yet. */
  readonly commit: Oid | undefined;
}

/** What is to become of HEAD, once a target is known. A new branch's name has been checked. */
export type HeadRequest =
  /** HEAD goes onto the target if that is a branch, and is otherwise detached at it. */
  | { readonly kind: 'follow' }
  | { readonly kind: 'detach' }
  | { readonly kind: 'create'; readonly name: string; readonly track?: Track | undefined }
  /** With `empty`, as in `switch --orphan`, no tracked file is kept. `checkout --orphan` keeps them. */
  | { readonly kind: 'orphan'; readonly name: string; readonly empty: boolean };

/** The two commits that the files go between. */
export interface Ends {
  readonly from: Position;
  /** The commit that the files are to come from. An orphan branch may have one too. */
  readonly source: Oid | undefined;
  /** The source as it was named, or `HEAD`. */
  readonly name: string;
}

/** A move of HEAD that nothing can refuse any more. */
export interface HeadMove {
  readonly kind: 'stay' | 'detach' | 'attach';
  readonly from: Position;
  readonly to: Position;
  /** The destination, as the reflog names it. */
  readonly name: string;
  readonly newBranch?: NewBranch;
}

function currentPosition(repo: Repository): Position {
  const { branch, oid } = repo.refs.head();
  return { branch, commit: oid && repo.objects.peel(oid, 'commit') };
}

/** Finds where the files come from and go to. With no target, they stay at HEAD's commit. */
export function findEnds(repo: Repository, target: Target | undefined, request: HeadRequest): Ends {
  const from = currentPosition(repo);
  const name = target?.name ?? 'HEAD';
  if (request.kind === 'orphan' && request.empty) return { from, source: undefined, name };
  const source = target?.commit ?? from.commit;
  const isUnborn = repo.refs.head().ref !== undefined && !repo.refs.exists('HEAD');
  // With no commit at either end, all that can be done is to give the unborn branch another name.
  const renamesUnborn = isUnborn && (request.kind === 'create' || request.kind === 'orphan');
  if (source === undefined && !renamesUnborn) {
    throw fatal('unborn-branch', 'You are on a branch yet to be born');
  }
  return { from, source, name };
}

/** Works out a move, and checks all that could refuse it. */
export function planHeadMove(
  repo: Repository,
  { from, source, name }: Ends,
  request: HeadRequest,
  isBranch: boolean,
): HeadMove {
  const isCheckoutOfHead = request.kind === 'follow' && !isBranch && name === 'HEAD';
  if (isCheckoutOfHead) return { kind: 'stay', from, to: from, name };
  repo.refs.checkWritable('HEAD');

  if (request.kind === 'create' || request.kind === 'orphan') {
    // An orphan branch, or a branch made before the first commit, gets no ref until it has a commit.
    const getsRef = request.kind === 'create' && source !== undefined;
    const newBranch = getsRef ? planBranch(repo, request.name, name, request.track) : undefined;
    const to = { branch: request.name, commit: newBranch?.commit };
    return { kind: 'attach', from, to, name: request.name, newBranch };
  }
  if (request.kind === 'follow' && isBranch) {
    return { kind: 'attach', from, to: { branch: name, commit: source }, name };
  }
  return { kind: 'detach', from, to: { branch: undefined, commit: source }, name };
}

/** Refuses a branch that another worktree is on. Each would see the other's commits as changes to undo. */
export function checkNotHeldElsewhere(repo: Repository, branch: string): void {
  if (repo.refs.head().branch === branch) return;
  const holder = worktreesHolding(repo, branch).find(({ current }) => !current);
  if (holder !== undefined)
    throw fatal('checked-out', `'${branch}' is already checked out at '${holder.path}'`);
}

/** Writes HEAD, a new branch if there is one, and their reflogs. */
export function moveHead(
  repo: Repository,
  move: HeadMove,
  options: { createReflog?: boolean | undefined },
): void {
  if (move.kind === 'stay') return;
  const { from, to } = move;
  const oldName = from.branch ?? from.commit ?? '(invalid)';
  const message = repo.invocation.env.GIT_REFLOG_ACTION ?? `checkout: moving from ${oldName} to ${move.name}`;
  if (to.branch === undefined) {
    repo.refs.update('HEAD', defined(to.commit), message, { noDeref: true });
    return;
  }

  const ref = HEADS + to.branch;
  const oldRef = repo.refs.head().ref;
  if (move.newBranch !== undefined) {
    writeBranch(repo, move.newBranch, options);
  } else if (to.commit === undefined && options.createReflog && !repo.reflogs.isKeptFor(ref)) {
    // An empty reflog makes git log the unborn branch's first commit.
    repo.reflogs.write(ref, []);
  }
  repo.refs.setSymbolic('HEAD', ref, message);
  // An orphan branch that never got a commit leaves no trace.
  if (oldRef !== undefined && !repo.refs.exists(oldRef)) repo.reflogs.delete(oldRef);
}
