import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { rankAndRemember } from './commit-graph/upkeep.ts';
import { inGradualOrder } from './gradual-order.ts';
import { nodesOf, type IndexedNodes } from './indexed-nodes.ts';
import { findChildren, findOffPath, findTwins } from './narrowing.ts';
import { followed, type Node, type ParentsOf } from './node.ts';
import { sortNodes, type Order } from './order.ts';
import { Range, type Start } from './range.ts';
import { walkReflogs, type ReflogStep } from './reflog-walk.ts';
import { simplifyMerges } from './simplify-merges.ts';
import { SimplifiedHistory } from './simplify.ts';
import type { Visit, WalkOptions } from './walk-options.ts';
import { finish, type Work } from './work.ts';

interface Candidate {
  readonly node: Node;
  readonly step?: ReflogStep;
}

/**
 * A range with all that `git rev-list` can do to it: candidates come from the range, are narrowed, sorted and
 * simplified, pass the filters, and are counted off. It can be iterated once.
 */
export class Walk {
  private readonly nodes: IndexedNodes;
  private readonly starts: readonly Start[];
  private readonly range: Range;
  private readonly simplified: SimplifiedHistory | undefined;
  private offPath = new Set<Node>();
  private twins = new Set<Node>();
  private children: Map<Node, Node[]> | undefined;
  /** With `boundary`: the commits that have been given, and their parents. */
  private readonly given = new Set<Node>();
  private readonly parentsOfGiven = new Set<Node>();
  private remaining: number;
  /** Set while a gradual order stands in for the range, which has then not been walked. */
  private isRangeUntouched = false;

  constructor(
    private readonly repo: Repository,
    private readonly options: WalkOptions,
  ) {
    this.nodes = nodesOf(repo);
    this.starts = (options.reflogs ? [] : options.tips).flatMap((tip) => {
      const commit = repo.objects.peel(tip.oid, 'commit');
      return commit === undefined ? [] : { ...tip, node: this.nodes.get(commit) };
    });
    this.range = new Range(this.starts, options);
    this.remaining = options.maxCount ?? Infinity;
    if (options.paths || options.decorated || options.judge) {
      this.simplified = new SimplifiedHistory(this.nodes, options, {
        isExcluded: (node) => this.isExcluded(node),
        hasSay: (node) => !this.isExcluded(node) || this.range.isBottom(node),
      });
    }
  }

  *[Symbol.iterator](): Generator<Visit> {
    for (const visit of this.steps()) if (visit) yield visit;
  }

  /** In the place of iterating: the same, and undefined for each commit that is only read, so that one can pause there. */
  steps(): Generator<Visit | undefined> {
    return this.options.reverse ? this.reversedVisits() : this.visits();
  }

  /** In the place of iterating: the whole range, with the commits that simplification hides, and the parents followed. */
  everyCommit(): { node: Node; parents: readonly Node[]; isShown: boolean }[] {
    return finish(this.wholeRange())
      .filter((node) => !this.isExcluded(node))
      .map((node) => ({
        node,
        parents: followed(this.parentsOf(node), this.options.firstParent),
        isShown: this.passes({ node }),
      }));
  }

  /** Says that the last commit was not shown after all, so that it does not count towards `maxCount`. */
  giveBack(): void {
    this.remaining++;
  }

  isExcluded(node: Node): boolean {
    return this.range.isExcluded(node) || this.offPath.has(node);
  }

  /** The parents to which a graph has a line: those that are still to come, or would be but for `maxCount`. */
  linkedParents({ parents }: Visit): Oid[] {
    const isToCome = (node: Node): boolean =>
      !this.given.has(node) && (this.isOnBoundary(node) || this.passes({ node }));
    return followed(parents, this.options.firstParent)
      .filter(isToCome)
      .map(({ oid }) => oid);
  }

  private readonly parentsOf: ParentsOf = (node) => this.simplified?.parentsOf(node) ?? node.parents;

  /** Like `parentsOf`, for a commit that is in the range and so can be judged. */
  private readonly parentsToFollow: ParentsOf = (node) =>
    this.simplified?.verdictOn(node).parents ?? node.parents;

  private get showsAncestry(): boolean {
    return Boolean(this.options.withAncestry || this.options.withChildren);
  }

  private readonly sourceOf = (node: Node): string | undefined => {
    if (this.isRangeUntouched) {
      if (this.starts.length === 1) return this.starts[0]?.name;
      finish(this.range.whole(this.parentsToFollow));
      this.isRangeUntouched = false;
    }
    return this.range.sourceOf(node);
  };

  private *reversedVisits(): Generator<Visit | undefined> {
    const visits: Visit[] = [];
    for (const visit of this.visits()) {
      if (visit) visits.push(visit);
      yield;
    }
    yield* visits.reverse();
  }

  private *visits(): Generator<Visit | undefined> {
    if (this.remaining <= 0) return;
    let toSkip = this.options.skip ?? 0;
    for (const candidate of this.candidates()) {
      if (!candidate || !this.passes(candidate)) {
        yield;
        continue;
      }
      const rewriting = this.rewriteParents(candidate.node);
      const parents = rewriting ? yield* rewriting : this.parentsOf(candidate.node);
      if (toSkip-- > 0) {
        yield;
        continue;
      }
      if (this.options.boundary) {
        this.given.add(candidate.node);
        for (const parent of parents) this.parentsOfGiven.add(parent);
      }
      this.remaining--;
      yield this.visitOf(candidate, parents);
      if (this.remaining === 0) break;
    }

    const edge = [...this.parentsOfGiven].filter((node) => this.isOnBoundary(node)).reverse();
    for (const node of sortNodes(edge, this.options.order ?? 'topological', this.parentsOf))
      yield { ...this.visitOf({ node }, this.parentsOf(node)), isBoundary: true };
  }

