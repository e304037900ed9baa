import { expectsCrlf, type PatchedFile } from '../../diff/patch-file/patched-file.ts';
import { leadingDirectories } from '../../primitives/path.ts';
import type { Index } from '../../repository/index/index.ts';
import { isRegular, Mode } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { MISSING, PRESENT } from '../hunks/apply.ts';
import { contentOf, readFile } from '../hunks/plan.ts';
import type { Unstored } from '../plan.ts';
import { misfit } from './content.ts';

/** Where a patch is applied. With `both`, each file must be as the index has it. */
export type PatchTarget = 'worktree' | 'index' | 'both';

/** The files that a patch is applied to, as they are before it. */
export class Targets {
  private readonly workTree: WorkTree | undefined;
  readonly usesIndex: boolean;

  constructor(
    private readonly repo: Repository,
    private readonly index: Index,
    target: PatchTarget,
  ) {
    this.workTree = target === 'index' ? undefined : new WorkTree(repo, index);
    this.usesIndex = target !== 'worktree';
  }

  /** The content that `file` is to change. It throws if there is none. */
  read(path: string, file: PatchedFile): Unstored {
    const { repo, index, workTree } = this;
    if (this.usesIndex || !workTree) {
      const entry = index.get(path);
      if (!entry) throw misfit(`${path}: ${MISSING.index}`);
      const state = entry.mode === Mode.gitlink ? undefined : workTree?.stateOf(entry);
      if (state === 'modified' || state === 'replaced') throw misfit(`${path}: does not match index`);
      return contentOf(repo, entry);
    }
    if (leadingDirectories(path).some((it) => this.modeAt(it) === Mode.symlink))
      throw misfit(`reading from '${path}' beyond a symbolic link`);
    const content = readFile(repo, index, workTree, path);
    if (!content) throw misfit(`${path}: ${MISSING.worktree}`);
    // A patch that expects CRLF is for the file as it is, and not as it would be staged.
    const raw = isRegular(content.mode) && expectsCrlf(file) ? workTree.readIfFile(path) : undefined;
    return raw ? { ...content, bytes: raw } : content;
  }

  has(path: string): boolean {
    return this.usesIndex ? this.index.has(path) : this.modeAt(path) !== undefined;
  }

  /** Why no file can be created at a path, if one is there. */
  occupant(path: string): string | undefined {
    const isIntended = this.index.get(path)?.intentToAdd === true;
    if (this.usesIndex && this.index.has(path) && !isIntended) return PRESENT.index;
    const type = this.workTree?.lstat(path)?.type;
    return type === undefined || type === 'directory' ? undefined : PRESENT.worktree;
  }

  /** The mode of what is at a path. Undefined for nothing, and for a directory. */
  modeAt(path: string): Mode | undefined {
    const stat = this.workTree?.lstat(path);
    if (stat && stat.type !== 'directory') return stat.type === 'symlink' ? Mode.symlink : Mode.file;
    return this.usesIndex ? this.index.stagesOf(path)[0]?.mode : undefined;
  }

  /** The files below a path. */
  below(path: string): string[] {
    const staged = this.usesIndex ? this.index.under(path).map((entry) => entry.path) : [];
    return [...staged, ...this.filesBelow(path)];
  }

  private filesBelow(directory: string): string[] {
    return [...(this.workTree?.list(directory) ?? [])].flatMap(([name, { type }]) =>
      type === 'directory' ? this.filesBelow(`${directory}/${name}`) : `${directory}/${name}`,
    );
  }
}
