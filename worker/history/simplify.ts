import type { Oid } from '../repository/objects/oid.ts';
import { diffTrees, type PathFilter } from '../repository/objects/tree-walk.ts';
import type { IndexedNodes } from './indexed-nodes.ts';
import { followed, type Node } from './node.ts';
import { PathChanges } from './path-changes.ts';
import type { Work } from './work.ts';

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

/** What a commit means for the chosen paths. */
export interface Verdict {
  /** The parents that it keeps in the simplified history. */
  readonly parents: readonly Node[];
  /** Those of them in which the paths are as they are in it. */
  readonly alike: readonly Node[];
  /** Whether it counts as a change. The manual calls a commit that does not "TREESAME". */
  readonly isChange: boolean;
  /** Whether `showPulls` keeps it, because it differs from its first parent. */
  readonly isPull: boolean;
}

/** Where a commit lies, seen from the range. */
export interface Bounds {
  isExcluded(node: Node): boolean;
  /** Whether it is in the range, or was named as its lower end. Other parents have little say in a verdict. */
  hasSay(node: Node): boolean;
}

/** History as it looks for some paths: a verdict on each commit, made when it is first asked for. */
export class SimplifiedHistory {
  private readonly verdicts = new Map<Node, Verdict>();
  /** Commits at which `removeEmpty` ends history. */
  private readonly ends = new Set<Node>();
  private readonly changes: PathChanges | undefined;

  constructor(
    private readonly nodes: IndexedNodes,
    readonly options: Simplification,
    readonly bounds: Bounds,
  ) {
    this.changes = options.paths && new PathChanges(nodes, options.paths);
  }

  verdictOn(node: Node): Verdict {
    let verdict = this.verdicts.get(node);
    if (verdict === undefined) {
      verdict = this.judge(node);
      this.verdicts.set(node, verdict);
    }
    return verdict;
  }

  revise(node: Node, changes: Partial<Verdict>): void {
    this.verdicts.set(node, { ...this.verdictOn(node), ...changes });
  }

  /** The parents that a commit keeps. This makes no verdict, so a commit outside the range keeps all. */
  parentsOf(node: Node): readonly Node[] {
    if (this.ends.has(node)) return [];
    return this.verdicts.get(node)?.parents ?? node.parents;
  }

  /** Whether a commit is shown. Where parents are shown too, a merge stays to tie its sides together. */
  shows(node: Node, withAncestry: boolean): boolean {
    if (this.options.sparse) return true;
    const { isChange, isPull, parents } = this.verdictOn(node);
    if (isChange || !withAncestry) return isChange;
    return isPull || parents.filter(this.bounds.hasSay).length > 1;
  }

  /** The manual's "parent rewriting": each parent gives way to the first commit on its line that is shown. */
  *rewrittenParents(node: Node, onTheWay: (node: Node) => void): Work<readonly Node[]> {
    const { parents } = this.verdictOn(node);
    if (this.options.sparse) return parents;
    const rewritten = new Set<Node>();
    for (const parent of parents) {
      const shown = yield* this.firstShownFrom(parent, onTheWay);
      if (shown) rewritten.add(shown);
    }
    return [...rewritten];
  }

  /** The one parent that can stand for a commit that changes nothing, if there is just one. */
  heirAmong(parents: readonly Node[]): Node | undefined {
    if (parents.length === 1 || this.options.firstParent) return parents[0];
    const withSay = parents.filter(this.bounds.hasSay);
    return withSay.length === 1 ? withSay[0] : undefined;
  }

  /** Whether a commit with these parents is a change: it differs from one that has a say, or if none has, from any. */
  isChangeWith(node: Node, parents: readonly Node[], alike: readonly Node[]): boolean {
    if (parents.length === 0) return this.holdsPaths(node);
    if (parents.length === 1 && this.options.sparse) return true;
    const { firstParent } = this.options;
    const differing = followed(parents, firstParent).filter((parent) => !alike.includes(parent));
    // With `--first-parent`, git lets the second parent have its say, although it is not compared.
    const heard = firstParent ? parents.slice(0, 2) : parents;
    return heard.some(this.bounds.hasSay) ? differing.some(this.bounds.hasSay) : differing.length > 0;
  }

  private judge(node: Node): Verdict {
    const {
      paths,
      decorated,
      fullHistory,
      firstParent,
      removeEmpty,
      sparse,
      showPulls = false,
    } = this.options;
    const parents = this.parentsOf(node);
    if ((!paths && !decorated) || (sparse && parents.length === 1))
      return { parents, alike: [], isChange: true, isPull: false };

    const alike: Node[] = [];
    let isPull = false;
    for (const parent of followed(parents, firstParent)) {
      if (this.differs(node, parent)) {
        if (parent === parents[0]) isPull = showPulls;
        if (removeEmpty && !this.holdsPaths(parent)) this.ends.add(parent);
      } else if (!fullHistory && this.bounds.hasSay(parent)) {
        // The default mode: a parent that explains the paths is the only one to be followed.
        return { parents: [parent], alike: [parent], isChange: showPulls && parent !== parents[0], isPull };
      } else {
        alike.push(parent);
      }
    }
    return { parents, alike, isChange: this.isChangeWith(node, parents, alike), isPull };
  }

  /** Undefined if the line ends without ever touching the paths. */
  private *firstShownFrom(start: Node, onTheWay: (node: Node) => void): Work<Node | undefined> {
    let node = start;
    while (!this.bounds.isExcluded(node)) {
      const { isChange, parents } = this.verdictOn(node);
      onTheWay(node);
      if (isChange) break;
      if (parents.length === 0) return undefined;
      const heir = this.heirAmong(parents);
      if (heir === undefined) break;
      node = heir;
      yield;
    }
    return node;
  }

  private differs(node: Node, parent: Node): boolean {
    if (this.options.decorated?.(node.oid)) return true;
    return this.changes?.differs(node, parent) ?? false;
  }

  private holdsPaths(node: Node): boolean {
    return diffTrees(this.nodes.objects, undefined, node.tree, this.options.paths).length > 0;
  }
}