  private *candidates(): Generator<Candidate | undefined> {
    const { reflogs, tips, since = -Infinity } = this.options;
    if (!reflogs) {
      for (const node of this.commitsInOrder()) yield node && { node };
      return;
    }
    for (const step of walkReflogs(this.repo, tips)) {
      if (step.entry.who.time >= since) yield { node: this.nodes.get(step.entry.after), step };
    }
  }

  private commitsInOrder(): Iterable<Node | undefined> {
    const { noWalk, order, side, twins, ancestryPath, withChildren, since = -Infinity } = this.options;
    const { hasExclusions } = this.range;
    if (noWalk && !hasExclusions) {
      const tips = [...new Set(this.starts.map(({ node }) => node))].filter(({ time }) => time >= since);
      return noWalk === 'sorted' ? tips.sort((a, b) => b.time - a.time) : tips;
    }
    if (hasExclusions || side || twins || ancestryPath || withChildren) return this.allAtOnce();
    if (!order) return this.range.asNeeded(this.parentsToFollow);
    return this.canSortGradually ? this.gradually(order) : this.allAtOnce();
  }

  /** With any of these, what becomes of a commit depends on others that come after it, or on the order of reading. */
  private get canSortGradually(): boolean {
    const { since, until, judge, simplifyMerges, removeEmpty, boundary } = this.options;
    const hasSides = this.starts.some(({ side }) => side !== undefined);
    const hasDates = since !== undefined || until !== undefined;
    return !(hasSides || hasDates || judge || simplifyMerges || removeEmpty || boundary);
  }

  private *gradually(order: Order): Generator<Node | undefined> {
    const starts = this.starts.map(({ node }) => node);
    this.isRangeUntouched = true;
    yield* rankAndRemember(this.repo, this.nodes, starts);
    yield* inGradualOrder(starts, order, this.parentsToFollow, this.options.firstParent);
  }

  private *allAtOnce(): Generator<Node | undefined> {
    const nodes = yield* this.wholeRange();
    yield* nodes;
  }

  private *wholeRange(): Work<Node[]> {
    const { twins, ancestryPath, order, withChildren, until = Infinity } = this.options;
    const range = yield* this.range.whole(this.parentsToFollow);
    let nodes = range.filter(({ time }) => time <= until);
    if (twins) this.twins = findTwins(nodes, (node) => this.range.isOnLeft(node), twins.patchIds);
    if (ancestryPath) {
      const anchors = ancestryPath.map((oid) => this.nodes.get(oid));
      this.offPath = findOffPath(nodes, anchors, this.parentsOf);
    }
    if (order) nodes = sortNodes(nodes, order, this.parentsOf);
    if (this.simplified) nodes = yield* this.finishSimplifying(this.simplified, nodes);
    if (withChildren) this.children = findChildren(nodes, this.parentsOf);
    return nodes;
  }

  /** The part of simplification that needs the whole range, in order. */
  private *finishSimplifying(history: SimplifiedHistory, nodes: Node[]): Work<Node[]> {
    const { judge, fullHistory, firstParent } = this.options;
    for (const node of nodes) {
      const { parents, alike, isChange } = history.verdictOn(node);
      if (judge) {
        history.revise(node, judge(node, followed(parents, firstParent)));
        yield;
      } else if (fullHistory && isChange && parents.length > 1) {
        // A parent may have turned out to be excluded since the merge was judged.
        history.revise(node, { isChange: history.isChangeWith(node, parents, alike) });
      }
    }
    if (!this.options.simplifyMerges) return nodes;
    const included = nodes.filter((node) => !this.isExcluded(node));
    return simplifyMerges(history, included);
  }

  private passes({ node, step }: Candidate): boolean {
    const { until = Infinity, minParents = 0, maxParents = Infinity, matches } = this.options;
    if (this.isExcluded(node) || this.isSetAside(node)) return false;
    if ((step?.entry.who.time ?? node.time) > until) return false;
    const parentCount = this.parentsToFollow(node).length;
    if (parentCount < minParents || parentCount > maxParents) return false;
    if (matches && !matches(node.commit, step)) return false;
    return this.simplified?.shows(node, this.showsAncestry) ?? true;
  }

  /** Whether a commit of `A...B` is on the side that is not wanted, or is dropped for having a twin. */
  private isSetAside(node: Node): boolean {
    const { side, twins } = this.options;
    if (twins?.drop && this.twins.has(node)) return true;
    if (side === undefined || this.range.isExcluded(node)) return false;
    return this.range.isOnLeft(node) !== (side === 'left');
  }

  private isOnBoundary(node: Node): boolean {
    return this.parentsOfGiven.has(node) && !this.given.has(node) && !this.isSetAside(node);
  }

  /** Undefined if the parents are shown as they are. */
  private rewriteParents(node: Node): Work<readonly Node[]> | undefined {
    if (!this.simplified || !this.showsAncestry) return undefined;
    // What is judged ahead of its turn also brings its parents in early. That settles the order among equal dates.
    return this.simplified.rewrittenParents(node, (below) => {
      if (!this.isRangeUntouched) this.range.goOnFrom(below, this.parentsOf(below));
    });
  }

  private visitOf({ node, step }: Candidate, parents: readonly Node[]): Visit {
    return {
      node,
      parents,
      children: this.children?.get(node),
      sourceOf: this.sourceOf,
      isOnLeft: this.range.isOnLeft(node),
      hasTwin: this.twins.has(node),
      step,
    };
  }
}
