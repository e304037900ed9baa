import { html, LitElement, nothing, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { menuStyles, showMenuAt } from '../design/popover-menu.ts';
import { controls } from '../design/theme.ts';
import { visibleLine } from '../text.ts';
import { isAction, lineOf, type Choice } from './action.ts';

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

class Menu extends LitElement {
  static override styles = [controls, menuStyles];
  declare request: MenuRequest;
  declare listener: MenuListener;

  override firstUpdated(): void {
    const menu = this.renderRoot.querySelector('[popover]') as HTMLElement;
    const { left, bottom } = this.request.opener.getBoundingClientRect();
    showMenuAt(menu, this.request.at ?? { x: left, y: bottom + 2 });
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
