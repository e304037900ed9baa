import {
  css,
  html,
  LitElement,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import { controls } from '../design/theme.ts';
import type { Session } from '../session/session.ts';

export const panelStyles = [
  controls,
  css`
    :host {
      display: flex;
      flex-direction: column;
      position: relative;
      min-width: 0;
      min-height: 0;
      container-type: inline-size;
    }
    :host([hidden]) {
      display: none;
    }
    .scroller {
      position: relative;
      flex: 1;
      min-height: 0;
      overflow: auto;
      outline-offset: -2px;
    }
  `,
];

/** A view of one session, drawn again whenever that changes. */
export class Panel extends LitElement {
  static override properties: PropertyDeclarations = { session: { attribute: false } };
  declare session: Session;
  private subscriptions: (() => void)[] | undefined;

  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'hidden'];
  }

  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(name, old, value);
    if (name === 'hidden') this.requestUpdate();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const unsubscribe of this.subscriptions ?? []) unsubscribe();
    this.subscriptions = undefined;
  }

  /** A panel that was in the page before its code was has no `session` until its first update. */
  protected override update(changed: PropertyValues): void {
    if (this.isConnected) this.subscriptions ??= this.listen(() => this.requestUpdate());
    super.update(changed);
  }

  /** Subscribes to all that the panel draws, and gives the functions that end it. */
  protected listen(redraw: () => void): (() => void)[] {
    return [this.session.subscribe(redraw)];
  }

  /** A button that types a line into the terminal. */
  protected commandButton(label: unknown, line: string): TemplateResult {
    const enter = (): unknown => this.session.enter(line);
    return html`<button class="button" title=${line} @click=${enter}>${label}</button>`;
  }
}
