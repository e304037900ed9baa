import { clone } from '../../commands/clone.ts';
import type { CloneOptions } from '../../commands/clone/options.ts';
import { exportZip, type ExportZipOptions } from '../../commands/export.ts';
import {
  importZip,
  importFolder,
  importLightningFs,
  type ImportFolderOptions,
  type ImportLightningFsOptions,
  type ImportOutcome,
  type ImportZipOptions,
} from '../../commands/import.ts';
import {
  listRemoteRefs,
  type ListRemoteRefsOptions,
  type ListRemoteRefsOutcome,
} from '../../commands/ls-remote.ts';
import { checkStore, repairStore, type StoreDamage } from '../../commands/rescue.ts';
import { changesAnywhere, readsAnywhere, type CallsOf } from '../call-declaration.ts';
import type { CallOptions, NetworkCallOptions } from '../call-options.ts';

/** The typed commands that need no repository. */
export interface GitCommands {
  /** Unpacks a zip into the store, with or without `.git`. */
  importZip(options: ImportZipOptions & CallOptions): Promise<ImportOutcome>;
  /** Copies a folder from the user's disk into the store, with or without `.git`. */
  importFolder(options: ImportFolderOptions & CallOptions): Promise<ImportOutcome>;
  /** Copies what isomorphic-git, or any other program, left in plain LightningFS. The original is only read. */
  importLightningFs(options: ImportLightningFsOptions & CallOptions): Promise<ImportOutcome>;
  /** Packs a directory as it is now, with uncommitted and ignored files, modes and symlinks. */
  exportZip(options: ExportZipOptions & CallOptions): Promise<Blob>;
  /** Reads every stored byte, and names what is damaged. */
  checkStore(options?: CallOptions): Promise<StoreDamage>;
  /** Removes what `checkStore` names, so that work can go on, and tells what that was. It can be undone. */
  repairStore(options?: CallOptions): Promise<StoreDamage>;
  /** Asks a remote for its refs, and fetches nothing. */
  listRemoteRefs(options: ListRemoteRefsOptions & NetworkCallOptions): Promise<ListRemoteRefsOutcome>;
}

/** The client gives a `Repo` in place of this outcome. */
interface Cloning {
  clone(options: CloneOptions): Promise<{ readonly dir: string }>;
}

export default {
  importZip: changesAnywhere(importZip),
  importFolder: changesAnywhere(importFolder),
  importLightningFs: changesAnywhere(importLightningFs),
  exportZip: readsAnywhere(exportZip),
  checkStore: { ...readsAnywhere(checkStore), rescue: 'check' },
  repairStore: { ...changesAnywhere(repairStore), rescue: 'repair' },
  clone: changesAnywhere(clone),
  listRemoteRefs: readsAnywhere(listRemoteRefs),
} satisfies CallsOf<GitCommands & Cloning>;

export type { CloneOptions } from '../../commands/clone/options.ts';
export type { ExportZipOptions } from '../../commands/export.ts';
export type {
  FolderFile,
  ImportedSetting,
  ImportFolderOptions,
  ImportLightningFsOptions,
  ImportOutcome,
  ImportZipOptions,
} from '../../commands/import.ts';
export type { InitOptions } from '../../commands/init.ts';
export type { ListRemoteRefsOptions, ListRemoteRefsOutcome, RemoteRef } from '../../commands/ls-remote.ts';
export type { StoreDamage } from '../../commands/rescue.ts';
