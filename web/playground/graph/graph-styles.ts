import { css } from 'lit';

export const graphStyles = css`
  .tracks {
    position: absolute;
    top: 0;
    z-index: 1;
    height: 1px;
    overflow: visible;
    pointer-events: none;
  }
  .tracks path {
    fill: none;
    stroke-width: 4;
    stroke-linejoin: round;
    transition: d 0.35s;
  }
  .tracks .lost {
    stroke: var(--soft);
    stroke-width: 3;
    stroke-dasharray: 3 5;
    opacity: 0.6;
  }
  .tracks .ghost {
    stroke-dasharray: 7 4;
    opacity: 0.55;
  }
  .tracks .link {
    stroke: var(--link);
    stroke-width: 2;
    transition: none;
  }
  .tracks .stranded {
    stroke: var(--caution-lamp);
  }
  .stop {
    position: absolute;
    top: -8px;
    left: -8px;
    z-index: 1;
    width: 16px;
    height: 16px;
    border: 3.5px solid var(--line);
    border-radius: 50%;
    background: var(--paper);
    pointer-events: none;
    transition:
      transform 0.35s,
      box-shadow 0.35s;
  }
  .stop.head {
    background: var(--line);
    box-shadow:
      0 0 0 2px var(--paper),
      0 0 0 5px var(--clear);
  }
  .stop.stranded {
    border-color: var(--caution-lamp);
  }
  .stop.detached {
    border-color: var(--ink);
    background: var(--caution-lamp);
    box-shadow:
      0 0 0 2px var(--paper),
      0 0 0 5px var(--caution-lamp);
  }
  .stop.lost {
    border: 2px dashed var(--soft);
  }
  .stop.replaced {
    border-style: solid;
    background: var(--rule);
  }
  .stop.ghost {
    border: 2.5px dashed var(--line);
  }
  .rows li.ghost {
    background: var(--clear-wash);
  }
  .rows li.linked {
    background: var(--link-wash);
  }
  li.ghost .summary {
    font-style: italic;
  }
  .rows li {
    position: absolute;
    inset: 0 0 auto;
    display: flex;
    align-items: center;
    transition:
      transform 0.35s,
      background 0.35s;
  }
  .rows li:hover {
    background: var(--wash);
  }
  .rows li.detached {
    background: var(--caution-wash);
  }
  .commit {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 1px;
    justify-content: center;
    min-width: 0;
    height: 100%;
    padding: 0 12px 0 var(--gutter);
    outline-offset: -2px;
  }
  .summary {
    display: flex;
    gap: 8px;
    align-items: baseline;
    width: 100%;
  }
  li.lost .summary {
    color: var(--soft);
    font-style: italic;
  }
  li .button {
    margin-right: 12px;
  }
  .labels {
    display: flex;
    gap: 5px;
    max-width: 100%;
    font: 700 12px/17px var(--mono);
  }
  .label {
    display: flex;
    gap: 4px;
    align-items: center;
    min-width: 28px;
    padding: 0 7px;
    border: 1.5px solid var(--line);
    border-radius: 4px;
    color: var(--line);
    background: var(--paper);
    white-space: nowrap;
  }
  .label .icon {
    width: 13px;
    height: 13px;
  }
  .label.branch {
    background: var(--line);
    color: var(--paper);
  }
  .label.tag,
  .label.more {
    --line: var(--soft);
    border-radius: 10px;
  }
  /* HEAD is an arrow: at its branch, or with none, straight at the commit. */
  .label.head {
    flex: none;
    padding-left: 14px;
    border-color: transparent;
    background: var(--clear);
    color: var(--paper);
    clip-path: polygon(0 50%, 10px 0, 100% 0, 100% 100%, 10px 100%);
  }
  .label.head .icon {
    fill: currentColor;
    stroke-width: 2;
  }
  .label.branch + .label.head {
    margin-left: -4px;
  }
  .label.head.detached {
    padding-right: 26px;
    background:
      repeating-linear-gradient(120deg, #1b2a28 0 4px, var(--caution-lamp) 4px 8px) right / 19px 100%
        no-repeat,
      var(--caution-lamp);
    color: #1b2a28;
  }
  .label.ghost {
    --line: var(--clear);
    flex: none;
    border-style: dashed;
  }
  .label.ghost.detached {
    --line: var(--caution);
  }
  .label.leaving {
    text-decoration: line-through 1.5px;
  }
  .label.remark {
    flex: 0 1 auto;
    font-family: var(--sans);
    font-weight: 600;
  }
  .label.remark.plain,
  .label.remark.caution {
    padding: 0;
    border-color: transparent;
    background: none;
  }
  .label.remark.plain {
    --line: var(--soft);
  }
  .sketch .label.ghost {
    --line: var(--caution);
  }
  .label.remark.caution {
    --line: var(--caution);
  }
  .sentences {
    display: grid;
    gap: 8px;
    padding: 10px 12px;
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .afterword {
    padding: 4px 12px 10px;
    color: var(--soft);
    font-size: 12.5px;
  }
  @container (width < 400px) {
    .label.head.detached .icon {
      display: none;
    }
    .label.head.detached {
      padding-right: 7px;
      background: var(--caution-lamp);
    }
  }
  .note {
    padding: 8px 12px;
    border-bottom: 1px solid var(--rule);
    color: var(--soft);
    font-size: 13px;
  }
`;

/** The learner's own graph, with the others below it, or beside it where the panel is wide. */
export const panelLayout = css`
  .graphs,
  .own {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
  .own {
    overflow: hidden;
  }
  switchyard-companions {
    flex: none;
    max-height: 100%;
  }
  .roomy switchyard-companions {
    max-height: 50%;
  }
  @container (width >= 640px) {
    .graphs:has([open]) {
      flex-direction: row;
    }
    .graphs switchyard-companions[open] {
      width: 42%;
      max-height: none;
      margin-top: -1px;
      border-left: 1px solid var(--rule);
    }
  }
`;
