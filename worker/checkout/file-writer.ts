import { defined, fatal } from '../primitives/errors.ts';
import { dirname, joinPath } from '../primitives/path.ts';
import { decodeText } from '../primitives/text.ts';
import { Attributes } from '../repository/rules/attributes.ts';
import { Converter } from '../repository/convert/convert.ts';
import type { Index } from '../repository/index/index.ts';
import { hashObject } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { readWorkTreeRules } from '../repository/rules/rule-files.ts';
import { isRegular, Mode, type Version } from '../repository/objects/tree.ts';
import { readStaged } from '../repository/index/read-staged.ts';
import { makeDirectories, removeRecursively } from '../storage/files.ts';
import { VolumeError, type BlobReference, type Stamp, type Volume } from '../storage/volume.ts';
import type { Move, Unstored } from './plan.ts';
import { parsePointer } from '../repository/convert/lfs-pointer.ts';
import { noteLeftPointer } from './left-pointers.ts';

/** Moves, removes and writes files in the work tree. It never goes through a symlink. */
export class FileWriter {
  private readonly volume: Volume;
  private readonly root: string;
  private readonly converter: Converter;
  private readonly hasSymlinks: boolean;
  /** Directories that are known to be real, all the way from the top. */
  private readonly directories = new Set(['']);
  private readonly emptied = new Set<string>();

  /** Attributes come from `index` as it is at the first write, so that they take effect in the same switch. */
  constructor(
    private readonly repo: Repository,
    index: Index,
  ) {
    this.volume = repo.volume;
    this.root = repo.requireWorkTree();
    this.hasSymlinks = repo.config.bool('core.symlinks') ?? true;
    const read = (path: string): Uint8Array | undefined =>
      readStaged(repo, index, path) ?? readWorkTreeRules(repo, path);
    this.converter = new Converter(repo, new Attributes(repo, read));
  }

  /** Whether a file gets other bytes than its blob has. */
  converts(path: string): boolean {
    return this.converter.changesOnCheckout(path);
  }

  /** Renames a file or a directory. */
  move({ from, to, entersSparseDirectory }: Move): void {
    const destination = joinPath(this.root, to.replace(/\/$/, ''));
    try {
      if (entersSparseDirectory) makeDirectories(this.volume, dirname(destination));
      this.volume.rename(joinPath(this.root, from), destination);
    } catch (error) {
      if (!(error instanceof VolumeError)) throw error;
      throw fatal('file-system', `renaming '${from}' failed: ${error.reason}`, {
        paths: [from],
        cause: error,
      });
    }
    this.forgetDirectories();
  }

  /** Removes a file. A directory at its path goes only if it is empty. */
  remove(path: string, wasSubmodule: boolean): void {
    if (!this.isRealDirectory(dirname(path))) return;
    const absolute = joinPath(this.root, path);
    const type = this.volume.lstat(absolute)?.type;
    const { warn } = this.repo.invocation;
    if (type === 'directory') {
      if (!wasSubmodule) return warn(`unable to unlink '${path}': Is a directory`);
      if (this.volume.list(absolute)?.size !== 0)
        return warn(`unable to rmdir '${path}': Directory not empty`);
      this.volume.rmdir(absolute);
    } else if (type !== undefined) {
      if (wasSubmodule) return warn(`unable to rmdir '${path}': Not a directory`);
      this.volume.unlink(absolute);
    }
    this.emptied.add(dirname(path));
  }

  /** Lets the directory of a file that is not there go, if it is empty. */
  prune(path: string): void {
    if (this.isRealDirectory(dirname(path))) this.emptied.add(dirname(path));
  }

  /** Removes the directories that removals have left empty, but never the current one. */
  pruneDirectories(): void {
    for (let directory of this.emptied) {
      for (; directory !== '' && directory !== this.repo.prefix; directory = dirname(directory)) {
        const absolute = joinPath(this.root, directory);
        if (this.volume.list(absolute)?.size !== 0) break;
        this.volume.rmdir(absolute);
        this.directories.delete(directory);
      }
    }
    this.emptied.clear();
  }

  /**
   * Writes a file over whatever is in its way, and gives its stamp. A reference needs none, as it says itself which
   * blob it is. `stored` is where the blob lies, if the content is one.
   */
  write(path: string, content: Version | Unstored, stored: BlobReference | undefined): Stamp | undefined {
    this.makeDirectory(dirname(path));
    const absolute = joinPath(this.root, path);
    const type = this.volume.lstat(absolute)?.type;
    const isSubmodule = content.mode === Mode.gitlink;
    if (type === 'directory' && !isSubmodule) this.removeDirectory(path);
    if (stored && this.volume.link && isRegular(content.mode) && !this.converter.changesOnCheckout(path))
      return void this.volume.link(absolute, stored, permissionsOf(content));

    if (type !== undefined && type !== 'directory') this.volume.unlink(absolute);
    if (!isSubmodule) this.create(path, absolute, content);
    else if (type !== 'directory') this.volume.mkdir(absolute);
    return defined(this.volume.lstat(absolute)).stamp;
  }

  private create(path: string, absolute: string, content: Version | Unstored): void {
    const isLink = content.mode === Mode.symlink;
    const bytes = 'oid' in content ? this.repo.objects.readBlob(content.oid) : content.bytes;
    if (isLink && this.hasSymlinks) return this.volume.symlink(decodeText(bytes), absolute);
    const converts = !isLink && this.converter.changesOnCheckout(path);
    const oid = 'oid' in content ? content.oid : hashObject('blob', bytes);
    const written = converts ? this.converter.toWorkTree(path, bytes, oid) : bytes;
    this.volume.writeFile(absolute, written, { mode: permissionsOf(content), exclusive: true });
    const pointer = converts && this.converter.usesBuiltInLfs(path) && parsePointer(written);
    if (pointer) noteLeftPointer({ repo: this.repo, path, pointer, file: content });
  }

  private isRealDirectory(path: string): boolean {
    if (this.directories.has(path)) return true;
    const real =
      this.isRealDirectory(dirname(path)) &&
      this.volume.lstat(joinPath(this.root, path))?.type === 'directory';
    if (real) this.directories.add(path);
    return real;
  }

  private makeDirectory(path: string): void {
    if (this.isRealDirectory(path)) return;
    this.makeDirectory(dirname(path));
    const absolute = joinPath(this.root, path);
    if (this.volume.lstat(absolute) !== undefined) this.volume.unlink(absolute);
    this.volume.mkdir(absolute);
    this.directories.add(path);
  }

  private removeDirectory(path: string): void {
    if (this.repo.prefix === path) {
      throw fatal('would-lose-work', 'Refusing to remove current working directory', { paths: [path] });
    }
    removeRecursively(this.volume, joinPath(this.root, path));
    // On a disk that ignores case, this may have been a known directory under another spelling.
    this.forgetDirectories();
  }

  private forgetDirectories(): void {
    this.directories.clear();
    this.directories.add('');
  }
}

function permissionsOf({ mode }: Version | Unstored): number {
  return mode === Mode.executable ? 0o777 : 0o666;
}
