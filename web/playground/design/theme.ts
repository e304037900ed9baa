import { css } from 'lit';

export const THEMES = ['auto', 'light', 'dark'] as const;
export type Theme = (typeof THEMES)[number];

/**
 * The look of a signal box: cream enamel by day and bottle green by night, with tracks drawn as on its diagram.
 * Green, amber and red mean what they mean on a signal, and are used for nothing else.
 *
 * It goes on the outermost element of ours, and resets all that a page could pass down.
 */
export const theme = css`
  :host {
    all: initial;
    direction: ltr;
    color-scheme: light dark;

    --ground: light-dark(#ebe6d9, #0b1413);
    --paper: light-dark(#fcfaf4, #142120);
    --raised: light-dark(#ffffff, #1c2d2b);
    --wash: light-dark(#f2eee2, #1a2a28);
    --rule: light-dark(#d9d2c0, #2b403d);
    --ink: light-dark(#1b2a28, #e9ede4);
    --soft: light-dark(#56635f, #a0b2ac);
    --board: light-dark(#16403a, #d6e6dd);
    --on-board: light-dark(#fcfaf4, #10211e);
    --link: light-dark(#1a56a8, #8dbdff);
    --link-wash: light-dark(#e2ebf8, #1a2f4a);

    --clear: light-dark(#176b43, #62d69b);
    --clear-wash: light-dark(#dff0e2, #15352a);
    --caution: light-dark(#815000, #ffc75a);
    --caution-wash: light-dark(#fdeec6, #382c10);
    --caution-lamp: #ffb822;
    --stop: light-dark(#ad2a20, #ff9a8d);
    --stop-wash: light-dark(#fbe3dd, #3f1d19);

    --line-0: light-dark(#24504a, #b5d2c8);
    --line-1: light-dark(#2563b8, #7ab0fa);
    --line-2: light-dark(#93409e, #dba0e4);
    --line-3: light-dark(#0b7285, #5ccadd);
    --line-4: light-dark(#b03a6b, #f594bb);
    --line-5: light-dark(#5a52c4, #aaa5fa);

    --sans: 'Switchyard Sans', system-ui, sans-serif;
    --mono: 'Switchyard Mono', ui-monospace, Menlo, Consolas, monospace;
    font: 14.5px/1.45 var(--sans);
    color: var(--ink);
    background: var(--ground);
  }
  :host([theme='light']) {
    color-scheme: light;
  }
  :host([theme='dark']) {
    color-scheme: dark;
  }
`;

/** Text and controls, for every component. */
export const controls = css`
  *,
  ::before,
  ::after {
    box-sizing: border-box;
    scrollbar-width: thin;
  }
  [hidden] {
    display: none !important;
  }
  :focus-visible {
    outline: 2px solid var(--link);
    outline-offset: 1px;
  }
  h1,
  h2,
  h3,
  p,
  ul,
  ol {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  code,
  .mono {
    font: 0.92em var(--mono);
    font-variant-ligatures: none;
    unicode-bidi: isolate;
  }
  button,
  input,
  select {
    font: inherit;
    color: inherit;
  }
  button {
    padding: 0;
    border: 0;
    background: none;
    text-align: start;
    cursor: pointer;
  }
  input {
    accent-color: var(--board);
  }
  input:not([type='checkbox']) {
    width: 100%;
    min-width: 0;
    padding: 6px 9px;
    border: 1px solid var(--soft);
    border-radius: 6px;
    background: var(--raised);
  }
  ::placeholder {
    color: var(--soft);
  }
  .button {
    display: inline-flex;
    flex: none;
    gap: 6px;
    align-items: center;
    min-height: 28px;
    padding: 3px 10px;
    border: 1px solid var(--rule);
    border-radius: 6px;
    background: var(--raised);
    color: var(--ink);
    font-size: 13px;
    font-weight: 600;
    text-decoration: none;
    white-space: nowrap;
    cursor: pointer;
  }
  .button:hover {
    border-color: var(--soft);
  }
  .button.primary,
  .button[aria-pressed='true'] {
    border-color: var(--board);
    background: var(--board);
    color: var(--on-board);
  }
  .button.danger {
    color: var(--stop);
  }
  button:disabled {
    opacity: 0.45;
    cursor: default;
  }
  .icon {
    flex: none;
    width: 16px;
    height: 16px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.7;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .bar {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 4px 8px;
    align-items: center;
    min-height: 40px;
    padding: 5px 12px;
    border-bottom: 1px solid var(--rule);
  }
  .caption {
    color: var(--soft);
    font-size: 11.5px;
    font-weight: 700;
    letter-spacing: 0.08em;
    text-transform: uppercase;
  }
  .grow {
    flex: 1;
    min-width: 0;
  }
  .clip {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .soft {
    color: var(--soft);
  }
  .empty {
    max-width: 420px;
    margin: auto;
    padding: 24px;
    color: var(--soft);
    text-align: center;
  }
  .alert {
    padding: 10px 14px;
    border-radius: 8px;
    background: var(--stop-wash);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }
  @media (prefers-reduced-motion: reduce) {
    * {
      transition: none !important;
      animation: none !important;
    }
  }
`;
