import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { define } from '../design/define.ts';
import { SizeWatcher } from '../design/size-watcher.ts';
import { controls, theme } from '../design/theme.ts';
import type { Attempt } from '../lessons/attempt.ts';
import { PANELS } from '../lessons/lesson.ts';
import { messageOf, visible } from '../text.ts';
import { EDITOR, VIEWS } from '../work/views.ts';
import { WorkPanel } from '../work/work-panel.ts';
import type { Panel } from './panel.ts';
import './status-panel.ts';
import { tabList, tabStyles } from './tabs.ts';
import { workbenchStyles } from './workbench-styles.ts';

/** `lesson`, or the name of a panel. */
type Pane = string;

const TITLES: Record<Pane, string> = {
  lesson: 'Lesson',
  graph: 'Graph',
  trees: 'Three trees',
  editor: 'Files',
  ...Object.fromEntries(Object.entries(VIEWS).map(([name, { title }]) => [name, title])),
};
/** The panes that get a column of their own where there is room, and its width. */
const COLUMNS: Partial<Record<Pane, string>> = { lesson: 'minmax(280px, 6fr)', graph: 'minmax(300px, 7fr)' };
/** The terminal's height beside that of the pane above it, where it is not the usual. */
const TERMINAL_SHARES: Partial<Record<Pane, number>> = { trees: 1.25, changes: 0.4 };
const WIDTHS = { twoColumns: 720, threeColumns: 1120 };

const CODE: Record<string, () => Promise<unknown>> = {
  ...Object.fromEntries(Object.entries(VIEWS).map(([name, { load }]) => [name, load])),
  actions: () => import('../work/action-bar.ts'),
  operation: () => import('../conflicts/operation-bar.ts'),
  lesson: () => import('../lessons/lesson-panel.ts'),
  graph: () => import('../graph/graph-panel.ts'),
  trees: () => import('../trees/trees-panel.ts'),
  editor: EDITOR.load,
  terminal: () => import('../terminal/terminal-panel.ts'),
  message: () => import('../editor/message-editor.ts'),
};

/** Arranges the panels of a session for the room there is, and loads each when it is first shown. */
export class Workbench extends WorkPanel {
  static override styles = [theme, controls, tabStyles, workbenchStyles];
  static override properties: PropertyDeclarations = {
    attempt: { attribute: false },
    panels: { attribute: false },
    notice: {},
    takesFocus: { type: Boolean },
    columns: { state: true },
    chosen: { state: true },
  };
  declare attempt: Attempt | undefined;
  declare panels: readonly string[] | undefined;
  /** Something that went wrong, to be shown above all. */
  declare notice: string | undefined;
  /** Whether the terminal takes the focus when it appears. */
  declare takesFocus: boolean;
  declare private columns: number | undefined;
  declare private chosen: Pane | undefined;

  private lessonNews: string | undefined;
  private readonly loads = new Map<string, Promise<unknown>>();

  constructor() {
    super();
    new SizeWatcher(this, () => this.measure());
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.measure();
  }

  /** Settles when the panels that are shown have their code, and are drawn. */
  async whenReady(): Promise<void> {
    await this.updateComplete;
    await Promise.all(this.loads.values());
    await this.renderRoot.querySelector<Panel>('switchyard-terminal')?.updateComplete;
  }

  override willUpdate(): void {
    this.session.onOpenFile = this.shows('editor') ? () => (this.chosen = 'editor') : undefined;
    const { work } = this;
    work.stage = this.renderRoot;
    work.navigation.layout = {
      has: (panel) => this.shows(panel),
      bringForward: (panel) => (this.chosen = this.shows(panel) ? panel : this.chosen),
      toggleTerminal: () => this.session.keyboard?.focus(),
    };
    this.askForDetail();
    const news = this.attempt?.news;
    if (news && news !== this.lessonNews && this.columns === 1) this.chosen = 'lesson';
    this.lessonNews = news;
  }

  override render(): TemplateResult {
    const { session } = this;
    const all = Object.keys(TITLES).filter((it) => (it === 'lesson' ? this.attempt : this.shows(it)));
    const hasTerminal = this.shows('terminal');
    const room = Math.min((this.columns ?? 1) - 1, hasTerminal ? all.length : all.length - 1);
    const sides = all.filter((pane) => COLUMNS[pane]).slice(0, room);
    const tabs = all.slice(sides.length);
    const current = tabs.find((pane) => pane === this.chosen) ?? tabs[0];
    // Beside the teaching panels the terminal has its own preview and Undo, so the bar waits until it has news.
    const isAtWork = VIEWS[current ?? ''] !== undefined || !hasTerminal;
    const hasNews = this.work.isBusy || this.work.actions.last !== undefined;
    const hasBar = all.some((name) => VIEWS[name]) && (isAtWork || hasNews);
    const terminalShare = TERMINAL_SHARES[current ?? ''] ?? 0.8;
    const grid = {
      gridTemplateColumns: [...sides.map((pane) => COLUMNS[pane]), 'minmax(0, 12fr)'].join(' '),
      gridTemplateRows: `${current ? 'auto minmax(0, 1fr)' : ''} ${hasTerminal ? `minmax(0, ${terminalShare}fr)` : ''}`,
    };
    const pane = (name: Pane): TemplateResult => html`
      ${name === tabs[0] ? this.tabList(tabs, current) : nothing}
      <section
        id=${name}
        class="pane ${sides.includes(name) ? 'side' : 'tabbed'}"
        role=${sides.includes(name) ? 'group' : 'tabpanel'}
        aria-label=${TITLES[name]}
        ?hidden=${!sides.includes(name) && name !== current}
      >
        ${sides.includes(name) || name === current || this.loads.has(name) ? this.content(name, sides, current) : nothing}
      </section>
    `;
    return html`
      <div
        class="bench"
        ?inert=${session.pendingEdit !== undefined}
        @keydown=${this.travelInTime}
        @click=${this.catchFocus}
      >
        ${this.notice ? html`<p class="alert" role="alert" tabindex="0">${visible(this.notice)}</p>` : nothing}
        ${this.shows('status') ? html`<switchyard-status .session=${session}></switchyard-status>` : nothing}
        ${!this.shows('status') && all.some((name) => VIEWS[name]) ? this.operationBar() : nothing}
        <div class="panes" style=${styleMap(grid)}>
          ${all.map(pane)} ${hasTerminal ? this.terminal(hasBar) : nothing}
        </div>
        ${hasBar ? this.actionBar() : nothing}
      </div>
      ${session.pendingEdit ? this.messageEditor() : nothing}
    `;
  }

