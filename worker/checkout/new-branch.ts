import { fatal } from '../primitives/errors.ts';
import { checkUnlocked } from '../repository/state/lock-file.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { HEADS, isValidBranchName } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';
import {
  expandBranchName,
  expandRef,
  peelToCommit,
  resolveWithMergeBase,
} from '../history/revisions/revisions.ts';
import {
  planUpstream,
  remotesFetchingInto,
  writeUpstream,
  type Track,
  type UpstreamSetup,
} from './tracking.ts';

/** A branch that is ready to be created or reset. Everything that could refuse it has been checked. */
export interface NewBranch {
  readonly name: string;
  readonly commit: Oid;
  /** As it was given, for the reflog. */
  readonly startPoint: string;
  readonly existed: boolean;
  readonly upstream: UpstreamSetup | undefined;
}

/** The branch that a word names, with `@{-1}` and the like expanded. It must be new, unless `mayExist`. */
export function checkBranchName(repo: Repository, word: string, mayExist: boolean): string {
  const name = expandBranchName(repo, word);
  if (word.startsWith('-') || !isValidBranchName(name)) {
    throw fatal('invalid-name', `'${word}' is not a valid branch name`);
  }
  if (!mayExist && repo.refs.exists(HEADS + name))
    throw fatal('already-exists', `a branch named '${name}' already exists`);
  return name;
}

/** Resolves the start point and the upstream of a branch whose name has been checked. It changes nothing. */
export function planBranch(repo: Repository, name: string, startPoint: string, track?: Track): NewBranch {
  const { oid, ref } = resolveStartPoint(repo, startPoint, track === 'direct');
  const commit = peelToCommit(repo, oid);
  if (commit === undefined) throw fatal('wrong-object-type', `not a valid branch point: '${startPoint}'`);
  repo.refs.checkWritable(HEADS + name);
  if (repo.refs.read(HEADS + name)?.kind === 'broken') {
    const problem = `unable to resolve reference '${HEADS}${name}': reference broken`;
    throw fatal('corrupt-ref', `cannot lock ref '${HEADS}${name}': ${problem}`);
  }
  const upstream = ref === undefined ? undefined : planUpstream(repo, name, ref, track);
  if (upstream !== undefined) checkUnlocked(repo.volume, `${repo.commonDir}/config`);
  return { name, commit, startPoint, existed: repo.refs.exists(HEADS + name), upstream };
}

export function writeBranch(
  repo: Repository,
  branch: NewBranch,
  options: { createReflog?: boolean } = {},
): void {
  const message = `branch: ${branch.existed ? 'Reset to' : 'Created from'} ${branch.startPoint}`;
  repo.refs.update(HEADS + branch.name, branch.commit, message, options);
  if (branch.upstream !== undefined) writeUpstream(repo, branch.upstream);
}

/** `ref` is the branch or remote-tracking branch that the start point names. With `mustTrack`, it has to. */
export function resolveStartPoint(
  repo: Repository,
  text: string,
  mustTrack: boolean,
): { oid: Oid; ref: string | undefined } {
  const oid = resolveWithMergeBase(repo, text);
  if (oid === undefined && mustTrack) {
    throw fatal('no-upstream', `the requested upstream branch '${text}' does not exist`, {
      hint: 'If it is on a remote, run `git fetch` first. If you mean to publish this branch, run `git push -u`.',
      advice: 'setUpstreamFailure',
    });
  }
  if (oid === undefined) throw fatal('unknown-revision', `not a valid object name: '${text}'`);
  const [ref, ...others] = expandRef(repo, text);
  if (others.length > 0 && repo.config.bool('core.warnAmbiguousRefs') !== false) {
    throw fatal('ambiguous', `ambiguous object name: '${text}'`);
  }
  if (ref !== undefined && (ref.startsWith(HEADS) || remotesFetchingInto(repo, ref).length > 0))
    return { oid, ref };
  if (mustTrack)
    throw fatal(
      'not-a-branch',
      `cannot set up tracking information; starting point '${text}' is not a branch`,
    );
  return { oid, ref: undefined };
}
