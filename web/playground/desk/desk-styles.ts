import { css } from 'lit';

export const deskStyles = css`
  :host {
    display: block;
    position: relative;
    height: 100%;
    overflow: auto;
  }
  :host([hidden]) {
    display: none;
  }
  .desk {
    display: flex;
    flex-direction: column;
    gap: 8px;
    height: 100%;
    min-height: 360px;
    padding: 8px;
    container-type: inline-size;
  }
  .toolbar {
    display: flex;
    flex: none;
    gap: 6px;
    align-items: center;
  }
  switchyard-branch-bar {
    flex: 1;
  }
  .toolbar > .button {
    min-height: 32px;
  }
  kbd {
    color: var(--soft);
    font: 500 12px var(--sans);
  }
  .panes {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    overflow: hidden;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--paper);
  }
  .views {
    display: grid;
    flex: 1;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }
  .pane {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }
  .terminal {
    flex: 0 0 var(--terminal-size, 38%);
  }
  .tabs {
    display: flex;
    align-items: center;
    padding: 0 6px 0 4px;
    border-bottom: 1px solid var(--rule);
  }
  [role='tablist'] {
    flex: 1;
  }
  .count {
    margin-left: 5px;
    padding: 1px 6px;
    border-radius: 9px;
    background: var(--link-wash);
    color: var(--ink);
    letter-spacing: 0;
  }
  .outside {
    display: grid;
    gap: 12px;
    justify-items: center;
  }
  @container (width < 760px) {
    .word {
      display: none;
    }
    .toolbar > .button,
    .tabs > .button {
      padding-inline: 7px;
    }
  }
  @container (width < 480px) {
    .tabs [role='tab'] {
      padding: 0 5px;
      font-size: 12.5px;
      letter-spacing: 0;
      text-transform: none;
    }
  }
`;
