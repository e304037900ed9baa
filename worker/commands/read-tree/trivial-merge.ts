import type { Permissions } from '../../checkout/guard.ts';
import type { Plan } from '../../checkout/plan.ts';
import { PlanBuilder } from '../../checkout/plan-builder.ts';
import { loadSparseRules } from '../../checkout/sparse-rules.ts';
import { refusal } from '../../primitives/errors.ts';
import { leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import type { Conflict, Index } from '../../repository/index/index.ts';
import { indexOfTree } from '../../repository/index/trees.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { sameVersion, type Version } from '../../repository/objects/tree.ts';

interface Options {
  readonly trivial?: boolean | undefined;
  readonly aggressive?: boolean | undefined;
  readonly permissions: Permissions;
}

/** What the trees have at one path. */
interface Sides {
  readonly bases: readonly (Version | undefined)[];
  readonly ours: Version | undefined;
  readonly theirs: Version | undefined;
  /** Whether the side that lacks the path has a directory there, or a file above it. */
  readonly clashes: boolean;
}

/** The three-tree merge of git-read-tree(1), which never looks inside a file. The last two trees are ours and theirs. */
export function planTrivialMerge(
  repo: Repository,
  index: Index,
  trees: readonly Oid[],
  options: Options,
): Plan {
  const plan = new PlanBuilder(repo, index, loadSparseRules(repo), options.permissions);
  const listed = trees.map((tree) => indexOfTree(repo.objects, tree));
  const paths = new Set([index, ...listed].flatMap(({ entries }) => entries.map(({ path }) => path)));
  let hasConflict = false;
  for (const path of [...paths].sort(compareText)) {
    const versions = listed.map((tree) => tree.get(path));
    const [ours, theirs] = versions.slice(-2);
    const clashes = listed
      .slice(-2)
      .some((tree) => tree.hasUnder(path) || leadingDirectories(path).some((it) => tree.has(it)));
    const result = resolve(
      { bases: versions.slice(0, -2), ours, theirs, clashes },
      options.aggressive ?? false,
    );
    const [entry] = index.stagesOf(path);
    const taken = result === undefined || 'conflict' in result ? undefined : result;
    if (entry !== undefined && !sameVersion(entry, ours) && !sameVersion(entry, taken)) {
      plan.guard.refuse('staged-change', path);
    } else if (result === undefined) {
      if (entry !== undefined) plan.remove(entry);
    } else if ('conflict' in result) {
      hasConflict = true;
      if (entry === undefined || plan.guard.checkTracked(entry)) plan.add({ path, index: result });
    } else if (!sameVersion(entry, result)) {
      plan.update(path, result);
    }
  }
  if (options.trivial && hasConflict && plan.guard.obstacles.length === 0)
    throw refusal('unmerged-paths', 'Merge requires file-level merging');
  return plan.finish();
}

/** What a path becomes: one side's version, a conflict, or undefined for no file. */
function resolve(
  { bases, ours, theirs, clashes }: Sides,
  aggressive: boolean,
): Version | { conflict: Conflict } | undefined {
  const base = bases.find(Boolean);
  if (sameVersion(ours, theirs)) {
    const isSettled = ours !== undefined || aggressive || bases.includes(undefined);
    return isSettled ? ours : { conflict: [base, undefined, undefined] };
  }
  const weKept = bases.some((it) => sameVersion(it, ours));
  const theyKept = bases.some((it) => sameVersion(it, theirs));
  const changedSide = weKept ? theirs : ours;
  const changed = weKept === theyKept ? undefined : changedSide;
  if (changed !== undefined && !clashes) return changed;
  const isPlainRemoval = (ours === undefined && theyKept) || (theirs === undefined && weKept);
  if (aggressive && isPlainRemoval) return undefined;
  return { conflict: [weKept && theyKept ? undefined : base, ours, theirs] };
}
