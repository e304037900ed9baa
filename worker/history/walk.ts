import type { Commit } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import type { RangeEnd } from './revisions/ranges.ts';
import { Nodes, type Node } from './node.ts';
import { NodeQueue, sortNodes, type Order } from './order.ts';
import { CommitQueue } from './queue.ts';
import { walkReflogs, type ReflogStep } from './reflog-walk.ts';
import { Simplifier, type Simplification } from './simplify.ts';

/** Which commits `git rev-list` would give, and in what order. Times are in seconds. */
export interface WalkOptions extends Simplification {
  /** Those that lead to no commit are passed over. */
  readonly tips: readonly RangeEnd[];
  /** Without one, the newest of the commits whose child has been given is next, and history is read as needed. */
  readonly order?: Order | undefined;
  readonly reverse?: boolean | undefined;
  readonly skip?: number | undefined;
  readonly maxCount?: number | undefined;
  /** The walk stops at older commits. */
  readonly since?: number | undefined;
  readonly until?: number | undefined;
  readonly minParents?: number | undefined;
  readonly maxParents?: number | undefined;
  readonly matches?: ((commit: Commit, step: ReflogStep | undefined) => boolean) | undefined;
  readonly excludeFirstParentOnly?: boolean | undefined;
  /** Only the ancestors and descendants of these. */
  readonly ancestryPath?: readonly Oid[] | undefined;
  /** Whether parents are shown, so that they must be rewritten to commits that are. */
  readonly withAncestry?: boolean | undefined;
  readonly withChildren?: boolean | undefined;
  readonly boundary?: boolean | undefined;
  /** Only this side of `A...B`. */
  readonly side?: 'left' | 'right' | undefined;
  /** Finds commits whose patch both sides of `A...B` have. `patchId` is equal for equal patches. */
  readonly twins?: { readonly drop: boolean; readonly patchId: (commit: Commit) => string } | undefined;
  /** Decides which commits count as a change, in the place of paths. It needs an `order`, and is asked in that. */
  readonly touches?: ((node: Node) => boolean) | undefined;
  /** Gives the tips alone, by date or as they are listed. A range outweighs it. */
  readonly noWalk?: 'sorted' | 'unsorted' | undefined;
  /** Walks the tips' reflogs, and not their parents. */
  readonly reflogs?: boolean | undefined;
}

export interface Visit {
  readonly node: Node;
  readonly step?: ReflogStep;
}

/** How many more excluded commits are read after the dates say stop, in case a clock was wrong. */
const SKEW_ALLOWANCE = 5;

/** One walk through history. It can be iterated once. */
export class Walk {
  readonly nodes: Nodes;
  /** The newest last. Filled in only `withChildren`. */
  readonly children = new Map<Node, Node[]>();
  private readonly queue = new NodeQueue();
  private readonly simplifier: Simplifier | undefined;
  /** The parents of what has been given. */
  private readonly edge = new Set<Node>();
  private remaining: number;

  constructor(
    private readonly repo: Repository,
    private readonly options: WalkOptions,
  ) {
    this.nodes = new Nodes(repo.objects);
    this.simplifier =
      options.paths || options.decorated || options.touches ? new Simplifier(repo, options) : undefined;
    this.remaining = options.maxCount ?? Infinity;
  }

  *[Symbol.iterator](): Generator<Visit> {
    yield* this.options.reverse ? [...this.counted()].reverse() : this.counted();
  }

  /** Says that the last commit was not shown after all, so that it does not count towards `maxCount`. */
  giveBack(): void {
    this.remaining++;
  }

  /** Whether a graph has a line to this parent. */
  willShow(node: Node): boolean {
    return (this.options.boundary === true && this.edge.has(node)) || this.accepts({ node });
  }

  private *counted(): Generator<Visit> {
    const { boundary, withAncestry, withChildren, reflogs, order = 'topological' } = this.options;
    let skip = this.options.skip ?? 0;
    for (const visit of this.remaining > 0 ? this.candidates() : []) {
      const { node } = visit;
      if (!this.accepts(visit)) continue;
      if (withAncestry || withChildren) this.simplifier?.rewriteParents(node, (parent) => this.look(parent));
      if (skip-- > 0) continue;
      node.shown = !reflogs;
      if (boundary) for (const parent of node.parents) this.edge.add(parent);
      this.remaining--;
      yield visit;
      if (this.remaining === 0) break;
    }
    const edge = [...this.edge].filter((node) => !node.shown).reverse();
    for (const node of sortNodes(edge, order)) {
      node.boundary = node.shown = true;
      yield { node };
    }
  }

