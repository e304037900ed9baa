import { defined } from '../primitives/errors.ts';
import { compareText } from '../primitives/text.ts';
import type { Objects } from '../repository/objects.ts';
import { EMPTY_BLOB, type Oid } from '../repository/oid.ts';
import { compareEntries, encodeTree, Mode, sameVersion, type TreeEntry } from '../repository/tree.ts';
import { diffTrees, type Difference, type Leaf } from '../repository/tree-walk.ts';
import { readIndexEntry } from './index-entry.ts';
import type { Instance, Pointer } from './instance.ts';
import type { ThreeSides } from './merge-text.ts';
import type { Job, Scratch } from './scratch.ts';

export interface TreeMergeOptions {
  /** The similarity, in percent, from which a file counts as renamed: 50 by default. False finds none. */
  readonly renames?: number | false;
  /** With more removed or added files than this, only exact renames are found. 7,000 by default. */
  readonly renameLimit?: number;
}

/**
 * One file as each side has it, under a different path where it was renamed. Both sides changed its
 * content, or one removed what the other changed, or it collides with another file or a directory.
 */
export type Unresolved = ThreeSides<Leaf | undefined>;

export interface Rename {
  readonly from: string;
  readonly to: string;
}

export interface TreeMerge {
  /** How the settled paths differ from ours, in order. No path of an unresolved file on our side is here. */
  readonly changes: readonly Difference[];
  /** No content has been merged: pass the texts of these to `mergeTexts`. */
  readonly unresolved: readonly Unresolved[];
  /** All that each side renamed, settled or not. */
  readonly renames: { readonly ours: readonly Rename[]; readonly theirs: readonly Rename[] };
}

interface Outcome {
  readonly settled: ReadonlyMap<string, Leaf>;
  readonly unresolved: Unresolved[];
}

const FIND_RENAMES = 1;
const SKIP_RESOLVE_UNDO = 4;
const TREE = 2;
const CASE_SENSITIVE = 2;
/** The two `git_vector`s of a `git_index`. */
const Index = { entries: 80, renamedConflicts: 180 } as const;

export function mergeTrees(
  scratch: Scratch,
  objects: Objects,
  trees: ThreeSides<Oid>,
  options: TreeMergeOptions,
): TreeMerge {
  const ourChanges = diffTrees(objects, trees.base, trees.ours);
  const theirChanges = diffTrees(objects, trees.base, trees.theirs);
  // libgit2 sees only the paths that a side changed.
  const inBase = new Map([...ourChanges, ...theirChanges].map(({ path, before }) => [path, before]));
  const leavesAfter = (changes: readonly Difference[]): Leaf[] =>
    [...new Map([...inBase, ...changes.map(({ path, after }) => [path, after] as const)])].flatMap(
      ([path, version]) => (version ? { path, mode: version.mode, oid: version.oid } : []),
    );
  const [base, ours, theirs] = [leavesAfter([]), leavesAfter(ourChanges), leavesAfter(theirChanges)];
  const merge = (sides: ThreeSides<Leaf[]>): Outcome => mergeLeaves(scratch, objects, sides, options);

  // libgit2 tells only of renames that conflict, and against an empty tree all do.
  const renamesIn = (side: Leaf[], changes: readonly Difference[]): Rename[] => {
    if (changes.every(({ before }) => before) || changes.every(({ after }) => after)) return [];
    return merge({ base, ours: side, theirs: [] }).unresolved.flatMap((file) =>
      file.base && file.ours && file.base.path !== file.ours.path
        ? { from: file.base.path, to: file.ours.path }
        : [],
    );
  };

  const { settled, unresolved } = merge({ base, ours, theirs });
  const open = new Set(unresolved.map((file) => file.ours?.path));
  const inOurs = new Map(ours.filter(({ path }) => !open.has(path)).map((leaf) => [leaf.path, leaf]));
  const changes = [...inBase.keys()]
    .sort(compareText)
    .map((path) => ({ path, before: inOurs.get(path), after: settled.get(path) }))
    .filter(({ before, after }) => !sameVersion(before, after));
  return {
    changes,
    unresolved,
    renames: { ours: renamesIn(ours, ourChanges), theirs: renamesIn(theirs, theirChanges) },
  };
}

