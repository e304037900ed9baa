import { css } from 'lit';

export const workbenchStyles = css`
  :host {
    display: block;
    position: relative;
    height: 100%;
    overflow: auto;
  }
  .bench {
    display: flex;
    flex-direction: column;
    gap: 8px;
    height: 100%;
    padding: 8px;
  }
  .alert {
    flex: none;
    max-height: 30%;
    overflow: auto;
  }
  switchyard-status {
    flex: none;
  }
  .panes {
    display: grid;
    flex: 1;
    column-gap: 8px;
    min-height: 300px;
  }
  .pane {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-width: 0;
    overflow: hidden;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--paper);
  }
  .pane.side {
    grid-row: 1 / -1;
  }
  .pane.tabbed {
    grid-area: 2 / -2;
    border-top: 0;
    border-radius: 0 0 10px 10px;
  }
  .pane.terminal {
    grid-area: -2 / -2;
  }
  [role='tablist'] ~ .terminal {
    margin-top: 8px;
  }
  [role='tablist'] {
    grid-area: 1 / -2;
    padding: 0 4px;
    border: 1px solid var(--rule);
    border-radius: 10px 10px 0 0;
    background: var(--paper);
  }
`;