  private accepts({ node, step }: Visit): boolean {
    const {
      until = Infinity,
      minParents = 0,
      maxParents = Infinity,
      matches,
      withAncestry,
      withChildren,
    } = this.options;
    if (node.shown || node.excluded || (step?.entry.who.time ?? node.time) > until) return false;
    if (node.parents.length < minParents || node.parents.length > maxParents) return false;
    return (
      (matches?.(node.commit, step) ?? true) &&
      !this.simplifier?.hides(node, Boolean(withAncestry || withChildren))
    );
  }

  private *candidates(): Generator<Visit> {
    const { options } = this;
    const { since = -Infinity } = options;
    if (options.reflogs) {
      for (const step of walkReflogs(this.repo, options.tips)) {
        const node = this.nodes.get(step.entry.after);
        if (!node.expanded) this.simplifier?.examine(node);
        node.expanded = true;
        if (step.entry.who.time >= since) yield { node, step };
      }
      return;
    }
    const tips = this.start();
    const isRange = tips.some((tip) => tip.excluded);
    if (options.noWalk && !isRange) {
      for (const node of options.noWalk === 'sorted' ? tips.sort((a, b) => b.time - a.time) : tips) {
        this.simplifier?.examine(node);
        if (node.time >= since) yield { node };
      }
    } else if (
      isRange ||
      options.order ||
      options.side ||
      options.twins ||
      options.ancestryPath ||
      options.withChildren
    ) {
      for (const node of this.narrowed(this.wholeRange())) yield { node };
    } else {
      for (let node = this.queue.pop(); node; node = this.queue.pop()) {
        if (node.time < since) continue;
        this.expand(node);
        yield { node };
      }
    }
  }

  private start(): Node[] {
    const tips = new Set<Node>();
    for (const { oid, name, excluded, side } of this.options.tips) {
      const commit = this.repo.objects.peel(oid, 'commit');
      if (commit === undefined) continue;
      const node = this.nodes.get(commit);
      node.left ||= side === 'left';
      node.source ??= name;
      node.bottom ||= excluded;
      this.enqueue(node);
      tips.add(node);
    }
    for (const node of tips) if (node.bottom) this.exclude(node);
    return [...tips];
  }

  private enqueue(node: Node): void {
    if (!node.queued) this.queue.push(node);
    node.queued = true;
  }

  private followed(node: Node): readonly Node[] {
    const onlyFirst = node.excluded ? this.options.excludeFirstParentOnly : this.options.firstParent;
    return onlyFirst ? node.parents.slice(0, 1) : node.parents;
  }

  /** Excludes a commit, and all below it that have been met. */
  private exclude(start: Node): void {
    const pending = [start];
    for (const node of pending) {
      if (node.excluded && node !== start) continue;
      node.excluded = true;
      if (node.isRead || node === start) pending.push(...this.followed(node));
    }
  }

  private expand(node: Node): void {
    if (node.expanded) return;
    node.expanded = true;
    if (!node.excluded) this.simplifier?.examine(node);
    for (const parent of this.followed(node)) {
      if (node.excluded) this.exclude(parent);
      parent.left ||= node.left;
      parent.source ??= node.source;
      this.enqueue(parent);
    }
  }

  /** Examines a commit ahead of its turn. One that the walk does not lead to must bring no others in. */
  private look(node: Node): void {
    if (node.queued) this.expand(node);
    else if (!node.excluded) this.simplifier?.examine(node);
  }

  /** A commit may turn out to be excluded after it was met, so all are read before any is given. */
  private wholeRange(): Node[] {
    const { since = -Infinity, until = Infinity } = this.options;
    const met: Node[] = [];
    let allowance = SKEW_ALLOWANCE;
    for (let node = this.queue.pop(); node && allowance > 0; node = this.queue.pop()) {
      if (node.time < since) node.excluded = true;
      this.expand(node);
      if (!node.excluded) {
        if (node.time <= until) met.push(node);
        continue;
      }
      const oldest = met.at(-1)?.time ?? Infinity;
      const undecided =
        (this.queue.newestTime ?? 0) >= oldest || this.queue.some(({ excluded }) => !excluded);
      allowance = undecided ? SKEW_ALLOWANCE : allowance - 1;
    }
    return met;
  }

