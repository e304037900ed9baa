import { LIMITS } from '../primitives/limits.ts';
import { joinPath } from '../primitives/path.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { RawTree } from '../repository/objects/raw-tree.ts';
import { diffTrees, type PathFilter } from '../repository/objects/tree-walk.ts';
import { Mode, sameVersion, type Version } from '../repository/objects/tree.ts';
import { filterTest } from './commit-graph/filters.ts';
import type { IndexedNodes } from './indexed-nodes.ts';
import type { Node } from './node.ts';

/** Each path is followed by itself. With more than these, comparing the trees whole is quicker. */
const MOST_PATHS = 8;
/** A walk meets a tree again soon or never, and to keep all would cost more than to read a few twice. */
const MOST_KEPT_TREES = 256;

/** Tells whether commits differ from their parents in some paths, and reads as few trees as it can. */
export class PathChanges {
  /** Undefined if the filter may choose paths from anywhere. */
  private readonly trails: readonly Trail[] | undefined;

  constructor(
    private readonly nodes: IndexedNodes,
    private readonly filter: PathFilter,
  ) {
    const { roots } = filter;
    const areFew = roots !== undefined && roots.length <= MOST_PATHS;
    this.trails = areFew ? roots.map((path) => new Trail(nodes, path)) : undefined;
  }

  differs(node: Node, parent: Node): boolean {
    if (!this.trails) return this.isChosen('', { before: asTree(parent.tree), after: asTree(node.tree) });
    return this.trails.some((trail) => {
      if (parent === node.parents[0] && trail.isRuledOut(node)) return false;
      const ends = trail.differingEnds(parent.tree, node.tree);
      return ends !== undefined && this.isChosen(trail.path, ends);
    });
  }

  /** Whether the filter chooses any of the differences at or below a path. */
  private isChosen(path: string, ends: Ends): boolean {
    if (this.isFirstChosen(path, ends, 0)) return true;
    return (
      diffTrees(this.nodes.objects, treeIn(ends.before), treeIn(ends.after), this.filter, path).length > 0
    );
  }

  /** Whether it chooses the first of them. Mostly it does, and then no tree has to be parsed. */
  private isFirstChosen(path: string, { before, after }: Ends, depth: number): boolean {
    if (sameVersion(before, after) || depth > LIMITS.treeDepth) return false;
    const isChosenLeaf = (end: Version | undefined): boolean =>
      end !== undefined && end.mode !== Mode.tree && this.filter.matches(path, end.mode === Mode.gitlink);
    if (isChosenLeaf(before) || isChosenLeaf(after)) return true;
    if (before?.mode !== Mode.tree || after?.mode !== Mode.tree || !this.filter.mayMatchUnder(path))
      return false;
    const from = new RawTree(this.nodes.objects, before.oid);
    const to = new RawTree(this.nodes.objects, after.oid);
    const name = from.firstDifference(to);
    const ends = { before: from.find(name), after: to.find(name) };
    return this.isFirstChosen(joinPath(path, decodeText(name)), ends, depth + 1);
  }
}

/** What two trees hold at a path. */
interface Ends {
  readonly before: Version | undefined;
  readonly after: Version | undefined;
}

/** One name of a path, and what the trees that were read last hold under it. Null stands for nothing. */
interface Stage {
  readonly name: Uint8Array;
  readonly found: Map<Oid, Version | null>;
}

/** The way down to one path. Each tree on it is searched for one name, without being parsed. */
export class Trail {
  private readonly stages: readonly Stage[];
  private mayHaveChanged: ReturnType<typeof filterTest>;

  constructor(
    private readonly nodes: IndexedNodes,
    readonly path: string,
  ) {
    this.stages = path.split('/').map((name) => ({ name: encodeText(name), found: new Map() }));
  }

  /** Whether the commit graph knows that a commit has the path as its first parent has it. */
  isRuledOut({ position }: Node): boolean {
    const { graph } = this.nodes;
    if (position === undefined || graph?.filterHeader === undefined) return false;
    this.mayHaveChanged ??= filterTest(graph.filterHeader, this.path) ?? (() => true);
    const filter = graph.filterAt(position);
    return filter !== undefined && !this.mayHaveChanged(filter);
  }

  /** Undefined if they hold the same. It goes no deeper than to where the trees are equal. */
  differingEnds(from: Oid, to: Oid): Ends | undefined {
    let before: Version | undefined = asTree(from);
    let after: Version | undefined = asTree(to);
    for (const stage of this.stages) {
      if (sameVersion(before, after)) return undefined;
      after = this.enter(stage, treeIn(after));
      before = this.enter(stage, treeIn(before));
    }
    return sameVersion(before, after) ? undefined : { before, after };
  }

  private enter({ name, found }: Stage, tree: Oid | undefined): Version | undefined {
    if (tree === undefined) return undefined;
    let version = found.get(tree);
    if (version === undefined) {
      version = new RawTree(this.nodes.objects, tree).find(name) ?? null;
      if (found.size === MOST_KEPT_TREES) found.clear();
      found.set(tree, version);
    }
    return version ?? undefined;
  }
}

function asTree(oid: Oid): Version {
  return { mode: Mode.tree, oid };
}

function treeIn(version: Version | undefined): Oid | undefined {
  return version?.mode === Mode.tree ? version.oid : undefined;
}
