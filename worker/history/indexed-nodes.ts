import { defined, fatal } from '../primitives/errors.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { findCommitGraph, type GraphSource } from './commit-graph/find.ts';
import { TIME_LIMIT } from './commit-graph/format.ts';
import type { CommitGraph } from './commit-graph/graph.ts';
import { skimCommit } from './commit-skim.ts';
import { Node, Nodes, UNRANKED, type Outline } from './node.ts';
import type { Work } from './work.ts';

/** A command that reads no more commits than this is likely to show them, so it parses them whole. */
const READ_WHOLE = 200;

const shared = new WeakMap<Objects, IndexedNodes>();

/** The nodes that all walks of a command share, for as long as its packs and its shallow edge stay the same. */
export function nodesOf(repo: Repository): IndexedNodes {
  const known = shared.get(repo.objects);
  // Each `reload` of the objects makes a new set.
  if (known?.shallow === repo.objects.shallow) return known;
  const nodes = new IndexedNodes(repo.objects, findCommitGraph(repo));
  shared.set(repo.objects, nodes);
  return nodes;
}

/**
 * Nodes with the commit graph behind them. A commit that the graph lacks is read from its object. The graph is opened
 * once the reading of commits has cost about as much as opening it would, so a short walk never waits for that.
 */
export class IndexedNodes extends Nodes {
  readonly shallow: ReadonlySet<Oid>;
  private opened: CommitGraph | undefined;
  /** For each position in the graph, one more than the number of its node, or 0 if it has none yet. */
  private numbers = new Uint32Array();
  private readonly byNumber: Node[] = [];
  private commitsRead = 0;

  constructor(
    objects: Objects,
    /** Undefined once it has been opened. */
    private source: GraphSource | undefined,
  ) {
    super(objects);
    this.shallow = objects.shallow;
    if (source?.cost === 0) this.openGraph();
  }

  /** Undefined if there is none that can be trusted, or it has not been opened yet. */
  get graph(): CommitGraph | undefined {
    return this.opened;
  }

  override get(oid: Oid): Node {
    const known = this.byOid.get(oid);
    if (known) return known;
    const position = this.opened?.positionOf(oid);
    if (position !== undefined) return this.at(position);
    const node = this.add(oid);
    this.byOid.set(oid, node);
    return node;
  }

  override outlineOf(node: Node): Outline {
    if (this.source && this.commitsRead >= this.source.cost) this.openGraph();
    const { opened: graph } = this;
    const { position } = node;
    if (graph && position !== undefined) {
      const parents = graph.parentsAt(position).map((parent) => this.at(parent));
      return { parents, time: graph.timeAt(position), tree: undefined };
    }
    const skimmed = this.commitsRead++ < READ_WHOLE ? undefined : this.skim(node.oid);
    return skimmed ?? super.outlineOf(node);
  }

  override oidOf(node: Node): Oid {
    return defined(this.opened).oidAt(defined(node.position));
  }

  override treeOf(node: Node): Oid {
    const { promised } = this.objects;
    if (promised.isPartial) promised.lastCommit = node.oid;
    return defined(this.opened).treeAt(defined(node.position));
  }

  /** Gives a generation to all that the tips reach. Tells how many commits had none, and so had to be read. */
  *rank(tips: readonly Node[]): Work<number> {
    this.openGraph();
    let ranked = 0;
    const way = [...tips];
    for (let node = way.at(-1); node; node = way.at(-1)) {
      if (node.generation !== UNRANKED) {
        way.pop();
        continue;
      }
      const unranked = node.parents.find(({ generation }) => generation === UNRANKED);
      if (unranked) {
        way.push(unranked);
        // Only objects that are stored under a wrong id can make a way that has some commit twice.
        if (way.length > tips.length + this.byNumber.length)
          throw fatal('corrupt-object', `commit ${node.oid} is its own ancestor`);
      } else {
        node.generation = generationAbove(node);
        ranked++;
      }
      yield;
    }
    return ranked;
  }

  openGraph(): CommitGraph | undefined {
    const graph = this.source?.open();
    this.source = undefined;
    if (graph === undefined) return this.opened;
    this.opened = graph;
    this.numbers = new Uint32Array(graph.count);
    for (const [oid, node] of this.byOid) {
      const position = graph.positionOf(oid);
      if (position !== undefined) this.place(node, position);
    }
    return graph;
  }

  private at(position: number): Node {
    const number = this.numbers[position] ?? 0;
    return number > 0 ? defined(this.byNumber[number - 1]) : this.place(this.add(undefined), position);
  }

  private add(oid: Oid | undefined): Node {
    const node = new Node(oid, this.byNumber.length, this);
    this.byNumber.push(node);
    return node;
  }

  private place(node: Node, position: number): Node {
    node.position = position;
    node.generation = defined(this.opened).generationAt(position);
    this.numbers[position] = node.number + 1;
    return node;
  }

  private skim(oid: Oid): Outline | undefined {
    const { type, bytes } = this.objects.read(oid);
    const skimmed = type === 'commit' && !this.shallow.has(oid) ? skimCommit(bytes) : undefined;
    if (skimmed === undefined) return undefined;
    this.objects.promised.lastCommit = oid;
    const { parents, time, tree } = skimmed;
    return { parents: parents.map((parent) => this.get(parent)), time, tree };
  }
}

/** The commit's time, or else just more than each parent's generation. To a huge time, adding 1 would add nothing. */
function generationAbove({ time, parents }: Node): number {
  return parents.reduce(
    (least, { generation }) => Math.max(least, generation + 1),
    Math.min(time, TIME_LIMIT),
  );
}
