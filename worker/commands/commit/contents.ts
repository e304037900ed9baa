import { loadSparseRules } from '../../checkout/sparse-rules.ts';
import { fatal, GitError, refusal, refusalFor } from '../../primitives/errors.ts';
import { compareText } from '../../primitives/text.ts';
import { removeRecursively } from '../../storage/files.ts';
import type { Content } from '../../storage/volume.ts';
import { indexEntry, type Index } from '../../repository/index/index.ts';
import { encodeIndex } from '../../repository/index/format.ts';
import { diffTreeToIndex } from '../../repository/index/trees.ts';
import { writeTree } from '../../repository/index/write-tree.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import { matchingEntries } from '../../repository/pathspec/entries.ts';
import type { Repository } from '../../repository/repository.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { Stager, Unstageable } from '../../repository/work-tree/stager.ts';
import type { CommitOptions } from './options.ts';
import type { Situation } from './situation.ts';

export const MESSAGE_KEPT =
  'Nothing was committed. The message is in the file COMMIT_EDITMSG of the git directory.';

/** What a commit is to hold. Nothing that is staged for it reaches the real index unless the commit is made. */
export class Contents {
  /** What is committed. */
  index: Index;
  /** In a commit of just some paths, what the real index is to be afterwards: other staged changes stay in it. */
  private readonly remaining: Index | undefined;
  /**
   * A temporary index file for hooks and the editor to read. Undefined if the real index is what is committed.
   */
  private readonly temporaryFile: string | undefined;
  private isTemporaryWritten = false;
  /** The real index's file as it was read. */
  private original: Content | undefined;

  constructor(
    private readonly repo: Repository,
    situation: Situation,
    options: CommitOptions,
    chosen?: Index,
  ) {
    const { all, paths = [], autosquash } = options;
    const includeStaged = options.includeStaged ?? (paths.length === 0 && autosquash?.action !== 'reword');
    if (all && paths.length > 0)
      throw fatal('invalid-argument', `paths '${paths[0]} ...' with -a does not make sense`);
    repo.checkIndexUnlocked();
    this.original = repo.volume.open(repo.indexPath);
    this.index = chosen ?? repo.readIndex();
    const stager = new Stager(repo, this.index);
    try {
      if (!includeStaged) {
        this.remaining = this.index;
        this.index = this.stageOnly(stager, situation, paths);
      } else if (all || paths.length > 0) {
        this.stageTracked(stager, paths);
      }
    } catch (error) {
      throw error instanceof Unstageable ? error.ending('updating files failed') : error;
    }
    // Looking for changes gives fresh stamps to the entries of unchanged files. Only that is wanted here.
    if (!repo.volume.exactStamps) new WorkTree(repo, this.remaining ?? this.index).unstagedChanges();
    const isAsStaged = includeStaged && !all && paths.length === 0 && chosen === undefined;
    if (!isAsStaged) this.temporaryFile = freeIndexPath(repo);
  }

  /** Fails if a path is unmerged. */
  checkMerged(): void {
    const paths = this.index.unmergedPaths();
    if (paths.length === 0) return;
    const message = 'Committing is not possible because you have unmerged files.';
    throw fatal('unmerged-paths', message, {
      paths,
      problems: [message],
      conclusion: 'Exiting because of an unresolved conflict.',
      hint: 'Resolve each conflict, and mark it as resolved with `git add <file>` or `git rm <file>`.',
      advice: 'resolveConflict',
    });
  }

  /** Lets another program see what is to be committed, and gives the value for its `GIT_INDEX_FILE`. */
  indexFileForPrograms(): string {
    const { repo, temporaryFile } = this;
    if (temporaryFile === undefined) return repo.displayPath(repo.indexPath);
    if (!this.isTemporaryWritten)
      repo.volume.writeFile(temporaryFile, encodeIndex(this.index), { exclusive: true });
    this.isTemporaryWritten = true;
    return temporaryFile;
  }

