import { css } from 'lit';

export const rebaseStyles = css`
  .bar {
    padding-block: 6px;
  }
  h2 {
    font-size: 15px;
  }
  .split {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 3fr) minmax(0, 2fr);
    min-height: 0;
  }
  .steps,
  .result {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    align-content: start;
    padding: 12px;
    overflow: auto;
    outline-offset: -2px;
    font-size: 13.5px;
  }
  .result {
    border-left: 1px solid var(--rule);
  }
  .step {
    display: grid;
    grid-template-columns: auto auto minmax(0, 1fr) auto;
    gap: 6px 8px;
    align-items: center;
    margin-bottom: 5px;
    padding: 5px 10px 5px 4px;
    border: 1px solid var(--rule);
    border-radius: 8px;
    background: var(--raised);
  }
  .step.squash,
  .step.fixup {
    margin-left: 28px;
  }
  .step.drop {
    border-style: dashed;
    background: none;
  }
  .step.drop .clip {
    color: var(--soft);
    text-decoration: line-through;
  }
  .step.dragged {
    border-color: var(--link);
    box-shadow: 0 4px 14px #0003;
  }
  .handle {
    display: flex;
    padding: 5px;
    border-radius: 5px;
    color: var(--soft);
    cursor: grab;
    touch-action: none;
  }
  .dragged .handle {
    cursor: grabbing;
  }
  select,
  textarea {
    padding: 3px 6px;
    border: 1px solid var(--rule);
    border-radius: 6px;
    background: var(--paper);
    color: inherit;
  }
  select {
    font-weight: 600;
  }
  textarea {
    grid-column: 2 / -1;
    border-color: var(--soft);
    font: inherit;
    resize: vertical;
  }
  .meaning {
    grid-column: 3 / -1;
    margin-top: -6px;
    font-size: 12.5px;
  }
  .verdict {
    padding: 8px 12px;
    border-radius: 8px;
    background: var(--wash);
    overflow-wrap: anywhere;
  }
  .verdict.clear {
    background: var(--clear-wash);
  }
  .verdict.caution {
    background: var(--caution-wash);
  }
  .verdict.stop {
    background: var(--stop-wash);
  }
  .result li {
    position: relative;
    display: flex;
    gap: 8px;
    margin-left: 6px;
    padding: 4px 0 4px 16px;
    border-left: 2px solid var(--line-0);
  }
  .result li::before {
    content: '';
    position: absolute;
    top: 8px;
    left: -7px;
    width: 12px;
    height: 12px;
    border: 2.5px solid var(--line-0);
    border-radius: 50%;
    background: var(--paper);
  }
  .result .base::before {
    background: var(--line-0);
  }
  .result li > .soft {
    flex: none;
  }
  @container (width < 700px) {
    .split {
      display: block;
      overflow: auto;
    }
    .result {
      border-top: 1px solid var(--rule);
      border-left: 0;
    }
    .step code {
      display: none;
    }
    h2.grow {
      flex-basis: 100%;
    }
  }
`;
