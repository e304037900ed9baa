import { openRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Repository } from '../repository/repository.ts';
import type { TransactOptions } from '../storage/store.ts';

/** How the engine runs one typed call. The files in `calls/` make these from the functions in `commands/`. */
export interface TypedCall<Options = never, Outcome = unknown> {
  /** Whether the call is entered in the undo history. */
  readonly changes: boolean;
  /** For a call that has to work on a damaged store. */
  readonly rescue?: TransactOptions['rescue'];
  readonly run: (invocation: Invocation, options: Options) => Outcome | Promise<Outcome>;
  /** Fails the call once its changes are stored, for a command that cannot be taken back. */
  check?(outcome: Outcome): void;
}

/** A `TypedCall` for each method of a public interface. With it, the compiler holds the two to each other. */
export type CallsOf<Commands> = {
  [Name in MethodName<Commands>]: Commands[Name] extends (options: infer Options) => Promise<infer Outcome>
    ? TypedCall<NonNullable<Options>, Outcome>
    : never;
};

type MethodName<Commands> = {
  [Name in keyof Commands]: Commands[Name] extends (options: never) => unknown ? Name : never;
}[keyof Commands];

/** The methods of a repository that are in `core-calls.ts`, so that they need no second download. */
export type CoreCommand = 'head' | 'status' | 'switch' | 'checkout' | 'restore';

/** Declares a command whose function takes a `Subject` and its options. */
type Declare<Subject> = <Options, Outcome>(
  command: (subject: Subject, options: Options) => Outcome | Promise<Outcome>,
  check?: (outcome: Outcome) => void,
) => TypedCall<Options, Outcome>;

/** For a command that is given the repository, and changes nothing. */
export const readsRepository: Declare<Repository> = (command, check) => ({
  changes: false,
  run: (invocation, options) => command(openRepository(invocation), options),
  check,
});

/** For a command that is given the repository, and can be undone. */
export const changesRepository: Declare<Repository> = (command, check) => ({
  ...readsRepository(command, check),
  changes: true,
});

/** For a command that also runs outside a repository, and changes nothing. */
export const readsAnywhere: Declare<Invocation> = (run, check) => ({ changes: false, run, check });

/** For a command that also runs outside a repository, and can be undone. */
export const changesAnywhere: Declare<Invocation> = (run, check) => ({ changes: true, run, check });
