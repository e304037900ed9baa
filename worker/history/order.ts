import type { Node, ParentsOf } from './node.ts';
import { NewestFirst } from './queue.ts';

/** No parent before its children. Beyond that, by one of the dates, or with each line of history kept together. */
export type Order = 'date' | 'author-date' | 'topological';

/** The commits whose children have all been given. Which of them comes out next is what makes the order. */
interface Ready<T> {
  push(item: T): void;
  pop(): T | undefined;
}

export function readyFor<T>(order: Order, tips: readonly T[], nodeOf: (item: T) => Node): Ready<T> {
  // A stack finishes the line that it is on before it returns to another.
  if (order === 'topological') return tips.toReversed();
  const queue = new NewestFirst<T>();
  const push = (item: T): void => {
    const node = nodeOf(item);
    queue.push(item, order === 'date' ? node.time : node.commit.author.time);
  };
  tips.forEach(push);
  return { push, pop: () => queue.pop() };
}

/** Sorts commits so that children come first, by Kahn's algorithm. */
export function sortNodes(nodes: readonly Node[], order: Order, parentsOf: ParentsOf): Node[] {
  const childrenToCome = new Map(nodes.map((node) => [node, 0]));
  for (const node of nodes) {
    for (const parent of parentsOf(node)) {
      const count = childrenToCome.get(parent);
      if (count !== undefined) childrenToCome.set(parent, count + 1);
    }
  }

  const tips = nodes.filter((node) => childrenToCome.get(node) === 0);
  const ready = readyFor(order, tips, (node) => node);
  const sorted: Node[] = [];
  for (let node = ready.pop(); node; node = ready.pop()) {
    sorted.push(node);
    for (const parent of parentsOf(node)) {
      const count = childrenToCome.get(parent);
      if (count === undefined) continue;
      childrenToCome.set(parent, count - 1);
      if (count === 1) ready.push(parent);
    }
  }
  return sorted;
}
