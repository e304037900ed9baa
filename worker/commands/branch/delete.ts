import { GitError, refusal } from '../../primitives/errors.ts';
import { isAncestor } from '../../history/ancestry.ts';
import { checkUnlocked } from '../../repository/state/lock-file.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { HEADS, isValidRefName, REMOTES } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { expandBranchName } from '../../history/revisions/revisions.ts';
import { upstreamOf } from '../../repository/refs/upstream.ts';
import { worktreeNeeding } from '../../repository/worktrees/worktrees.ts';

export interface DeleteBranchOptions {
  readonly names: readonly string[];
  /** Whether the names are those of remote-tracking branches, such as `origin/topic`. */
  readonly remote?: boolean;
  /** Deletes a branch although its upstream, or without one HEAD, lacks some of its commits. */
  readonly force?: boolean;
}

export interface DeletedBranch {
  readonly name: string;
  readonly ref: string;
  /** Where it was. Undefined for a symbolic or broken ref. */
  readonly oid: string | undefined;
  /** Where a symbolic ref led. */
  readonly target?: string;
}

/** Deletes branches with their reflogs and settings: all of them, or none. */
export function deleteBranches(repo: Repository, options: DeleteBranchOptions): DeletedBranch[] {
  const branches = options.names.map((word) => checkDeletion(repo, word, options));
  removeBranches(repo, branches);
  return branches;
}

/** Finds the branch that a word names, and fails if it may not be deleted. It changes nothing. */
export function checkDeletion(
  repo: Repository,
  word: string,
  { remote, force }: Omit<DeleteBranchOptions, 'names'>,
): DeletedBranch {
  const namespace = remote ? REMOTES : HEADS;
  const name = expandBranchName(repo, word, namespace);
  const ref = namespace + name;
  const holder = remote ? undefined : worktreeNeeding(repo, name);
  if (holder) throw refusal('checked-out', `Cannot delete branch '${name}' checked out at '${holder.path}'`);

  const value = repo.refs.read(ref);
  if (value === undefined && !isValidRefName(ref) && repo.refs.names(namespace).includes(ref))
    return { name, ref, oid: undefined };
  if (value === undefined || value.kind === 'broken') {
    throw refusal('not-found', `${remote ? 'remote-tracking ' : ''}branch '${name}' not found.`);
  }
  if (value.kind === 'symbolic') return { name, ref, oid: undefined, target: value.target };
  if (!remote && !force) checkMerged(repo, name, value.oid);
  try {
    repo.refs.checkWritable(ref);
  } catch (error) {
    throw error instanceof GitError ? refusal(error.code, error.message, { hint: error.hint }) : error;
  }
  return { name, ref, oid: value.oid };
}

export function removeBranches(repo: Repository, branches: readonly DeletedBranch[]): void {
  const local = branches.filter(({ ref }) => ref.startsWith(HEADS));
  if (local.length > 0) checkUnlocked(repo.volume, `${repo.commonDir}/config`);
  repo.refs.delete(...branches.map(({ ref }) => ref));
  repo.editConfig((file) => local.forEach(({ name }) => file.removeSection(`branch.${name}`)));
}

/** Fails unless the branch's upstream, or without one HEAD, has all of its commits. */
function checkMerged(repo: Repository, name: string, oid: Oid): void {
  const commitAt = (ref: string | undefined): Oid | undefined => {
    const tip = ref && repo.refs.resolve(ref);
    return tip && repo.objects.peel(tip, 'commit');
  };
  const commit = repo.objects.peel(oid, 'commit');
  if (commit === undefined)
    throw refusal('missing-object', `Couldn't look up commit object for '${HEADS}${name}'`);
  const isIn = (tip: Oid | undefined): boolean => tip !== undefined && isAncestor(repo, commit, tip);
  const upstream = upstreamOf(repo, name)?.ref;
  const upstreamTip = commitAt(upstream);
  const merged = isIn(upstreamTip ?? commitAt('HEAD'));
  if (upstreamTip !== undefined && merged !== isIn(commitAt('HEAD'))) {
    repo.invocation.warn(
      merged
        ? `deleting branch '${name}' that has been merged to\n         '${upstream}', but not yet merged to HEAD.`
        : `not deleting branch '${name}' that is not yet merged to\n         '${upstream}', even though it is merged to HEAD.`,
    );
  }
  if (merged) return;
  const message = `The branch '${name}' is not fully merged.`;
  const stderr = `error: ${message}\nIf you are sure you want to delete it, run 'git branch -D ${name}'.\n`;
  throw refusal('not-fully-merged', message, { stderr });
}
