import { css } from 'lit';
import { controls } from '../design/theme.ts';

/** For the pages that are read from top to bottom. */
export const pageStyles = [
  controls,
  css`
    :host {
      display: block;
      overflow: auto;
    }
    .page {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 16px;
      max-width: 860px;
      margin: 0 auto;
      padding: 28px 16px 48px;
    }
    h1 {
      font-size: 28px;
      line-height: 1.2;
    }
    h2 {
      font-size: 17px;
    }
    .card {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 10px;
      align-content: start;
      padding: 16px;
      border: 1px solid var(--rule);
      border-radius: 10px;
      background: var(--paper);
    }
    .actions {
      display: flex;
      flex-wrap: wrap;
      gap: 8px;
      align-items: center;
    }
    .button:has(:focus-visible) {
      outline: 2px solid var(--link);
    }
  `,
];
