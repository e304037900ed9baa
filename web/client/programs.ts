import type { Repo } from '../../worker/engine/calls/repo.ts';
import type { Stream } from '../../worker/engine/protocol.ts';
import type {
  FilterInput,
  MergeDriverInput,
  SignInput,
  Verdict,
  VerifyInput,
} from '../../worker/repository/programs/callbacks.ts';
import type { Handle } from './git.ts';

/** Functions that stand in for the programs that git would start. One that throws fails its command. */
export interface Programs {
  /** They run in every repository of the store, each in place of the hook file of its name. */
  readonly hooks?: Hooks;
  /** By the first word of a line that needs no shell, such as `exec lint --fix` or the alias `!lint`. */
  readonly commands?: Readonly<Record<string, Program>>;
  /** Runs any other command line, and hook files, as a shell would. */
  readonly run?: (call: LineCall) => ExitCode;
  /** By the value of the attribute `filter`. An answer must depend on the path and the bytes alone. */
  readonly filters?: Readonly<Record<string, ContentFilter>>;
  /** By the value of the attribute `merge`. */
  readonly mergeDrivers?: Readonly<Record<string, MergeDriver>>;
  /** Gives a detached signature of the payload, in the armour that gpg or ssh-keygen would give it. */
  readonly sign?: (call: SignInput & ProgramContext) => Awaitable<string>;
  readonly verify?: (call: VerifyInput & ProgramContext) => Awaitable<Verdict>;
}

type Awaitable<T> = T | Promise<T>;
/** To give nothing is to give 0. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- A promise of either fits no union of two promises.
export type ExitCode = Awaitable<number | void>;

/** What every function of `Programs` is given. */
export interface ProgramContext {
  /** The files as the command has them, until the function ends. Lines run in `cwd` by default. */
  readonly git: Handle;
  /** The same as `git.repo(cwd)`. */
  readonly repo: Repo;
  /** Where git would start the program: at the top of the work tree, or else in the git directory. */
  readonly cwd: string;
  /** The command's own signal, if it was given one. */
  readonly signal: AbortSignal | undefined;
}

export interface ProgramCall extends ProgramContext {
  readonly args: readonly string[];
  /** The calls of `git` and `repo` have these variables too, as a program's children do. */
  readonly env: Readonly<Record<string, string>>;
  readonly stdin: Uint8Array<ArrayBuffer>;
  /** Prints at once, by default to stdout. It also serves as `onOutput` for `git.run`. */
  readonly write: (data: string | Uint8Array, stream?: Stream) => void;
}

export interface LineCall extends ProgramCall {
  /** The whole line, with `args` quoted at its end. In the line, `$1` is the first of `args`. */
  readonly line: string;
}

export type Program = (call: ProgramCall) => ExitCode;

export interface ContentFilter {
  /** From the work tree's file to the blob. */
  readonly clean?: (call: FilterInput & ProgramContext) => Awaitable<Uint8Array | string>;
  /** From the blob to the work tree's file. */
  readonly smudge?: (call: FilterInput & ProgramContext) => Awaitable<Uint8Array | string>;
}

export type MergeDriver = (
  call: MergeDriverInput & ProgramContext,
) => Awaitable<{ readonly content: Uint8Array | string; readonly conflicted?: boolean }>;

/** Each gets the arguments and the input that `man githooks` describes. A message file's path is absolute. */
export interface Hooks {
  readonly 'pre-commit'?: Program;
  readonly 'prepare-commit-msg'?: Program;
  readonly 'commit-msg'?: Program;
  readonly 'post-commit'?: Program;
  readonly 'pre-merge-commit'?: Program;
  readonly 'post-merge'?: Program;
  readonly 'post-checkout'?: Program;
  readonly 'pre-rebase'?: Program;
  readonly 'post-rewrite'?: Program;
  readonly 'applypatch-msg'?: Program;
  readonly 'pre-applypatch'?: Program;
  readonly 'post-applypatch'?: Program;
  readonly 'pre-push'?: Program;
  readonly 'pre-receive'?: Program;
  readonly update?: Program;
  readonly 'post-receive'?: Program;
  readonly 'post-update'?: Program;
}
