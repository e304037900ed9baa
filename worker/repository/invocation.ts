import type { Spool } from '../storage/spool.ts';
import type { BlobReference, Volume } from '../storage/volume.ts';
import type { Callbacks, ProgramOptions, ProgramResult } from './programs/callbacks.ts';
import type { Remark } from './remarks.ts';

/** Everything that one command may touch: the files, its surroundings, and whoever called it. */
export interface Invocation {
  readonly volume: Volume;
  readonly cwd: string;
  /** `GIT_DIR`, `GIT_AUTHOR_NAME`, `HOME` and the like. Git's global options arrive here too. */
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Settings that override every config file, as from `-c`. */
  readonly overrides: readonly Setting[];
  /** Settings that every config file overrides, as from `openGit`. */
  readonly defaults: readonly Setting[];
  /** The time in milliseconds. It stands still, so that a command that is run again makes the same objects. */
  readonly now: number;
  readonly signal: AbortSignal | undefined;
  readonly http: HttpSettings;
  /** Shows a text to a person, and gives it back as they left it. A store holds no lock meanwhile. */
  readonly edit: ((request: EditRequest) => Promise<string>) | undefined;
  /** Starts hooks, filters and editors. Only the bin can. */
  readonly programs: Programs | undefined;
  /** Gets the objects that a partial clone lacks. Without one, they count as missing. */
  readonly supplier?: Supplier | undefined;
  /** Stores a download as it arrives. It is for use inside `outside`. */
  readonly spool?: Spool | undefined;
  /** What a host has supplied in place of programs. */
  readonly callbacks?: Callbacks | undefined;
  /** A store's side of `beginLongRead`, which is what commands call. */
  readonly longRead?: LongRead | undefined;

  /**
   * Reports something that does not stop the command. A string is one plain problem, which the command line prints
   * behind its level. Anything else that git would print on the way is a `Remark`.
   */
  warn(what: string | Remark, level?: 'warning' | 'error'): void;
  progress(progress: Progress): void;
  /** Hands over what a search has found so far, if the caller listens. It is not held back until the command ends. */
  readonly found?: ((results: readonly unknown[]) => void) | undefined;
  /** Tells a preview that an amend or a rebase has replaced one commit with another. */
  readonly replaced?: ((from: string, to: string) => void) | undefined;

  /**
   * Waits for data that does not depend on the files, such as a download, with the lock released. `answer` must
   * not touch the volume, `edit` or the terminal's input.
   *
   * A store may roll the command back, wait for the answer, and run the command again from its start. This time
   * the same `question` is answered at once. So `question` must hold all that the answer depends on.
   *
   * What the command has said so far is heard before the wait. If that is `hushed`, it is heard with the next run.
   */
  outside<T>(question: string, answer: () => Promise<T>, manner?: 'hushed'): Promise<T>;
}

export interface LongRead {
  /** Settles once the command runs without the lock, which may be in a new run. */
  begin(): Promise<void>;
  /** Lets the caller hear what the command has said so far, if that is known to stand. */
  speak(): void;
  /** Waits a moment for the store's transactions, if there are any. */
  giveWay(): Promise<unknown> | undefined;
}

export interface Supplier {
  /**
   * Tells where objects can be read. Those that no remote has are left out. On a disk, this blocks while they are
   * downloaded. In a store it throws, and the command runs again once they have come, whether or not it has caught that.
   */
  supply(demand: ObjectDemand): ReadonlyMap<string, BlobReference>;
}

export interface ObjectDemand {
  readonly invocation: Invocation;
  readonly location: {
    readonly gitDir: string;
    readonly commonDir: string;
    readonly workTree: string | undefined;
  };
  readonly needed: readonly string[];
  /** What else is worth getting in the same request. `round` counts the command's downloads so far. */
  likely(round: number): readonly string[];
}

/** `note` has no prefix on the command line. */
export type WarningLevel = 'warning' | 'error' | 'hint' | 'note';

/** A config key and its value. Null is a key with no `=`, which means true. */
export type Setting = readonly [key: string, value: string | null];

export interface Progress {
  /** What is under way, as git would name it: `Receiving objects`, `Updating files`. */
  readonly phase: string;
  readonly loaded: number;
  readonly total?: number;
  readonly unit: 'bytes' | 'objects' | 'files' | 'commits';
  /** While objects are received: how much of the download has come. */
  readonly bytes?: number;
}

export interface EditRequest {
  readonly purpose: 'commit-message' | 'tag-message' | 'todo-list' | 'hunk' | 'other';
  /** Where git would keep the text while it is edited. */
  readonly path: string;
  readonly text: string;
}

export interface Credentials {
  readonly username?: string;
  /** A password or a token. */
  readonly password?: string;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface HttpSettings {
  /** Asked when a server wants credentials. Undefined gives up. */
  readonly onAuth?: (
    url: string,
    username?: string,
  ) => Credentials | undefined | Promise<Credentials | undefined>;
  readonly onAuthResult?: (result: AuthResult) => Promise<void>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly corsProxy?: string;
  readonly cookies?: boolean;
  /** False leaves a pointer wherever a checkout would have to download for Git LFS. */
  readonly lfsDownloads?: boolean;
  /** By a remote's address, the credentials that it has accepted during this command. Git LFS starts with them. */
  readonly logins?: Map<string, Credentials>;
  /** Stands in for the platform's. */
  readonly fetch?: FetchFunction;
  /** Whether anybody sees progress. If not, a server is asked to send none. */
  readonly showsProgress?: boolean;
}

/** What a server made of the credentials that `onAuth` gave. */
export interface AuthResult {
  /** What `onAuth` was asked for. */
  readonly url: string;
  readonly credentials: Credentials;
  /** `unknown` is for an answer that the browser withholds. It is most often a refusal. */
  readonly outcome: 'accepted' | 'rejected' | 'unknown';
}

export type FetchFunction = (url: string, init: RequestInit) => Promise<FetchResponse>;
export type FetchResponse = Pick<Response, 'status' | 'headers' | 'url' | 'redirected' | 'type' | 'body'>;

export interface Programs {
  /** Runs a program to its end. What it prints, apart from a captured stdout, goes to the caller's stderr. */
  run(program: string, args: readonly string[], options: ProgramOptions): ProgramResult;
}
