import { css, html, type TemplateResult } from 'lit';
import { visible } from '../text.ts';

export const noticeStyles = css`
  .alert {
    display: flex;
    flex: none;
    gap: 12px;
    align-items: center;
    margin: 8px 12px;
    white-space: normal;
  }
  .alert .grow {
    white-space: pre-wrap;
  }
  /* What is read quickly shows no notice at all. */
  .waiting {
    animation: appear 0.3s step-end;
  }
  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
`;

export function failure(problem: string, retry: () => void): TemplateResult {
  return html`
    <div class="alert" role="alert">
      <span class="grow">${visible(problem)}</span>
      <button class="button" @click=${retry}>Try again</button>
    </div>
  `;
}

export function waiting(text: string): TemplateResult {
  return html`<p class="empty waiting" role="status">${text}</p>`;
}
