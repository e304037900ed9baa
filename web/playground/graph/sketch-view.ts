import { css, html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import { classesOf, describeRow, labelsOf, stopOf, summaryOf, type Row } from './commit-row.ts';
import type { Sketch } from './sketch.ts';
import { Diagram } from './tracks.ts';

const ROW = 44;

/** For an element that has `graphStyles` too. */
export const sketchStyles = css`
  .sketch {
    position: relative;
    font-size: 13px;
    line-height: 17px;
  }
  .sketch .rows li {
    background: none;
  }
  .sketch .labels {
    font-size: 11px;
    line-height: 14px;
  }
  .sketch .tracks path {
    stroke-width: 3;
  }
  .sketch .stop {
    top: -6px;
    left: -6px;
    width: 12px;
    height: 12px;
    border-width: 3px;
  }
`;

export interface SketchOptions {
  readonly isText: boolean;
  /** False where the ids would not be the learner's. */
  readonly hasIds: boolean;
}

/** A small graph with nothing to press. A screen reader gets the sentences that `isText` shows. */
export function sketchView(
  { history }: Sketch,
  rows: readonly Row[],
  { isText, hasIds }: SketchOptions,
): TemplateResult {
  if (rows.length === 0) return html`<p class="afterword">No commits yet.</p>`;
  const left = history.commits.list.length - rows.length;
  return html`
    <ol class=${isText ? 'sentences' : 'unseen'}>
      ${rows.map((row) => html`<li>${describeRow(row, history, hasIds)}</li>`)}
    </ol>
    ${isText ? nothing : picture(new Diagram(history, ROW), rows, hasIds)}
    ${left > 0 ? html`<p class="afterword">Older commits are left out.</p>` : nothing}
  `;
}

function picture(diagram: Diagram, rows: readonly Row[], hasIds: boolean): TemplateResult {
  const keyOf = ({ commit }: Row): string => commit.oid;
  const line = (row: Row, at: number): TemplateResult => {
    const style = {
      height: `${ROW}px`,
      transform: `translateY(${at * ROW}px)`,
      '--line': diagram.colourOf(at),
    };
    return html`<li class=${classMap(classesOf(row))} style=${styleMap(style)}>
      <span class="commit"> ${labelsOf(row)} ${summaryOf(row, hasIds)} </span>
    </li>`;
  };
  const style = { height: `${rows.length * ROW}px`, overflow: 'hidden', '--gutter': `${diagram.width}px` };
  return html`
    <div class="sketch" aria-hidden="true" style=${styleMap(style)}>
      <ol class="rows">
        ${repeat(rows, keyOf, line)}
      </ol>
      <svg class="tracks" width=${diagram.width}>
        ${diagram.tracksBetween(0, rows.length - 1).map(({ shape }) => shape)}
      </svg>
      ${repeat(rows, keyOf, (row, at) => stopOf(row, at, diagram))}
    </div>
  `;
}