function mergeLeaves(
  scratch: Scratch,
  objects: Objects,
  sides: ThreeSides<Leaf[]>,
  options: TreeMergeOptions,
): Outcome {
  const { instance, repository } = scratch;
  const { c } = instance;
  const { renames = 50, renameLimit = 7000 } = options;
  return scratch.run(objects, (job) => {
    // Git's merges never take an empty file for renamed, so each path's gets an id of its own.
    const empties = new Map<string, Oid>();
    const disguise = (leaf: Leaf): Leaf => {
      if (leaf.oid !== EMPTY_BLOB) return leaf;
      if (!empties.has(leaf.path)) empties.set(leaf.path, job.makeUp('blob', new Uint8Array()));
      return { ...leaf, oid: defined(empties.get(leaf.path)) };
    };
    const iterators = [sides.base, sides.ours, sides.theirs].map((leaves) => {
      const id = instance.putOid(makeUpTree(job, leaves.map(disguise)));
      const tree = instance.create((out) => c.git_object_lookup(out, repository, id, TREE));
      const settings = instance.struct(24, 0, 0, 0, 0, CASE_SENSITIVE);
      return instance.create((out) => c.git_iterator_for_tree(out, tree, settings));
    });
    // The binary driver merges no content, which leaves labels, attributes and styles to the caller.
    const settings = instance.struct(
      36,
      1,
      SKIP_RESOLVE_UNDO | (renames === false ? 0 : FIND_RENAMES),
      Math.max(renames || 0, 1),
      renameLimit,
      scratch.similarityMetric,
      0,
      instance.putText('binary'),
    );
    const index = instance.struct(4);
    instance.check(
      c.git_merge__iterators(index, repository, ...iterators, settings),
      'corrupt-object',
      'cannot merge',
    );
    return readOutcome(instance, instance.word(index), (oid) => (job.madeUp.has(oid) ? EMPTY_BLOB : oid));
  });
}

function makeUpTree(job: Job, leaves: readonly Leaf[], nameStart = 0): Oid {
  const entries: TreeEntry[] = [];
  const folders = new Map<string, Leaf[]>();
  for (const leaf of leaves) {
    const slash = leaf.path.indexOf('/', nameStart);
    const name = leaf.path.slice(nameStart, slash < 0 ? undefined : slash);
    if (slash < 0) entries.push({ name, mode: leaf.mode, oid: leaf.oid });
    else if (folders.has(name)) folders.get(name)?.push(leaf);
    else folders.set(name, [leaf]);
  }
  for (const [name, inside] of folders) {
    entries.push({ name, mode: Mode.tree, oid: makeUpTree(job, inside, nameStart + name.length + 1) });
  }
  return job.makeUp('tree', encodeTree(entries.sort(compareEntries)));
}

/** Stages belong together if the index lists their paths as one renamed file's, or else if they share one. */
function readOutcome(instance: Instance, index: Pointer, reveal: (oid: Oid) => Oid): Outcome {
  const items = (vector: Pointer): Pointer[] =>
    Array.from({ length: instance.word(vector + 12) }, (_, i) =>
      instance.word(instance.word(vector + 8) + 4 * i),
    );
  const stages = [0, 1, 2, 3].map(() => new Map<string, Leaf>());
  for (const entry of items(index + Index.entries)) {
    const { path, mode, oid, stage } = readIndexEntry(instance, entry);
    stages[stage]?.set(path, { path, mode, oid: reveal(oid) });
  }
  const take = (paths: readonly string[]): Unresolved => {
    const [base, ours, theirs] = paths.map((path, side) => {
      const leaf = stages[side + 1]?.get(path);
      stages[side + 1]?.delete(path);
      return leaf;
    });
    return { base, ours, theirs };
  };
  const renamed = items(index + Index.renamedConflicts).map((names) =>
    take(
      [0, 4, 8].map((field) => instance.word(names + field)).map((path) => (path ? instance.text(path) : '')),
    ),
  );
  const others = new Set(stages.slice(1).flatMap((stage) => [...stage.keys()]));
  const unresolved = [...renamed, ...[...others].map((path) => take([path, path, path]))];
  const pathOf = ({ base, ours, theirs }: Unresolved): string => defined(ours ?? theirs ?? base).path;
  return {
    settled: defined(stages[0]),
    unresolved: unresolved.sort((a, b) => compareText(pathOf(a), pathOf(b))),
  };
}
