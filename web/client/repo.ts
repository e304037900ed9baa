import type { OperationName, OptionsOf, OutcomeOf } from '../../worker/operations.ts';

/** Carries out a typed command in the worker. */
export type Perform = <Name extends OperationName>(
  name: Name,
  options?: OptionsOf<Name>,
) => Promise<OutcomeOf<Name>>;

/** A repository in the store. It holds no state, so it may be kept for as long as git is open. */
export interface Repo {
  /** The directory in which its commands run. */
  readonly dir: string;
}

export function repoAt(dir: string, _perform: Perform): Repo {
  return { dir };
}
