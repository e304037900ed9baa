import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { define } from '../design/define.ts';
import { menuStyles, showMenuAt } from '../design/popover-menu.ts';
import { abbreviate, freeName } from '../session/history.ts';
import { gitLine } from '../shell/words.ts';
import { visibleLine } from '../text.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import type { Row } from './commit-row.ts';

const styles = css`
  [popover] {
    width: 320px;
  }
  p,
  label {
    display: block;
    padding: 6px 9px;
  }
  label {
    margin-top: 4px;
    border-top: 1px solid var(--rule);
    font-size: 13px;
  }
`;

/** What can be done with a commit, each choice with the command that it will type. */
export class CommitMenu extends Panel {
  static override styles = [panelStyles, menuStyles, styles];
  static override properties: PropertyDeclarations = { row: { state: true }, name: { state: true } };
  declare private row: Row | undefined;
  declare private name: string;
  private opener: HTMLElement | undefined;

  async open(row: Row, opener: HTMLElement): Promise<void> {
    const history = this.session.snapshot?.history;
    this.row = row;
    this.opener = opener;
    this.name = history ? freeName(history, 'siding') : '';
    await this.updateComplete;
    const { left, bottom } = opener.getBoundingClientRect();
    showMenuAt(this.menu, { x: left + 40, y: bottom });
  }

  override render(): TemplateResult {
    return html`
      <div popover role="dialog" aria-label="Commit actions" @keydown=${this.moveFocus}>
        ${this.row ? this.choices(this.row) : nothing}
      </div>
    `;
  }

  private get menu(): HTMLElement {
    return this.renderRoot.querySelector('[popover]') as HTMLElement;
  }

  private choices({ commit, labels, head }: Row): TemplateResult {
    const history = this.session.snapshot?.history;
    const id = history ? abbreviate(history, commit.oid) : commit.oid;
    const branches = labels.filter(({ kind, name }) => kind === 'branch' && name !== head?.branch);
    const name = this.name.trim();
    const isNamed = /^[^-]/.test(name);
    return html`
      <p class="clip soft"><code>${id}</code> ${visibleLine(commit.subject)}</p>
      ${branches.map((it) => this.choice(`Switch to ${visibleLine(it.name)}`, ['switch', it.name]))}
      ${this.choice('Detach HEAD here', ['switch', '--detach', id])}
      ${this.choice('Show its changes', ['show', id])}
      <label>
        Name for a new branch or tag
        <input
          type="text"
          autocapitalize="off"
          spellcheck="false"
          .value=${live(this.name)}
          @input=${(event: Event) => (this.name = (event.target as HTMLInputElement).value)}
        />
      </label>
      ${this.choice('Branch here', ['branch', name, id], isNamed)}
      ${this.choice('Tag here', ['tag', name, id], isNamed)}
    `;
  }

  private choice(label: string, words: string[], isPossible = true): TemplateResult {
    const line = gitLine(...words);
    const choose = (): void => {
      this.menu.hidePopover();
      this.opener?.focus();
      void this.session.enter(line);
    };
    return html`
      <button ?disabled=${!isPossible} @click=${choose}>
        <span class="clip">${label}</span> <code class="clip">${line}</code>
      </button>
    `;
  }

  private moveFocus(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (event.key === 'Escape') this.opener?.focus();
    if (step === undefined) return;
    event.preventDefault();
    const stops = [...this.menu.querySelectorAll<HTMLElement>(':enabled')];
    stops.at((stops.indexOf(event.target as HTMLElement) + step) % stops.length)?.focus();
  }
}

define('switchyard-commit-menu', CommitMenu);
