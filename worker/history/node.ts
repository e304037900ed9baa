import type { Commit } from '../repository/objects/commit.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { Oid } from '../repository/objects/oid.ts';

/** The generation of a commit that has not been given one. */
export const UNRANKED = Infinity;

/** What walks ask of a commit. It is far cheaper to come by than the whole commit. */
export interface Outline {
  readonly parents: readonly Node[];
  readonly time: number;
  /** Undefined until it is asked for, if the commit graph has it. */
  tree: Oid | undefined;
  /** Set if it was parsed anyway. */
  readonly commit?: Commit;
}

/**
 * A commit's place in history. It holds facts only: what a walk finds out is kept by that walk.
 *
 * Walks ask for `parents`, `time` and `tree`, and leave `commit` to those who show or search it. So the commit
 * graph can answer for a node without a change to any walk. Each fact is fetched when it is first asked for.
 */
export class Node {
  /** Greater than that of each parent. If a commit has one, so do all of its ancestors. */
  generation = UNRANKED;
  /** Where it is in the commit graph, if it is. */
  position: number | undefined = undefined;
  private outline: Outline | undefined = undefined;

  constructor(
    /** Undefined for a commit that was met by its position. */
    private id: Oid | undefined,
    /** Counts from 0 within its `Nodes`, so that a walk can keep its notes in an array. */
    readonly number: number,
    private readonly nodes: Nodes,
  ) {}

  get oid(): Oid {
    return (this.id ??= this.nodes.oidOf(this));
  }

  get commit(): Commit {
    return this.outline?.commit ?? this.nodes.commitOf(this);
  }

  /** As recorded. The parents themselves are not read yet. */
  get parents(): readonly Node[] {
    return (this.outline ??= this.nodes.outlineOf(this)).parents;
  }

  /** When it was committed, in seconds since 1970. */
  get time(): number {
    return (this.outline ??= this.nodes.outlineOf(this)).time;
  }

  get tree(): Oid {
    this.outline ??= this.nodes.outlineOf(this);
    return (this.outline.tree ??= this.nodes.treeOf(this));
  }

  /** False if the generations show that `target` is neither this commit nor an ancestor of it. */
  mayReach(target: Node): boolean {
    return this.generation > target.generation || this.generation === UNRANKED || this === target;
  }
}

/**
 * Gives one node for each commit, so that nodes can be compared by identity. These read every commit whole, which
 * is all that the worker's core needs. `nodesOf` gives nodes that are quicker over long distances.
 */
export class Nodes {
  protected readonly byOid = new Map<Oid, Node>();
  private lastRead: Commit | undefined;

  constructor(readonly objects: Objects) {}

  /** The id must be that of a commit: peel tags first. */
  get(oid: Oid): Node {
    let node = this.byOid.get(oid);
    if (node === undefined) {
      node = new Node(oid, this.byOid.size, this);
      this.byOid.set(oid, node);
    }
    return node;
  }

  /** Only the last one is kept, or a search would hold all of history's messages in memory. */
  commitOf({ oid }: Node): Commit {
    if (this.lastRead?.oid !== oid) this.lastRead = this.objects.readCommit(oid);
    return this.lastRead;
  }

  outlineOf({ commit }: Node): Outline {
    const parents = commit.parents.map((oid) => this.get(oid));
    return { parents, time: commit.sortTime ?? commit.committer.time, tree: commit.tree, commit };
  }

  oidOf(node: Node): Oid {
    return node.commit.oid;
  }

  treeOf(node: Node): Oid {
    return node.commit.tree;
  }
}

/** The parents that count in some view of history, which may be fewer than the recorded ones, or others. */
export type ParentsOf = (node: Node) => readonly Node[];

export const recordedParents: ParentsOf = (node) => node.parents;

/** All the parents, or the first alone. */
export function followed<T>(parents: readonly T[], onlyFirst: boolean | undefined): readonly T[] {
  return onlyFirst && parents.length > 1 ? parents.slice(0, 1) : parents;
}
