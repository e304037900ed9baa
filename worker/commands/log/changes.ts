import { compareTrees, type CompareOptions } from '../../diff/compare.ts';
import type { Differ } from '../../diff/differ.ts';
import { expectVersionsOf } from '../../diff/expected-history.ts';
import type { FilePair } from '../../diff/pairs.ts';
import { selectPairs, type Selection } from '../../diff/select.ts';
import type { Visit } from '../../history/walk-options.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { listLeaves } from '../../repository/objects/tree-walk.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Follower } from './follow.ts';

/** What a merge is compared with, as `--diff-merges` names it. */
export type MergeDiff = 'off' | 'first-parent' | 'separate' | 'combined' | 'dense-combined';

export interface ChangeOptions {
  readonly compare: CompareOptions;
  readonly selection: Selection;
  readonly merges: MergeDiff;
  /** Whether only merges have changes. */
  readonly onlyMerges: boolean;
  /** Whether a root commit counts as adding its files. */
  readonly showsRoot: boolean;
  /** Whether a commit is compared with its own parents, and not with those that simplification has left it. */
  readonly ownParents: boolean | undefined;
  /** It takes the place of `compare`, and of the search for renames. */
  readonly follower: Follower | undefined;
}

/** One diff of a commit. */
export type CommitDiff =
  | { readonly kind: 'combined'; readonly byParent: readonly FilePair[][] }
  /** `parent` is given where a merge has a diff for each of its parents. */
  | { readonly kind: 'plain'; readonly pairs: FilePair[]; readonly parent: Oid | undefined };

/** What commits have changed, for `log`, `show` and `diff-tree`. */
export class CommitChanges {
  constructor(
    private readonly repo: Repository,
    private readonly differ: Differ,
    private readonly options: ChangeOptions,
  ) {}

  /** A commit's diffs. A plain one is never empty. */
  *of({ node, parents: simplified }: Visit): Generator<CommitDiff> {
    const { repo } = this;
    const { merges, onlyMerges, showsRoot, ownParents, follower } = this.options;
    const parents = ownParents ? node.commit.parents : simplified.map(({ oid }) => oid);
    const isMerge = parents.length > 1;
    if (isMerge ? merges === 'off' : onlyMerges) return;
    if (parents.length === 0 && !showsRoot) return;
    if (follower) expectVersionsOf(repo, follower.path, node.commit);
    const pairsFrom = (parent: Oid | undefined): FilePair[] =>
      this.between(parent && repo.objects.treeOf(parent), node.commit.tree);
    if (isMerge && merges.endsWith('combined')) {
      yield { kind: 'combined', byParent: parents.map(pairsFrom) };
      return;
    }
    const isSeparate = isMerge && merges === 'separate';
    for (const parent of isSeparate ? parents : [parents[0]]) {
      const pairs = pairsFrom(parent);
      if (pairs.length > 0) yield { kind: 'plain', pairs, parent: isSeparate ? parent : undefined };
    }
  }

  /** What differs between two trees. */
  between(from: Oid | undefined, to: Oid): FilePair[] {
    const { repo, differ } = this;
    const { compare, selection, follower } = this.options;
    if (follower)
      return selectPairs(differ, follower.changes(from, to), { ...selection, renames: { detect: 'none' } });
    const pairs = compareTrees(repo, from, to, compare);
    return selectPairs(differ, pairs, selection, () =>
      from ? listLeaves(repo.objects, from, compare.paths) : [],
    );
  }
}
