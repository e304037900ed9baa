/** Puts what was done on a fork onto files that may have changed since the fork was made. */
import { basename, dirname, relativePath } from '../primitives/path.ts';
import { compareText, encodeText, splitLines } from '../primitives/text.ts';
import { Body } from '../storage/body.ts';
import { readText } from '../storage/files.ts';
import type { Fork } from '../storage/fork.ts';
import type { SameEffect } from '../storage/history.ts';
import type { Leaf, TreeNode } from '../storage/nodes.ts';
import { replay, sameLeaf } from '../storage/replay.ts';
import { diffTrees, isVisible, type Change } from '../storage/tree-diff.ts';
import { TreeVolume } from '../storage/tree-volume.ts';

/** The files of a git directory on which a command relies by reading them. */
const STATE = /^(HEAD|index|shallow|(MERGE|CHERRY_PICK|REVERT)_HEAD|(rebase-merge|sequencer|refs)\/.+)$/;
/** These only mirror a remote, so a fetch in the background stops nobody. What it stored stays. */
const REMOTE_TRACKING = /^(logs\/)?refs\/remotes\//;
/** An object's name stands for its content, so either copy will do. */
const OBJECT = /^objects\/([0-9a-f]{2}\/[0-9a-f]{38}|pack\/pack-[0-9a-f]+\.\w+)$/;

/**
 * Makes the fork's changes on `volume`, and returns the absolute paths that stand against that. If there are any,
 * the transaction must be rolled back.
 */
export function land(fork: Fork, volume: TreeVolume, sameEffect: SameEffect): string[] {
  const present = volume.tree.snapshot();
  if (present === fork.base) {
    volume.tree.reset(fork.tree.snapshot(), 'writable');
    return [];
  }
  return new Landing(fork, volume, sameEffect).run();
}

class Landing {
  private readonly base: TreeVolume;
  private readonly ours: readonly Change[];
  /** What was changed meanwhile, by path. */
  private readonly theirs: ReadonlyMap<string, Change>;

  constructor(
    private readonly fork: Fork,
    private readonly volume: TreeVolume,
    private readonly sameEffect: SameEffect,
  ) {
    this.base = new TreeVolume(fork.base, fork.serials, fork.blobs);
    this.ours = diffTrees(fork.base, fork.tree.snapshot()).changes;
    const theirs = diffTrees(fork.base, volume.tree.snapshot()).changes.filter(isVisible);
    this.theirs = new Map(theirs.map((change) => [change.path, change]));
  }

  run(): string[] {
    // A push has happened, whatever has changed here since it was prepared.
    const hasPushed = this.fork.history?.description?.irreversible ?? false;
    const onlyLooked = !this.ours.some((change) => this.hasEffect(change));
    const outdated = hasPushed || onlyLooked ? [] : this.outdatedReadings();
    const standing = this.renumbered(this.ours.filter((change) => !this.yields(change)));
    const changes = standing.map((change) => this.withJoinedReflog(change));
    const overwritten = replay(this.volume, changes, this.sameEffect);
    const paths = [...new Set([...outdated, ...overwritten])].sort(compareText);
    // A reflog only repeats that its ref has moved.
    const telling = paths.filter((path) => !this.inGitDir(path)?.startsWith('logs/'));
    return telling.length > 0 ? telling : paths;
  }

  /** False for a file that was put back as it was, as by a rebase, and for an index with fresher stamps. */
  private hasEffect(change: Change): boolean {
    const { path, before, after } = change;
    if (!isVisible(change)) return false;
    if (before === undefined || after === undefined) return true;
    if (before.type === 'directory' || after.type === 'directory') return true;
    if (before.data instanceof Body && after.data instanceof Body) {
      if (this.sameEffect(path, before.data, after.data)) return false;
    }
    return !sameLeaf(this.volume, before, after);
  }

  /** Whether a change gives way to what was done to its path meanwhile. */
  private yields(change: Change): boolean {
    if (!this.theirs.has(change.path)) return false;
    const name = this.inGitDir(change.path) ?? '';
    if (OBJECT.test(name) || REMOTE_TRACKING.test(name)) return true;
    return !this.hasEffect(change);
  }

