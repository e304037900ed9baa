import { resolveRevision } from '../../history/revisions/revisions.ts';
import { clashingOptions, fatal } from '../../primitives/errors.ts';
import { isWithin } from '../../primitives/path.ts';
import { Index } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { listLeaves } from '../../repository/objects/tree-walk.ts';
import { isRegular } from '../../repository/objects/tree.ts';
import { parsePathspec, type Pathspec } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { IgnoreRules } from '../../repository/rules/ignore.ts';
import { listUntracked } from '../../repository/work-tree/untracked.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import type { GrepScope } from './options.ts';

/** A file to search. */
export interface Source {
  readonly path: string;
  readonly revision?: string;
  /** Undefined for a file of the work tree. */
  readonly oid?: Oid;
  /** The blob whose bytes a file of the work tree has, if the store knows of one. */
  readonly blob?: Oid | undefined;
}

/** The regular files in a scope, in git's order. What a partial or lazy clone lacks of them is downloaded at once. */
export function listSources(repo: Repository, index: Index, scope: GrepScope): Source[] {
  const { paths = [], maxDepth = -1 } = scope;
  const pathspec = parsePathspec(repo, paths.length === 0 && repo.prefix !== '' ? ['.'] : paths);
  const sources = candidates(repo, index, scope, pathspec).filter(
    ({ path }) => maxDepth < 0 || depthBelow(pathspec, path) <= maxDepth,
  );
  const { objects, volume, workTree } = repo;
  if (!objects.promised.isPartial) return sources;
  objects.promised.need(sources.flatMap(({ oid }) => oid ?? []));
  const files = new Set(
    sources.flatMap(({ oid, path }) => (oid ? [] : `${workTree}/${path}`.replace('//', '/'))),
  );
  if (workTree !== undefined && files.size > 0) volume.needFiles?.(workTree, files);
  return sources;
}

function candidates(repo: Repository, index: Index, scope: GrepScope, pathspec: Pathspec): Source[] {
  const { revisions = [], staged, untracked } = scope;
  const places = Object.entries({ revisions: revisions.length > 0, staged, untracked }).filter(
    ([, on]) => on,
  );
  if (places.length > 1) throw clashingOptions(...places.map(([name]) => name));
  if (revisions.length > 0) return revisions.flatMap((revision) => inRevision(repo, revision, pathspec));

  const entries = index.entries.filter(({ path, mode }) => isRegular(mode) && pathspec.matches(path));
  if (staged) return entries.filter(({ stage, intentToAdd }) => stage === 0 && !intentToAdd);
  const workTree = new WorkTree(repo, index);
  const fileAt = (path: string): Source | [] => {
    const stat = workTree.lstat(path);
    return stat?.type === 'file' ? { path, blob: stat.blob } : [];
  };
  if (untracked) {
    // Beside an empty index, every file is untracked.
    const rules = new IgnoreRules(repo, { standard: untracked !== 'all' });
    const found = listUntracked(repo, new Index(), { filter: pathspec, rules }).untracked;
    return found.filter((path) => !path.endsWith('/')).flatMap(fileAt);
  }
  return entries.flatMap(({ path, oid, skipWorktree, assumeUnchanged }, at) => {
    const isLaterStage = entries[at - 1]?.path === path;
    if (skipWorktree || isLaterStage) return [];
    if (assumeUnchanged) return { path, oid };
    return fileAt(path);
  });
}

function inRevision(repo: Repository, revision: string, pathspec: Pathspec): Source[] {
  const { objects } = repo;
  const named = resolveRevision(repo, revision);
  if (named === undefined) throw fatal('unknown-revision', `unable to resolve revision: ${revision}`);
  const tree = objects.peel(named, 'tree');
  if (tree === undefined) return [{ revision, path: '', oid: objects.peel(named) ?? named }];
  return listLeaves(objects, tree, pathspec)
    .filter(({ mode }) => isRegular(mode))
    .map(({ path, oid }) => ({ revision, path, oid }));
}

/** How many directories lie between a file and the nearest pathspec that names it. A wildcard names it directly. */
function depthBelow({ items }: Pathspec, path: string): number {
  const starts = items.filter(({ magic }) => !magic.has('exclude'));
  if (starts.length === 0) return path.split('/').length - 1;
  const depths = starts.map(({ pattern, literalLength }) => {
    const directory = pattern.replace(/\/$/, '');
    if (literalLength < pattern.length) return 0;
    if (directory !== '' && !isWithin(directory, path)) return Infinity;
    return path.slice(directory.length + 1).split('/').length - 1;
  });
  return Math.min(...depths);
}
