import type { HostFsCall, HostFsResult } from '../commands/mirror/folder/fs-folder.ts';
import type {
  MirrorOptions,
  MirrorOutcome,
  MirrorSettings,
  ReadMirrorOptions,
  ResolveMirrorOptions,
  StopMirrorOptions,
} from '../commands/mirror/options.ts';
import type { Failure } from './protocol.ts';

// What crosses between page and worker for a mirror.

/** A handle goes to the worker. A host's `fs` stays on the page, and the worker learns what it can do. */
export type MirrorSource =
  | { readonly folder: FileSystemDirectoryHandle }
  | { readonly path: string; readonly methods: readonly string[] };

/** `session` names one call of `start`, so that a worker which replaces a dead one knows the folder for the same. */
export type RunSettings = MirrorSettings & MirrorSource & { readonly session: string };

/** `run` is answered only when the mirror stops, so that its caller's functions last as long. */
export type MirrorRequest =
  | { readonly verb: 'run'; readonly options: RunSettings }
  | { readonly verb: 'sync'; readonly options: MirrorOptions }
  | { readonly verb: 'read'; readonly options: ReadMirrorOptions }
  | { readonly verb: 'resolve'; readonly options: ResolveMirrorOptions }
  | { readonly verb: 'stop'; readonly options: StopMirrorOptions }
  | { readonly verb: 'list'; readonly options: object };

export type MirrorMessage =
  | { readonly kind: 'running' }
  | { readonly kind: 'fs'; readonly calls: readonly HostFsCall[] }
  | { readonly kind: 'synced'; readonly outcome: MirrorOutcome }
  | { readonly kind: 'failed'; readonly failure: Failure };

/** The page's end of a running mirror. Only `fs` has an answer. */
export type OnMirror = (message: MirrorMessage) => Promise<HostFsResult[]>;
