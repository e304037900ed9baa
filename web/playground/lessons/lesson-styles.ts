import { css } from 'lit';

export const lessonStyles = css`
  .scroller {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
    align-content: start;
    padding: 14px 16px;
    overflow-wrap: anywhere;
  }
  header {
    display: flex;
    gap: 8px;
    align-items: start;
  }
  h2 {
    font-size: 20px;
    line-height: 1.3;
  }
  .prose > :not(:first-child) {
    margin-top: 6px;
  }
  .prose h3 {
    font-size: 1.05em;
  }
  .prose ul,
  .prose ol {
    padding-left: 22px;
    list-style: revert;
  }
  .prose a {
    color: var(--link);
  }
  .prose img {
    max-width: 100%;
    border-radius: 6px;
  }
  .prose table {
    border-collapse: collapse;
    font: inherit;
  }
  .prose th,
  .prose td {
    padding: 2px 8px;
    border: 1px solid var(--rule);
    text-align: start;
  }
  pre,
  .lines {
    margin: 0;
    padding: 6px 8px;
    border-radius: 6px;
    background: var(--wash);
    font: 0.92em/1.6 var(--mono);
    font-variant-ligatures: none;
  }
  pre {
    white-space: pre-wrap;
  }
  .lines code {
    font-size: 1em;
  }
  code {
    padding: 1px 4px;
    border-radius: 4px;
    background: var(--wash);
    -webkit-box-decoration-break: clone;
    box-decoration-break: clone;
  }
  code span {
    display: inline-block;
    max-width: 100%;
    text-decoration: inherit;
  }
  code[role='button'] {
    background: var(--link-wash);
    color: var(--link);
    cursor: pointer;
  }
  code[role='button']:hover {
    text-decoration: underline;
  }
  /* The steps are stops along a line. */
  .steps > li {
    position: relative;
    padding: 0 0 12px 34px;
  }
  .steps > li:last-child {
    padding-bottom: 0;
  }
  .steps > li:not(:last-child)::before {
    content: '';
    position: absolute;
    inset: 12px auto -4px 10px;
    width: 3px;
    background: var(--rule);
  }
  .steps > li.done::before {
    background: var(--clear);
  }
  .steps > li.done {
    color: var(--soft);
  }
  .marker {
    position: absolute;
    left: 0;
    display: grid;
    place-items: center;
    width: 23px;
    height: 23px;
    border: 2.5px solid var(--board);
    border-radius: 50%;
    background: var(--paper);
    font-size: 12px;
    font-weight: 800;
    line-height: 1;
  }
  [aria-current] .marker {
    background: var(--board);
    color: var(--on-board);
  }
  .done .marker {
    border-color: var(--clear);
    background: var(--clear);
    color: var(--paper);
  }
  .marker .icon {
    width: 12px;
    height: 12px;
    stroke-width: 2.6;
  }
  .hint {
    margin-top: 6px;
    padding-left: 8px;
    border-left: 2px solid var(--link);
    font-size: 13.5px;
  }
  .more,
  summary {
    min-height: 24px;
    color: var(--link);
    font-size: 13px;
    font-weight: 600;
    cursor: pointer;
  }
  .goal,
  .question,
  .message,
  .wrong-turn,
  .success {
    display: grid;
    gap: 6px;
    padding: 10px 12px;
    border: 1px solid var(--rule);
    border-radius: 8px;
    font-size: 13.5px;
  }
  .goal > ul > li {
    position: relative;
    padding: 2px 0 2px 24px;
  }
  .goal .marker {
    top: 4px;
    width: 16px;
    height: 16px;
    border-width: 1.5px;
    border-radius: 4px;
  }
  .success {
    justify-items: start;
    border-color: var(--clear);
    background: var(--clear-wash);
  }
  .success h3 {
    color: var(--clear);
    font-size: 16px;
  }
  .wrong-turn {
    justify-items: start;
    border-color: var(--caution);
    background: var(--caution-wash);
  }
  .wrong-turn > h3 {
    color: var(--caution);
    font-size: 16px;
  }
  .message {
    gap: 2px;
    margin-top: 8px;
    border-color: var(--link);
    border-top-left-radius: 0;
    color: var(--ink);
  }
  .from,
  .answer {
    display: flex;
    gap: 6px;
    align-items: center;
  }
  .from {
    color: var(--link);
  }
  .question.right {
    border-color: var(--clear);
  }
  .verdict {
    color: var(--caution);
    font-weight: 600;
  }
  .right .verdict {
    color: var(--clear);
  }
  [role='status']:not(:has(*)) {
    position: absolute;
  }
  details li {
    margin-top: 4px;
  }
`;
