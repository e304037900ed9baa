import { css } from 'lit';

export const commitListStyles = css`
  .scroller {
    overflow-x: hidden;
    overflow-anchor: none;
    font-size: 13.5px;
  }
  .row {
    position: absolute;
    inset: 0 0 auto;
    display: flex;
    align-items: center;
    contain: strict;
    cursor: default;
    user-select: none;
  }
  .row:hover {
    background: var(--wash);
  }
  .row[aria-selected='true'] {
    background: var(--link-wash);
  }
  .scroller:focus-visible[aria-activedescendant] {
    outline: none;
  }
  .scroller:focus-visible .active {
    outline: 2px solid var(--link);
    outline-offset: -2px;
  }
  .tracks {
    flex: none;
    margin-right: -12px;
  }
  .tracks path {
    fill: none;
    stroke-width: 2;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .tracks circle {
    fill: var(--paper);
    stroke: var(--line);
    stroke-width: 2.5;
  }
  .tracks .merge {
    fill: var(--line);
  }
  .tracks .head {
    r: 5px;
    fill: var(--clear);
    stroke: var(--clear);
  }
  .tracks .detached {
    r: 5px;
    fill: var(--caution-lamp);
    stroke: var(--ink);
  }
  .cells {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr) clamp(90px, 15cqw, 190px) 100px auto;
    gap: 0 14px;
    align-items: center;
    min-width: 0;
    padding: 0 12px;
  }
  .summary {
    display: flex;
    gap: 7px;
    align-items: center;
    min-width: 0;
  }
  .labels {
    flex: none;
    max-width: 60%;
  }
  .author,
  .date,
  .id,
  .remark {
    color: var(--soft);
    font-size: 12.5px;
  }
  .date {
    font-variant-numeric: tabular-nums;
    text-align: end;
  }
  .remark {
    flex: none;
    max-width: 45%;
    font-style: italic;
    padding-right: 2px;
  }
  mark {
    border-radius: 2px;
    background: color-mix(in srgb, var(--link) 22%, transparent);
    color: var(--ink);
    font-weight: 700;
  }
  .pending {
    width: 45%;
    height: 9px;
    margin-left: 80px;
    border-radius: 5px;
    background: var(--wash);
  }
  @container (width < 760px) {
    .cells {
      grid-template-columns: minmax(0, 1fr) 100px 96px;
    }
    .id {
      display: none;
    }
  }
  .narrow .cells {
    grid-template-columns: minmax(0, 1fr) auto;
  }
  .narrow .summary {
    grid-column: 1 / -1;
  }
  @media (forced-colors: active) {
    .row[aria-selected='true'] {
      outline: 1px solid Highlight;
      outline-offset: -1px;
    }
  }
`;
