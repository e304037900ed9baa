import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { define } from '../design/define.ts';
import { controls, theme } from '../design/theme.ts';
import type { Attempt } from '../lessons/attempt.ts';
import { PANELS, type PanelName } from '../lessons/lesson.ts';
import { messageOf, visible } from '../text.ts';
import { Panel } from './panel.ts';
import './status-panel.ts';
import { workbenchStyles } from './workbench-styles.ts';

type Pane = 'lesson' | 'graph' | 'trees' | 'editor';

const TITLES: Record<Pane, string> = {
  lesson: 'Lesson',
  graph: 'Graph',
  trees: 'Three trees',
  editor: 'Files',
};
/** The panes that get a column of their own where there is room, and its width. */
const COLUMNS: Partial<Record<Pane, string>> = { lesson: 'minmax(280px, 6fr)', graph: 'minmax(300px, 7fr)' };
const WIDTHS = { twoColumns: 720, threeColumns: 1120 };

const CODE = {
  lesson: () => import('../lessons/lesson-panel.ts'),
  graph: () => import('../graph/graph-panel.ts'),
  trees: () => import('../trees/trees-panel.ts'),
  editor: () => import('../editor/editor-panel.ts'),
  terminal: () => import('../terminal/terminal-panel.ts'),
  message: () => import('../editor/message-editor.ts'),
};

/** Arranges the panels of a session for the room there is, and loads each when it is first shown. */
export class Workbench extends Panel {
  static override styles = [theme, controls, workbenchStyles];
  static override properties: PropertyDeclarations = {
    attempt: { attribute: false },
    panels: { attribute: false },
    notice: {},
    takesFocus: { type: Boolean },
    columns: { state: true },
    chosen: { state: true },
  };
  declare attempt: Attempt | undefined;
  declare panels: readonly PanelName[] | undefined;
  /** Something that went wrong, to be shown above all. */
  declare notice: string | undefined;
  /** Whether the terminal takes the focus when it appears. */
  declare takesFocus: boolean;
  declare private columns: number | undefined;
  declare private chosen: Pane | undefined;

  private wasCompleted = false;
  private readonly loads = new Map<keyof typeof CODE, Promise<unknown>>();
  private readonly observer = new ResizeObserver(() => this.measure());

  override connectedCallback(): void {
    super.connectedCallback();
    this.measure();
    this.observer.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.observer.disconnect();
  }

  /** Settles when the panels that are shown have their code, and are drawn. */
  async whenReady(): Promise<void> {
    await this.updateComplete;
    await Promise.all(this.loads.values());
    await this.renderRoot.querySelector<Panel>('switchyard-terminal')?.updateComplete;
  }

  override willUpdate(): void {
    this.session.onOpenFile = this.shows('editor') ? () => (this.chosen = 'editor') : undefined;
    if (this.attempt?.completed && !this.wasCompleted)
      this.chosen = this.columns === 1 ? 'lesson' : this.chosen;
    this.wasCompleted = this.attempt?.completed ?? false;
  }

  override render(): TemplateResult {
    const { session } = this;
    const all = (Object.keys(TITLES) as Pane[]).filter((it) =>
      it === 'lesson' ? this.attempt : this.shows(it),
    );
    const hasTerminal = this.shows('terminal');
    const room = Math.min((this.columns ?? 1) - 1, hasTerminal ? all.length : all.length - 1);
    const sides = all.filter((pane) => COLUMNS[pane]).slice(0, room);
    const tabs = all.slice(sides.length);
    const current = tabs.find((pane) => pane === this.chosen) ?? tabs[0];
    const terminalShare = current === 'trees' ? 1.25 : 0.8;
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
        ${sides.includes(name) || name === current || this.loads.has(name) ? this.content(name, sides) : nothing}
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
        <div class="panes" style=${styleMap(grid)}>
          ${all.map(pane)} ${hasTerminal ? this.terminal() : nothing}
        </div>
      </div>
      ${session.pendingEdit ? this.messageEditor() : nothing}
    `;
  }

  private content(name: Pane, sides: readonly Pane[]): TemplateResult {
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
          ?titled=${sides.includes(name)}
        ></switchyard-graph>`;
      case 'trees':
        return html`<switchyard-trees .session=${session}></switchyard-trees>`;
      case 'editor':
        return html`<switchyard-editor .session=${session}></switchyard-editor>`;
    }
  }

  private terminal(): TemplateResult {
    this.load('terminal');
    return html`
      <section class="pane terminal" role="group" aria-label="Terminal">
        <switchyard-terminal .session=${this.session} .takesFocus=${this.takesFocus}></switchyard-terminal>
      </section>
    `;
  }

  private messageEditor(): TemplateResult {
    this.load('message');
    return html`<switchyard-message .session=${this.session}></switchyard-message>`;
  }

  private tabList(tabs: readonly Pane[], current: Pane | undefined): TemplateResult {
    const move = async ({ key }: KeyboardEvent): Promise<void> => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (step === undefined) return;
      this.chosen = tabs.at((tabs.findIndex((pane) => pane === current) + step) % tabs.length);
      await this.updateComplete;
      this.renderRoot.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
    };
    const tab = (pane: Pane): TemplateResult => html`
      <button
        class="caption"
        role="tab"
        aria-controls=${pane}
        aria-selected=${pane === current}
        tabindex=${pane === current ? 0 : -1}
        @click=${() => (this.chosen = pane)}
      >
        ${TITLES[pane]}
      </button>
    `;
    return html`<div role="tablist" aria-label="Panels" @keydown=${move}>${tabs.map(tab)}</div>`;
  }

  private shows(panel: PanelName): boolean {
    return (this.panels ?? PANELS).includes(panel);
  }

  private load(name: keyof typeof CODE): void {
    if (this.loads.has(name)) return;
    const failed = (error: unknown): void => {
      this.notice = `A panel could not be loaded: ${messageOf(error)}`;
      this.session.pendingEdit?.finish(undefined);
    };
    this.loads.set(name, CODE[name]().catch(failed));
  }

  private measure(): void {
    const width = this.offsetWidth;
    if (width >= WIDTHS.threeColumns) this.columns = 3;
    else if (width >= WIDTHS.twoColumns) this.columns = 2;
    else this.columns = 1;
  }

  /** A button that was pressed by key may be gone once its command has run. The terminal then takes the focus. */
  private async catchFocus(event: MouseEvent): Promise<void> {
    const [button] = event.composedPath();
    if (event.detail > 0 || !(button instanceof HTMLButtonElement)) return;
    await this.session.whenIdle();
    requestAnimationFrame(() => {
      if (document.activeElement === document.body) this.session.keyboard?.focus();
    });
  }

  /** Undo and redo are git's, except where text is being edited. */
  private travelInTime(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    const [target] = event.composedPath();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
    if (target instanceof HTMLElement && (target.isContentEditable || target.matches('input[type=text]')))
      return;
    event.preventDefault();
    void this.session.enter(key === 'y' || event.shiftKey ? 'git redo' : 'git undo');
  }
}

define('switchyard-workbench', Workbench);
