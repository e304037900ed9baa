import { defined, GitError } from '../../primitives/errors.ts';
import { limitExceeded, LIMITS } from '../../primitives/limits.ts';
import { basename, dirname, joinPath } from '../../primitives/path.ts';
import { encodeText } from '../../primitives/text.ts';
import { sameStamp } from '../../storage/files.ts';
import type { Stat } from '../../storage/volume.ts';
import { Attributes } from '../rules/attributes.ts';
import { Converter } from '../convert/convert.ts';
import { readStaged } from '../index/read-staged.ts';
import { holdsRepository } from '../location.ts';
import { NO_STAMP, type Index, type IndexEntry } from '../index/index.ts';
import type { BlobWriter } from '../objects/write.ts';
import { hashLargeObject, PIECE_BYTES } from '../objects/loose.ts';
import { hashObject, type Oid } from '../objects/oid.ts';
import type { Repository } from '../repository.ts';
import { isRegular, Mode, sameKind, type Version } from '../objects/tree.ts';
import type { PathFilter } from '../objects/tree-walk.ts';
import { survey, type Survey, type SurveyedTree } from './survey.ts';

/**
 * How a file compares with its index entry. `replaced` means another kind of thing is at the path, such as a
 * directory. For a submodule, only the commit that it is at counts.
 */
export type FileState = 'clean' | 'modified' | 'replaced' | 'missing';

export interface UnstagedChange {
  readonly entry: IndexEntry;
  readonly state: Exclude<FileState, 'clean'>;
  readonly stat: Stat | undefined;
}

export interface ReadOptions {
  /** Whether the content is to be stored, so that line endings which get lost are warned of. */
  readonly store?: boolean | undefined;
  /** Whether line endings are normalized even if the index has the file with CRLF. */
  readonly renormalize?: boolean | undefined;
}

interface VersionOptions extends Pick<ReadOptions, 'renormalize'> {
  /** With this, the file's blob is stored. */
  readonly writer?: BlobWriter | undefined;
}

type Listing = ReadonlyMap<string, Stat>;

