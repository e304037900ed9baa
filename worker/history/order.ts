import { CommitQueue } from './queue.ts';
import type { Node } from './node.ts';

/** No parent before its children. Beyond that, by one of the dates, or with each line of history kept together. */
export type Order = 'date' | 'author-date' | 'topological';

export function sortNodes(nodes: readonly Node[], order: Order): Node[] {
  const waitingFor = new Map(nodes.map((node) => [node, 0]));
  const count = (node: Node, change: number): number | undefined => {
    const children = waitingFor.get(node);
    if (children !== undefined) waitingFor.set(node, children + change);
    return waitingFor.get(node);
  };
  for (const node of nodes) for (const parent of node.parents) count(parent, 1);

  const tips = nodes.filter((node) => waitingFor.get(node) === 0);
  const ready = order === 'topological' ? tips.reverse() : new NodeQueue(order, tips);
  const sorted: Node[] = [];
  for (let node = ready.pop(); node; node = ready.pop()) {
    sorted.push(node);
    for (const parent of node.parents) if (count(parent, -1) === 0) ready.push(parent);
  }
  return sorted;
}

/** Gives out the newest first. */
export class NodeQueue {
  private readonly commits = new CommitQueue();
  private readonly nodes = new Map<string, Node>();

  constructor(
    private readonly by: 'date' | 'author-date' = 'date',
    first: readonly Node[] = [],
  ) {
    for (const node of first) this.push(node);
  }

  get newestTime(): number | undefined {
    return this.commits.peek()?.committer.time;
  }

  some(test: (node: Node) => boolean): boolean {
    for (const node of this.nodes.values()) if (test(node)) return true;
    return false;
  }

  push(node: Node): void {
    const { commit } = node;
    this.commits.push(this.by === 'date' ? commit : { ...commit, committer: commit.author });
    this.nodes.set(node.oid, node);
  }

  pop(): Node | undefined {
    const oid = this.commits.pop()?.oid ?? '';
    const node = this.nodes.get(oid);
    this.nodes.delete(oid);
    return node;
  }
}
