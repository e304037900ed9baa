import { fatal } from '../primitives/errors.ts';
import { isWithin, joinPath, relativePath, resolvePath } from '../primitives/path.ts';
import type { Volume } from '../storage/volume.ts';
import { loadConfig, parseBool, type Config } from './config/config.ts';
import { ConfigFile } from './config/edit.ts';
import { promisorRemotes } from './config/promisors.ts';
import { loadIndex, saveIndex } from './index/file.ts';
import type { Index } from './index/index.ts';
import type { Invocation } from './invocation.ts';
import { locateIn, movedTo, type Location } from './location.ts';
import { checkUnlocked } from './state/lock-file.ts';
import { Objects } from './objects/objects.ts';
import type { Oid } from './objects/oid.ts';
import { Reflogs } from './refs/reflog.ts';
import { Refs } from './refs/refs.ts';

/** A repository, as one command sees it. */
export class Repository implements Location {
  readonly volume: Volume;
  readonly gitDir: string;
  readonly commonDir: string;
  readonly workTree: string | undefined;
  /** The current directory, from the top of the work tree. Empty there, and outside it. */
  readonly prefix: string;
  readonly indexPath: string;
  readonly objects: Objects;
  readonly refs = new Refs(this);
  readonly reflogs = new Reflogs(this);
  private loadedConfig: Config | undefined;
  private hasPromisor: boolean | undefined;

  constructor(
    readonly invocation: Invocation,
    location: Location,
  ) {
    const { volume, env } = invocation;
    const cwd = volume.realpath(invocation.cwd) ?? invocation.cwd;
    this.volume = volume;
    this.gitDir = location.gitDir;
    this.commonDir = location.commonDir;
    this.workTree = location.workTree;
    this.prefix =
      this.workTree !== undefined && isWithin(this.workTree, cwd) ? relativePath(this.workTree, cwd) : '';

    // Git moves to the top of the work tree before it reads these variables.
    const base = this.prefix === '' ? cwd : (this.workTree ?? cwd);
    this.indexPath = resolvePath(base, env.GIT_INDEX_FILE || `${this.gitDir}/index`);
    const objectDirectories = [
      env.GIT_OBJECT_DIRECTORY || `${this.commonDir}/objects`,
      ...(env.GIT_ALTERNATE_OBJECT_DIRECTORIES?.split(':').filter(Boolean) ?? []),
    ].map((path) => resolvePath(base, path));
    this.objects = new Objects(volume, objectDirectories, `${this.commonDir}/shallow`, {
      isPartial: () => this.isPartial,
      supply: (needed, likely) => {
        const supplier = parseBool(env.GIT_NO_LAZY_FETCH ?? '') ? undefined : invocation.supplier;
        return supplier?.supply({ invocation, location, needed, likely }) ?? new Map();
      },
    });
  }

  /** Opens the repository whose work tree or git directory is `directory`, as if a command were run there. */
  static at(invocation: Invocation, directory: string): Repository | undefined {
    const cwd = invocation.volume.realpath(directory);
    if (cwd === undefined) return undefined;
    const moved = movedTo(invocation, cwd);
    const location = locateIn(moved, cwd);
    return location && new Repository(moved, location);
  }

  /** Opens the repository at a path in the work tree, such as a submodule. */
  nestedAt(path: string): Repository | undefined {
    return Repository.at(this.invocation, joinPath(this.requireWorkTree(), path));
  }

  get config(): Config {
    return (this.loadedConfig ??= loadConfig(this.invocation, this));
  }

  /** Changes the repository's own config file, or another, so that `config` shows the change. */
  editConfig<T>(edit: (file: ConfigFile) => T, path = `${this.commonDir}/config`): T {
    try {
      return edit(new ConfigFile(this.volume, path, this.displayPath(path)));
    } finally {
      this.loadedConfig = undefined;
      this.hasPromisor = undefined;
    }
  }

  /** Whether this is a partial clone, which may lack trees and blobs that a remote has promised. */
  get isPartial(): boolean {
    return (this.hasPromisor ??= promisorRemotes(this.config).length > 0);
  }

  get isBare(): boolean {
    return this.workTree === undefined && this.config.bool('core.bare') !== false;
  }

  /** The top of the work tree, for a command that cannot do without one. */
  requireWorkTree(): string {
    if (this.workTree === undefined || this.volume.stat(this.workTree)?.type !== 'directory') {
      throw fatal('no-work-tree', 'this operation must be run in a work tree');
    }
    return this.workTree;
  }

  /** The caller's own copy of the index. It is empty if there is no file. */
  readIndex(path = this.indexPath): Index {
    return loadIndex(this, path);
  }

  /** Fails if another process holds the index. Call it before changing the work tree. */
  checkIndexUnlocked(): void {
    checkUnlocked(this.volume, this.indexPath);
  }

  writeIndex(index: Index): void {
    saveIndex(this, index);
  }

  /** The shortest start of an id that is unique and has at least `length` digits, by default `core.abbrev`. */
  abbreviate(oid: Oid, length = this.abbreviationLength): string {
    const rivals = this.objects.withPrefix(oid.slice(0, length)).filter((other) => other !== oid);
    while (rivals.some((other) => other.startsWith(oid.slice(0, length)))) length++;
    return oid.slice(0, length);
  }

  get abbreviationLength(): number {
    const setting = this.config.get('core.abbrev') ?? 'auto';
    if (setting.toLowerCase() === 'auto') {
      // Ids start to collide when they have twice as many bits as the count of objects has. A digit has four.
      const bitsOfCount = 32 - Math.clz32(this.objects.packedCount);
      return Math.max(7, Math.ceil((2 * bitsOfCount) / 4));
    }
    if (!/^\d/.test(setting) && parseBool(setting) === false) return 40;
    const length = this.config.int('core.abbrev') ?? 0;
    if (length < 4 || length > 40) throw fatal('invalid-config', `abbrev length out of range: ${length}`);
    return length;
  }

  /** An absolute path as git's messages give it: from the top of the work tree, if it is in there. */
  displayPath(path: string): string {
    return this.workTree !== undefined && isWithin(this.workTree, path)
      ? relativePath(this.workTree, path)
      : path;
  }
}
