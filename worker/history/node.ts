import type { Commit } from '../repository/objects/commit.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { Oid } from '../repository/objects/oid.ts';

/**
 * A commit's place in history. It holds facts only: what a walk finds out is kept by that walk.
 *
 * Walks ask for `parents`, `time` and `tree`, and leave `commit` to those who show or search it. So an index
 * that knows these three can answer for them here, without a change to any walk.
 */
export class Node {
  private read: Commit | undefined;
  private linked: readonly Node[] | undefined;

  constructor(
    readonly oid: Oid,
    /** Counts from 0 within its `Nodes`, so that a walk can keep its notes in an array. */
    readonly number: number,
    private readonly nodes: Nodes,
  ) {}

  get commit(): Commit {
    return (this.read ??= this.nodes.objects.readCommit(this.oid));
  }

  /** As recorded. The parents themselves are not read yet. */
  get parents(): readonly Node[] {
    return (this.linked ??= this.commit.parents.map((oid) => this.nodes.get(oid)));
  }

  /** When it was committed, in seconds since 1970. */
  get time(): number {
    return this.commit.committer.time;
  }

  get tree(): Oid {
    return this.commit.tree;
  }
}

/** Gives one node for each commit, so that nodes can be compared by identity. */
export class Nodes {
  private readonly known = new Map<Oid, Node>();

  constructor(readonly objects: Objects) {}

  /** The id must be that of a commit: peel tags first. */
  get(oid: Oid): Node {
    let node = this.known.get(oid);
    if (node === undefined) {
      node = new Node(oid, this.known.size, this);
      this.known.set(oid, node);
    }
    return node;
  }
}

/** The parents that count in some view of history, which may be fewer than the recorded ones, or others. */
export type ParentsOf = (node: Node) => readonly Node[];

export const recordedParents: ParentsOf = (node) => node.parents;

/** All the parents, or the first alone. */
export function followed<T>(parents: readonly T[], onlyFirst: boolean | undefined): readonly T[] {
  return onlyFirst && parents.length > 1 ? parents.slice(0, 1) : parents;
}
