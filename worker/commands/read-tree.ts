import type { Permissions } from '../checkout/guard.ts';
import type { Change, Plan } from '../checkout/plan.ts';
import { PlanBuilder } from '../checkout/plan-builder.ts';
import { planReset } from '../checkout/plan-reset.ts';
import { planSwitch } from '../checkout/plan-switch.ts';
import { wouldLoseWork } from '../checkout/refusals.ts';
import { loadSparseRules } from '../checkout/sparse-rules.ts';
import { applyChanges } from '../checkout/writer.ts';
import { defined, fatal, GitError, refusal } from '../primitives/errors.ts';
import { leadingDirectories } from '../primitives/path.ts';
import { indexEntry, type Index } from '../repository/index/index.ts';
import { newIndex } from '../repository/index/file.ts';
import { encodeIndex } from '../repository/index/format.ts';
import { repairCacheTree } from '../repository/index/trees.ts';
import { replaceFile } from '../repository/state/lock-file.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { Repository } from '../repository/repository.ts';
import { resolveRevision } from '../history/revisions/revisions.ts';
import { recursesByDefault } from '../repository/submodules/submodules.ts';
import { listLeaves, lookUpPath } from '../repository/objects/tree-walk.ts';
import { planTrivialMerge } from './read-tree/trivial-merge.ts';
import { applyResetPlan } from './reset.ts';

export interface ReadTreeOptions {
  readonly trees: readonly string[];
  /**
   * `replace` starts from an empty index. `merge` is the one-, two- or three-tree merge of git-read-tree(1),
   * and `reset` the same with no regard for local changes. `bind` adds a tree below `prefix`.
   */
  readonly action: 'replace' | 'merge' | 'reset' | 'bind';
  readonly prefix?: string | undefined;
  /** Whether the files follow, are only checked for edits that would be orphaned, or are not looked at. */
  readonly files: 'update' | 'check' | 'ignore';
  /** Whether a three-tree merge fails rather than leave a conflict. */
  readonly trivial?: boolean | undefined;
  /** Whether it also resolves the removal of a path that the other side left alone. */
  readonly aggressive?: boolean | undefined;
  readonly sparseCheckout?: boolean | undefined;
  readonly recurseSubmodules?: boolean | undefined;
  /** The file that gets the result, if not the index. */
  readonly output?: string | undefined;
  readonly dryRun?: boolean | undefined;
}

/** Reads trees into the index. Replacing it does not read the old one, and so mends any damage. */
export async function readTree(repo: Repository, options: ReadTreeOptions): Promise<void> {
  const { action, files } = options;
  repo.checkIndexUnlocked();
  const index = action === 'replace' ? newIndex(repo) : repo.readIndex();
  if (action !== 'reset' && index.unmergedPaths().length > 0)
    throw fatal('unmerged-paths', 'You need to resolve your current index first', {
      paths: index.unmergedPaths(),
    });
  const trees = options.trees.map((name) => findTree(repo, name));
  if (action !== 'replace' && trees.length === 0)
    throw fatal('invalid-argument', 'you must specify at least one tree to merge');

  try {
    if (action === 'replace') {
      const leaves = trees.map((tree) => listLeaves(repo.objects, tree));
      for (const some of leaves)
        applyChanges(
          repo,
          index,
          some.map((leaf) => ({ path: leaf.path, index: leaf })),
        );
    } else {
      const recurseSubmodules = files === 'update' && (options.recurseSubmodules ?? recursesByDefault(repo));
      const plan = planMerge(plannersView(repo, options), index, trees, { ...options, recurseSubmodules });
      if (plan.obstacles.length > 0) throw wouldLoseWork(repo, plan.obstacles, 'reset');
      if (options.dryRun) return;
      const changes = files === 'update' ? plan.changes : plan.changes.map(withoutFile);
      await applyResetPlan(
        repo,
        index,
        { ...plan, changes },
        { force: action === 'reset', recurseSubmodules },
      );
    }
  } catch (error) {
    throw error instanceof GitError
      ? new GitError(error.code, error.message, { ...error, exitCode: 128 })
      : error;
  }
  if (options.dryRun) return;
  repairCacheTree(repo.objects, index);
  if (options.output === undefined) repo.writeIndex(index);
  else replaceFile(repo.volume, options.output, encodeIndex(index));
}

function findTree(repo: Repository, name: string): Oid {
  const oid = resolveRevision(repo, name, 'tree');
  if (oid === undefined) throw fatal('unknown-revision', `Not a valid object name ${name}`);
  const tree = repo.objects.has(oid) ? repo.objects.peel(oid, 'tree') : undefined;
  if (tree === undefined) throw fatal('wrong-object-type', `failed to unpack tree object ${name}`);
  return tree;
}

/** Sparse rules count only when files are written. Where files are ignored, any directory does as the work tree. */
function plannersView(repo: Repository, { files, sparseCheckout = true }: ReadTreeOptions): Repository {
  if (files === 'update' && sparseCheckout) return repo;
  const { invocation, gitDir, commonDir } = repo;
  const overrides = [...invocation.overrides, ['core.sparseCheckout', 'false'] as const];
  const workTree = files === 'ignore' ? `${commonDir}/refs` : repo.workTree;
  return new Repository({ ...invocation, overrides }, { gitDir, commonDir, workTree });
}

function planMerge(repo: Repository, index: Index, trees: readonly Oid[], options: ReadTreeOptions): Plan {
  const { action, files, recurseSubmodules } = options;
  const discardChanges = action === 'reset' || files === 'ignore';
  const permissions: Permissions = {
    discardChanges,
    overwriteUntracked: discardChanges || files !== 'update',
    recurseSubmodules,
  };
  const first = defined(trees[0]);
  const second = trees[1];
  if (action === 'bind') return planBind(repo, index, first, options.prefix ?? '', permissions);
  if (second === undefined) return planReset(repo, index, first, permissions);
  if (trees.length > 2) return planTrivialMerge(repo, index, trees, { ...options, permissions });

  // With `reset`, an unmerged path counts as an edited file.
  const unmerged = index
    .unmergedPaths()
    .map((path) => ({ path, version: lookUpPath(repo.objects, second, path) }));
  const merged = index.clone();
  for (const { path, version } of unmerged) {
    if (version === undefined) merged.remove(path);
    else merged.set(indexEntry(path, version));
  }
  const plan = planSwitch(repo, merged, first, second, permissions);
  const resolutions = unmerged.map(({ path, version }): Change => ({
    path,
    index: version ?? 'remove',
    file: version ?? 'remove',
  }));
  return { ...plan, changes: [...resolutions, ...plan.changes] };
}

function planBind(repo: Repository, index: Index, tree: Oid, prefix: string, permissions: Permissions): Plan {
  const plan = new PlanBuilder(repo, index, loadSparseRules(repo), permissions);
  for (const leaf of listLeaves(repo.objects, tree, undefined, prefix.replace(/\/$/, ''))) {
    const { path } = leaf;
    const rival =
      [path, ...leadingDirectories(path)].find((it) => index.has(it)) ?? index.under(path)[0]?.path;
    if (rival !== undefined)
      throw refusal('already-exists', `Entry '${path}' overlaps with '${rival}'.  Cannot bind.`);
    plan.guard.visit(path, () => plan.update(path, leaf));
  }
  return plan.finish();
}

function withoutFile({ path, index }: Change): Change {
  return { path, index };
}
