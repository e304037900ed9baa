import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { equalBytes } from '../../primitives/bytes.ts';
import { dirname } from '../../primitives/path.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import { isDirectory, makeDirectories } from '../../storage/files.ts';
import type { Invocation } from '../invocation.ts';

const VERSION = 'version https://git-lfs.github.com/spec/v1\n';
const MOST_POINTER_BYTES = 1024;

/** What a blob holds in place of a large file. */
interface Pointer {
  /** The content's SHA-256. */
  readonly oid: string;
  readonly size: number;
}

/**
 * The local half of Git LFS, for where its program cannot run: blobs are pointers, and the contents lie in
 * `.git/lfs/objects`, as git-lfs keeps them. It neither downloads nor uploads.
 */
export class LfsObjects {
  private readonly directory: string;
  private warned = false;

  constructor(
    private readonly invocation: Invocation,
    commonDir: string,
  ) {
    this.directory = `${commonDir}/lfs/objects`;
  }

  get exists(): boolean {
    return isDirectory(this.invocation.volume, this.directory);
  }

  /** A pointer's content if that is here, and otherwise the blob as it is. */
  smudge(blob: Uint8Array): Uint8Array {
    const pointer = parsePointer(blob);
    const content = pointer && this.invocation.volume.readFile(this.pathOf(pointer));
    return content && content.length === pointer?.size ? content : blob;
  }

  /**
   * The blob for a file's content. Where nothing shows that Git LFS is in use, that is the content, as it is for a
   * git without it.
   */
  clean(path: string, content: Uint8Array, { staged, isConfigured, store }: CleanRequest): Uint8Array {
    if (content.length === 0 || parsePointer(content)) return content;
    if (staged && equalBytes(staged, content)) return content;
    const old = staged && parsePointer(staged);
    if (!old && !isConfigured && !this.exists) return content;
    const pointer = pointerTo(content);
    const isNew = store && this.keep(pointer, content);
    if (staged && old?.oid === pointer.oid) return staged;
    if (isNew) this.warnOfNoUpload(path);
    return encodeText(`${VERSION}oid sha256:${pointer.oid}\nsize ${pointer.size}\n`);
  }

  /** Stores a content that is missing here, if a blob is the pointer to it. */
  keepIfNamedBy(blob: Uint8Array, content: Uint8Array): void {
    const pointer = parsePointer(blob);
    if (pointer?.size !== content.length || this.has(pointer)) return;
    if (pointerTo(content).oid === pointer.oid) this.keep(pointer, content);
  }

  private has(pointer: Pointer): boolean {
    return this.invocation.volume.open(this.pathOf(pointer))?.size === pointer.size;
  }

  /** Stores a content. False if it was here already. */
  private keep(pointer: Pointer, content: Uint8Array): boolean {
    if (this.has(pointer)) return false;
    const path = this.pathOf(pointer);
    makeDirectories(this.invocation.volume, dirname(path));
    this.invocation.volume.writeFile(path, content);
    return true;
  }

  private pathOf({ oid }: Pointer): string {
    return `${this.directory}/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`;
  }

  private warnOfNoUpload(path: string): void {
    if (this.warned) return;
    this.warned = true;
    this.invocation.warn(
      `Git LFS keeps the content of '${path}' and files like it in .git/lfs, which a push from here does not upload`,
    );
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

function parsePointer(bytes: Uint8Array): Pointer | undefined {
  if (bytes.length > MOST_POINTER_BYTES) return undefined;
  const [, oid, size] =
    /^version https:\/\/git-lfs\.github\.com\/spec\/[^]*\noid sha256:([0-9a-f]+)\r?\nsize (\d+)\s*$/.exec(
      decodeText(bytes),
    ) ?? [];
  return oid === undefined ? undefined : { oid, size: Number(size) };
}

function pointerTo(content: Uint8Array): Pointer {
  return { oid: bytesToHex(sha256(content)), size: content.length };
}