  /** Takes over what a hook has staged. */
  readBack(): void {
    const { repo, temporaryFile } = this;
    if (temporaryFile === undefined) this.original = repo.volume.open(repo.indexPath);
    this.index = repo.readIndex(temporaryFile);
  }

  /** Removes the file that `indexFileForPrograms` wrote, if any. */
  removeTemporaryFile(): void {
    if (this.isTemporaryWritten && this.temporaryFile !== undefined)
      removeRecursively(this.repo.volume, this.temporaryFile);
    this.isTemporaryWritten = false;
  }

  writeTree(): Oid {
    try {
      return writeTree(this.repo.objects, this.index);
    } catch (error) {
      if (!(error instanceof GitError) || error.code !== 'missing-object') throw error;
      throw refusal(error.code, error.message, {
        problems: [error.message, 'Error building trees'],
      });
    }
  }

  /** No lock is held while hooks and the editor run, so another program may have staged something. */
  checkCanSaveIndex(): void {
    this.repo.checkIndexUnlocked();
    if (this.temporaryFile !== undefined && this.isOutdated)
      throw fatal('changed-meanwhile', 'the index was changed while the commit was being made', {
        hint: MESSAGE_KEPT,
      });
  }

  /** Writes the real index once the commit is made, unless another program has written it meanwhile. */
  saveIndex(): void {
    if (!this.isOutdated) this.repo.writeIndex(this.remaining ?? this.index);
  }

  private get isOutdated(): boolean {
    return this.repo.volume.open(this.repo.indexPath) !== this.original;
  }

  private stageTracked(stager: Stager, paths: readonly string[]): void {
    const pathspec = parsePathspec(this.repo, paths);
    const sparse = loadSparseRules(this.repo);
    stager.stageTracked({
      matches: (path, isDirectory) => pathspec.matches(path, isDirectory) && (sparse?.includes(path) ?? true),
      mayMatchUnder: (directory) => pathspec.mayMatchUnder(directory),
    });
  }

  /** Stages the paths, and gives an index in which they are all that differs from HEAD. */
  private stageOnly(stager: Stager, { kind, head }: Situation, words: readonly string[]): Index {
    const { repo, index } = this;
    if (kind !== 'plain')
      throw fatal('operation-in-progress', `cannot do a partial commit during a ${kind}.`);
    const pathspec = parsePathspec(repo, words);
    const tree = repo.objects.treeOf(head);
    const staged = diffTreeToIndex(repo.objects, tree, index);
    const partial = index.clone();
    for (const { path, before } of staged) if (before === undefined) partial.remove(path);
    for (const { path, before } of staged) if (before !== undefined) partial.set(indexEntry(path, before));
    partial.resolveUndo.clear();
    if (pathspec.isEmpty) return partial;

    const present = matchingEntries(index, pathspec).filter((entry) => !entry.skipWorktree);
    const removed = staged.filter(({ path, after }) => after === undefined && pathspec.matches(path));
    const unmatched = pathspec.items.filter((item) => pathspec.matchOf(item) === undefined);
    if (unmatched.length > 0) throw unknownPaths(unmatched.map(({ original }) => original));
    // Each index stages the file itself: where the file system has no executable bit, the mode comes from its
    // entry.
    const stagers = [stager, new Stager(repo, partial)];
    for (const path of [...new Set([...present, ...removed].map((it) => it.path))].sort(compareText))
      for (const indexStager of stagers) indexStager.update(path);
    return partial;
  }
}

function unknownPaths(words: readonly string[]): GitError {
  const messages = words.map((word) => `pathspec '${word}' did not match any file(s) known to git`);
  return refusalFor('pathspec-no-match', messages);
}

/** A command that is run again must choose the same name, as it finds the files that its hooks left the first time. */
function freeIndexPath({ gitDir, invocation, volume }: Repository): string {
  let path = `${gitDir}/next-index-${invocation.now}`;
  while (volume.lstat(path) !== undefined) path += '+';
  return path;
}
