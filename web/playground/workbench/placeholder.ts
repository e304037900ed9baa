import { css, html, LitElement, type PropertyDeclarations, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { controls, theme } from '../design/theme.ts';

const styles = css`
  :host {
    display: grid;
    place-items: center;
    height: 100%;
  }
`;

/** Holds a workbench's place while its store is opened, or says why that failed. */
class Placeholder extends LitElement {
  static override styles = [theme, controls, styles];
  static override properties: PropertyDeclarations = { problem: {} };
  declare problem: string | undefined;

  override render(): TemplateResult {
    if (this.problem) return html`<p class="alert" role="alert">${this.problem}</p>`;
    return html`<p class="empty">Laying the tracks…</p>`;
  }
}

define('switchyard-placeholder', Placeholder);
