import { html, svg, type SVGTemplateResult, type TemplateResult } from 'lit';
import { colourOfLane } from '../graph/tracks.ts';
import type { RowLayout } from './row-layout.ts';

const EDGE = 16;

export type StopKind = 'plain' | 'merge' | 'head' | 'detached';

/** The measures of a drawing. Columns beyond `columns` share the last one. */
export interface Scale {
  readonly height: number;
  readonly spacing: number;
  readonly columns: number;
}

/** How many columns a row takes. */
export function columnsIn({ columns }: RowLayout): number {
  return Math.max(...columns.values()) + 1;
}

/** One row's part of the graph. It meets the rows above and below at its edges. A cut line ends in an arrow. */
export function rowTracks(layout: RowLayout, kind: StopKind, scale: Scale): TemplateResult {
  const { row, above, below } = layout;
  const { height, spacing, columns } = scale;
  const half = height / 2;
  const xOf = (lane: number): number => EDGE + Math.min(layout.columns.get(lane) ?? 0, columns - 1) * spacing;
  const x = xOf(row.lane);

  const paths = new Map<string, string>();
  const draw = (lane: number, path: string): void => {
    const colour = colourOfLane(lane);
    paths.set(colour, (paths.get(colour) ?? '') + path);
  };
  for (const lane of row.passing) {
    const isAbove = above.includes(lane);
    const isBelow = below.includes(lane);
    if (isAbove && isBelow) draw(lane, `M${xOf(lane)} 0V${height}`);
    else if (isAbove) draw(lane, `M${xOf(lane)} 0V${half - 5}m-3 -3l3 3l3 -3`);
    else if (isBelow) draw(lane, `M${xOf(lane)} ${height}V${half + 5}m-3 3l3 -3l3 3`);
  }
  const branch = (lane: number, edge: number): void => {
    const to = xOf(lane);
    const turn = to - Math.sign(to - x) * Math.min(Math.abs(to - x), spacing);
    draw(lane, `M${x} ${half}H${turn}Q${to} ${half} ${to} ${edge}`);
  };
  for (const lane of row.arriving) branch(lane, 0);
  for (const { lane } of row.leaving) branch(lane, height);

  const line = ([colour, path]: [string, string]): SVGTemplateResult =>
    svg`<path stroke=${colour} d=${path} />`;
  return html`
    <svg class="tracks" width=${2 * EDGE + (columns - 1) * spacing} height=${height} aria-hidden="true">
      ${[...paths].map(line)}
      <circle class=${kind} cx=${x} cy=${half} r=${kind === 'merge' ? 2.5 : 4} />
    </svg>
  `;
}
