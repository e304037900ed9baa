import { css } from 'lit';

export const LINE_HEIGHT = 20;

export const lineStyles = css`
  :host {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 110px;
  }
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
    outline: none;
    font: 12.5px / ${LINE_HEIGHT}px var(--mono);
    font-variant-ligatures: none;
    tab-size: 4;
  }
  .row {
    display: flex;
  }
  .row,
  .cell {
    position: relative;
  }
  .scroller:focus-visible .cursor::after {
    content: '';
    position: absolute;
    inset: 0;
    border: 2px solid var(--link);
    pointer-events: none;
  }
  .heading {
    display: flex;
    flex: 1;
    gap: 6px;
    align-items: center;
    min-width: 0;
    height: 32px;
    padding: 0 8px 0 12px;
    background: var(--wash);
    color: var(--soft);
    user-select: none;
  }
  .heading .button {
    min-height: 24px;
    padding: 0 8px;
    font: 600 12px var(--sans);
  }
  .cell {
    display: flex;
    flex: 1;
    min-width: 0;
  }
  .cell + .cell {
    box-shadow: inset 1px 0 var(--rule);
  }
  .blank {
    background: color-mix(in srgb, var(--wash) 60%, transparent);
  }
  .added {
    --signal: var(--clear);
    background: var(--clear-wash);
  }
  .removed {
    --signal: var(--stop);
    background: var(--stop-wash);
  }
  .gutter {
    display: flex;
    flex: none;
    color: var(--soft);
    user-select: none;
  }
  .number {
    width: calc(var(--digits) * 1ch + 10px);
    text-align: end;
  }
  .sign {
    width: 22px;
    color: var(--signal);
    text-align: center;
  }
  .choosable [aria-selected] .gutter {
    cursor: pointer;
  }
  .choosable [aria-selected='false'] .gutter:hover {
    background: var(--link-wash);
  }
  [aria-selected='true'] .gutter,
  [aria-selected='true'] .sign {
    background: var(--link);
    color: var(--paper);
  }
  .text {
    flex: 1;
    min-width: 0;
    padding: 0 8px 0 4px;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
    unicode-bidi: isolate;
  }
  mark {
    border-radius: 2px;
    background: color-mix(in srgb, var(--signal) 24%, transparent);
    color: inherit;
  }
  .note {
    margin-inline: 6px;
    padding: 0 5px;
    border-radius: 4px;
    background: var(--paper);
    color: var(--soft);
    font: 11.5px var(--sans);
    white-space: nowrap;
    user-select: none;
  }
  .footer {
    display: flex;
    flex: none;
    gap: 6px;
    align-items: center;
    height: 38px;
    padding: 0 12px;
    border-top: 1px solid var(--rule);
    font-size: 12px;
  }
  #keys {
    display: flex;
    flex-wrap: wrap;
    column-gap: 16px;
    height: 22px;
    overflow: hidden;
    line-height: 22px;
  }
  kbd {
    padding: 0 4px;
    border: 1px solid var(--rule);
    border-radius: 4px;
    font: 11px var(--mono);
  }
`;

export const fileStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow: hidden auto;
    container-type: inline-size;
  }
  .bar {
    gap: 4px 6px;
  }
  .title {
    display: flex;
    flex: 1 1 160px;
    gap: 8px;
    align-items: baseline;
    min-width: 0;
    font-size: 13.5px;
    outline-offset: 3px;
  }
  .path {
    align-items: baseline;
    display: flex;
    min-width: 0;
  }
  .path b {
    flex: none;
    max-width: 100%;
  }
  .count {
    flex: none;
    font: 600 12px var(--mono);
  }
  .count ins {
    color: var(--clear);
    text-decoration: none;
  }
  .count del {
    color: var(--stop);
    text-decoration: none;
  }
  .toggle {
    padding: 4px 7px;
    border-radius: 6px;
    color: var(--soft);
    font-size: 12.5px;
    font-weight: 600;
    white-space: nowrap;
  }
  .toggle:hover {
    background: var(--wash);
  }
  .toggle[aria-pressed='true'] {
    background: var(--link-wash);
    color: var(--link);
  }
  .outdated {
    opacity: 0.3;
    transition: opacity 0.2s 0.2s;
  }
  .notes {
    flex: none;
    padding: 7px 12px;
    border-bottom: 1px solid var(--rule);
    color: var(--soft);
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .notes .button {
    margin-left: 8px;
  }
  .alert {
    margin: 12px;
  }
  .summaries {
    display: flex;
    flex-wrap: wrap;
    gap: 12px;
    min-height: 0;
    padding: 12px;
    overflow: auto;
    outline-offset: -2px;
  }
  .summaries:not(:last-child) {
    flex: none;
    max-height: 50%;
  }
  .summary {
    display: grid;
    flex: 1 1 200px;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    align-content: start;
    padding: 12px;
    border: 1px solid var(--rule);
    border-radius: 8px;
    text-align: center;
    overflow-wrap: anywhere;
  }
  .before .caption {
    color: var(--stop);
  }
  .after .caption {
    color: var(--clear);
  }
`;
