import { fatal, refusal } from '../../primitives/errors.ts';
import type { Signature } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { expandRef, resolveRevision } from '../../history/revisions/revisions.ts';
import { STASH_REF } from '../../repository/refs/stash-list.ts';

export interface StashEntry {
  /** As in `stash@{0}`, which is the newest. */
  readonly name: string;
  readonly commit: Oid;
  /** `WIP on main: …`, or `On main: ` and the message that was given. */
  readonly message: string;
  /** Who made it, and when. */
  readonly committer: Signature;
}

export interface StashChoice {
  /** An entry's number or name. By default the newest. */
  readonly stash?: string | number;
}

/** The commits and trees that make up a stash. */
export interface Stash {
  readonly name: string;
  readonly commit: Oid;
  /** Where HEAD was. */
  readonly base: Oid;
  readonly trees: Readonly<Record<'base' | 'index' | 'files', Oid>> & { readonly untracked: Oid | undefined };
}

/** The newest first. */
export function listStashes(repo: Repository): StashEntry[] {
  const entries = repo.refs.exists(STASH_REF) ? repo.reflogs.read(STASH_REF).reverse() : [];
  return entries.map(({ after, message, who }, position) => ({
    name: `stash@{${position}}`,
    commit: after,
    message,
    committer: who,
  }));
}

export function findStash(repo: Repository, { stash }: StashChoice): Stash {
  if (stash === undefined && !repo.refs.exists(STASH_REF))
    throw refusal('not-found', 'No stash entries found.', { stderr: 'No stash entries found.\n' });
  const given = String(stash ?? 0);
  const name = /^\d+$/.test(given) ? `${STASH_REF}@{${given}}` : given;
  const oid = resolveRevision(repo, name);
  if (oid === undefined) throw refusal('unknown-revision', `${name} is not a valid reference`);
  const { objects } = repo;
  const commit = objects.peel(oid, 'commit');
  const [base, index, untracked] = commit === undefined ? [] : objects.readCommit(commit).parents;
  if (commit === undefined || base === undefined || index === undefined)
    throw fatal('wrong-object-type', `'${name}' is not a stash-like commit`);
  const trees = {
    base: objects.treeOf(base),
    index: objects.treeOf(index),
    files: objects.treeOf(commit),
    untracked: untracked && objects.treeOf(untracked),
  };
  return { name, commit, base, trees };
}

/** Whether a stash was named as an entry of the list, and not as just any commit. */
export function isListed(repo: Repository, { name }: Stash): boolean {
  return expandRef(repo, name.replace(/@.*/s, ''))[0] === STASH_REF;
}

export function findListedStash(repo: Repository, choice: StashChoice): Stash {
  const stash = findStash(repo, choice);
  if (!isListed(repo, stash)) throw refusal('invalid-argument', `'${stash.name}' is not a stash reference`);
  return stash;
}

/** Takes an entry out of the stash's reflog, which is the list, and points the ref at the newest that is left. */
export function removeEntry(repo: Repository, { name, commit }: Stash): void {
  const selector = /@\{(.*)\}$/.exec(name)?.[1];
  if (selector === undefined) {
    const problem = `not a reflog: ${name}`;
    throw refusal('invalid-argument', problem, {
      problems: [problem, `${name}: Could not drop stash entry`],
    });
  }
  const entries = repo.reflogs.read(STASH_REF);
  const at = /^\d+$/.test(selector)
    ? entries.length - 1 - Number(selector)
    : entries.findLastIndex(({ after }) => after === commit);
  const [dropped] = entries.splice(at, 1);
  const next = entries[at];
  const newest = entries.at(-1);
  if (newest === undefined) return repo.refs.delete(STASH_REF);
  // Each reflog entry starts where the one before it ended, so close the gap.
  if (next && dropped) entries[at] = { ...next, before: dropped.before };
  repo.refs.checkWritable(STASH_REF);
  repo.reflogs.write(STASH_REF, entries);
  repo.refs.writeLoose(STASH_REF, newest.after);
}
