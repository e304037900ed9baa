import { isAncestor } from './ancestry.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { diffTrees, type PathFilter } from '../repository/objects/tree-walk.ts';
import type { Node } from './node.ts';

/** The choices of "History Simplification" in git-rev-list(1). */
export interface Simplification {
  readonly paths?: PathFilter | undefined;
  /** Commits that count as a change, whatever they change. */
  readonly decorated?: ((oid: Oid) => boolean) | undefined;
  /** Whether every parent of a merge is followed, and not only one that explains the paths. */
  readonly fullHistory?: boolean | undefined;
  readonly simplifyMerges?: boolean | undefined;
  /** Whether commits that change nothing are shown too. */
  readonly sparse?: boolean | undefined;
  readonly showPulls?: boolean | undefined;
  /** Whether history ends where the paths come into being. */
  readonly removeEmpty?: boolean | undefined;
  readonly firstParent?: boolean | undefined;
}

/** Works out which commits matter for some paths. */
export class Simplifier {
  constructor(
    private readonly repo: Repository,
    private readonly options: Simplification,
  ) {}

  /** Compares a commit with its parents. In the default mode, a parent that it equals becomes its only one. */
  examine(node: Node): void {
    const { fullHistory, sparse, showPulls, removeEmpty, firstParent } = this.options;
    if (!this.options.paths && !this.options.decorated) return;
    if (node.parents.length === 0) return void (node.same = !this.changesPaths(undefined, node));
    if (sparse && node.parents.length === 1) return;
    for (const [at, parent] of (firstParent ? node.parents.slice(0, 1) : node.parents).entries()) {
      if (this.options.decorated?.(node.oid) || this.changesPaths(parent, node)) {
        node.pulls ||= at === 0;
        if (removeEmpty && !this.changesPaths(undefined, parent)) parent.parents = [];
      } else if (fullHistory || !parent.relevant) {
        node.sameAs.add(parent);
      } else {
        node.parents = [parent];
        node.sameAs.add(parent);
        node.same = !showPulls || at === 0;
        return;
      }
    }
    this.reconsider(node);
  }

  /** Settles whether a commit is the same as its parents. Those outside the range count only if all are. */
  reconsider(node: Node): void {
    const followed = this.options.firstParent ? node.parents.slice(0, 1) : node.parents;
    // Git looks at the second parent for this even where it does not follow it.
    const anyRelevant = node.parents.slice(0, followed.length + 1).some((parent) => parent.relevant);
    node.same = followed.every((parent) => node.sameAs.has(parent) || (anyRelevant && !parent.relevant));
  }

  /** Whether a commit is left out. Where parents are shown, a merge stays to tie its sides together. */
  hides(node: Node, withAncestry: boolean): boolean {
    if (this.options.sparse || !node.same) return false;
    if (!withAncestry) return true;
    return (
      !(this.options.showPulls && node.pulls) && node.parents.filter((parent) => parent.relevant).length < 2
    );
  }

  /** Replaces each parent with its nearest ancestor that is shown. `expand` examines a commit that is new. */
  rewriteParents(node: Node, expand: (node: Node) => void): void {
    if (this.options.sparse) return;
    const nearest = (parent: Node): Node[] => {
      for (let next: Node | undefined = parent; next; next = this.soleParent(parent)) {
        expand((parent = next));
        if (parent.excluded || !parent.same) break;
        if (parent.parents.length === 0) return [];
      }
      return [parent];
    };
    node.parents = [...new Set(node.parents.flatMap(nearest))];
  }

  /** Leaves out the merges to which nothing that is shown contributes. Children must come before parents. */
  withoutNeedlessMerges(nodes: readonly Node[]): Node[] {
    const replacements = new Map<Node, Node>();
    for (const node of nodes.toReversed()) {
      if (node.parents.length === 0) continue;
      const followed = this.options.firstParent ? node.parents.slice(0, 1) : node.parents;
      const replaced = followed.map((parent) => replacements.get(parent) ?? parent);
      const sameAs = replaced.filter((_, at) => node.sameAs.has(followed[at] ?? node));
      node.sameAs.clear();
      for (const parent of sameAs) node.sameAs.add(parent);
      node.parents = [
        ...this.neededParents(node, [...new Set(replaced)]),
        ...node.parents.slice(followed.length),
      ];
      if (node.parents.length < followed.length) this.settle(node);
      const sole = this.soleParent(node);
      if (sole && node.same && !(this.options.showPulls && node.pulls)) replacements.set(node, sole);
    }
    return nodes.filter((node) => !replacements.has(node));
  }

  private settle(node: Node): void {
    if (node.parents.length === 0) node.same = !this.changesPaths(undefined, node);
    else if (node.parents.length === 1 && this.options.sparse) node.same = false;
    else this.reconsider(node);
  }

  /** A parent that another reaches is needless, and so is an empty root. But one that the merge equals stays. */
  private neededParents(node: Node, parents: readonly Node[]): readonly Node[] {
    if (parents.length < 2) return parents;
    const isNeedless = (parent: Node): boolean =>
      (parent.same && parent.parents.length === 0) ||
      parents.some((other) => other !== parent && this.reaches(other, parent));
    const needed = parents.filter((parent) => !isNeedless(parent));
    const kept = needed.some((it) => node.sameAs.has(it))
      ? undefined
      : parents.find((it) => node.sameAs.has(it));
    return parents.filter((parent) => parent === kept || needed.includes(parent));
  }

  /** By the parents as they have been rewritten so far. */
  private reaches(from: Node, target: Node): boolean {
    const met = new Set([from]);
    for (const node of met) {
      if (node === target) return true;
      if (!node.excluded) for (const parent of node.parents) met.add(parent);
      else if (target.excluded && isAncestor(this.repo, target.oid, node.oid)) return true;
    }
    return false;
  }

  private soleParent({ parents }: Node): Node | undefined {
    if (this.options.firstParent || parents.length === 1) return parents[0];
    const relevant = parents.filter((parent) => parent.relevant);
    return relevant.length === 1 ? relevant[0] : undefined;
  }

  private changesPaths(from: Node | undefined, to: Node): boolean {
    const { paths } = this.options;
    if (from && paths === undefined) return false;
    return diffTrees(this.repo.objects, from?.commit.tree, to.commit.tree, paths).length > 0;
  }
}
