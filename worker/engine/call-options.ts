import type {
  AuthResult,
  Credentials,
  EditRequest,
  Progress,
  WarningLevel,
} from '../repository/invocation.ts';

// These options concern the caller. They stay on the page, and no command's function is given them.

/** What every typed call takes, beside its own options. */
export interface CallOptions {
  /** Ends the call with the code `aborted`, unless it is already being stored. */
  readonly signal?: AbortSignal;
  /** Hears of long work, at most twenty times a second and at each phase's start and end. */
  readonly onProgress?: (progress: Progress) => void;
  /** Hears of what git would print to stderr without stopping. */
  readonly onWarning?: (message: string, level: WarningLevel) => void;
  /**
   * Stands in for git's editor: gives back the text as a person left it. To cancel the command, throw. To fail as
   * git's editor would, throw a `GitError` with the code `program-failed`.
   */
  readonly onEdit?: (request: EditRequest) => string | Promise<string>;
  /**
   * With false, a checkout downloads nothing for Git LFS: a file whose content is not here stays a pointer, until
   * `repo.lfs.pull`. True by default.
   */
  readonly lfsDownloads?: boolean;
  /** Who makes this call's commits, tags and reflog entries, in place of whoever is configured. */
  readonly committer?: Committer;
}

export interface Committer {
  readonly name: string;
  readonly email: string;
  /** An exact date in a form that git reads, such as `2024-05-01T12:00:00+02:00`. By default now. */
  readonly date?: string;
}

/** How to reach a server. Given to `openGit` they hold for every call, and a call's own come first. */
export interface NetworkOptions {
  /**
   * Asked when a server wants credentials. They are never stored. Undefined gives up. `username` is the one that the
   * URL or `credential.username` names, and is used unless the answer has its own.
   */
  readonly onAuth?: (
    url: string,
    username?: string,
  ) => Credentials | undefined | Promise<Credentials | undefined>;
  /** Hears whether an answer of `onAuth` worked, so that it can be kept or dropped. It is awaited before the next. */
  readonly onAuthResult?: (result: AuthResult) => unknown;
  /** Sent with every request. */
  readonly headers?: Readonly<Record<string, string>>;
  /** The address of a proxy for servers that send no CORS headers. There is no default. */
  readonly corsProxy?: string;
  /** Whether the browser's cookies go to the remote's origin. By default they do not. */
  readonly cookies?: boolean;
  /** Makes every request to a remote, in place of the platform's. It runs on the page, and must obey `init.redirect`. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** What a typed call that may reach a server takes, beside its own options. */
export interface NetworkCallOptions extends CallOptions, NetworkOptions {}
