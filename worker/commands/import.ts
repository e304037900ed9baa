import { fatal } from '../primitives/errors.ts';
import { basename, dirname, joinPath, resolvePath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { holdsRepository } from '../repository/location.ts';
import type { Invocation } from '../repository/invocation.ts';
import { makeDirectories } from '../storage/files.ts';
import type { Entry } from '../storage/transfer/entry.ts';
import { readBlob, readFolder, type FolderFile } from '../storage/transfer/folder.ts';
import { readLightningFs, type LightningFsSource } from '../storage/transfer/lightning-fs.ts';
import { checkEntries, placeEntries, topNames } from '../storage/transfer/place.ts';
import { readZip } from '../storage/transfer/zip-read.ts';
import { TreeVolume } from '../storage/tree-volume.ts';
import { settle, type ImportedSetting } from './import/settle.ts';
import { foldSpelling, presentSpelling } from './import/spelling.ts';

export type { FolderFile, ImportedSetting };

export interface ImportZipOptions {
  /** Where the files go. It is made if need be, and nothing in it is ever overwritten. */
  readonly dir: string;
  readonly zip: Blob | Uint8Array | ArrayBuffer;
  /** If all entries lie in one folder, as in most zips, `strip` leaves that folder out. It is the default. */
  readonly topFolder?: 'strip' | 'keep' | undefined;
}

export interface ImportFolderOptions {
  /** Where the files go. It is made if need be, and nothing in it is ever overwritten. */
  readonly dir: string;
  /** A directory's handle, or files with their paths from the top of the folder. */
  readonly folder: FileSystemDirectoryHandle | readonly FolderFile[];
}

export interface ImportLightningFsOptions extends LightningFsSource {
  /** The directory to copy out of the LightningFS store. By default `/`. */
  readonly from?: string | undefined;
  /** Where it goes. By default the same path. Nothing there is ever overwritten. */
  readonly dir?: string | undefined;
}

export interface ImportOutcome {
  /** The absolute path of the directory that was filled. */
  readonly dir: string;
  /** How many files and symlinks were written, those in `.git` included. */
  readonly files: number;
  /** The absolute paths of the work trees among them. Empty if there was no `.git`. */
  readonly repositories: readonly string[];
  /** Files that the source named but did not have, from `dir`. Only LightningFS leaves such. */
  readonly missing: readonly string[];
  /** The settings that were added to make up for the other machine's own, if there were any. */
  readonly configured?: readonly ImportedSetting[];
}

/** Where macOS puts the resource forks of what it zips. */
const RESOURCE_FORKS = /^__MACOSX(\/|$)/;

/** Unpacks a zip into the store, with or without `.git`. */
export async function importZip(invocation: Invocation, options: ImportZipOptions): Promise<ImportOutcome> {
  const { dir, zip, topFolder = 'strip' } = options;
  const entries = await invocation.outside('unpack', async () => {
    const bytes = zip instanceof Blob ? await readBlob('the zip', zip) : new Uint8Array(zip);
    return checkEntries(readZip(bytes)).filter(({ path }) => !RESOURCE_FORKS.test(path));
  });
  return install(invocation, dir, topFolder === 'strip' ? withoutTopFolder(entries) : entries);
}

/** Copies a folder from the user's disk into the store, with or without `.git`. */
export async function importFolder(
  invocation: Invocation,
  { dir, folder }: ImportFolderOptions,
): Promise<ImportOutcome> {
  const entries = await invocation.outside('read', () => readFolder(folder, invocation.signal));
  return install(invocation, dir, checkEntries(entries));
}

/** Copies what isomorphic-git, or any other program, left in plain LightningFS. The original is only read. */
export async function importLightningFs(
  invocation: Invocation,
  options: ImportLightningFsOptions,
): Promise<ImportOutcome> {
  const from = resolvePath('/', options.from ?? '/');
  const { entries, missing } = await invocation.outside('read', () =>
    readLightningFs(options, from, invocation.signal),
  );
  for (const path of missing) invocation.warn(`LightningFS never stored the content of '${path}'`);
  return { ...install(invocation, options.dir ?? from, checkEntries(entries)), missing };
}

function withoutTopFolder(entries: readonly Entry[]): readonly Entry[] {
  const [top, ...others] = topNames(entries);
  const isFile = entries.some(({ path, type }) => path === top && type !== 'directory');
  if (top === undefined || top === '.git' || others.length > 0 || isFile) return entries;
  const inside = entries.filter(({ path }) => path !== top);
  return inside.map((entry) => ({ ...entry, path: entry.path.slice(top.length + 1) }));
}

function install(invocation: Invocation, target: string, entries: readonly Entry[]): ImportOutcome {
  const { volume, cwd } = invocation;
  if (!(volume instanceof TreeVolume)) throw fatal('unsupported', 'only a store can be imported into');
  const dir = resolvePath(cwd, target);
  placeEntries(volume, dir, entries);

  const files = entries.filter(({ type }) => type !== 'directory');
  const paths = new Set(files.map(({ path }) => joinPath(dir, path)));
  const workTrees = new Set<string>();
  for (const path of paths) {
    if (basename(path) === '.git') workTrees.add(dirname(path));
    const gitDir = /^(.*\/\.git(?:\/modules\/.+)?)\/HEAD$/.exec(path)?.[1];
    if (gitDir === undefined || !paths.has(`${gitDir}/config`)) continue;
    // Many sources drop empty directories, and without these two a repository is not one.
    for (const name of ['objects', 'refs']) makeDirectories(volume, `${gitDir}/${name}`);
    if (basename(gitDir) === '.git') workTrees.add(dirname(gitDir));
  }
  const modeless = new Set(
    files.flatMap(({ path, mode }) => (mode ? [] : foldSpelling(joinPath(dir, path)))),
  );
  const repositories: string[] = [];
  const configured: ImportedSetting[] = [];
  // Outer repositories come first, and may respell the way to those inside them.
  for (const imported of [...workTrees].sort(compareText)) {
    const top = presentSpelling(volume, imported);
    if (!holdsRepository(volume, top)) continue;
    repositories.push(top);
    configured.push(...settle(invocation, top, (path) => modeless.has(foldSpelling(path))));
  }
  return {
    dir,
    files: files.length,
    repositories,
    missing: [],
    ...(configured.length > 0 && { configured }),
  };
}
