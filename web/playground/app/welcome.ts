import { css, html, LitElement, type PropertyDeclarations, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { controls } from '../design/theme.ts';
import type { Session } from '../session/session.ts';
import { remember, remembered } from '../preferences.ts';

/** It takes a column of its parent's grid, or on a narrow screen a row, and so covers nothing. */
const styles = css`
  :host {
    grid-area: 1 / 2;
    width: 250px;
    padding: 8px 8px 8px 0;
    overflow: auto;
  }
  :host([hidden]) {
    display: none;
  }
  aside {
    position: relative;
    display: grid;
    gap: 10px;
    justify-items: start;
    padding: 16px;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--paper);
  }
  h2 {
    font-size: 18px;
  }
  .close {
    position: absolute;
    inset: 12px 8px auto auto;
    display: grid;
    place-items: center;
    width: 32px;
    height: 32px;
    color: var(--soft);
  }
  .more {
    width: 100%;
    padding-top: 10px;
    border-top: 1px solid var(--rule);
  }
  @media (width < 1100px) {
    :host {
      grid-area: 2 / 1;
      width: auto;
      padding: 0 8px 8px;
    }
    aside {
      display: flex;
      flex-wrap: wrap;
      gap: 6px;
      align-items: center;
      padding: 8px 40px 8px 12px;
    }
    h2,
    .more {
      display: none;
    }
    .close {
      top: 3px;
      right: 3px;
    }
  }
  /* A phone's keyboard leaves no room for it. */
  @media (width < 1100px) and (height < 560px) {
    :host {
      display: none;
    }
  }
`;

/** Stands beside the sandbox until it is dismissed, and offers the two other things to do. */
class Welcome extends LitElement {
  static override styles = [controls, styles];
  static override properties: PropertyDeclarations = { session: { attribute: false } };
  declare session: Session | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.hidden = remembered('welcomed') !== undefined;
  }

  override render(): TemplateResult {
    return html`
      <aside aria-label="Welcome">
        <h2>Welcome</h2>
        <p>This sandbox is real git. Try anything.</p>
        <p class="more soft">
          New to git, or unsure of a part? Short lessons lead from a first commit to a bisect.
        </p>
        <a class="button primary" href="#/lessons">Take the course</a>
        <p class="more soft">Or clone, import or start a repository. It stays in this browser.</p>
        <a class="button" href="#/repositories">Use your own</a>
        <button class="close" aria-label="Dismiss the welcome" @click=${this.dismiss}>
          ${icon('close')}
        </button>
      </aside>
    `;
  }

  private dismiss({ detail }: MouseEvent): void {
    remember('welcomed', 'yes');
    this.hidden = true;
    // Only a key needs the focus moved. After a tap, that would raise a phone's keyboard.
    if (detail === 0) this.session?.keyboard?.focus();
  }
}

define('switchyard-welcome', Welcome);
