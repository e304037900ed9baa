import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { STASH_REF } from '../repository/refs/stash-list.ts';
import { unheard } from './combining/events.ts';
import { applyEntry, type StashApplyOutcome } from './stash/apply.ts';
import { findListedStash, findStash, removeEntry, type Stash, type StashChoice } from './stash/entries.ts';

export type { StashApplyOutcome } from './stash/apply.ts';
export { listStashes, type StashChoice, type StashEntry } from './stash/entries.ts';
export { pushStash, type StashPushOptions, type StashPushOutcome } from './stash/push.ts';

export interface StashApplyOptions extends StashChoice {
  /** Whether what was staged is staged again. By default only new files are. */
  readonly index?: boolean;
}

export interface StashDeleteOutcome {
  /** The entry's commit, by which it can still be applied until it is collected. */
  readonly commit: Oid;
}

/** Merges a stash into the work tree. The entry stays in the list. */
export function applyStash(repo: Repository, options: StashApplyOptions = {}): Promise<StashApplyOutcome> {
  return applyWhole(repo, findStash(repo, options), options);
}

/** Merges a stash into the work tree, and deletes its entry unless there was a conflict. */
export async function popStash(
  repo: Repository,
  options: StashApplyOptions = {},
): Promise<StashApplyOutcome> {
  const stash = findListedStash(repo, options);
  const outcome = await applyWhole(repo, stash, options);
  if (outcome.clean) removeEntry(repo, stash);
  return outcome;
}

export function deleteStash(repo: Repository, options: StashChoice = {}): StashDeleteOutcome {
  const stash = findListedStash(repo, options);
  removeEntry(repo, stash);
  return { commit: stash.commit };
}

/** Deletes every entry. */
export function clearStashes(repo: Repository): void {
  repo.refs.delete(STASH_REF);
}

async function applyWhole(
  repo: Repository,
  stash: Stash,
  { index = false }: StashApplyOptions,
): Promise<StashApplyOutcome> {
  const { outcome, refused } = await applyEntry(repo, stash, index, unheard);
  if (refused) throw refused;
  return outcome;
}
