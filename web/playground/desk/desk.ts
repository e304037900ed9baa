import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { remember, remembered } from '../preferences.ts';
import '../branches/branch-bar.ts';
import '../conflicts/operation-bar.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { controls, theme } from '../design/theme.ts';
import { messageOf, visible } from '../text.ts';
import '../work/action-bar.ts';
import { FocusKeeper } from '../work/focus.ts';
import '../work/splitter.ts';
import { WORK_TABS, type View } from '../work/views.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { tabList, tabStyles } from '../workbench/tabs.ts';
import { deskStyles } from './desk-styles.ts';
import type { FolderLink } from './folder-link.ts';
import './keeping-note.ts';
import { keysOf, type ShortcutName } from './shortcuts.ts';

/** The layout for work: one view at a time, between a toolbar and the action bar, and a terminal on request. */
class Desk extends WorkPanel {
  static override styles = [theme, controls, tabStyles, deskStyles];
  static override properties: PropertyDeclarations = {
    folder: { attribute: false },
    perform: { attribute: false },
    ...Object.fromEntries(['chosen', 'hasTerminal', 'notice'].map((name) => [name, { state: true }])),
  };
  declare folder: FolderLink | undefined;
  declare perform: (name: ShortcutName) => void;
  declare private chosen: string | undefined;
  declare private hasTerminal: boolean;
  declare private notice: string | undefined;
  private readonly loads = new Map<string, Promise<unknown>>();

  constructor() {
    super();
    new FocusKeeper(this, () => this.renderRoot.querySelector('[role=tab][aria-selected=true]'));
  }

  override willUpdate(): void {
    if (this.hasUpdated) return;
    const { work, session } = this;
    this.chosen = remembered(`view:${session.shell.home}`);
    session.onOpenFile = () => this.choose('editor');
    work.stage = this.renderRoot;
    work.teaches = false;
    work.navigation.layout = {
      has: (panel) => WORK_TABS.some(([name]) => name === panel),
      bringForward: (panel) => this.bringForward(panel),
      toggleTerminal: () => this.toggleTerminal(),
    };
  }

  override render(): TemplateResult {
    const { session } = this;
    const shortcut = (
      name: ShortcutName,
      label: string,
      picture: 'search' | 'command',
    ): TemplateResult => html`
      <button class="button" aria-label=${label} title=${keysOf(name)} @click=${() => this.perform(name)}>
        ${icon(picture)}<span class="word">${label}</span><kbd class="word">${keysOf(name)}</kbd>
      </button>
    `;
    return html`
      <div class="desk" ?inert=${session.pendingEdit !== undefined}>
        ${this.notice ? html`<p class="alert" role="alert">${visible(this.notice)}</p>` : nothing}
        <div class="toolbar" role="group" aria-label="Repository">
          <switchyard-branch-bar .session=${session}></switchyard-branch-bar>
          <switchyard-keeping-note .session=${session} .folder=${this.folder}></switchyard-keeping-note>
          ${shortcut('palette', 'Commands', 'command')}
        </div>
        <switchyard-operation .session=${session}></switchyard-operation>
        <div class="panes">
          <div class="views">${this.views()}</div>
          ${this.hasTerminal || this.loads.has('terminal') ? this.terminal() : nothing}
        </div>
        <switchyard-action-bar .session=${session}></switchyard-action-bar>
      </div>
      ${session.pendingEdit ? this.messageEditor() : nothing}
    `;
  }

  private get current(): string | undefined {
    return (WORK_TABS.find(([name]) => name === this.chosen) ?? WORK_TABS[0])?.[0];
  }

  private views(): TemplateResult {
    const { current, session } = this;
    const { changes = [], conflicts = [], untracked = [] } = session.snapshot?.status ?? {};
    const count = changes.length + conflicts.length + untracked.length;
    const badge = count > 0 ? html`<span class="count">${count.toLocaleString('en')}</span>` : nothing;
    const tabs = WORK_TABS.map(([name, { title }]) => ({
      name,
      content: html`${title}${name === 'changes' ? badge : nothing}`,
    }));
    const pane = ([name, view]: readonly [string, View]): TemplateResult => {
      if (name === current) this.load(name, view.load);
      const isHidden = name !== current || this.hidden !== false;
      const content = session.snapshot ? view.draw(session, isHidden) : this.outside();
      return html`<section
        id=${name}
        class="pane"
        role="tabpanel"
        aria-label=${view.title}
        ?hidden=${name !== current}
      >
        ${this.loads.has(name) ? content : nothing}
      </section>`;
    };
    return html`
      <div class="tabs">
        ${tabList(tabs, current, (name) => this.choose(name))}
        <button
          class="button"
          aria-label="Terminal"
          title=${keysOf('terminal')}
          aria-pressed=${this.hasTerminal === true}
          @click=${this.toggleTerminal}
        >
          ${icon('terminal')}<span class="word">Terminal</span>
        </button>
      </div>
      ${WORK_TABS.map(pane)}
    `;
  }

  private outside(): TemplateResult {
    const { problem } = this.session;
    if (problem !== undefined)
      return html`<p class="empty" role="alert">This repository cannot be read: ${visible(problem)}</p>`;
    return html`<div class="empty outside">
      <p>This directory is in no repository.</p>
      ${this.work.button({ label: 'Start one', argv: ['init'] }, { class: 'button primary' })}
    </div>`;
  }

  private terminal(): TemplateResult {
    this.load('terminal', () => import('../terminal/terminal-panel.ts'));
    return html`
      <switchyard-splitter
        name="terminal"
        aria-label="Height of the terminal"
        stacked
        after
        ?hidden=${!this.hasTerminal}
      ></switchyard-splitter>
      <section class="pane terminal" role="group" aria-label="Terminal" ?hidden=${!this.hasTerminal}>
        <switchyard-terminal .session=${this.session} .takesFocus=${true} besideBar></switchyard-terminal>
      </section>
    `;
  }

  private messageEditor(): TemplateResult {
    this.load('message', () => import('../editor/message-editor.ts'));
    return html`<switchyard-message .session=${this.session}></switchyard-message>`;
  }

  private choose(name: string): void {
    this.chosen = name;
    remember(`view:${this.session.shell.home}`, name);
  }

  /** The focus may have been in the view that is hidden by this. It then goes to the tab. */
  private bringForward(name: string): void {
    const root = this.renderRoot as ShadowRoot;
    if (name === this.current) return;
    this.choose(name);
    if (root.activeElement?.localName !== 'switchyard-terminal')
      root.querySelector<HTMLElement>(`[aria-controls=${name}]`)?.focus();
  }

  private toggleTerminal(): void {
    this.hasTerminal = !this.hasTerminal;
    const tab = this.renderRoot.querySelector<HTMLElement>('[aria-selected=true]');
    void this.updateComplete.then(() => (this.hasTerminal ? this.session.keyboard : tab)?.focus());
  }

  private load(name: string, code: () => Promise<unknown>): void {
    if (this.loads.has(name)) return;
    const failed = (error: unknown): void => {
      this.notice = `A panel could not be loaded: ${messageOf(error)}`;
      this.session.pendingEdit?.finish(undefined);
    };
    this.loads.set(name, code().catch(failed));
  }
}

define('switchyard-desk', Desk);
