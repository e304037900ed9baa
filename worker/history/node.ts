import type { Commit } from '../repository/objects/commit.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { Oid } from '../repository/objects/oid.ts';

/** A commit, and what one walk has found out about it. */
export class Node {
  /** Whether the range leaves it out. */
  excluded = false;
  /** Whether it was named to be left out. Unlike what lies below, it still shapes the history that is shown. */
  bottom = false;
  /** Whether only the left side of `A...B` reaches it. */
  left = false;
  /** The name by which it was first reached. */
  source: string | undefined;
  /** Whether it changes none of the chosen paths: TREESAME, in git-rev-list(1). */
  same = false;
  /** The parents from which it differs in none of those paths. */
  readonly sameAs = new Set<Node>();
  /** Whether it differs from its first parent in those paths. */
  pulls = false;
  /** Whether the other side of `A...B` has the same patch. */
  twinned = false;
  queued = false;
  expanded = false;
  shown = false;
  /** Whether it is given only as the edge of the range. */
  boundary = false;
  private loaded: Commit | undefined;
  private rewritten: readonly Node[] | undefined;

  constructor(
    readonly oid: Oid,
    private readonly nodes: Nodes,
  ) {}

  get commit(): Commit {
    return (this.loaded ??= this.nodes.objects.readCommit(this.oid));
  }

  /** Its own at first. Simplification drops some, and replaces others with their ancestors. */
  get parents(): readonly Node[] {
    return (this.rewritten ??= this.commit.parents.map((oid) => this.nodes.get(oid)));
  }

  set parents(parents: readonly Node[]) {
    this.rewritten = parents;
  }

  get isRead(): boolean {
    return this.loaded !== undefined;
  }

  get time(): number {
    return this.commit.committer.time;
  }

  get relevant(): boolean {
    return !this.excluded || this.bottom;
  }
}

/** One node for each commit. */
export class Nodes {
  private readonly known = new Map<Oid, Node>();

  constructor(readonly objects: Objects) {}

  get(oid: Oid): Node {
    let node = this.known.get(oid);
    if (node === undefined) this.known.set(oid, (node = new Node(oid, this)));
    return node;
  }
}
