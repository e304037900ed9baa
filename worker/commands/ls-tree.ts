import { defined, fatal } from '../primitives/errors.ts';
import { LIMITS, limitExceeded } from '../primitives/limits.ts';
import { joinPath } from '../primitives/path.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { orEmptyTree } from '../history/revisions/unborn.ts';
import { resolveRevision } from '../history/revisions/revisions.ts';
import { lookUpPath, type Leaf } from '../repository/objects/tree-walk.ts';
import { Mode, type Version } from '../repository/objects/tree.ts';

export type TreeEntryKind = 'file' | 'executable' | 'symlink' | 'directory' | 'submodule';

export interface ListTreeOptions {
  /** A commit or a tree. By default HEAD. */
  readonly revision?: string;
  /** The directory to list, from the top of the work tree. By default the top. */
  readonly path?: string;
  /** Whether each directory is followed by all that is below it. */
  readonly recursive?: boolean;
}

export interface ListedTreeEntry {
  /** From the top of the work tree. */
  readonly path: string;
  readonly kind: TreeEntryKind;
  /** The id of its blob or tree, or of a submodule's commit. */
  readonly oid: string;
}

/** What a directory holds at a revision, in git's order. */
export function listTree(repo: Repository, options: ListTreeOptions = {}): ListedTreeEntry[] {
  const { revision = 'HEAD', recursive = false } = options;
  const directory = options.path?.replace(/\/$/, '') ?? '';
  const found = versionAt(repo, revision, directory);
  if (found?.mode !== Mode.tree) {
    const problem = found ? 'is not a directory' : 'does not exist';
    throw fatal(
      found ? 'wrong-object-type' : 'not-found',
      `path '${directory}' ${problem} in '${revision}'`,
      { paths: [directory] },
    );
  }
  const entries = walkTree(repo, found.oid, () => recursive, directory);
  return entries.map(({ path, mode, oid }) => ({ path, kind: entryKind(mode), oid }));
}

/** A tree's entries, subtrees too. Each subtree that `enters` picks is followed by its own. */
export function walkTree(
  { objects }: Repository,
  tree: Oid,
  enters: (path: string) => boolean,
  base = '',
): Leaf[] {
  const entries: Leaf[] = [];
  const visit = (parent: Oid, directory: string, depth: number): void => {
    if (depth > LIMITS.treeDepth) throw limitExceeded("a tree's depth", LIMITS.treeDepth);
    for (const { name, mode, oid } of objects.readTreeAsStored(parent)) {
      const path = joinPath(directory, name);
      entries.push({ path, mode, oid });
      if (entries.length > LIMITS.entries)
        throw limitExceeded('the number of paths in a tree', LIMITS.entries);
      if (mode === Mode.tree && enters(path)) visit(oid, path, depth + 1);
    }
  };
  visit(tree, base, 0);
  return entries;
}

export function requireTree(repo: Repository, revision: string): Oid {
  const oid = resolveRevision(repo, revision, 'tree');
  if (oid === undefined) throw fatal('unknown-revision', `Not a valid object name ${revision}`);
  const tree = repo.objects.peel(oid, 'tree');
  if (tree === undefined) throw fatal('wrong-object-type', 'not a tree object');
  return tree;
}

export function versionAt(repo: Repository, revision: string, path: string): Version | undefined {
  return lookUpPath(repo.objects, requireTree(repo, orEmptyTree(repo, revision)), path);
}

const KINDS: Readonly<Record<Mode, TreeEntryKind>> = {
  [Mode.file]: 'file',
  [Mode.executable]: 'executable',
  [Mode.symlink]: 'symlink',
  [Mode.tree]: 'directory',
  [Mode.gitlink]: 'submodule',
};

export function modeOfKind(kind: TreeEntryKind): Mode {
  return defined(Object.values(Mode).find((mode) => KINDS[mode] === kind));
}

export function entryKind(mode: Mode): TreeEntryKind {
  return KINDS[mode];
}
