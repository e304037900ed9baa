import { css, html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { visibleLine } from '../text.ts';
import { FocusKeeper } from '../work/focus.ts';
import { Attempts } from './attempts.ts';
import { pageStyles } from './page-styles.ts';
import type { Repositories } from './repositories.ts';
import './rescue-card.ts';
import type { RescueCard } from './rescue-card.ts';
import { SavedList } from './saved-list.ts';
import { cloneForm, createForm, folderCard, importCard } from './ways-to-add.ts';

const styles = css`
  h1:focus-visible {
    outline: none;
  }
  li {
    padding: 10px 0;
    border-bottom: 1px solid var(--rule);
  }
  li .grow {
    flex-basis: 90px;
  }
  li b {
    display: block;
    font-size: 16px;
  }
  .ways {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr));
    gap: 16px;
  }
  .ways > :first-child {
    grid-row: span 3;
  }
  .pair {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 10px;
    align-items: end;
  }
  label:not(.button),
  small {
    font-size: 13px;
  }
  small {
    color: var(--soft);
  }
  li [role='alert'] {
    flex-basis: 100%;
    order: 1;
  }
  progress {
    width: 100%;
    accent-color: var(--board);
  }
`;

/** Lists the saved repositories, and adds and removes them. It fires `deleted` after a removal. */
class RepositoriesPage extends LitElement {
  static override styles = [pageStyles, styles];
  static override properties: PropertyDeclarations = { repositories: { attribute: false } };
  declare repositories: Repositories;
  private readonly attempts: Attempts = new Attempts(this);
  private readonly saved = new SavedList(this, this.attempts);

  constructor() {
    super();
    const find = (selector: string): HTMLElement | null => this.renderRoot.querySelector(selector);
    new FocusKeeper(this, () => (this.attempts.busy ? null : (find('p[role=alert]') ?? find('h1'))));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.reload();
  }

  onBegin(): void {
    this.saved.doom(undefined);
  }

  onDone(): Promise<void> {
    return this.saved.read();
  }

  onDamage(): void {
    void this.renderRoot.querySelector<RescueCard>('switchyard-rescue')?.check();
  }

  override render(): TemplateResult {
    return html`
      <div class="page">
        <div>
          <h1 tabindex="-1">Repositories</h1>
          <p class="soft">
            They are kept in this browser, and go nowhere unless you push, export or share them.
          </p>
        </div>
        ${this.saved.draw()}
        <div class="ways">
          ${[cloneForm, folderCard, createForm, importCard].map((card) => card(this.repositories, this.attempts))}
        </div>
        ${this.signInCard()}
        <switchyard-rescue .git=${this.repositories.git} @repaired=${this.reload}></switchyard-rescue>
      </div>
    `;
  }

  private reload(): void {
    void this.attempts.run('saved', () => Promise.resolve());
  }

  private signInCard(): TemplateResult | typeof nothing {
    const { signIns } = this.repositories;
    const entry = (url: string): TemplateResult => {
      const signOut = (): void => {
        signIns.forget(url);
        this.requestUpdate();
      };
      return html`<li class="actions">
        <code class="grow clip">${visibleLine(url)}</code>
        <button class="button" aria-label="Sign out of ${visibleLine(url)}" @click=${signOut}>
          Sign out
        </button>
      </li>`;
    };
    if (signIns.stored.length === 0) return nothing;
    return html`<section class="card">
      <h2>Signed in on this device</h2>
      <ul>
        ${signIns.stored.map(entry)}
      </ul>
    </section>`;
  }
}

define('switchyard-repositories', RepositoriesPage);
