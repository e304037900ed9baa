import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { Effects, Head } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import type { Attempt } from '../lessons/attempt.ts';
import { abbreviate, freeName, MOST_COMMITS, standInFor, type History } from '../session/history.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { gitLine } from '../shell/words.ts';
import { counted, visibleLine } from '../text.ts';
import { workOf } from '../work/work.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import { Viewport } from '../workbench/viewport.ts';
import './commit-menu.ts';
import type { CommitMenu } from './commit-menu.ts';
import {
  classesOf,
  describeRow,
  isLeftBehind,
  labelsOf,
  rowAt,
  stopOf,
  summaryOf,
  type Row,
} from './commit-row.ts';
import './companions.ts';
import { Future } from './future.ts';
import { graphStyles, panelLayout } from './graph-styles.ts';
import { Diagram, ROW } from './tracks.ts';

/** From this height on, or this width, a second graph is open without being asked for. */
const ROOM = { height: 440, width: 640 };
const MOST_IN_TEXT = 200;
const MOVE = { duration: 450, easing: 'cubic-bezier(0.3, 0, 0.2, 1)' };

/** The commits as a track diagram, newest at the top. */
class GraphPanel extends Panel {
  static override styles = [panelStyles, graphStyles, panelLayout];
  static override properties: PropertyDeclarations = {
    attempt: { attribute: false },
    titled: { type: Boolean },
    focused: { state: true },
    pointed: { state: true },
    isText: { state: true },
  };
  declare attempt: Attempt | undefined;
  /** False under a tab, which is its title. */
  declare titled: boolean;
  /** The row that Tab leads to. Until one is chosen, it is HEAD's. */
  declare private focused: number | undefined;
  /** The commit under the pointer or the focus. A line leads from it to the one that stands in for it. */
  declare private pointed: string | undefined;
  declare private isText: boolean | undefined;

  private readonly viewport = new Viewport(this, ROW);
  private diagram: Diagram | undefined;
  private future: Future | undefined;
  /** The commit that was last scrolled to, and the height that the list had. */
  private followed: string | undefined;
  /** The commit that each label was last drawn on. */
  private labelled = new Map<string, string>();

  protected override listen(redraw: () => void): (() => void)[] {
    return [...super.listen(redraw), workOf(this.session).actions.listeners.add(redraw)];
  }

  override willUpdate(): void {
    const { snapshot } = this.session;
    const effects = this.previewed();
    if (snapshot === undefined || effects === undefined) this.future = undefined;
    else if (this.future?.effects !== effects || this.future.present !== snapshot.history)
      this.future = new Future(snapshot.history, snapshot.head, effects);
    const history = this.future?.history ?? snapshot?.history;
    if (history !== this.diagram?.history) this.diagram = history && new Diagram(history);
  }

  override updated(): void {
    const { snapshot } = this.session;
    if (snapshot === undefined || this.diagram === undefined) return;
    const { history } = this.diagram;
    const { rows } = history.commits;
    const oid = [this.future?.effects.head?.after.oid, snapshot.head.oid].find((it) => it && rows.has(it));
    const target = `${oid} ${this.renderRoot.querySelector('.scroller')?.clientHeight}`;
    if (oid !== undefined && target !== this.followed && this.offsetHeight > 0) {
      this.followed = target;
      this.viewport.reveal(rows.get(oid) ?? 0);
    }
    this.slideLabels(history);
  }

  override render(): TemplateResult {
    const isRoomy = this.offsetHeight >= ROOM.height || this.offsetWidth >= ROOM.width;
    return html`
      <div class="bar" ?hidden=${!this.titled}>
        <h2 class="caption grow">Graph</h2>
        <button class="button" aria-pressed=${this.showsText} @click=${() => (this.isText = !this.isText)}>
          As text
        </button>
      </div>
      <div class="graphs ${isRoomy ? 'roomy' : ''}">
        <div class="own">${this.ownGraph()}</div>
        <switchyard-companions
          .session=${this.session}
          .attempt=${this.attempt}
          .isRoomy=${isRoomy}
          .isText=${this.showsText}
        ></switchyard-companions>
      </div>
      <switchyard-commit-menu .session=${this.session}></switchyard-commit-menu>
    `;
  }

  /** What the line that is being typed would do, or else the button under the pointer. */
  private previewed(): Effects | undefined {
    return this.session.foresight ?? workOf(this.session).actions.considered?.prospect.effects;
  }

  private rowAt(at: number, history: History, head: Head): Row {
    const row = rowAt(at, history, head);
    return this.future?.annotate(row) ?? row;
  }

  /** Under a tab there is no button to go back to the picture with. */
  private get showsText(): boolean {
    return this.titled && this.isText === true;
  }

  private ownGraph(): TemplateResult {
    const { snapshot } = this.session;
    const { diagram } = this;
    if (snapshot === undefined)
      return html`<p class="empty">Once you are in a repository, its commits are drawn here.</p>`;
    if (!diagram?.history.commits.list.length)
      return html`<p class="empty">No commits yet. Each one will be a stop on this line.</p>`;
    return this.showsText ? this.text(snapshot, diagram) : this.picture(snapshot, diagram);
  }

  private text({ head }: Snapshot, { history }: Diagram): TemplateResult {
    const { list } = history.commits;
    const rows = list.slice(0, MOST_IN_TEXT).map((_, at) => this.rowAt(at, history, head));
    const line = 'git log --oneline --graph --all -30';
    return html`
      <div class="scroller">
        <ol class="sentences" aria-label="Commits, newest first">
          ${rows.map((row) => html`<li>${describeRow(row, history)}</li>`)}
          ${list.length > rows.length ? html`<li>And ${counted(list.length - rows.length, 'older commit')}.</li>` : nothing}
        </ol>
        <p class="afterword">${this.commandButton('Let git draw it', line)}</p>
      </div>
    `;
  }

