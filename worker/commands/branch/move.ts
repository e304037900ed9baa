import { checkBranchName } from '../../checkout/new-branch.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { checkUnlocked } from '../../repository/state/lock-file.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { branchUnder } from '../../repository/state/operation-state.ts';
import { refPath } from '../../repository/refs/files.ts';
import { HEADS, isValidBranchName } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { expandBranchName } from '../../history/revisions/revisions.ts';
import { listWorktrees, type Worktree } from '../../repository/worktrees/worktrees.ts';
import { checkFreeName } from './free-name.ts';

export interface MoveBranchOptions {
  /** By default, the current branch. */
  readonly from?: string;
  readonly to: string;
  /** Replaces a branch that has the new name, unless it is checked out. */
  readonly force?: boolean;
}

type Verb = 'rename' | 'copy';

interface Move {
  readonly from: string;
  readonly to: string;
  /** Undefined for a branch that has no commit yet. */
  readonly oid: Oid | undefined;
}

/** Renames a branch with its reflog and settings. Every worktree that is on it stays on it. */
export function renameBranch(repo: Repository, options: MoveBranchOptions): void {
  const { from, to, oid } = checkMove(repo, options, 'rename');
  const oldRef = HEADS + from;
  const newRef = HEADS + to;
  const message = `Branch: renamed ${oldRef} to ${newRef}`;
  const heads = listWorktrees(repo)
    .filter(({ ref, current }) => ref === oldRef || (current && repo.refs.head().ref === oldRef))
    .map(headNameOf);
  for (const head of heads) repo.refs.checkWritable(head);

  if (oid !== undefined) {
    const log = repo.reflogs.exists(oldRef) ? repo.reflogs.read(oldRef) : undefined;
    if (heads.includes('HEAD')) repo.reflogs.append('HEAD', oid, undefined, message);
    repo.refs.delete(oldRef, newRef);
    if (log) repo.reflogs.write(newRef, log);
    repo.refs.writeLoose(newRef, oid);
    repo.reflogs.append(newRef, oid, oid, message);
  }
  for (const head of heads) repo.refs.setSymbolic(head, newRef, message);
  repo.editConfig((file) => file.renameSection(`branch.${from}`, `branch.${to}`));
}

/** Copies a branch with its reflog and settings. */
export function copyBranch(repo: Repository, options: MoveBranchOptions): void {
  const { from, to, oid } = checkMove(repo, options, 'copy');
  if (oid === undefined) throw noCommitYet(from);
  const oldRef = HEADS + from;
  const newRef = HEADS + to;
  if (repo.reflogs.exists(oldRef)) repo.reflogs.write(newRef, repo.reflogs.read(oldRef));
  repo.refs.writeLoose(newRef, oid);
  const logged = repo.refs.head().ref === newRef ? [newRef, 'HEAD'] : [newRef];
  for (const ref of logged) repo.reflogs.append(ref, oid, oid, `Branch: copied ${oldRef} to ${newRef}`);
  if (from !== to) repo.editConfig((file) => file.copySection(`branch.${from}`, `branch.${to}`));
}

export function noCommitYet(branch: string): GitError {
  return fatal('unborn-branch', `No commit on branch '${branch}' yet.`);
}

function checkMove(repo: Repository, options: MoveBranchOptions, verb: Verb): Move {
  const current = repo.refs.head().branch;
  const word = options.from ?? current;
  if (word === undefined) throw fatal('detached-head', `cannot ${verb} the current branch while not on any.`);
  const from = expandBranchName(repo, word);
  const oid = repo.refs.resolve(HEADS + from);
  // A branch that got a name such as `HEAD` or `-x` by other means can be renamed away.
  if (oid === undefined && !isValidBranchName(from))
    throw fatal('invalid-name', `Invalid branch name: '${word}'`);
  if (oid === undefined && from !== current) throw fatal('not-a-branch', `No branch named '${word}'.`);
  if (oid === undefined && verb === 'copy') throw noCommitYet(word);
  const to =
    word === options.to ? checkBranchName(repo, word, true) : checkFreeName(repo, options.to, options.force);

  checkNotBusy(repo, from);
  if (oid !== undefined) checkRefs(repo, HEADS + from, HEADS + to, verb);
  checkUnlocked(repo.volume, `${repo.commonDir}/config`);
  if (!isValidBranchName(from)) {
    repo.invocation.warn(
      verb === 'copy'
        ? `Created a copy of a misnamed branch '${from}'`
        : `Renamed a misnamed branch '${from}' away`,
    );
  }
  return { from, to, oid };
}

/** Fails if a worktree has detached its HEAD to rebase or bisect the branch. */
function checkNotBusy(repo: Repository, branch: string): void {
  for (const { ref, gitDir, path } of listWorktrees(repo)) {
    if (ref !== undefined) continue;
    const busy = (doing: string): GitError =>
      fatal('operation-in-progress', `Branch ${HEADS}${branch} is being ${doing} at ${path}`);
    if (branchUnder('rebase', repo.volume, gitDir) === branch) throw busy('rebased');
    if (branchUnder('bisect', repo.volume, gitDir) === branch) throw busy('bisected');
  }
}

function checkRefs(repo: Repository, oldRef: string, newRef: string, verb: Verb): void {
  try {
    if (repo.volume.lstat(refPath(repo, oldRef, 'logs/'))?.type === 'symlink') {
      throw fatal('corrupt-ref', `reflog for ${oldRef} is a symlink`);
    }
    if (repo.refs.read(oldRef)?.kind === 'symbolic') {
      throw fatal(
        'unsupported',
        `refname ${oldRef} is a symbolic ref, ${verb === 'copy' ? 'copying' : 'renaming'} it is not supported`,
      );
    }
    if (verb === 'rename') repo.refs.checkWritable(oldRef);
    repo.refs.checkWritable(newRef, verb === 'rename' ? oldRef : undefined);
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const problem =
      error.code === 'locked' ? error.message : error.message.replace(/^cannot lock ref '.*?': /, '');
    throw fatal(error.code, problem, {
      hint: error.hint,
      problems: [problem],
      conclusion: `Branch ${verb} failed`,
    });
  }
}

/** The name under which this worktree sees a worktree's HEAD. */
function headNameOf({ id, current }: Worktree): string {
  if (current) return 'HEAD';
  return id === undefined ? 'main-worktree/HEAD' : `worktrees/${id}/HEAD`;
}
