import type { ErrorCode } from '../primitives/error-codes.ts';
import type { Progress, Setting, WarningLevel } from '../repository/invocation.ts';
import type { Change } from './watcher.ts';

export type { Change };

// What crosses between page and worker. The page calls an `Engine`, and the worker calls a `Host`.

export type Stream = 'stdout' | 'stderr';

/** Comlink would keep only an error's message, so failures cross as values. */
export type Reply<T> = { readonly value: T } | { readonly failure: Failure };

export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly paths: readonly string[];
  readonly hint: string | undefined;
}

export interface EngineSettings {
  readonly name: string;
  readonly storage: 'indexeddb' | 'memory' | 'disk';
  /** On a disk: the process's directory and variables, from which each command's own start. */
  readonly inherited?: Pick<CallSettings, 'cwd' | 'env'> | undefined;
  readonly wasmUrl: string;
  readonly restUrl: string;
  readonly defaults: readonly Setting[];
  readonly network: boolean;
  /** The names of the host's programs, such as `programs.hooks.pre-commit`. */
  readonly programs?: readonly string[];
}

/** The surroundings of one command. */
export interface CallSettings {
  readonly id: number;
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly headers: Readonly<Record<string, string>> | undefined;
  readonly corsProxy: string | undefined;
  readonly cookies?: boolean | undefined;
  readonly lfsDownloads?: boolean | undefined;
  /** The names of the functions that the caller gave. They stay on the page. */
  readonly callbacks: readonly string[];
  /** The step that the command is part of. Without one, it runs in the store. */
  readonly step?: number | undefined;
}

export interface TypedRequest {
  /** The call's path in the public API, such as `repo.branch.create`. */
  readonly name: string;
  readonly options: object;
  /** False if the page lacks this call's shape. `options` is then all that the caller gave. */
  readonly isChecked: boolean;
  readonly preview: boolean;
}

export interface Line {
  readonly argv: readonly string[];
  readonly stdin: string | Uint8Array;
  readonly interactive: boolean;
  readonly columns: number;
}

/** How a line ended. */
export interface RunResult {
  readonly exitCode: number;
  /** Text. A byte B that is not part of valid UTF-8 stands as the lone surrogate U+DC00 + B. */
  readonly stdout: string;
  readonly stderr: string;
}

/** How a line ended whose output is wanted as it is. */
export interface RunBytesResult extends Omit<RunResult, 'stdout'> {
  readonly stdout: Uint8Array<ArrayBuffer>;
}

/** What the page answers in place of a text, if `onEdit` has failed as a program does. */
export interface EditorFailure {
  readonly editorFailed: string;
}

/** Something that a running command has to say, which needs no answer. */
export type Notice =
  | { readonly kind: 'output'; readonly stream: Stream; readonly text: string }
  | { readonly kind: 'matches'; readonly files: readonly unknown[] }
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'warning'; readonly message: string; readonly level: WarningLevel };

/** What the worker asks of the page about one request to the caller's `fetch`, which it gives a number. */
export type FetchStep = { readonly request: number } & (
  | { readonly kind: 'send'; readonly url: string; readonly init: Omit<RequestInit, 'signal'> }
  | { readonly kind: 'read' | 'cancel' }
);

/** The reply to `send`, to `read`, or to either if it failed. There is no chunk at the end of the body. */
export interface FetchReply {
  readonly head?: Pick<Response, 'status' | 'url' | 'redirected' | 'type'> & {
    readonly headers: [string, string][];
  };
  readonly chunk?: Uint8Array<ArrayBuffer> | undefined;
  readonly failure?: string;
}

/** What the callback `onProgram` is asked: to call one of `EngineSettings.programs`. */
export interface ProgramRequest {
  readonly name: string;
  /** The step that the program's handle works on, and that its output goes by. */
  readonly step: number;
  readonly input: {
    readonly cwd: string;
    readonly env?: CallSettings['env'];
    readonly [field: string]: unknown;
  };
}

export interface Host {
  /** The worker's first word. It holds the Web Lock `lifeline`, if it may, for as long as it lives. */
  ready(version: string, lifeline: string | undefined): void;
  notify(id: number, notices: readonly Notice[]): void;
  /** Calls one of `CallSettings.callbacks`. */
  ask(id: number, callback: string, args: readonly unknown[]): Promise<unknown>;
  changed(change: Change): void;
}
