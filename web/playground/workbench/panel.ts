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
  private unsubscribe: (() => void) | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unsubscribe?.();
    this.unsubscribe = undefined;
  }

  /** A panel that was in the page before its code was has no `session` until its first update. */
  protected override update(changed: PropertyValues): void {
    if (this.isConnected) this.unsubscribe ??= this.session.subscribe(() => this.requestUpdate());
    super.update(changed);
  }

  /** A button that types a line into the terminal. */
  protected commandButton(label: unknown, line: string): TemplateResult {
    const enter = (): unknown => this.session.enter(line);
    return html`<button class="button" title=${line} @click=${enter}>${label}</button>`;
  }
}
