import type { Node } from '../../../history/node.ts';
import type { Visit, Walk } from '../../../history/walk.ts';
import { parseColor } from '../../../repository/config/color.ts';
import type { Cli } from '../../cli.ts';
import type { DiffOutput } from '../diff/output.ts';
import type { Shown } from './facts.ts';
import { Graph } from './graph.ts';
import type { WalkValues } from './options.ts';

const HUES = ['red', 'green', 'yellow', 'blue', 'magenta', 'cyan'];

/** The text of a walk, with the graph down its left side if there is one. */
export class Page {
  private readonly graph: Graph<Node> | undefined;

  constructor(
    cli: Cli,
    readonly output: DiffOutput,
    private readonly values: WalkValues,
    color: boolean,
  ) {
    const names = cli.config.get('log.graphColors')?.split(',') ?? [
      ...HUES,
      ...HUES.map((hue) => `bold ${hue}`),
    ];
    this.graph = values.graph
      ? new Graph(color ? names.flatMap((name) => parseColor(name) ?? []) : [])
      : undefined;
  }

  get indent(): number {
    return this.graph?.width ?? 0;
  }

  write(text: string): void {
    this.output.write(text);
  }

  /** Takes the graph on to a commit, whether or not it will be printed. */
  advance(walk: Walk, node: Node): void {
    const parents = this.values.firstParent ? node.parents.slice(0, 1) : node.parents;
    this.graph?.advance(
      node,
      parents.filter((parent) => walk.willShow(parent)),
      node.boundary ? 'o' : this.markOf(node) || '*',
    );
  }

  /** The sign before a commit's id, which a graph has in the place of its star. */
  signOf(node: Node): string {
    return this.graph ? '' : this.markOf(node);
  }

  /** The graph down to the commit's own row, which is left open. */
  openCommit(): void {
    const { graph } = this;
    if (graph === undefined) return;
    do this.write(graph.nextRow() + (graph.isAboveCommit ? '\n' : ''));
    while (graph.isAboveCommit);
  }

  /** Starts a further line of the commit. */
  openLine(): void {
    this.write(this.graph?.nextRow() ?? '');
  }

  /** Starts a line that lies between commits, or in a diff. */
  openSpacer(): void {
    this.write(this.graph?.spacerRow() ?? '');
  }

  /** A text whose first line is open already, and then the rest of the commit's graph. */
  finishCommit(text: string): void {
    const { graph } = this;
    if (graph === undefined) return this.write(text);
    this.write(text.replace(/\n(?!$)/g, () => `\n${graph.nextRow()}`));
    const endsLine = text.endsWith('\n');
    while (graph.isBusy) this.write(endsLine ? `${graph.nextRow()}\n` : `\n${graph.nextRow()}`);
  }

  /** Whole lines, each behind the graph's lanes. */
  block(text: string): void {
    const { graph } = this;
    this.write(graph ? text.replace(/[^\n]*\n|[^\n]+/g, (line) => graph.spacerRow() + line) : text);
  }

  private markOf(node: Node): string {
    return markOf(node, this.values);
  }
}

function markOf(node: Node, { leftRight, cherryMark, graph }: Partial<WalkValues>): string {
  if (node.boundary) return '-';
  if (node.twinned) return '=';
  if (leftRight) return node.left ? '<' : '>';
  return cherryMark && !graph ? '+' : '';
}

export function shownOf({ node, step }: Visit): Shown {
  const { commit, source } = node;
  return {
    commit,
    parents: node.parents.map(({ oid }) => oid),
    mark: markOf(node, { leftRight: true }),
    source,
    step,
  };
}
