// What the page and bash say to each other. In a browser, bash runs in a worker, so all of it can be cloned.
import type { Stream } from '../../client/index.ts';

/** What a shell keeps from line to line. The page holds it, so it outlasts a worker that had to be stopped. */
export interface Memory {
  readonly cwd: string;
  readonly previousCwd: string;
  readonly exitCode: number;
  readonly exported: Readonly<Record<string, string>>;
  /** The names of the functions and aliases. */
  readonly defined: readonly string[];
  /** Whether an option such as `set -x` is on. */
  readonly hasOptions: boolean;
  /** The interpreter's own state. Undefined until bash has run. */
  readonly state: object | undefined;
}

export interface ScriptRequest {
  readonly script: string;
  readonly memory: Memory;
  /** `$1` and the rest. */
  readonly args?: readonly string[];
  /** Undefined if the input is the terminal. */
  readonly stdin?: Uint8Array | undefined;
  /** The terminal's width, if that is where the output goes. */
  readonly columns?: number | undefined;
  /** The lines that were typed before, oldest first. */
  readonly history?: readonly string[] | undefined;
}

/** The stream of the console that each of a command's outputs reaches. Undefined for a pipe, a file or `$(…)`. */
export interface Routes extends Readonly<Record<Stream, Stream | undefined>> {
  /** Whether both go to the same place, as after `2>&1`. */
  readonly areJoined: boolean;
}

export interface GitRequest {
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly env: Readonly<Record<string, string>>;
  /** Undefined if the input is the terminal. */
  readonly stdin: Uint8Array | undefined;
  readonly routes: Routes;
}

/** It holds only the output that did not go to the console. */
export interface GitReply {
  readonly exitCode: number;
  readonly stdout: Uint8Array;
  readonly stderr: string;
}

export interface Entry {
  readonly name: string;
  readonly type: 'file' | 'dir' | 'symlink';
}

export interface Stats extends Pick<Entry, 'type'> {
  readonly mode: number;
  readonly size: number;
  readonly mtimeMs: number;
  readonly ino: number;
}

/** The store's files. An error's message starts with its code, as `ENOENT: ` does. */
export interface Files {
  readFile(path: string): Promise<Uint8Array>;
  readdir(path: string): Promise<Entry[]>;
  readlink(path: string): Promise<string>;
  realpath(path: string): Promise<string>;
  /** In a lazy clone, the size costs a download. */
  stat(path: string, how: { readonly follow: boolean; readonly withSize: boolean }): Promise<Stats>;
  writeFile(path: string, bytes: Uint8Array, flag: 'w' | 'a' | 'wx'): Promise<void>;
  mkdir(path: string, recursive: boolean): Promise<void>;
  rm(path: string, recursive: boolean): Promise<void>;
  cp(from: string, to: string, recursive: boolean): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  chmod(path: string, mode: number): Promise<void>;
  symlink(target: string, path: string): Promise<void>;
  utimes(path: string, time: Date): Promise<void>;
}

/** All that a script can reach. */
export interface Host {
  readonly files: Files;
  git(request: GitRequest): Promise<GitReply>;
  write(data: string | Uint8Array, stream: Stream): Promise<void>;
  /** A line from the terminal. Undefined ends the input. */
  readLine(): Promise<string | undefined>;
  /** `waits` is for an editor such as nano, which holds up the rest of its line. */
  edit(path: string, waits: boolean): Promise<void>;
  clear(): Promise<void>;
}

/** Runs one script at a time. */
export interface BashEngine {
  run(request: ScriptRequest, host: Host): Promise<Memory>;
  /** Asks the running script to stop before its next command. */
  stop(): Promise<void>;
  isUnfinished(script: string): Promise<boolean>;
  commandNames(): Promise<string[]>;
}

/** Where bash runs. */
export interface Thread extends BashEngine {
  /** Ends it, whatever it is doing. */
  end(): void;
}
