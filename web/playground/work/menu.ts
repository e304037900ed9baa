import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { controls } from '../design/theme.ts';
import { visibleLine } from '../text.ts';
import { isAction, lineOf, type Choice } from './action.ts';

const GAP = 8;

export interface MenuRequest {
  /** Its name for a screen reader. */
  readonly label: string;
  /** The menu opens below this element, which gets the focus back. */
  readonly opener: HTMLElement;
  /** Where the pointer was, for a context menu. */
  readonly at?: { readonly x: number; readonly y: number };
  readonly choices: readonly (Choice | 'separator')[];
}

export interface MenuListener {
  /** The pointer or the focus is on a choice, or on none. */
  consider(choice: Choice | undefined): void;
  choose(choice: Choice, event: MouseEvent): void;
}

const styles = css`
  :host {
    display: contents;
  }
  [popover] {
    inset: auto;
    min-width: 200px;
    max-width: min(360px, 100vw - 16px);
    max-height: calc(100vh - 16px);
    margin: 0;
    padding: 5px;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--raised);
    color: inherit;
    box-shadow: 0 10px 30px #0004;
  }
  button {
    display: grid;
    width: 100%;
    padding: 4px 9px;
    border-radius: 6px;
    outline-offset: -2px;
    font-size: 13.5px;
    font-weight: 600;
  }
  button:hover,
  button:focus {
    background: var(--link-wash);
  }
  code {
    color: var(--soft);
    font-size: 11.5px;
  }
  hr {
    margin: 4px 0;
    border: 0;
    border-top: 1px solid var(--rule);
  }
`;

class Menu extends LitElement {
  static override styles = [controls, styles];
  declare request: MenuRequest;
  declare listener: MenuListener;

  override firstUpdated(): void {
    const menu = this.renderRoot.querySelector('[popover]') as HTMLElement;
    const { left, bottom } = this.request.opener.getBoundingClientRect();
    const { x, y } = this.request.at ?? { x: left, y: bottom + 2 };
    menu.showPopover();
    menu.style.left = `${Math.max(Math.min(x, innerWidth - menu.offsetWidth - GAP), GAP)}px`;
    menu.style.top = `${Math.max(Math.min(y, innerHeight - menu.offsetHeight - GAP), GAP)}px`;
    menu.querySelector('button')?.focus();
  }

  override render(): TemplateResult {
    const { label, choices } = this.request;
    const onToggle = ({ newState }: ToggleEvent): unknown => newState === 'closed' && this.close();
    return html`
      <div popover role="menu" aria-label=${label} @keydown=${this.onKey} @toggle=${onToggle}>
        ${choices.map((choice) => (choice === 'separator' ? html`<hr />` : this.item(choice)))}
      </div>
    `;
  }

  private item(choice: Choice): TemplateResult {
    const consider = (): void => this.listener.consider(choice);
    const choose = (event: MouseEvent): void => {
      this.request.opener.focus();
      this.close();
      this.listener.choose(choice, event);
    };
    return html`
      <button role="menuitem" tabindex="-1" @click=${choose} @focus=${consider} @pointerenter=${consider}>
        <span class="clip">${visibleLine(choice.label)}</span>
        ${isAction(choice) ? html`<code class="clip">${visibleLine(lineOf(choice))}</code>` : nothing}
      </button>
    `;
  }

  private onKey(event: KeyboardEvent): void {
    const items = [...this.renderRoot.querySelectorAll('button')];
    const at = items.indexOf(event.target as HTMLButtonElement);
    const next = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: -1 }[event.key];
    const isLeaving = event.key === 'Escape' || event.key === 'Tab';
    if (next === undefined && !isLeaving) return;
    event.preventDefault();
    if (next !== undefined) return items.at(next % items.length)?.focus();
    this.request.opener.focus();
    this.close();
  }

  private close(): void {
    this.listener.consider(undefined);
    this.remove();
  }
}

define('switchyard-menu', Menu);

export function showMenu(stage: ParentNode, request: MenuRequest, listener: MenuListener): void {
  stage.append(Object.assign(document.createElement('switchyard-menu'), { request, listener }));
}
