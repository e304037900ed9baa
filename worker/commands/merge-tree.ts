import { Draft } from '../checkout/draft.ts';
import type { MergeMessage } from '../checkout/merge/slots.ts';
import { mergeTrees, virtualBase } from '../checkout/merge/trees.ts';
import { mergeBases } from '../history/ancestry.ts';
import { resolveRevision } from '../history/revisions/revisions.ts';
import { fatal, refusal } from '../primitives/errors.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Version } from '../repository/objects/tree.ts';
import type { Repository } from '../repository/repository.ts';

export interface MergeTreeOptions {
  /** The revision that is merged into. By default HEAD. */
  readonly ours?: string | undefined;
  readonly theirs: string;
  /** Merges although the two have no common ancestor. */
  readonly allowUnrelatedHistories?: boolean | undefined;
}

/** The versions that a merge would leave in the index for one path. A side that has none is left out. */
export interface MergeTreeConflict {
  readonly path: string;
  readonly base?: Version | undefined;
  readonly ours?: Version | undefined;
  readonly theirs?: Version | undefined;
}

export interface MergeTreeOutcome {
  /** Whether the merge has no conflict. One over a directory's new name has a message, but is not in `conflicts`. */
  readonly clean: boolean;
  /** The merged tree, conflict markers and all. */
  readonly tree: Oid;
  readonly conflicts: readonly MergeTreeConflict[];
  readonly messages: readonly MergeMessage[];
}

/** Merges two commits as `git merge` would, and writes only objects. */
export async function mergeTree(repo: Repository, options: MergeTreeOptions): Promise<MergeTreeOutcome> {
  const names = { ours: options.ours ?? 'HEAD', theirs: options.theirs };
  const ours = commitNamed(repo, names.ours);
  const theirs = commitNamed(repo, names.theirs);
  const bases = mergeBases(repo, ours, theirs);
  if (bases.length === 0 && !options.allowUnrelatedHistories)
    throw fatal('unrelated-histories', 'refusing to merge unrelated histories');

  const draft = new Draft(repo);
  const base = await virtualBase(draft, bases, {});
  const trees = { base: base.tree, ours: repo.objects.treeOf(ours), theirs: repo.objects.treeOf(theirs) };
  const merged = await mergeTrees(draft, trees, { labels: { ...names, base: base.label } });
  for (const [oid, deflated] of draft.newObjects) repo.objects.writeLoose(oid, deflated);
  const conflicts = [...merged.conflicts].map(([path, stages]) => ({
    path,
    base: plainVersion(stages[0]),
    ours: plainVersion(stages[1]),
    theirs: plainVersion(stages[2]),
  }));
  return { clean: merged.clean, tree: merged.tree, conflicts, messages: merged.messages };
}

function plainVersion(version: Version | undefined): Version | undefined {
  return version && { mode: version.mode, oid: version.oid };
}

function commitNamed(repo: Repository, name: string): Oid {
  const oid = resolveRevision(repo, name, 'commit');
  const commit = oid && repo.objects.peel(oid, 'commit');
  if (commit) return commit;
  const message = `${name} - not something we can merge`;
  throw refusal('unknown-revision', message, { stderr: `merge-tree: ${message}\n` });
}