/** The work tree as git reads it. It remembers directories, so make a new one after writing files. */
export class WorkTree {
  readonly root: string;
  /** Whether it has given an entry of the index a fresh stamp. */
  hasRestamped = false;
  private readonly trustsExecutableBit: boolean;
  private readonly hasSymlinks: boolean;
  private readonly listings = new Map<string, Listing | undefined>();
  private loadedAttributes: Attributes | undefined;
  private loadedConverter: Converter | undefined;
  private stagedBlobs: ReadonlySet<Oid> | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly index: Index,
  ) {
    this.root = repo.requireWorkTree();
    this.trustsExecutableBit = repo.config.bool('core.fileMode') ?? true;
    this.hasSymlinks = repo.config.bool('core.symlinks') ?? true;
  }

  /** The attributes for what is added: from the work tree's files, or else the index's. */
  get attributes(): Attributes {
    return (this.loadedAttributes ??= new Attributes(
      this.repo,
      (path) => this.readIfFile(path) ?? readStaged(this.repo, this.index, path),
    ));
  }

  get converter(): Converter {
    return (this.loadedConverter ??= new Converter(this.repo, this.attributes));
  }

  absolute(path: string): string {
    return joinPath(this.root, path);
  }

  /** A directory's entries. Undefined if it is none, or is reached through a symlink. */
  list(directory: string): Listing | undefined {
    const known = this.listings.get(directory);
    if (known !== undefined || this.listings.has(directory)) return known;
    const listing = this.isRealDirectory(directory)
      ? this.repo.volume.list(this.absolute(directory))
      : undefined;
    this.listings.set(directory, listing);
    return listing;
  }

  /** Where the work tree and the index may differ. */
  survey(filter?: PathFilter): Survey {
    const tree: SurveyedTree = {
      settings: `${this.trustsExecutableBit} ${this.hasSymlinks}`,
      version: this.repo.volume.version?.(this.root),
      list: (directory) => this.list(directory),
      isSurelyClean: (entry, stat) =>
        (stat.type === 'file' || stat.type === 'symlink') &&
        !entry.intentToAdd &&
        this.modeOf(stat, entry.mode) === entry.mode &&
        this.isKnownToMatch(entry, stat),
    };
    return survey(tree, this.index, filter);
  }

  /** What is at a path. No symlink is followed, on the way or at the end. */
  lstat(path: string): Stat | undefined {
    const listing = this.list(dirname(path));
    if (listing === undefined) return undefined;
    // A disk may know a file under another case or normal form than it lists.
    const { volume } = this.repo;
    return (
      listing.get(basename(path)) ?? (volume.exactStamps ? undefined : volume.lstat(this.absolute(path)))
    );
  }

  /** Whether two paths are spellings of one file, as they can be on a disk that ignores case. */
  isSameFile(a: string, b: string): boolean {
    const stat = this.lstat(a);
    return stat !== undefined && stat.stamp.ino === this.lstat(b)?.stamp.ino;
  }

  private isRealDirectory(path: string): boolean {
    return path === '' || this.lstat(path)?.type === 'directory';
  }

  /** A regular file's own bytes. */
  readIfFile(path: string): Uint8Array | undefined {
    return this.lstat(path)?.type === 'file' ? this.repo.volume.readFile(this.absolute(path)) : undefined;
  }

  /** The bytes that a file or symlink would have as a blob. */
  readAsBlob(path: string, stat: Stat, { store, renormalize }: ReadOptions = {}): Uint8Array {
    const { volume } = this.repo;
    if (stat.type === 'symlink') return encodeText(volume.readlink(this.absolute(path)));
    // Only on a disk can a filter program make a file smaller.
    if (volume.exactStamps || (store && !this.converter.changesOnAdd(path))) this.checkSize(path, stat);
    const bytes = defined(volume.readFile(this.absolute(path)));
    if (!this.converter.changesOnAdd(path)) return bytes;
    const indexed = (): Uint8Array | undefined => readStaged(this.repo, this.index, path);
    const checkRoundTrip = store && !renormalize;
    return this.converter.toRepository(path, bytes, { indexed, renormalize, store, checkRoundTrip });
  }

  /** The mode that git would record. Where the file system cannot show it, the known one stands. */
  modeOf(stat: Stat, known: Mode | undefined): Mode {
    if (stat.type === 'symlink') return Mode.symlink;
    if (stat.type === 'directory') return Mode.gitlink;
    if (!this.hasSymlinks && known === Mode.symlink) return known;
    if (!this.trustsExecutableBit) return known !== undefined && isRegular(known) ? known : Mode.file;
    return stat.mode & 0o100 ? Mode.executable : Mode.file;
  }

  /**
   * What adding a path would record. Undefined for nothing, and for a
   * directory that is not a repository with a commit.
   */
  versionOf(path: string, options: VersionOptions = {}): Version | undefined {
    const stat = this.lstat(path);
    if (stat === undefined || stat.type === 'other') return undefined;
    const known = this.index.get(path) ?? this.index.get(path, 2) ?? this.index.stagesOf(path)[0];
    const mode = this.modeOf(stat, known?.mode);
    const oid = mode === Mode.gitlink ? this.gitlinkHead(path) : this.blobOf(path, stat, options);
    return oid === undefined ? undefined : { mode, oid };
  }

  /** Compares a file with its entry, whatever the entry's skip-worktree and assume-unchanged bits say. */
  stateOf(entry: IndexEntry, stat = this.lstat(entry.path)): FileState {
    if (stat === undefined) return 'missing';
    const mode = this.modeOf(stat, entry.mode);
    if (stat.type === 'other' || !sameKind(mode, entry.mode)) return 'replaced';
    if (mode !== entry.mode || entry.intentToAdd) return 'modified';
    if (mode === Mode.gitlink)
      return (this.gitlinkHead(entry.path) ?? entry.oid) === entry.oid ? 'clean' : 'modified';
    if (this.isKnownToMatch(entry, stat)) return 'clean';
    // As in git, a new size settles it, even where conversion would give the same blob.
    if (entry.stamp.size !== 0 && stat.blob === undefined && entry.stamp.size !== stat.stamp.size)
      return 'modified';
    return this.blobOf(entry.path, stat) === entry.oid ? 'clean' : 'modified';
  }

  /** Whether a tracked path counts as deleted: nothing is there, or a directory that is no submodule. */
  isGone(path: string): boolean {
    const stat = this.lstat(path);
    if (stat?.type !== 'directory') return stat === undefined;
    return this.index.stagesOf(path)[0]?.mode !== Mode.gitlink && this.gitlinkHead(path) === undefined;
  }

  /** Whether a file is its entry's blob, as far as can be told without reading it. */
  isKnownToMatch(entry: IndexEntry, stat: Stat): boolean {
    if (stat.blob === entry.oid) return true;
    return (
      entry.stamp !== NO_STAMP && sameStamp(entry.stamp, stat.stamp) && !this.index.racy.has(entry.stamp)
    );
  }

  /**
   * Whether a file is clean and also has its entry's stamp. A file with new times but the same content is not
   * untouched.
   */
  isUntouched(entry: IndexEntry): boolean {
    const stat = this.lstat(entry.path);
    if (stat === undefined) return false;
    if (entry.mode === Mode.gitlink) return stat.type === 'directory';
    return (
      (stat.blob === entry.oid || sameStamp(entry.stamp, stat.stamp)) && this.stateOf(entry, stat) === 'clean'
    );
  }

  /**
   * The merged entries whose files differ, but for those that git is told not to look at. Entries found
   * clean by their content get a fresh stamp in the index, which the caller may write.
   */
  unstagedChanges(filter?: PathFilter): UnstagedChange[] {
    const changes: UnstagedChange[] = [];
    for (const entry of this.survey(filter).suspects) {
      if (filter !== undefined && !filter.matches(entry.path, entry.mode === Mode.gitlink)) continue;
      const stat = this.lstat(entry.path);
      const state = this.stateOf(entry, stat);
      if (state !== 'clean') changes.push({ entry, state, stat });
      else if (stat && entry.mode !== Mode.gitlink && !this.isKnownToMatch(entry, stat))
        this.restamp(entry, stat);
    }
    return changes;
  }

  /**
   * Clears the stamp of each file that was edited so soon after it was staged that the stamp still matches.
   * This must come before the index is written again, since its later date would make such stamps look safe.
   */
  markRacyEdits(): void {
    for (const entry of this.index.entries) {
      if (entry.stage !== 0 || !this.index.racy.has(entry.stamp)) continue;
      const stat = this.lstat(entry.path);
      // Most builds of git compare whole seconds, so a stamp that differs by less hides the edit from them.
      if (stat?.stamp.mtime !== entry.stamp.mtime || stat.stamp.size !== entry.stamp.size) continue;
      if (this.stateOf(entry, stat) === 'modified') this.index.set({ ...entry, stamp: NO_STAMP });
    }
  }

  /** The commit that the repository in a directory is at. */
  gitlinkHead(path: string): Oid | undefined {
    if (!holdsRepository(this.repo.volume, this.absolute(path))) return undefined;
    try {
      return this.repo.nestedAt(path)?.refs.resolve('HEAD');
    } catch (error) {
      if (error instanceof GitError && error.code === 'unsupported-repository') return undefined;
      throw error;
    }
  }

  private restamp(entry: IndexEntry, stat: Stat): void {
    this.hasRestamped = true;
    // The stamp is copied, because `index.racy` knows stamps by identity and the new one must not be among
    // them.
    this.index.set({ ...entry, stamp: { ...stat.stamp } });
  }

  /** Refuses a file that no blob could hold, before it is read. */
  private checkSize(path: string, { stamp: { size } }: Stat): void {
    if (size > LIMITS.objectBytes) throw limitExceeded(`'${path}', of ${size} bytes,`, LIMITS.objectBytes);
  }

  /** In a partial clone, a blob that the index names is as good as here. So a promised file is moved without a download. */
  private holdsBlob(oid: Oid): boolean {
    if (this.repo.objects.has(oid)) return true;
    if (!this.repo.isPartial) return false;
    this.stagedBlobs ??= new Set(this.repo.readIndex().entries.map((entry) => entry.oid));
    return this.stagedBlobs.has(oid);
  }

  private blobOf(path: string, stat: Stat, { writer, renormalize }: VersionOptions = {}): Oid {
    const store = writer !== undefined;
    if (
      stat.blob !== undefined &&
      !this.converter.changesOnAdd(path) &&
      (!store || this.holdsBlob(stat.blob))
    ) {
      return stat.blob;
    }
    // On a disk, a file could change between the two readings that this takes.
    const { volume } = this.repo;
    if (stat.stamp.size > PIECE_BYTES && volume.exactStamps && !this.converter.changesOnAdd(path)) {
      if (store) this.checkSize(path, stat);
      const content = defined(volume.open(this.absolute(path)));
      return writer ? writer.writeLarge(content) : hashLargeObject('blob', content);
    }
    const bytes = this.readAsBlob(path, stat, { store, renormalize });
    return writer ? writer.write(bytes) : hashObject('blob', bytes);
  }
}
