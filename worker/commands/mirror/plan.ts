import { defined } from '../../primitives/errors.ts';
import { dirname, leadingDirectories } from '../../primitives/path.ts';
import { decodeText } from '../../primitives/text.ts';
import { makeDirectories } from '../../storage/files.ts';
import type { BlobReference } from '../../storage/volume.ts';
import { ABSENT, DIRECTORY, type Version } from './agreements.ts';
import { inTheWay } from './folder/faults.ts';
import type { MirrorConflict } from './options.ts';
import { agreementOn, directionOf, isLeaf, type Pair } from './pair.ts';
import type { Survey } from './survey.ts';
import { together } from './together.ts';

export interface Conflict extends MirrorConflict {
  /** Changes with the folder's side of the conflict. */
  readonly signature: string;
}

/** What goes out to one git directory. */
export interface GitDirPlan {
  readonly path: string;
  readonly objects: Pair[];
  readonly state: Pair[];
  /** Files that must still be as they were seen, for `state` to make sense. */
  readonly guards: Pair[];
  readonly spareObjects: Pair[];
}

/** What the index knows of a file that comes in. */
export interface Staged {
  readonly isExecutable: boolean;
  /** Set if the file is that blob, and so needs no bytes of its own. */
  readonly blob: BlobReference | undefined;
}

/** What a sync has decided. What comes in is written to the draft at once, and what goes out is listed. */
export class Plan {
  readonly received = new Set<string>();
  readonly files: Pair[] = [];
  readonly gitDirs: GitDirPlan[] = [];
  readonly conflicts: Conflict[] = [];
  /** Whether something has come in that will have to go out again, changed. */
  needsAnotherRound = false;

  constructor(
    readonly survey: Survey,
    /** The conflicts in which the folder's version is to come in, with the signature that each must still have. */
    private readonly conceded: ReadonlyMap<string, string> = new Map(),
  ) {}

  agree(pairs: readonly Pair[]): void {
    for (const pair of pairs.toReversed()) {
      if (directionOf(pair) !== 'nowhere') continue;
      this.survey.sides.agreements.set(pair.path, agreementOn(pair.inStore, pair));
    }
  }

  /** Reports a conflict among `pairs`. True if instead the folder's versions are to come in. */
  concedes(conflict: MirrorConflict, pairs: readonly Pair[]): boolean {
    const changed = pairs.filter(({ inFolder, agreed }) => inFolder !== agreed);
    const signature = changed.map(({ path, inFolder }) => `${inFolder} ${path}`).join('\0');
    if (this.conceded.get(conflict.path) === signature) return true;
    this.conflicts.push({ ...conflict, signature });
    return false;
  }

  /** Reads the bytes that some pairs need in order to come in. Those that cannot be read are left out. */
  async load(pairs: readonly Pair[]): Promise<Pair[]> {
    const loaded = await together(pairs, async (pair) => {
      if (pair.bytes !== undefined || !isLeaf(pair.inFolder)) return [pair];
      const bytes = await this.survey.read(pair.path, defined(pair.entry));
      return bytes ? [{ ...pair, bytes }] : [];
    });
    return loaded.flat();
  }

  /** Gives the draft the folder's versions. Parents must come before their children. Returns the files that changed. */
  receive(pairs: readonly Pair[], stagedAs?: (pair: Pair) => Staged | undefined): string[] {
    for (const pair of pairs.toReversed()) this.clear(pair);
    const done = pairs.filter((pair) => pair.inFolder === ABSENT || this.put(pair, stagedAs?.(pair)));
    for (const pair of done.toReversed()) {
      const node = this.survey.sides.draft.lstat(this.survey.absolute(pair.path));
      this.survey.sides.agreements.set(pair.path, agreementOn(pair.inFolder, { ...pair, node }));
    }
    return done.filter(involvesLeaf).map(({ path }) => path);
  }

  /** Removes what the store has, unless a file is simply to be overwritten. A directory goes only if it is empty. */
  private clear({ path, node, entry, inFolder }: Pair): void {
    const { draft } = this.survey.sides;
    const absolute = this.survey.absolute(path);
    if (node === undefined || (node.type === 'file' && entry?.type === 'file' && inFolder !== ABSENT)) return;
    if (node.type !== 'directory') draft.unlink(absolute);
    else if (draft.list(absolute)?.size === 0) draft.rmdir(absolute);
  }

  private put({ path, entry, bytes, inFolder }: Pair, staged: Staged | undefined): boolean {
    const { draft, abilities } = this.survey.sides;
    const absolute = this.survey.absolute(path);
    const old = draft.lstat(absolute);
    const isBlocked = leadingDirectories(path).some(
      (above) => (draft.lstat(this.survey.absolute(above))?.type ?? 'directory') !== 'directory',
    );
    if (isBlocked || (old?.type === 'directory' && inFolder !== DIRECTORY)) {
      this.survey.skipped.push(inTheWay(path));
      return false;
    }
    makeDirectories(draft, inFolder === DIRECTORY ? absolute : dirname(absolute));
    if (entry?.type === 'symlink') draft.symlink(decodeText(defined(bytes)), absolute);
    if (entry?.type !== 'file') return true;

    const shown = abilities.modes ? entry.mode : old?.mode;
    const isExecutable = shown === undefined ? staged?.isExecutable : (shown & 0o100) !== 0;
    const mode = isExecutable ? 0o755 : 0o644;
    if (staged?.blob) draft.link(absolute, staged.blob, mode);
    else draft.writeFile(absolute, defined(bytes), { mode });
    if (draft.lstat(absolute)?.mode !== mode) draft.chmod(absolute, mode);
    return true;
  }
}

export function involvesLeaf({ inStore, inFolder }: Pair): boolean {
  return isLeaf(inStore) || isLeaf(inFolder);
}

export function fileConflict({ path, inStore, inFolder, agreed }: Pair): MirrorConflict {
  const changeTo = (version: Version): MirrorConflict['store'] => {
    if (version === ABSENT) return 'deleted';
    return agreed === ABSENT ? 'added' : 'modified';
  };
  return { path, kind: 'file', store: changeTo(inStore), folder: changeTo(inFolder) };
}
