import { unlessFailing } from '../../primitives/unless-failing.ts';
import { equalBytes } from '../../primitives/bytes.ts';
import { dirname, joinPath, relativePath } from '../../primitives/path.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import { repositoryAt } from '../../repository/discovery.ts';
import { Index, type IndexEntry } from '../../repository/index/index.ts';
import { hashObject } from '../../repository/objects/oid.ts';
import { Mode, sameVersion } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { parsePatterns, type Pattern } from '../../repository/rules/patterns.ts';
import { readOuterRules } from '../../repository/rules/rule-files.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { makeDirectories } from '../../storage/files.ts';
import { ABSENT } from './agreements.ts';
import type { Pair } from './pair.ts';
import type { Plan, Staged } from './plan.ts';
import type { Sides } from './survey.ts';

/** What the repository around some files knows about them. Its paths are the store's absolute ones. */
export class Tracking {
  readonly top: string;
  private readonly hasSymlinks: boolean;
  private readonly workTree: WorkTree;

  private constructor(
    private readonly repo: Repository,
    private readonly index: Index,
  ) {
    this.top = repo.requireWorkTree();
    this.hasSymlinks = repo.config.bool('core.symlinks') ?? true;
    this.workTree = new WorkTree(repo, index);
  }

  /** For the work tree whose top is `directory`, as the draft has it. Undefined if there is none that can be read. */
  static at({ invocation }: Sides, directory: string): Tracking | undefined {
    return unlessFailing(() => {
      const repo = repositoryAt(invocation, directory);
      return repo?.workTree === directory ? new Tracking(repo, repo.readIndex()) : undefined;
    });
  }

  /** The ignore rules that are in no `.gitignore`. */
  outerPatterns(): Pattern[] {
    return readOuterRules(this.repo, 'core.excludesFile', 'ignore', 'exclude').flatMap((file) =>
      file ? parsePatterns(file.bytes, this.top.slice(1), file.name) : [],
    );
  }

  /** Whether the index has this path, or anything below it. */
  tracks(path: string): boolean {
    const inside = relativePath(this.top, path);
    return this.index.has(inside) || this.index.hasUnder(inside);
  }

  isSymlink(path: string): boolean {
    return this.hasSymlinks && this.index.get(relativePath(this.top, path))?.mode === Mode.symlink;
  }

  staged(path: string, { inFolder }: Pair): Staged | undefined {
    const entry = this.index.get(relativePath(this.top, path));
    if (entry === undefined) return undefined;
    const { objects } = this.repo;
    // A reference counts as clean without a look, which is not so where a filter would change it.
    const isBlob = (): boolean =>
      inFolder.endsWith(entry.oid) &&
      objects.has(entry.oid) &&
      !this.workTree.converter.changesOnAdd(entry.path);
    const blob = unlessFailing(() => (isBlob() ? objects.locate(entry.oid) : undefined));
    return { isExecutable: entry.mode === Mode.executable, blob };
  }

  /** Where the folder cannot show modes or symlinks, the store's files follow what git there has staged. */
  followIndex(plan: Plan): void {
    const { base, draft, invocation, abilities, settings, agreements } = plan.survey.sides;
    const { indexPath } = this.repo;
    if ((abilities.modes && abilities.symlinks) || base.lstat(indexPath) === draft.lstat(indexPath)) return;
    const before = unlessFailing(() => repositoryAt({ ...invocation, volume: base }, this.top)?.readIndex());
    const old = before ?? new Index();
    const special = [...old.entries, ...this.index.entries].filter(({ mode }) => mode !== Mode.file);
    for (const path of new Set(special.map((entry) => entry.path))) {
      const from = old.get(path);
      const to = this.index.get(path);
      const absolute = joinPath(this.top, path);
      if (sameVersion(from, to) || !this.isReachable(dirname(absolute))) continue;
      const inMirror = relativePath(settings.dir, absolute);
      if (!abilities.symlinks && this.hasSymlinks && this.followSymlink(absolute, from, to)) {
        agreements.set(inMirror, { version: ABSENT });
        plan.received.add(inMirror);
      }
      if (!abilities.modes && to && from?.mode !== to.mode && draft.lstat(absolute)?.type === 'file') {
        draft.chmod(absolute, to.mode === Mode.executable ? 0o755 : 0o644);
      }
    }
  }

  /** It replaces only what the old entry had staged, so no edit is lost. True if it changed anything. */
  private followSymlink(path: string, from: IndexEntry | undefined, to: IndexEntry | undefined): boolean {
    const { volume, objects } = this.repo;
    const target = to?.mode === Mode.symlink && objects.has(to.oid) ? objects.readBlob(to.oid) : undefined;
    const type = volume.lstat(path)?.type;
    if (type === 'directory' || (target === undefined && type !== 'symlink')) return false;
    if (type !== undefined) {
      const bytes = type === 'symlink' ? encodeText(volume.readlink(path)) : volume.readFile(path);
      if (!bytes || hashObject('blob', bytes) !== from?.oid) return false;
      if (type === 'symlink' && target && equalBytes(bytes, target)) return false;
      volume.unlink(path);
    }
    if (target === undefined) return true;
    makeDirectories(volume, dirname(path));
    volume.symlink(decodeText(target), path);
    return true;
  }

  /** Whether a directory is there or can be made, with no symlink on the way. */
  private isReachable(directory: string): boolean {
    if (directory === this.top) return true;
    const type = this.repo.volume.lstat(directory)?.type ?? 'directory';
    return type === 'directory' && this.isReachable(dirname(directory));
  }
}
