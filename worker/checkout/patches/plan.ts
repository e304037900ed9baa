// Plans what patch files do to the index and the work tree, by the rules of git-apply(1).

import { pathOf, type ParsedHunk, type PatchedFile } from '../../diff/patch-file/patched-file.ts';
import { refusal, type GitError } from '../../primitives/errors.ts';
import { leadingDirectories } from '../../primitives/path.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Conflict, Index } from '../../repository/index/index.ts';
import { formatMode, Mode, sameKind } from '../../repository/objects/tree.ts';
import { byPath } from '../../repository/objects/tree-walk.ts';
import { isSafePath, protectionOf } from '../../repository/work-tree/safe-path.ts';
import type { Draft } from '../draft.ts';
import { draftVersion } from '../hunks/plan.ts';
import type { Change, Plan, Unstored } from '../plan.ts';
import { isMisfit, misfit, patchBytes, type ContentOptions, type PatchJob } from './content.ts';
import type { PatchListener } from './events.ts';
import { Targets, type PatchTarget } from './targets.ts';
import { mergePatch } from './three-way.ts';
import { writeObject } from '../../repository/objects/write.ts';

export interface PatchPlanOptions extends ContentOptions {
  readonly target: PatchTarget;
  readonly threeWay?: boolean | undefined;
  readonly intentToAdd?: boolean | undefined;
}

/** What became of one file's patch. */
export interface PatchVerdict {
  readonly file: PatchedFile;
  /** Why it does not apply at all. */
  readonly failure?: GitError;
  readonly rejected: readonly ParsedHunk[];
  readonly conflicted: boolean;
}

interface Patched extends Unstored {
  readonly rejected?: readonly ParsedHunk[];
  readonly conflict?: Conflict | undefined;
}

/** Takes the patches of files one by one, each on top of those before it. */
export class PatchPlanner {
  private readonly targets: Targets;
  private readonly written = new Map<string, Patched & { readonly job: PatchJob }>();
  private readonly removed = new Set<string>();
  private readonly rejects = new Map<string, Unstored>();
  /** The paths that a later part of the patch takes away, so that an earlier part may use them. */
  private readonly leaving: Set<string>;

  constructor(
    private readonly repo: Draft,
    private readonly index: Index,
    files: readonly PatchedFile[],
    private readonly options: PatchPlanOptions,
    private readonly tell: PatchListener,
  ) {
    this.targets = new Targets(repo, index, options.target);
    this.leaving = new Set(files.flatMap((file) => vacatedBy(file) ?? []));
  }

  async add(job: PatchJob): Promise<PatchVerdict> {
    const { file } = job;
    this.tell({ kind: 'checking', file });
    this.checkSafe(file);
    try {
      const result = await this.patched(job);
      const vacated = vacatedBy(file);
      if (vacated !== undefined) {
        if (file.after === undefined || this.earlierResult(vacated, job)) this.written.delete(vacated);
        this.removed.add(vacated);
        this.leaving.delete(vacated);
      }
      if (file.after) this.written.set(file.after.path, { ...result, job });
      const { rejected = [], conflict } = result;
      if (rejected.length > 0) this.rejects.set(`${pathOf(file)}.rej`, rejectFile(pathOf(file), rejected));
      return { file, rejected, conflicted: conflict !== undefined };
    } catch (failure) {
      if (!isMisfit(failure)) throw failure;
      for (const text of failure.message.split('\n')) this.tell({ kind: 'problem', text });
      return { file, failure, rejected: [], conflicted: false };
    }
  }

  /** Throws if the result would destroy a file that the patch does not name. Call it after the last `add`. */
  checkRoom(): void {
    const stays = (path: string): boolean => !this.removed.has(path);
    for (const [path, { mode }] of [...this.written, ...this.rejects]) {
      const above = leadingDirectories(path).find(
        (it) => this.written.has(it) || (stays(it) && this.targets.modeAt(it) !== undefined),
      );
      const below = mode === Mode.gitlink ? undefined : this.targets.below(path).find(stays);
      const obstacle = above ?? below ?? (this.lostByFailure(path) ? path : undefined);
      if (obstacle === undefined) continue;
      const message = `unable to write file '${path}': '${obstacle}' is in the way`;
      throw refusal('would-lose-work', message, { exitCode: 128, paths: [obstacle] });
    }
  }

  finish(): Plan {
    const { usesIndex } = this.targets;
    const usesFiles = this.options.target !== 'index';
    const changes = new Map<string, Change>();
    for (const path of this.removed)
      changes.set(path, {
        path,
        index: usesIndex ? 'remove' : undefined,
        file: usesFiles ? 'remove' : undefined,
      });
    for (const [path, { mode, bytes, conflict, job }] of this.written) {
      const content = { mode, bytes };
      const stored =
        (usesIndex && !conflict) || mode === Mode.gitlink
          ? draftVersion(this.repo, path, content)
          : undefined;
      let index: Change['index'];
      if (usesIndex) index = conflict ? { conflict } : stored;
      else if (this.options.intentToAdd && !job.file.before && !this.index.has(path))
        index = { mode, oid: writeObject(this.repo.objects, 'blob', new Uint8Array()), intentToAdd: true };
      changes.set(path, { path, index, file: usesFiles ? (stored ?? content) : undefined });
    }
    if (usesFiles) for (const [path, file] of this.rejects) changes.set(path, { path, file });
    return { changes: [...changes.values()].sort(byPath), obstacles: [], newObjects: this.repo.newObjects };
  }

