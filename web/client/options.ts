import type { CallOptions, NetworkCallOptions, NetworkOptions } from '../../worker/engine/call-options.ts';
import type { Programs } from './programs.ts';

export type { CallOptions, NetworkCallOptions, NetworkOptions };

/** What a Trusted Types policy's `createScriptURL` gives. TypeScript's own types lack it. */
export interface TrustedScriptURL {
  toString(): string;
}

/** Names a store, and the worker that opens it. */
export interface StoreOptions {
  /** All instances of one origin that use the same name share their files. By default `default`. */
  readonly name?: string;
  /** For a host in which it is not found by itself: where `worker.js` is, with `worker-*.js` beside it. */
  readonly workerUrl?: string | URL | TrustedScriptURL;
  /** Makes each worker, in place of `new Worker(url, options)`. */
  readonly createWorker?: (url: string, options: WorkerOptions) => Worker;
  /** `engine` from `switchyard/engine`. With it, git runs on the caller's thread, and no worker is started. */
  readonly engine?: (endpoint: never) => unknown;
}

export interface OpenOptions
  extends StoreOptions, NetworkOptions, Pick<CallOptions, 'onEdit' | 'onWarning' | 'lfsDownloads'> {
  /**
   * Where the files are kept. A memory store belongs to one instance and ends with it. The default is
   * `indexeddb` in a browser, and `memory` in Node. `disk` is Node's real file system, with no transactions or undo.
   */
  readonly storage?: 'indexeddb' | 'memory' | 'disk';
  /** Who commits, unless a config file says otherwise. */
  readonly user?: { readonly name: string; readonly email: string };
  /** Settings below every config file, such as `{ 'init.defaultBranch': 'main' }`. They are not stored. */
  readonly config?: Readonly<Record<string, string | number | boolean>>;
  /** Git's environment variables for every call, such as `GIT_AUTHOR_DATE`. `HOME` is `/` unless set. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Hooks, filters, merge drivers, signing and command lines, as functions. */
  readonly programs?: Programs;
  /** With false, no command makes a request. Remotes in the same store still work. */
  readonly network?: boolean;
  /** Where the package's `lg2.wasm` is served, for a host in which it is not found by itself. */
  readonly wasmUrl?: string | URL;
}
