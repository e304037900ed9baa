import type { CallOptions } from './options.ts';
import type {
  BranchCommands,
  HistoryCommands,
  RefCommands,
  SparseCommands,
  TagCommands,
} from './repo-objects.ts';
import type * as T from './types.ts';

/** A repository in the store. It holds no state, so it may be kept for as long as git is open. */
export interface Repo extends LocalCommands {
  /** The directory in which its commands run. Paths in options are from here, and in outcomes from the top. */
  readonly dir: string;
  /** The same commands, to learn what they would do. Nothing is changed. If one would refuse, so does this. */
  readonly preview: Previews<LocalCommands>;

  /** Takes back the last command, with every byte that it changed. */
  undo(options?: T.UndoOptions & CallOptions): Promise<T.PastCommand>;
  /** Makes the changes of the command that was last undone again. */
  redo(options?: T.UndoOptions & CallOptions): Promise<T.PastCommand>;
  /** The commands that `undo` and `redo` move through. */
  readonly history: HistoryCommands;
}

/** The commands that reach no server. */
export interface LocalCommands {
  /** Where HEAD is. */
  head(options?: CallOptions): Promise<T.Head>;
  /** Moves HEAD, index and work tree to a branch or a commit, keeping local changes unless told otherwise. */
  switch(options: T.SwitchOptions & CallOptions): Promise<T.SwitchOutcome>;
  /** Like `switch`, but its `target` may be any revision. For paths, there is `restore`. */
  checkout(options: T.CheckoutOptions & CallOptions): Promise<T.SwitchOutcome>;
  /** Overwrites paths in the work tree, the index or both with their content in a commit or the index. */
  restore(options: T.RestoreOptions & CallOptions): Promise<T.RestoreOutcome>;

  readonly branch: BranchCommands;
  readonly tag: TagCommands;
  readonly ref: RefCommands;
  readonly sparse: SparseCommands;
}

export type Previews<Commands> = {
  readonly [Name in keyof Commands]: Commands[Name] extends (...args: infer Args) => Promise<infer Outcome>
    ? (...args: Args) => Promise<T.Preview<Outcome>>
    : Previews<Commands[Name]>;
};
