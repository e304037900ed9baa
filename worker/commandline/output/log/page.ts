import type { Walk } from '../../../history/walk.ts';
import type { Visit } from '../../../history/walk-options.ts';
import { parseColor } from '../../../repository/config/color.ts';
import type { Cli } from '../../cli.ts';
import type { DiffOutput } from '../diff/output.ts';
import type { Shown } from './facts.ts';
import { GraphMargin } from './margin.ts';
import type { WalkValues } from './options.ts';

const HUES = ['red', 'green', 'yellow', 'blue', 'magenta', 'cyan'];

/** The text of a walk, with the graph down its left side if there is one. */
export class Page {
  private readonly graph: GraphMargin | undefined;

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
      ? new GraphMargin(color ? names.flatMap((name) => parseColor(name) ?? []) : [])
      : undefined;
  }

  get indent(): number {
    return this.graph?.width ?? 0;
  }

  write(text: string): void {
    this.output.write(text);
  }

  /** Takes the graph on to a commit, whether or not it will be printed. */
  advance(walk: Walk, visit: Visit): void {
    const mark = visit.isBoundary ? 'o' : markOf(visit, this.values) || '*';
    this.graph?.announce(visit.node.oid, walk.linkedParents(visit), mark);
  }

  /** The sign before a commit's id, which a graph has in the place of its star. */
  signOf(visit: Visit): string {
    return this.graph ? '' : markOf(visit, this.values);
  }

  /** The graph down to the commit's own row, which is left open. */
  openCommit(): void {
    if (this.graph) this.write(this.graph.open());
  }

  /** Starts a further line of the commit. */
  openLine(): void {
    this.write(this.graph?.nextRow() ?? '');
  }

  /** Starts a line that lies between commits, or in a diff. */
  openSpacer(): void {
    this.write(this.graph?.quietRow() ?? '');
  }

  /** A text whose first line is open already, and then the rest of the commit's graph. */
  finishCommit(text: string): void {
    const { graph } = this;
    if (graph === undefined) return this.write(text);
    this.write(text.replace(/\n(?!$)/g, () => `\n${graph.nextRow()}`));
    const endsLine = text.endsWith('\n');
    while (graph.hasRowsDue) this.write(endsLine ? `${graph.nextRow()}\n` : `\n${graph.nextRow()}`);
  }

  /** Whole lines, each behind the graph's lanes. */
  block(text: string): void {
    const { graph } = this;
    this.write(graph ? text.replace(/[^\n]*\n|[^\n]+/g, (line) => graph.quietRow() + line) : text);
  }
}

function markOf(visit: Visit, { leftRight, cherryMark, graph }: Partial<WalkValues>): string {
  if (visit.isBoundary) return '-';
  if (visit.hasTwin) return '=';
  if (leftRight) return visit.isOnLeft ? '<' : '>';
  return cherryMark && !graph ? '+' : '';
}

export function shownOf(visit: Visit): Shown {
  const { node, parents, sourceOf, step } = visit;
  return {
    commit: node.commit,
    parents: parents.map(({ oid }) => oid),
    mark: markOf(visit, { leftRight: true }),
    source: () => sourceOf?.(node),
    step,
  };
}
