import type {
  MirrorOptions,
  MirrorOutcome,
  MirrorSettings,
  ReadMirrorOptions,
  ResolveMirrorOptions,
  StopMirrorOptions,
} from '../../worker/commands/mirror/options.ts';
import type { CallOptions } from '../../worker/engine/call-options.ts';
import type { GitError } from './error.ts';

export type HostCall = (...args: never[]) => unknown;

/** Node's promise calls, as `node:fs/promises`, memfs and the like have them. It needs `rm`, or `unlink` and `rmdir`. */
export interface MirrorFileSystem {
  readonly readdir: HostCall;
  readonly readFile: HostCall;
  readonly writeFile: HostCall;
  readonly mkdir: HostCall;
  readonly rm?: HostCall;
  readonly unlink?: HostCall;
  readonly rmdir?: HostCall;
  readonly rename?: HostCall;
  readonly lstat?: HostCall;
  readonly stat?: HostCall;
  readonly chmod?: HostCall;
  readonly symlink?: HostCall;
  readonly readlink?: HostCall;
}

/** The other side of a mirror. */
export type MirrorFolder =
  | {
      /** It needs the permission `readwrite`. */
      readonly folder: FileSystemDirectoryHandle;
    }
  | {
      readonly fs: MirrorFileSystem;
      /** The directory in `fs`, which must exist. */
      readonly path: string;
    };

export interface MirrorListeners {
  /** Hears of each sync that moved something, or after which other conflicts or skipped paths stand. */
  readonly onSync?: (outcome: MirrorOutcome) => void;
  /** Hears why a sync failed, whoever began it. The mirror keeps running, and the next sync tries again. */
  readonly onError?: (error: GitError) => void;
}

export type StartMirrorOptions = MirrorSettings & MirrorFolder & MirrorListeners;

/** Keeps a directory of the store and a folder of the host's in step. */
export interface MirrorCommands {
  /** Starts a mirror and syncs it. It runs until `stop` or `git.close`, and goes on from where an earlier one ended. */
  start(options: StartMirrorOptions & CallOptions): Promise<MirrorOutcome>;
  /** Brings in the folder's changes and sends the store's, those of all earlier calls included. */
  sync(options: MirrorOptions & CallOptions): Promise<MirrorOutcome>;
  /** The bytes of a file as the folder has it, to show beside the store's in a conflict. */
  read(options: ReadMirrorOptions & CallOptions): Promise<Uint8Array<ArrayBuffer>>;
  /** Settles conflicts, and syncs. It refuses one whose version in the folder has changed since it was reported. */
  resolve(options: ResolveMirrorOptions & CallOptions): Promise<MirrorOutcome>;
  /** The running mirrors, each with the conflicts and skipped paths that its last sync left. */
  list(options?: CallOptions): Promise<MirrorOutcome[]>;
  /** Ends a mirror. Both sides keep their files. */
  stop(options: StopMirrorOptions & CallOptions): Promise<void>;
}

export type {
  MirrorConflict,
  MirrorOptions,
  MirrorOutcome,
  MirrorSettings,
  ReadMirrorOptions,
  ResolveMirrorOptions,
  SkippedPath,
  StopMirrorOptions,
} from '../../worker/commands/mirror/options.ts';
