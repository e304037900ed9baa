import { equalBytes } from '../../primitives/bytes.ts';
import { dirname, resolvePath } from '../../primitives/path.ts';
import { isDirectory, makeDirectories } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Repository } from '../repository.ts';
import { encodePointer, parsePointer, pointerTo, type Pointer } from './lfs-pointer.ts';

/**
 * The local half of Git LFS: blobs are pointers, and the contents lie in `.git/lfs/objects`, as git-lfs keeps
 * them. `remote/lfs/` downloads and uploads.
 */
export class LfsObjects {
  readonly directory: string;
  private readonly volume: Volume;

  constructor({ volume, commonDir, config }: Repository) {
    this.volume = volume;
    this.directory = `${resolvePath(commonDir, config.text('lfs.storage') || 'lfs')}/objects`;
  }

  get exists(): boolean {
    return isDirectory(this.volume, this.directory);
  }

  /** A pointer's content if that is here, and otherwise the blob as it is. */
  smudge(blob: Uint8Array): Uint8Array {
    const pointer = parsePointer(blob);
    return (pointer && !pointer.hasExtensions && this.read(pointer)) || blob;
  }

  /** The blob for a file's content. */
  clean(content: Uint8Array, { staged, isConfigured, store }: CleanRequest): Uint8Array {
    if (content.length === 0 || parsePointer(content)) return content;
    // A file that was committed whole is no edit, unless Git LFS has been used or set up here.
    if (staged && !isConfigured && !this.exists && equalBytes(staged, content)) return content;
    const pointer = pointerTo(content);
    if (store) this.keep(pointer, content);
    return staged && parsePointer(staged)?.oid === pointer.oid ? staged : encodePointer(pointer);
  }

  /** Stores a content that is missing here, if a blob is the pointer to it. */
  keepIfNamedBy(blob: Uint8Array, content: Uint8Array): void {
    const pointer = parsePointer(blob);
    if (pointer?.size !== content.length || this.has(pointer)) return;
    if (pointerTo(content).oid === pointer.oid) this.keep(pointer, content);
  }

  has(pointer: Pointer): boolean {
    // A stamp holds the lowest 32 bits of the size.
    return this.volume.stat(this.pathOf(pointer))?.stamp.size === pointer.size >>> 0;
  }

  read(pointer: Pointer): Uint8Array | undefined {
    const content = this.volume.readFile(this.pathOf(pointer));
    return content?.length === pointer.size ? content : undefined;
  }

  /** The caller has made sure that the pointer names this content. */
  keep(pointer: Pointer, content: Uint8Array): void {
    if (this.has(pointer)) return;
    const path = this.pathOf(pointer);
    makeDirectories(this.volume, dirname(path));
    this.volume.writeFile(path, content);
  }

  pathOf({ oid }: Pointer): string {
    return `${this.directory}/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`;
  }
}

interface CleanRequest {
  /** The path's blob in the index. */
  readonly staged: Uint8Array | undefined;
  /** Whether a config names the filter's program. */
  readonly isConfigured: boolean;
  /** Whether the blob is to be stored, and so the content too. */
  readonly store: boolean;
}