  /** Whether a new file counted on its path being vacated, by a part of the patch that then failed. */
  private lostByFailure(path: string): boolean {
    const file = this.written.get(path)?.job.file;
    const isNew = file !== undefined && file.before?.path !== path;
    return isNew && this.leaving.has(path) && this.targets.occupant(path) !== undefined;
  }

  private checkSafe({ before, after }: PatchedFile): void {
    const protection = protectionOf(this.repo.config);
    for (const side of [before, after]) {
      if (side === undefined || isSafePath(side.path, side.mode ?? Mode.file, protection)) continue;
      throw refusal('unsafe-path', `invalid path '${side.path}'`, { exitCode: 128, paths: [side.path] });
    }
  }

  private async patched(job: PatchJob): Promise<Patched> {
    const { before, after } = job.file;
    const old = this.source(job);
    if (before?.mode && old && before.mode !== old.mode) {
      if (!sameKind(before.mode, old.mode)) throw misfit(`${before.path}: wrong type`);
      this.repo.invocation.warn(
        `${before.path} has type ${formatMode(old.mode)}, expected ${formatMode(before.mode)}`,
      );
    }
    const statedMode = after?.mode === before?.mode ? undefined : after?.mode;
    const mode = statedMode ?? old?.mode ?? Mode.file;
    if (old && after && !sameKind(old.mode, mode))
      throw misfit(
        `new mode (${formatMode(mode)}) of ${after.path} does not match old mode (${formatMode(old.mode)})`,
      );
    const rival = after && (!old || after.path !== before?.path) ? this.rivalAt(after.path, job) : undefined;
    if (after && leadingDirectories(after.path).some((it) => this.willBeSymlink(it)))
      throw misfit(`affected file '${after.path}' is beyond a symbolic link`);

    try {
      const merged = this.options.threeWay ? await this.merged(job, rival ?? old, mode) : undefined;
      if (merged) return merged;
      const result = patchBytes(
        this.repo.objects,
        old?.bytes ?? new Uint8Array(),
        job,
        this.options,
        this.tell,
      );
      if (!after && (result.bytes.length > 0 || result.rejected.length > 0))
        throw misfit('removal patch leaves file contents');
      return { ...result, mode };
    } catch (error) {
      if (!isMisfit(error)) throw error;
      throw misfit(`${error.message}\n${before?.path ?? after?.path}: patch does not apply`, error.hint);
    }
  }

  /** The content that a file's patch starts from. Undefined if it creates the file. */
  private source(job: PatchJob): Unstored | undefined {
    const { file } = job;
    if (!file.before) return undefined;
    const { path } = file.before;
    const earlier = this.earlierResult(path, job);
    if (earlier) return earlier;
    if (file.mayCreate && !this.targets.has(path)) return undefined;
    if (!file.move && this.removed.has(path)) throw misfit(`path ${path} has been renamed/deleted`);
    return this.targets.read(path, file);
  }

  /**
   * What an earlier part made of a path, if `job` builds on that. Within one diff, the source of a move is the
   * file as it was before: two files may swap names, and a file may be both edited and copied.
   */
  private earlierResult(path: string, { file, input }: PatchJob): Unstored | undefined {
    const result = this.written.get(path);
    if (!result || !file.move || result.job.input < input || !this.targets.has(path)) return result;
    const wasEditedInPlace = result.job.file.before?.path === path;
    return file.move === 'rename' && wasEditedInPlace ? result : undefined;
  }

  /** Checks that a new file's path is free. In a three-way merge, a tracked file there is its other side. */
  private rivalAt(path: string, { file }: PatchJob): Unstored | undefined {
    if (this.leaving.has(path)) return undefined;
    if (this.written.has(path)) throw misfit(`${path}: already exists in an earlier part of the patch`);
    const occupant = this.removed.has(path) ? undefined : this.targets.occupant(path);
    if (occupant === undefined) return undefined;
    if (this.options.threeWay && !file.before) return this.targets.read(path, file);
    throw misfit(`${path}: ${occupant}`);
  }

  private willBeSymlink(path: string): boolean {
    const isGone = this.removed.has(path) || this.leaving.has(path);
    return (
      (this.written.get(path)?.mode ?? (isGone ? undefined : this.targets.modeAt(path))) === Mode.symlink
    );
  }

  /** Undefined if the patch cannot be merged, and has to be applied as it is. */
  private async merged(job: PatchJob, ours: Unstored | undefined, mode: Mode): Promise<Patched | undefined> {
    const { before, after, move, hunks, binary } = job.file;
    const isOnlyRenamed = move === 'rename' && hunks.length === 0 && !binary;
    if (ours && after && mode !== Mode.gitlink && !isOnlyRenamed) {
      if (!before) this.tell({ kind: 'merging-additions' });
      try {
        const result = await mergePatch(this.repo, job, ours, mode, this.options, this.tell);
        this.tell({ kind: 'merged', path: after.path, conflicted: result.conflict !== undefined });
        return { ...result, mode };
      } catch (error) {
        if (!isMisfit(error) || !before) throw error;
        this.tell({ kind: 'problem', text: error.message });
      }
    }
    this.tell({ kind: 'not-merged' });
    return undefined;
  }
}

function vacatedBy({ before, after, move }: PatchedFile): string | undefined {
  const isMoved = move !== 'copy' && before?.path !== after?.path;
  return isMoved ? before?.path : undefined;
}

function rejectFile(path: string, hunks: readonly ParsedHunk[]): Unstored {
  const text = `diff a/${path} b/${path}\t(rejected hunks)\n${hunks.map(({ source }) => source).join('')}`;
  return { mode: Mode.file, bytes: encodeText(text) };
}
