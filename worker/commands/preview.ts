import { unlessFailing } from '../primitives/unless-failing.ts';
import { isWithin, relativePath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { blobReader } from '../repository/objects/blob-reader.ts';
import { findRepository } from '../repository/discovery.ts';
import type { IndexEntry } from '../repository/index/index.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Head } from '../repository/refs/refs.ts';
import { Repository } from '../repository/repository.ts';
import { byPath } from '../repository/objects/tree-walk.ts';
import { indexOf, sameEntry } from '../repository/state/undoable.ts';
import { asTree } from '../storage/as-tree.ts';
import { diffTrees } from '../storage/tree-diff.ts';
import type { TreeVolume } from '../storage/tree-volume.ts';
import { fileEffects, kindOfChange, type PathEffect } from './preview/file-effects.ts';
import { findLostWork, type LostWork } from './preview/lost-work.ts';
import {
  findNewlyReachable,
  findUnreachable,
  type ReachableCommit,
  type UnreachableCommit,
} from './preview/reachability.ts';

export type { LostWork, PathEffect, ReachableCommit, UnreachableCommit };

export interface RefEffect {
  readonly name: string;
  readonly before: Oid | undefined;
  readonly after: Oid | undefined;
  /** If `after` is an annotated tag, the commit that it leads to. */
  readonly peeled?: Oid;
}

/** What a command would do. */
export interface Effects {
  readonly files: readonly PathEffect[];
  readonly index: readonly PathEffect[];
  readonly refs: readonly RefEffect[];
  /** Undefined if HEAD would stay on its branch and commit. */
  readonly head: { readonly before: Head; readonly after: Head } | undefined;
  /** Other files of git's, such as `.git/config` and `.git/MERGE_HEAD`. Objects and reflogs are left out. */
  readonly gitFiles: readonly PathEffect[];
  /** Uncommitted work that only undo could bring back. */
  readonly lost: readonly LostWork[];
  /** The commits that no ref, HEAD or stash entry would reach any more, newest first. A reflog may still. */
  readonly unreachable: readonly UnreachableCommit[];
  /** The commits that would be made, or reached again, newest first. A new one's id depends on when it is made. */
  readonly newlyReachable: readonly ReachableCommit[];
}

export interface Preview<T> extends Effects {
  /** What the command would return. */
  readonly outcome: T;
}

/** The files in a git directory that the rest of a report speaks for, or that only repeat it. */
const ACCOUNTED_FOR =
  /(^|\/)(objects\/|logs\/(?!refs\/stash$))|^(refs\/|(packed-refs|HEAD|ORIG_HEAD|COMMIT_EDITMSG|index)$)/;

/** Runs a command on a fork of the files, and reports what it did there. If the command refuses, so does this. */
export async function preview<T>(
  invocation: Invocation,
  command: (invocation: Invocation) => T | Promise<T>,
): Promise<Preview<T>> {
  const original = asTree(invocation.volume, blobReader);
  const before = original.fork();
  const after = original.fork();
  const successors = new Map<Oid, Oid>();
  // A hook or a filter would act on the real files.
  const on = (volume: TreeVolume): Invocation => ({
    ...invocation,
    volume,
    programs: undefined,
    callbacks: invocation.callbacks?.withoutEffects(),
    replaced: (from, to) => successors.set(from, to),
  });
  const outcome = await command(on(after));

  const silent = { warn: () => undefined };
  const then = { ...on(before), ...silent };
  const now = { ...on(after), ...silent };
  const old = repositoryOf(then);
  const changed = old && new Repository(now, old);
  const top = old?.workTree ?? old?.gitDir ?? before.realpath(invocation.cwd) ?? invocation.cwd;
  const fromTop = <E extends { path: string }>(effects: E[]): E[] =>
    effects.map((effect) => ({ ...effect, path: relativePath(top, effect.path) })).sort(byPath);

  const files: PathEffect[] = [];
  const gitFiles: PathEffect[] = [];
  const { changes } = diffTrees(before.tree.snapshot(), after.tree.snapshot());
  for (const effect of fileEffects(after, changes)) {
    const inside = withinGitDir(old, effect.path);
    if (inside === undefined) files.push(effect);
    else if (!ACCOUNTED_FOR.test(inside)) gitFiles.push(effect);
  }
  return {
    outcome,
    files: fromTop(files),
    index: old && changed ? indexEffects(old, changed) : [],
    refs: old && changed ? refEffects(old, changed) : [],
    head: old && changed && headEffect(old, changed),
    gitFiles: fromTop(gitFiles),
    lost: fromTop(findLostWork(then, now, old, files)),
    unreachable: old && changed ? findUnreachable(old, changed, successors) : [],
    newlyReachable: old && changed ? findNewlyReachable(old, changed) : [],
  };
}

function repositoryOf(invocation: Invocation): Repository | undefined {
  // If the repository cannot be opened, the command did without it.
  return unlessFailing(() => findRepository(invocation));
}

/** The rest of a path that lies in a git directory. */
function withinGitDir(repo: Repository | undefined, path: string): string | undefined {
  const own = [repo?.gitDir, repo?.commonDir].find((directory) => directory && isWithin(directory, path));
  return own === undefined ? /\/\.git\/(.*)/s.exec(path)?.[1] : relativePath(own, path);
}

function indexEffects(before: Repository, after: Repository): PathEffect[] {
  if (before.volume.lstat(before.indexPath) === after.volume.lstat(after.indexPath)) return [];
  const old = stagesByPath(before);
  const now = stagesByPath(after);
  return [...new Set([...old.keys(), ...now.keys()])].sort(compareText).flatMap((path) => {
    const a = old.get(path);
    const b = now.get(path);
    if (a && a.length === b?.length && a.every((entry, i) => sameEntry(entry, b[i]))) return [];
    return { path, change: b?.[0]?.stage ? 'unmerged' : kindOfChange(a, b) };
  });
}

function stagesByPath(repo: Repository): Map<string, IndexEntry[]> {
  const stages = new Map<string, IndexEntry[]>();
  for (const entry of indexOf(repo).entries)
    stages.set(entry.path, [...(stages.get(entry.path) ?? []), entry]);
  return stages;
}

function refEffects(old: Repository, now: Repository): RefEffect[] {
  return [...new Set([...old.refs.names(), ...now.refs.names()])]
    .sort(compareText)
    .map((name) => ({ name, before: old.refs.resolve(name), after: now.refs.resolve(name) }))
    .filter(({ before, after }) => before !== after)
    .map((effect) => withPeeled(now, effect));
}

function withPeeled({ objects }: Repository, effect: RefEffect): RefEffect {
  const { after } = effect;
  const peeled = after !== undefined && objects.has(after) ? objects.peel(after, 'commit') : undefined;
  return peeled === undefined || peeled === after ? effect : { ...effect, peeled };
}

function headEffect(old: Repository, now: Repository): Effects['head'] {
  const before = old.refs.head();
  const after = now.refs.head();
  return before.ref === after.ref && before.oid === after.oid ? undefined : { before, after };
}