  private picture({ head }: Snapshot, diagram: Diagram): TemplateResult {
    const { history } = diagram;
    const { list, rows } = history.commits;
    const focused = Math.min(this.focused ?? rows.get(head.oid ?? '') ?? 0, list.length - 1);
    const inSight = this.viewport.rows(list.length);
    const tracks = diagram.tracksBetween(inSight[0] ?? 0, inSight.at(-1) ?? 0);
    const pointed = rows.get(this.pointed ?? '');
    const linked = pointed === undefined ? undefined : standInFor(history, pointed)?.row;
    const shown = this.viewport
      .rows(list.length, focused)
      .map((at) => ({ at, row: this.rowAt(at, history, head) }));
    const keyOf = ({ row }: { row: Row }): string => row.commit.oid;
    return html`
      ${head.oid === undefined ? html`<p class="note">HEAD is on <code>${visibleLine(head.branch ?? '')}</code>, which has no commit yet.</p>` : nothing}
      ${list.length >= MOST_COMMITS ? html`<p class="note">These are the newest ${counted(MOST_COMMITS, 'commit')}.</p>` : nothing}
      <div class="scroller" ${ref(this.viewport.attach)}>
        <ol
          class="rows"
          aria-label="Commits, newest first"
          style=${styleMap({ ...this.viewport.extent(list.length), '--gutter': `${diagram.width}px` })}
          @keydown=${(event: KeyboardEvent) => this.moveFocus(event, focused, list.length)}
        >
          ${repeat(shown, keyOf, ({ at, row }) => this.row(row, at, { isFocused: at === focused, isLinked: at === linked }, diagram))}
        </ol>
        <svg class="tracks" width=${diagram.width} aria-hidden="true">
          ${repeat(
            tracks,
            ({ key }) => key,
            ({ shape }) => shape,
          )}
          ${pointed === undefined || linked === undefined ? nothing : diagram.linkBetween(pointed, linked)}
        </svg>
        ${repeat(shown, keyOf, ({ at, row }) => stopOf(row, at, diagram))}
      </div>
    `;
  }

  private row(
    row: Row,
    at: number,
    { isFocused, isLinked }: { isFocused: boolean; isLinked: boolean },
    diagram: Diagram,
  ): TemplateResult {
    const { history } = diagram;
    const { oid, isGhost } = row.commit;
    const { standIn } = row;
    const point = (): unknown => (this.pointed = standIn && oid);
    const leave = (): unknown => (this.pointed = undefined);
    const openMenu = (event: Event): void => {
      if (isGhost) return;
      this.focused = at;
      const menu = this.renderRoot.querySelector<CommitMenu>('switchyard-commit-menu');
      void menu?.open(row, event.currentTarget as HTMLElement);
    };
    const rescue = (): unknown =>
      this.session.enter(gitLine('branch', freeName(history, 'rescued'), abbreviate(history, oid)));
    return html`
      <li
        class=${classMap({ ...classesOf(row), linked: isLinked })}
        style=${styleMap({ ...this.viewport.place(at), '--line': diagram.colourOf(at) })}
        data-oid=${oid}
        @pointermove=${point}
        @focusin=${point}
        @pointerleave=${leave}
        @focusout=${leave}
        aria-posinset=${at + 1}
        aria-setsize=${history.commits.list.length}
      >
        <button
          class="commit"
          aria-label=${describeRow(row, history)}
          aria-haspopup="dialog"
          aria-disabled=${isGhost ?? nothing}
          tabindex=${isFocused ? 0 : -1}
          @click=${openMenu}
        >
          ${labelsOf(row)} ${summaryOf(row)}
        </button>
        ${standIn ? html`<button class="button" aria-label="Go to its ${standIn.kind}" title="Go to its ${standIn.kind}" tabindex=${isFocused ? 0 : -1} @click=${() => this.focusRow(standIn.row)}>${icon(standIn.row < at ? 'up' : 'down')}</button>` : nothing}
        ${isLeftBehind(row) ? html`<button class="button" title="Put a branch on this commit" tabindex=${isFocused ? 0 : -1} @click=${rescue}>Rescue</button>` : nothing}
      </li>
    `;
  }

  private moveFocus(event: KeyboardEvent, from: number, count: number): void {
    const row = this.viewport.navigate(event, from, count);
    if (row !== undefined) void this.focusRow(row);
  }

  private async focusRow(row: number): Promise<void> {
    this.viewport.reveal(row);
    this.focused = row;
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>('.commit[tabindex="0"]')?.focus();
  }

  /** A label that is on another commit than before travels there from the old one. */
  private slideLabels({ commits }: History): void {
    const before = this.labelled;
    this.labelled = new Map();
    for (const element of this.renderRoot.querySelectorAll<HTMLElement>('[data-label]')) {
      const name = element.dataset.label ?? '';
      const oid = element.closest('li')?.dataset.oid ?? '';
      const from = commits.rows.get(before.get(name) ?? oid);
      const to = commits.rows.get(oid);
      this.labelled.set(name, oid);
      if (from === undefined || to === undefined || from === to) continue;
      if (matchMedia('(prefers-reduced-motion: reduce)').matches) continue;
      element.animate({ transform: [`translateY(${(from - to) * ROW}px)`, 'none'] }, MOVE);
    }
  }
}

define('switchyard-graph', GraphPanel);