  private narrowed(met: Node[]): Node[] {
    const { twins, side, ancestryPath, order, fullHistory, simplifyMerges, withChildren, touches } =
      this.options;
    if (twins) markTwins(met, twins.patchId);
    for (const node of met)
      node.shown = (node.twinned && twins?.drop === true) || side === (node.left ? 'right' : 'left');
    if (ancestryPath)
      excludeOffPath(
        met,
        ancestryPath.map((oid) => this.nodes.get(oid)),
      );
    if (fullHistory)
      for (const node of met) if (node.parents.length > 1 && !node.same) this.simplifier?.reconsider(node);
    const sorted = order ? sortNodes(met, order) : met;
    for (const node of touches ? sorted : []) node.same = !touches?.(node);
    const kept =
      (simplifyMerges && this.simplifier?.withoutNeedlessMerges(sorted.filter((it) => !it.excluded))) ||
      sorted;
    for (const node of withChildren ? kept : [])
      for (const parent of node.parents)
        this.children.set(parent, [node, ...(this.children.get(parent) ?? [])]);
    return kept;
  }
}

function markTwins(nodes: readonly Node[], patchId: (commit: Commit) => string): void {
  if (nodes.every(({ left }) => left) || !nodes.some(({ left }) => left)) return;
  const ids = new Map(
    nodes.filter(({ commit }) => commit.parents.length < 2).map((node) => [node, patchId(node.commit)]),
  );
  const sides = new Set([...ids].map(([{ left }, id]) => `${left}${id}`));
  for (const [node, id] of ids) node.twinned = sides.has(`${!node.left}${id}`);
}

function excludeOffPath(nodes: readonly Node[], anchors: readonly Node[]): void {
  const descendants = new Set(anchors);
  for (const node of sortNodes(nodes, 'topological').reverse())
    if (node.parents.some((parent) => descendants.has(parent))) descendants.add(node);
  const ancestors = new Set(anchors);
  for (const node of ancestors) if (!node.excluded) for (const parent of node.parents) ancestors.add(parent);
  for (const node of nodes) node.excluded ||= !descendants.has(node) && !ancestors.has(node);
}

export interface Range {
  readonly include: readonly Oid[];
  /** What these reach is left out. */
  readonly exclude?: readonly Oid[];
  /** Follow only the first parent of what is included. */
  readonly firstParent?: boolean;
}

/** Commits in git's default order: the newest first among those whose child has been given. */
export function* walkCommits(repo: Repository, walk: Range): Generator<Commit> {
  const { include, exclude = [], firstParent = false } = walk;
  const queue = new CommitQueue();
  const seen = new Set<Oid>();
  const enqueue = (oid: Oid): void => {
    if (!seen.has(oid)) queue.push(repo.objects.readCommit(oid));
    seen.add(oid);
  };
  const followed = ({ parents }: Commit): readonly Oid[] => (firstParent ? parents.slice(0, 1) : parents);
  [...exclude, ...include].forEach(enqueue);

  if (exclude.length === 0) {
    for (let commit = queue.pop(); commit; commit = queue.pop()) {
      yield commit;
      followed(commit).forEach(enqueue);
    }
    return;
  }

  // A commit may turn out to be excluded after it was met, so none is given before the end.
  const met = new Map<Oid, Commit>();
  const excluded = new Set(exclude);
  let oldest = Infinity;
  let allowance = SKEW_ALLOWANCE;
  for (let commit = queue.pop(); commit && allowance > 0; commit = queue.pop()) {
    if (!excluded.has(commit.oid)) {
      met.set(commit.oid, commit);
      oldest = commit.committer.time;
      followed(commit).forEach(enqueue);
      continue;
    }
    const pending = [...commit.parents];
    for (const oid of pending) {
      if (excluded.has(oid)) continue;
      excluded.add(oid);
      enqueue(oid);
      pending.push(...(met.get(oid)?.parents ?? []));
    }
    const undecided =
      (queue.peek()?.committer.time ?? 0) >= oldest || queue.some(({ oid }) => !excluded.has(oid));
    allowance = undecided ? SKEW_ALLOWANCE : allowance - 1;
  }
  for (const commit of met.values()) if (!excluded.has(commit.oid)) yield commit;
}
