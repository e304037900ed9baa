import { defined } from '../../primitives/errors.ts';
import { encodeText } from '../../primitives/text.ts';
import { hashObject } from '../../repository/objects/oid.ts';
import type { Leaf, TreeNode } from '../../storage/nodes.ts';
import type { TreeVolume } from '../../storage/tree-volume.ts';
import { ABSENT, DIRECTORY, type Agreement, type Version } from './agreements.ts';
import type { Abilities, FolderEntry } from './folder/folder.ts';

/** The coarsest clock of a common disk is FAT's, which ticks every two seconds. */
const TICK_MS = 2500;

/** One path, as each side has it and as they last agreed on it. */
export interface Pair {
  readonly path: string;
  readonly node: TreeNode | undefined;
  readonly entry: FolderEntry | undefined;
  /** Whether the folder's file could be edited without getting another stamp. */
  readonly isRacy: boolean;
  /** The folder's bytes, if they were read and are not the store's. */
  readonly bytes: Uint8Array | undefined;
  readonly inStore: Version;
  readonly inFolder: Version;
  readonly agreed: Version;
}

/** Which way a path has to go. */
export type Direction = 'nowhere' | 'in' | 'out' | 'both';

export function directionOf({ inStore, inFolder, agreed }: Pair): Direction {
  if (inStore === inFolder) return 'nowhere';
  if (inFolder === agreed) return 'out';
  return inStore === agreed ? 'in' : 'both';
}

/** Whether a version is a file or a symlink. */
export function isLeaf(version: Version): boolean {
  return version !== ABSENT && version !== DIRECTORY;
}

/** What the two sides have both started from. */
export function baseOf(agreement: Agreement | undefined, inStore: Version, inFolder: Version): Version {
  const version = agreement?.sending === inFolder ? inFolder : (agreement?.version ?? ABSENT);
  // If both sides have got rid of a file, or of a directory, what either has put in its place is simply new.
  const survives = isLeaf(version) ? [inStore, inFolder].some(isLeaf) : [inStore, inFolder].includes(version);
  return survives ? version : ABSENT;
}

export function isRacy({ mtimeMs = Infinity }: FolderEntry): boolean {
  return Date.now() - mtimeMs < TICK_MS;
}

export function versionOfFile(file: FolderEntry, bytes: Uint8Array, abilities: Abilities): Version {
  return `${kindOf(file, abilities)} ${hashObject('blob', bytes)}`;
}

export function versionOfLeaf(volume: TreeVolume, leaf: Leaf, abilities: Abilities): Version {
  return `${kindOf(leaf, abilities)} ${leaf.blob ?? hashObject('blob', bytesOfLeaf(volume, leaf))}`;
}

export function bytesOfLeaf(volume: TreeVolume, leaf: Leaf): Uint8Array {
  return typeof leaf.data === 'string' ? encodeText(leaf.data) : defined(volume.bytesOf(leaf));
}

export function agreementOn(version: Version, { node, entry, isRacy }: Pair): Agreement {
  if (!isLeaf(version)) return { version };
  return { version, serial: node?.serial, stamp: entry?.stamp, isRacy: isRacy || undefined };
}

function kindOf({ type, mode = 0 }: Pick<FolderEntry, 'type' | 'mode'>, { modes }: Abilities): string {
  return type === 'file' && modes && mode & 0o100 ? 'executable' : type;
}
