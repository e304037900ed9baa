import { repositoryAt } from '../repository/discovery.ts';
import type { Index, IndexEntry, Stage } from '../repository/index/index.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { parsePathspec, type Pathspec } from '../repository/pathspec/pathspec.ts';
import { matchingEntries } from '../repository/pathspec/entries.ts';
import type { Repository } from '../repository/repository.ts';
import { isActiveAt } from '../repository/submodules/submodules.ts';
import { Mode } from '../repository/objects/tree.ts';

export interface ListFileOptions {
  /** Pathspecs that narrow it. By default the current directory. */
  readonly paths?: readonly string[];
  /** Whether the files of active submodules are listed in their place. */
  readonly recurseSubmodules?: boolean;
}

/** An entry of the index. */
export interface TrackedFile {
  readonly path: string;
  readonly mode: Mode;
  readonly oid: Oid;
  /** 0 for a merged path. In a conflict, 1 is the base, 2 is ours and 3 is theirs. */
  readonly stage: Stage;
  /** Whether it is left out of the work tree, as by a sparse checkout. */
  readonly skipWorktree: boolean;
  /** Whether edits to the file go unnoticed. */
  readonly assumeUnchanged: boolean;
  /** Whether it is only marked as to be added later. */
  readonly intentToAdd: boolean;
}

/** Lists the index, in order of path and stage. */
export function lsFiles(repo: Repository, options: ListFileOptions = {}): TrackedFile[] {
  const entries = listEntries(repo, repo.readIndex(), listingPathspec(repo, options.paths ?? []), options);
  return entries.map(({ path, mode, oid, stage, skipWorktree, assumeUnchanged, intentToAdd }) => {
    return { path, mode, oid, stage, skipWorktree, assumeUnchanged, intentToAdd };
  });
}

export function listingPathspec(repo: Repository, paths: readonly string[]): Pathspec {
  return parsePathspec(repo, paths.length > 0 || repo.prefix === '' ? paths : ['.']);
}

export function listEntries(
  repo: Repository,
  index: Index,
  pathspec: Pathspec,
  options: ListFileOptions,
): IndexEntry[] {
  if (!options.recurseSubmodules) return matchingEntries(index, pathspec);
  return withSubmodules(repo, index).filter(({ path, mode }) =>
    pathspec.matches(path, mode === Mode.gitlink),
  );
}

function withSubmodules(repo: Repository, index: Index): IndexEntry[] {
  return index.entries.flatMap((entry) => {
    if (entry.mode !== Mode.gitlink || !isActiveAt(repo, entry.path)) return entry;
    const inner = repositoryAt(repo.invocation, `${repo.workTree}/${entry.path}`);
    const entries = inner === undefined ? [] : withSubmodules(inner, inner.readIndex());
    return entries.map((it) => ({ ...it, path: `${entry.path}/${it.path}` }));
  });
}