  /** If both sides have added lines to a reflog, the fork's follow the others. */
  private withJoinedReflog(change: Change): Change {
    const { path, after } = change;
    const present = this.theirs.get(path)?.after;
    if (!isLeaf(present) || !isLeaf(after) || !this.inGitDir(path)?.startsWith('logs/')) return change;
    const old = readText(this.base, path) ?? '';
    const ours = readText(this.fork, path) ?? '';
    const theirs = readText(this.volume, path) ?? '';
    if (!ours.startsWith(old) || !theirs.startsWith(old)) return change;
    const joined = Body.of(encodeText(theirs + ours.slice(old.length)));
    return { path, before: present, after: after.with({}, joined) };
  }

  /** The parts of repositories that the fork looked at, and that are no longer as it found them. */
  private outdatedReadings(): string[] {
    const outdated: string[] = [];
    for (const change of this.theirs.values()) {
      const { path, before, after } = change;
      if (!isLeaf(before) && !isLeaf(after)) continue;
      if (basename(path) === 'packed-refs') outdated.push(...this.outdatedPackedRefs(path));
      else if (this.reliesOn(path) && this.hasEffect(change)) outdated.push(path);
      else if (after === undefined) outdated.push(...this.prunedObjects(path));
    }
    return outdated;
  }

  private reliesOn(path: string): boolean {
    if (!this.fork.lookedAt.has(path)) return false;
    const name = this.inGitDir(path) ?? '';
    return STATE.test(name) && !REMOTE_TRACKING.test(name);
  }

  /** A ref is looked for in its own file first, so that path tells which lines of `packed-refs` were used. */
  private outdatedPackedRefs(path: string): string[] {
    const then = linesOf(this.base, path);
    const now = linesOf(this.volume, path);
    const changed = [...then, ...now].filter((line) => then.has(line) !== now.has(line));
    return changed
      .flatMap((line) => /^[0-9a-f]+ (.+)$/.exec(line)?.[1] ?? [])
      .map((name) => `${dirname(path)}/${name}`)
      .filter((ref) => this.reliesOn(ref) && this.base.lstat(ref) === undefined);
  }

  /** New commits may lead to any object of their repository, so none may have left it. */
  private prunedObjects(removed: string): string[] {
    if (!removed.includes('/objects/')) return [];
    const gitDir = gitDirAround(this.base, removed);
    if (gitDir === undefined || !OBJECT.test(relativePath(gitDir, removed))) return [];
    return this.fork.lookedAt.has(`${gitDir}/objects`) ? [`${gitDir}/objects`] : [];
  }

  /** Another tab counts its writes on from the same number as the fork, and no two may share one. */
  private renumbered(changes: readonly Change[]): Change[] {
    const taken = new Set([...this.theirs.values()].map(({ after }) => after?.serial));
    return changes.map((change) => {
      const { after } = change;
      if (!isLeaf(after) || !taken.has(after.serial)) return change;
      const serial = ++this.volume.serials.last;
      return {
        ...change,
        after: after.with({ serial, ino: after.ino === after.serial ? serial : after.ino }),
      };
    });
  }

  /** The rest of a path that lies in a git directory. */
  private inGitDir(path: string): string | undefined {
    const gitDir = gitDirAround(this.base, path);
    return gitDir === undefined ? undefined : relativePath(gitDir, path);
  }
}

/** The nearest git directory above a path, bare or not. */
export function gitDirAround(volume: TreeVolume, path: string): string | undefined {
  for (let directory = dirname(path); directory !== '/'; directory = dirname(directory)) {
    const entries = volume.list(directory);
    if (entries?.has('HEAD') && (entries.has('objects') || entries.has('commondir'))) return directory;
  }
  return undefined;
}

function isLeaf(node: TreeNode | undefined): node is Leaf {
  return node !== undefined && node.type !== 'directory';
}

function linesOf(volume: TreeVolume, path: string): Set<string> {
  return new Set(splitLines(readText(volume, path) ?? ''));
}
