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
  /** On the target if that is a branch, else detached at it. */
  | { readonly kind: 'follow' }
  | { readonly kind: 'detach' }
  | { readonly kind: 'create'; readonly name: string; readonly track?: Track | undefined }
  /** `empty` is switch's meaning, in which no file is kept. */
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

/** No target stands for HEAD itself. With no commit there either, all that can be done is to name a branch. */
export function findEnds(repo: Repository, target: Target | undefined, request: HeadRequest): Ends {
  const from = currentPosition(repo);
  const name = target?.name ?? 'HEAD';
  if (request.kind === 'orphan' && request.empty) return { from, source: undefined, name };
  const source = target?.commit ?? from.commit;
  const isUnborn = repo.refs.head().ref !== undefined && !repo.refs.exists('HEAD');
  if (source === undefined && !(isUnborn && 'name' in request)) {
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
  if (request.kind === 'follow' && !isBranch && name === 'HEAD')
    return { kind: 'stay', from, to: from, name };
  repo.refs.checkWritable('HEAD');
  if (request.kind === 'create' && source !== undefined) {
    const newBranch = planBranch(repo, request.name, name, request.track);
    return {
      kind: 'attach',
      from,
      to: { branch: request.name, commit: newBranch.commit },
      name: request.name,
      newBranch,
    };
  }
  if ('name' in request)
    return { kind: 'attach', from, to: { branch: request.name, commit: undefined }, name: request.name };
  const branch = request.kind === 'follow' && isBranch ? name : undefined;
  return { kind: branch === undefined ? 'detach' : 'attach', from, to: { branch, commit: source }, name };
}

/** Two worktrees on one branch would each see the other's commits as changes to undo. */
export function checkNotHeldElsewhere(repo: Repository, branch: string): void {
  if (repo.refs.head().branch === branch) return;
  const holder = worktreesHolding(repo, branch).find(({ current }) => !current);
  if (holder !== undefined)
    throw fatal('checked-out', `'${branch}' is already checked out at '${holder.path}'`);
}

export function moveHead(
  repo: Repository,
  move: HeadMove,
  options: { createReflog?: boolean | undefined },
): void {
  const { from, to } = move;
  const message =
    repo.invocation.env.GIT_REFLOG_ACTION ??
    `checkout: moving from ${from.branch ?? from.commit ?? '(invalid)'} to ${move.name}`;
  if (move.kind === 'stay') return;
  if (to.branch === undefined)
    return repo.refs.update('HEAD', defined(to.commit), message, { noDeref: true });

  const ref = HEADS + to.branch;
  const oldRef = repo.refs.head().ref;
  if (move.newBranch !== undefined) writeBranch(repo, move.newBranch, options);
  else if (to.commit === undefined && options.createReflog && !repo.reflogs.isKeptFor(ref))
    repo.reflogs.write(ref, []);
  repo.refs.setSymbolic('HEAD', ref, message);
  // An orphan branch that never got a commit leaves no trace.
  if (oldRef !== undefined && !repo.refs.exists(oldRef)) repo.reflogs.delete(oldRef);
}
