import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import { define } from '../design/define.ts';
import { abbreviate, freeName, Keeper, MOST_COMMITS, type History } from '../session/history.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { gitLine } from '../shell/words.ts';
import { counted, shortId, visibleLine } from '../text.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import { Viewport } from '../workbench/viewport.ts';
import './commit-menu.ts';
import type { CommitMenu } from './commit-menu.ts';
import { classesOf, describeRow, labelsOf, rowAt, type Row } from './commit-row.ts';
import { graphStyles } from './graph-styles.ts';
import { Diagram, ROW } from './tracks.ts';

const MOVE = { duration: 450, easing: 'cubic-bezier(0.3, 0, 0.2, 1)' };

/** The commits as a track diagram, newest at the top. */
class GraphPanel extends Panel {
  static override styles = [panelStyles, graphStyles];
  static override properties: PropertyDeclarations = { titled: { type: Boolean }, focused: { state: true } };
  /** False under a tab, which is its title. */
  declare titled: boolean;
  /** The row that Tab leads to. Until one is chosen, it is HEAD's. */
  declare private focused: number | undefined;

  private readonly viewport = new Viewport(this, ROW);
  private diagram: Diagram | undefined;
  /** The commit that was last scrolled to. */
  private followed: string | undefined;
  /** The commit that each label was last drawn on. */
  private labelled = new Map<string, string>();

  override willUpdate(): void {
    const history = this.session.snapshot?.history;
    if (history !== this.diagram?.history) this.diagram = history && new Diagram(history);
  }

  override updated(): void {
    const { snapshot, foresight } = this.session;
    if (snapshot === undefined) return;
    const { rows } = snapshot.history.commits;
    const oid = [foresight?.head?.after.oid, snapshot.head.oid].find((it) => it && rows.has(it));
    if (oid !== undefined && oid !== this.followed && this.offsetHeight > 0) {
      this.followed = oid;
      this.viewport.reveal(rows.get(oid) ?? 0);
    }
    this.slideLabels(snapshot.history);
  }

  override render(): TemplateResult {
    const { snapshot } = this.session;
    const hasCommits = snapshot !== undefined && snapshot.history.commits.list.length > 0;
    return html`
      <div class="bar" ?hidden=${!this.titled}>
        <h2 class="caption grow">Graph</h2>
        ${hasCommits ? this.commandButton('As text', 'git log --oneline --graph --all -30') : nothing}
      </div>
      ${hasCommits && this.diagram ? this.picture(snapshot, this.diagram) : html`<p class="empty">No commits yet. Each one will be a stop on this line.</p>`}
      <switchyard-commit-menu .session=${this.session}></switchyard-commit-menu>
    `;
  }

  private picture({ head, history }: Snapshot, diagram: Diagram): TemplateResult {
    const { list, rows } = history.commits;
    const focused = Math.min(this.focused ?? rows.get(head.oid ?? '') ?? 0, list.length - 1);
    const inSight = this.viewport.rows(list.length);
    const tracks = diagram.tracksBetween(inSight[0] ?? 0, inSight.at(-1) ?? 0);
    const nextHead = this.session.foresight?.head?.after;
    const shown = this.viewport
      .rows(list.length, focused)
      .map((at) => ({ at, row: rowAt(at, history, head, nextHead) }));
    const keyOf = ({ row }: { row: Row }): string => row.commit.oid;
    return html`
      ${head.oid === undefined ? html`<p class="note">HEAD is on <code>${visibleLine(head.branch ?? '')}</code>, which has no commit yet.</p>` : nothing}
      ${list.length === MOST_COMMITS ? html`<p class="note">These are the newest ${counted(MOST_COMMITS, 'commit')}.</p>` : nothing}
      <div class="scroller" ${ref(this.viewport.attach)}>
        <ol
          aria-label="Commits, newest first"
          style=${styleMap({ ...this.viewport.extent(list.length), '--gutter': `${diagram.width}px` })}
          @keydown=${(event: KeyboardEvent) => this.moveFocus(event, focused, list.length)}
        >
          ${repeat(shown, keyOf, ({ at, row }) => this.row(row, at, at === focused, diagram))}
        </ol>
        <svg class="tracks" width=${diagram.width} aria-hidden="true">
          ${repeat(
            tracks,
            ({ key }) => key,
            ({ shape }) => shape,
          )}
        </svg>
        ${repeat(shown, keyOf, ({ at, row }) => stop(row, at, diagram))}
      </div>
    `;
  }

  private row(row: Row, at: number, isFocused: boolean, diagram: Diagram): TemplateResult {
    const { history } = diagram;
    const { oid, subject } = row.commit;
    const openMenu = (event: Event): void => {
      this.focused = at;
      const menu = this.renderRoot.querySelector<CommitMenu>('switchyard-commit-menu');
      void menu?.open(row, event.currentTarget as HTMLElement);
    };
    const rescue = (): unknown =>
      this.session.enter(gitLine('branch', freeName(history, 'rescued'), abbreviate(history, oid)));
    return html`
      <li
        class=${classMap(classesOf(row))}
        style=${styleMap({ ...this.viewport.place(at), '--line': diagram.colourOf(at) })}
        data-oid=${oid}
        aria-posinset=${at + 1}
        aria-setsize=${history.commits.list.length}
      >
        <button
          class="commit"
          aria-label=${describeRow(row, history)}
          aria-haspopup="dialog"
          tabindex=${isFocused ? 0 : -1}
          @click=${openMenu}
        >
          ${labelsOf(row)}
          <span class="summary">
            <span class="clip grow">${visibleLine(subject)}</span>
            <code class="soft">${shortId(oid)}</code>
          </span>
        </button>
        ${row.keeper === Keeper.reflog ? html`<button class="button" title="Put a branch on this commit" tabindex=${isFocused ? 0 : -1} @click=${rescue}>Rescue</button>` : nothing}
      </li>
    `;
  }

  private async moveFocus(event: KeyboardEvent, from: number, count: number): Promise<void> {
    const row = this.viewport.navigate(event, from, count);
    if (row === undefined) return;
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

function stop(row: Row, at: number, diagram: Diagram): TemplateResult {
  const style = {
    transform: `translate(${diagram.xOf(at)}px, ${(at + 0.5) * ROW}px)`,
    '--line': diagram.colourOf(at),
  };
  return html`<span class=${classMap({ stop: true, ...classesOf(row) })} style=${styleMap(style)}></span>`;
}

define('switchyard-graph', GraphPanel);
