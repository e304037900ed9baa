import type { CloneOptions, GitCommands, InitOptions } from '../../worker/engine/calls/git.ts';
import type { CallOptions, NetworkCallOptions, NetworkOptions } from '../../worker/engine/call-options.ts';
import type { Repo } from '../../worker/engine/calls/repo.ts';
import type { Preview } from '../../worker/commands/preview.ts';
import type { Change, RunBytesResult, RunResult } from '../../worker/engine/protocol.ts';
import type { StoreUsage } from '../../worker/storage/store.ts';
import type { FileSystem } from './file-system.ts';
import type { MirrorCommands } from './mirror-types.ts';
import type { GroupOptions, RunOptions } from './run-options.ts';

/** Files, and git to work on them: those of the store, or of a group. Calls take effect in the order they are made. */
export interface Handle extends GitCommands {
  /** The files, through LightningFS. */
  readonly fs: FileSystem;

  /** Creates an empty repository, or adds what an existing one lacks. */
  init(options: InitOptions & CallOptions): Promise<Repo>;
  /** Makes a new repository from a remote one. If that fails, nothing is left behind. */
  clone(options: CloneOptions & NetworkCallOptions): Promise<Repo>;
  /** The repository at or above `dir`. Whether there is one shows at its first command. */
  repo(dir: string): Repo;

  /** Runs the words after `git`. A line that fails still resolves, with git's exit code and message. */
  run(argv: readonly string[], options?: RunOptions): Promise<RunResult>;
  /** Like `run`, and gives stdout as the very bytes that git would write. */
  runBytes(argv: readonly string[], options?: Omit<RunOptions, 'onOutput'>): Promise<RunBytesResult>;
  /**
   * Tells what a line would do, and changes nothing. It reaches no server and asks nobody: an editor's text is
   * taken as it is. A line that fails has no effects, and its `outcome` says why.
   */
  preview(
    argv: readonly string[],
    options?: Omit<RunOptions, keyof NetworkOptions | 'onEdit' | 'onInput' | 'onOutput'>,
  ): Promise<Preview<RunResult>>;
  /** What the last of the words after `git` could be completed to. It may be empty. */
  complete(argv: readonly string[], options?: Pick<RunOptions, 'cwd' | 'signal'>): Promise<string[]>;

  /**
   * Makes all that `work` does through its handle one step, which is stored whole and undone as one. Nobody else sees
   * any of it until then, or waits for it. If `work` throws, nothing is stored. If something that it wrote, or the
   * HEAD, refs or index that it read, changed meanwhile, this rejects with `changed-meanwhile`.
   */
  group<T>(work: (group: Handle) => T | Promise<T>, options?: GroupOptions): Promise<T>;
}

/** An open store. */
export interface Git extends Handle {
  readonly name: string;
  readonly storage: 'indexeddb' | 'memory' | 'disk';
  /** Keeps directories of the store in step with the host's own folders. */
  readonly mirror: MirrorCommands;

  /**
   * Tells `listener` of every stored change, from any tab, until the returned function is called. It hears of
   * this instance's changes before the call that made them resolves.
   */
  watch(listener: (change: Change) => void): () => void;
  /** How much room the store takes, and how much the browser allows. */
  usage(): Promise<StoreUsage>;
  /** Asks the browser never to evict this origin's data, and tells whether it has agreed. */
  persist(): Promise<boolean>;
  /** Finishes the calls that were made, but for those that wait for a server or a person, and ends the worker. */
  close(): Promise<void>;
}
