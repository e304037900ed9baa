export { GitError } from './error.ts';
export { Mode } from '../../worker/repository/objects/mode.ts';
export { deleteStore, openGit } from './open.ts';

export type { ErrorCode } from '../../worker/primitives/error-codes.ts';
export type { Change, RunBytesResult, RunResult, Stream } from '../../worker/engine/protocol.ts';
export type {
  AuthResult,
  Credentials,
  EditRequest,
  Progress,
  WarningLevel,
} from '../../worker/repository/invocation.ts';
export type { StoreUsage } from '../../worker/storage/store.ts';
export type { RefChange, RepositoryChange } from '../../worker/engine/watcher.ts';
export type {
  AsBytes,
  AsText,
  Bytes,
  CopyOptions,
  DirectoryEntry,
  FileConstants,
  FileData,
  FileEncoding,
  FileStats,
  FileSystem,
  FileSystemPromises,
  FileTime,
  ListEntriesOptions,
  ListNamesOptions,
  MakeDirectoryOptions,
  OpenFile,
  PathStats,
  ReadBytesOptions,
  ReadRangeOptions,
  ReadTreeOptions,
  RemoveOptions,
  StatOptions,
  TextEncoding,
  Utf8,
  WriteFileOptions,
} from './file-system.ts';
export type { Git, Handle } from './git.ts';
export type {
  CallOptions,
  NetworkCallOptions,
  NetworkOptions,
  OpenOptions,
  StoreOptions,
  TrustedScriptURL,
} from './options.ts';
export type { GroupOptions, RunOptions } from './run-options.ts';
export type {
  ContentFilter,
  Hooks,
  ExitCode,
  LineCall,
  MergeDriver,
  Program,
  ProgramCall,
  ProgramContext,
  Programs,
} from './programs.ts';
export type {
  FilterInput,
  MergeDriverInput,
  SignatureFormat,
  SignInput,
  Trust,
  Verdict,
  VerifyInput,
} from '../../worker/repository/programs/callbacks.ts';
export type * from '../../worker/engine/calls/git.ts';
export type * from '../../worker/engine/calls/repo.ts';
export type {
  HostCall,
  MirrorCommands,
  MirrorConflict,
  MirrorFileSystem,
  MirrorOptions,
  MirrorOutcome,
  ReadMirrorOptions,
  ResolveMirrorOptions,
  SkippedPath,
  StartMirrorOptions,
  StopMirrorOptions,
} from './mirror-types.ts';
export type * from './types.ts';
