import type { Oid } from '../repository/objects/oid.ts';
import { Descent } from './descent.ts';
import { followed, recordedParents, type Node, type ParentsOf } from './node.ts';
import type { Work } from './work.ts';

/** One end of a range. Its object is not peeled. */
export interface RangeEnd {
  readonly oid: Oid;
  /** The text that names it. Undefined for a merge base. */
  readonly name: string | undefined;
  readonly excluded: boolean;
  /** Which side of `A...B` it is. */
  readonly side?: 'left' | 'right';
}

/** An end of a range, peeled to its commit. */
export interface Start {
  readonly node: Node;
  /** Whether it is left out, with all that it reaches. */
  readonly excluded: boolean;
  readonly name?: string | undefined;
  readonly side?: 'left' | 'right' | undefined;
}

export interface RangeOptions {
  /** Follows only the first parent of what is included. */
  readonly firstParent?: boolean | undefined;
  /** Follows only the first parent of what is excluded. */
  readonly excludeFirstParentOnly?: boolean | undefined;
  /** The range ends at commits older than this, in seconds since 1970. */
  readonly since?: number | undefined;
}

const EXCLUDED = 1;

/** The commits that some starts reach and others do not. Ask it once, with either `asNeeded` or `whole`. */
export class Range {
  private readonly descent: Descent;
  /** The excluded starts. */
  private readonly bottoms = new Set<Node>();
  private readonly leftSide = new Set<Node>();
  /** By a node's number. */
  private readonly sources: (string | undefined)[] = [];

  constructor(
    starts: readonly Start[],
    private readonly options: RangeOptions,
  ) {
    this.descent = new Descent(EXCLUDED, (node) => followed(node.parents, options.excludeFirstParentOnly));
    for (const { node, excluded, name, side } of starts) {
      this.descent.meet(node);
      this.sources[node.number] ??= name;
      if (side === 'left') this.leftSide.add(node);
      if (excluded) this.bottoms.add(node);
    }
    for (const node of this.bottoms) this.descent.meet(node, EXCLUDED);
  }

  get hasExclusions(): boolean {
    return this.bottoms.size > 0;
  }

  /** As far as is known yet. */
  isExcluded(node: Node): boolean {
    return this.descent.isClosed(node);
  }

  /** Whether a commit was itself named to be left out. */
  isBottom(node: Node): boolean {
    return this.bottoms.has(node);
  }

  /** Whether the left side of `A...B` leads to a commit. */
  isOnLeft(node: Node): boolean {
    return this.leftSide.has(node);
  }

  /** The name of the start from which a commit was first reached. */
  sourceOf(node: Node): string | undefined {
    return this.sources[node.number];
  }

  /** The newest first among the commits whose child has been given. Only for a range without exclusions. */
  *asNeeded(parentsOf: ParentsOf = recordedParents): Generator<Node> {
    const { since = -Infinity } = this.options;
    for (let node = this.descent.next(); node; node = this.descent.next()) {
      if (node.time < since) continue;
      this.goOnFrom(node, parentsOf(node));
      yield node;
    }
  }

  /** In the same order. A commit may turn out to be excluded after its visit, so all are read first. */
  *whole(parentsOf: ParentsOf = recordedParents): Work<Node[]> {
    const { since = -Infinity, excludeFirstParentOnly } = this.options;
    const visited: Node[] = [];
    for (let node = this.descent.next(); node; node = this.descent.next()) {
      if (node.time < since) this.descent.meet(node, EXCLUDED);
      if (this.isExcluded(node)) {
        this.descent.handDown(node);
        this.inherit(node, followed(node.parents, excludeFirstParentOnly));
      } else {
        this.goOnFrom(node, parentsOf(node));
        visited.push(node);
      }
      yield;
    }
    return this.descent.confirmOpen(visited);
  }

  /** Meets the parents of an included commit. It may be called ahead of that commit's visit. */
  goOnFrom(node: Node, parents: readonly Node[]): void {
    if (!this.descent.hasMet(node)) return;
    const onward = followed(parents, this.options.firstParent);
    for (const parent of onward) this.descent.meet(parent);
    this.inherit(node, onward);
  }

  private inherit(node: Node, parents: readonly Node[]): void {
    const isOnLeft = this.isOnLeft(node);
    for (const parent of parents) {
      this.sources[parent.number] ??= this.sources[node.number];
      if (isOnLeft) this.leftSide.add(parent);
    }
  }
}