  private content(name: Pane, sides: readonly Pane[], current: Pane | undefined): TemplateResult {
    const { session } = this;
    this.load(name);
    switch (name) {
      case 'lesson':
        return html`<switchyard-lesson .session=${session} .attempt=${this.attempt}
          ><slot></slot
        ></switchyard-lesson>`;
      case 'graph':
        return html`<switchyard-graph
          .session=${session}
          .attempt=${this.attempt}
          ?titled=${sides.includes(name)}
        ></switchyard-graph>`;
      case 'trees':
        return html`<switchyard-trees .session=${session}></switchyard-trees>`;
      default:
        return (VIEWS[name] ?? EDITOR).draw(session, name !== current);
    }
  }

  private actionBar(): TemplateResult {
    this.load('actions');
    return html`<switchyard-action-bar .session=${this.session}></switchyard-action-bar>`;
  }

  private operationBar(): TemplateResult {
    this.load('operation');
    return html`<switchyard-operation .session=${this.session}></switchyard-operation>`;
  }

  private terminal(hasBar: boolean): TemplateResult {
    this.load('terminal');
    return html`
      <section class="pane terminal" role="group" aria-label="Terminal">
        <switchyard-terminal
          .session=${this.session}
          .takesFocus=${this.takesFocus}
          ?besideBar=${hasBar}
        ></switchyard-terminal>
      </section>
    `;
  }

  private messageEditor(): TemplateResult {
    this.load('message');
    return html`<switchyard-message .session=${this.session}></switchyard-message>`;
  }

  private tabList(tabs: readonly Pane[], current: Pane | undefined): TemplateResult {
    const titled = tabs.map((name) => ({ name, content: TITLES[name] }));
    return tabList(titled, current, (name) => (this.chosen = name));
  }

  /** Has the session read what the teaching panels need, if any of them is there. */
  private askForDetail(): void {
    const { session } = this;
    const graph = this.shows('graph') || this.shows('status');
    const trees = this.attempt !== undefined || ['trees', 'status', 'editor'].some((it) => this.shows(it));
    const isMore = (graph && !session.detail.graph) || (trees && !session.detail.trees);
    session.detail = { graph, trees };
    if (isMore) void session.refresh();
  }

  private shows(panel: string): boolean {
    return (this.panels ?? PANELS).some((name) => name === panel);
  }

  private load(name: string): void {
    if (this.loads.has(name)) return;
    const failed = (error: unknown): void => {
      this.notice = `A panel could not be loaded: ${messageOf(error)}`;
      this.session.pendingEdit?.finish(undefined);
    };
    this.loads.set(name, Promise.resolve(CODE[name]?.()).catch(failed));
  }

  private measure(): void {
    const width = this.offsetWidth;
    if (width >= WIDTHS.threeColumns) this.columns = 3;
    else if (width >= WIDTHS.twoColumns) this.columns = 2;
    else this.columns = 1;
  }

  /** A button that was pressed by key may be gone once its command has run. The terminal then takes the focus, or else the tab. */
  private async catchFocus(event: MouseEvent): Promise<void> {
    const [button] = event.composedPath();
    if (event.detail > 0 || !(button instanceof HTMLButtonElement)) return;
    await this.session.whenIdle();
    requestAnimationFrame(() => {
      const tab = this.renderRoot.querySelector<HTMLElement>('[role=tab][aria-selected=true]');
      if (document.activeElement === document.body) (this.session.keyboard ?? tab)?.focus();
    });
  }

  /** Undo and redo are git's, except where text is being edited. */
  private travelInTime(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    const [target] = event.composedPath();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
    if (
      target instanceof HTMLElement &&
      (target.isContentEditable || target.matches('input, textarea:not(.xterm-helper-textarea)'))
    )
      return;
    event.preventDefault();
    void this.session.enter(key === 'y' || event.shiftKey ? 'git redo' : 'git undo');
  }
}

define('switchyard-workbench', Workbench);
