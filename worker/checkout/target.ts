import { fatal } from '../primitives/errors.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { HEADS, plainRefName, REMOTES, TAGS } from '../repository/refs/names.ts';
import { destinationOf, fetchRefspecs, remoteNames } from '../repository/refs/refspec.ts';
import type { Repository } from '../repository/repository.ts';
import { expandBranchName, expandRef, resolveWithMergeBase } from '../history/revisions/revisions.ts';

/** What a word given to `switch`, `checkout` or `restore` stands for. */
export interface Target {
  /** The word, with `-` and `@{-1}` spelled out. */
  readonly name: string;
  /** Whether that is the name of a local branch. A branch wins over a tag of the same name. */
  readonly isBranch: boolean;
  /** Undefined if it names a tree. */
  readonly commit: Oid | undefined;
  readonly tree: Oid;
}

/** Looks up a branch name or a revision. Gives undefined if it names no object. */
export function findTarget(repo: Repository, word: string): Target | undefined {
  const text = word === '-' ? '@{-1}' : word;
  const named = resolveWithMergeBase(repo, text);
  if (named === undefined) return undefined;
  const name = expandBranchName(repo, text);
  const branchTip = repo.refs.resolve(HEADS + name);
  const oid = branchTip ?? named;
  const tree = repo.objects.peel(oid, 'tree');
  if (tree === undefined) throw fatal('wrong-object-type', `reference is not a tree: ${text}`);
  return { name, isBranch: branchTip !== undefined, commit: repo.objects.peel(oid, 'commit'), tree };
}

export function requireTarget(repo: Repository, word: string): Target {
  const target = findTarget(repo, word);
  if (target === undefined) throw invalidReference(word);
  return target;
}

export function invalidReference(word: string): Error {
  return fatal('unknown-revision', `invalid reference: ${word === '-' ? '@{-1}' : word}`);
}

/** Finds the remote-tracking branch, such as `origin/topic`, for a name that no local branch has. */
export function guessRemoteBranch(
  repo: Repository,
  name: string,
  command: 'switch' | 'checkout',
): string | undefined {
  const candidates = remoteNames(repo.config).flatMap((remote) => {
    const ref = destinationOf(fetchRefspecs(repo.config, remote), HEADS + name);
    return ref !== undefined && expandRef(repo, ref).length > 0 ? { remote, ref } : [];
  });
  if (candidates.length <= 1) return candidates[0]?.ref;
  const preferred = candidates.find(({ remote }) => remote === repo.config.get('checkout.defaultRemote'));
  if (preferred !== undefined) return preferred.ref;
  const choices = candidates.map(({ ref }) => `  git ${command} --track ${plainRefName(ref)}`);
  throw fatal('ambiguous', `'${name}' matched multiple (${candidates.length}) remote tracking branches`, {
    hint: [
      'Say which one you mean:',
      ...choices,
      'To always prefer one remote, set checkout.defaultRemote.',
    ].join('\n'),
    advice: 'checkoutAmbiguousRemoteBranchName',
  });
}

/** The error for `switch` to something that is not a branch. It detaches HEAD only when told to. */
export function branchExpected(repo: Repository, { name }: Target): Error {
  return fatal('not-a-branch', `a branch is expected, got ${describeName(repo, name)}`, {
    hint: 'Pass --detach to look at that commit without being on a branch.',
    advice: 'suggestDetachingHead',
  });
}

function describeName(repo: Repository, name: string): string {
  const [ref, ...others] = expandRef(repo, name);
  if (ref === undefined || others.length > 0) return `commit '${name}'`;
  if (ref.startsWith(TAGS)) return `tag '${plainRefName(ref)}'`;
  if (ref.startsWith(REMOTES)) return `remote branch '${plainRefName(ref)}'`;
  return `'${ref}'`;
}
