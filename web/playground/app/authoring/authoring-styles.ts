import { css } from 'lit';

export const authoringStyles = css`
  :host {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(360px, 2fr) minmax(0, 3fr);
  }
  .draft {
    display: flex;
    flex-direction: column;
    min-width: 0;
    margin: 8px 0 8px 8px;
    overflow: hidden;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--paper);
  }
  h1 {
    font-size: 16px;
    white-space: nowrap;
  }
  .button:has(:focus-visible) {
    outline: 2px solid var(--link);
  }
  select.button {
    max-width: 130px;
  }
  .code {
    flex: 1;
    min-height: 0;
  }
  .verdict {
    display: grid;
    flex: none;
    gap: 4px;
    max-height: 40%;
    padding: 8px 12px;
    overflow: auto;
    border-top: 1px solid var(--rule);
    font-size: 13.5px;
    overflow-wrap: anywhere;
  }
  .verdict.passed {
    background: var(--clear-wash);
  }
  .verdict.failed {
    background: var(--stop-wash);
  }
  .verdict li button {
    min-height: 24px;
    white-space: pre-wrap;
  }
  .verdict li button:hover {
    text-decoration: underline;
  }
  summary {
    min-height: 24px;
    font-weight: 600;
    cursor: pointer;
  }
  pre {
    margin: 0;
    white-space: pre-wrap;
  }
  .preview {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  }
  switchyard-playground {
    height: auto;
    border-radius: 0;
  }
  @media (width < 900px) {
    :host {
      grid-template: 85% 90% / minmax(0, 1fr);
      overflow: auto;
    }
    .draft {
      margin: 8px 8px 0;
    }
  }
`;
