import { css, html, type TemplateResult } from 'lit';

export interface Tab {
  /** The id of its panel. */
  readonly name: string;
  readonly content: unknown;
}

export const tabStyles = css`
  [role='tablist'] {
    display: flex;
    gap: 2px;
    min-width: 0;
    overflow-x: auto;
    scrollbar-width: none;
  }
  [role='tab'] {
    height: 39px;
    padding: 0 9px;
    outline-offset: -3px;
    white-space: nowrap;
  }
  [role='tab']:hover,
  [role='tab'][aria-selected='true'] {
    color: var(--ink);
  }
  [role='tab'][aria-selected='true'] {
    box-shadow: inset 0 -3px var(--board);
  }
`;

/** A row of tabs, which the arrow keys move along. */
export function tabList(
  tabs: readonly Tab[],
  current: string | undefined,
  choose: (name: string) => void,
): TemplateResult {
  const move = ({ key, currentTarget }: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step === undefined) return;
    const next = (tabs.findIndex(({ name }) => name === current) + step + tabs.length) % tabs.length;
    const button = (currentTarget as HTMLElement).querySelectorAll('button')[next];
    button?.focus();
    button?.click();
  };
  const tab = ({ name, content }: Tab): TemplateResult => html`
    <button
      class="caption"
      role="tab"
      aria-controls=${name}
      aria-selected=${name === current}
      tabindex=${name === current ? 0 : -1}
      @click=${() => choose(name)}
    >
      ${content}
    </button>
  `;
  return html`<div role="tablist" aria-label="Panels" @keydown=${move}>${tabs.map(tab)}</div>`;
}
