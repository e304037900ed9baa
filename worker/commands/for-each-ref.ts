import { filterRefs, soundRefs, type RefFilter } from '../history/refs/selection.ts';
import { sortRefs } from '../history/refs/sorting.ts';
import type { Ref } from '../repository/refs/refs.ts';
import type { Repository } from '../repository/repository.ts';

export interface ListRefOptions extends RefFilter {
  /** Fields such as `-committerdate`. The last counts most. */
  readonly sort?: readonly string[];
}

/** Refs by their full names. A pattern is a glob, or the start of a name up to a slash. */
export function listRefs(repo: Repository, options: ListRefOptions = {}): Ref[] {
  const refs = filterRefs(repo, soundRefs(repo, 'refs/'), options, 'full');
  return sortRefs(repo, refs, options.sort ?? [], options.ignoreCase);
}
