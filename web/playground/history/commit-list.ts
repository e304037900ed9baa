import {
  html,
  LitElement,
  nothing,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import { ifDefined } from 'lit/directives/if-defined.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { LoggedCommit } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { SizeWatcher } from '../design/size-watcher.ts';
import { colourOfLane } from '../graph/tracks.ts';
import { shortId, visibleLine } from '../text.ts';
import { panelStyles } from '../workbench/panel.ts';
import { Viewport } from '../workbench/viewport.ts';
import { commitListStyles } from './commit-list-styles.ts';
import type { CommitSource } from './commit-source.ts';
import { briefDate, fullDate } from './dates.ts';
import { labelStyles, type RefLabels } from './ref-labels.ts';
import { layOutRows, type Layouts, type RowLayout } from './row-layout.ts';
import { columnsIn, rowTracks, type Scale, type StopKind } from './row-tracks.ts';

const ROW = 30;
/** Below this width a row has two lines. */
const NARROW = 560;
const TALL_ROW = 46;
const LONGEST_SUBJECT = 300;

/** What a list tells of, and asks of, the view that it is in. */
export interface ListOwner {
  select(commit: LoggedCommit): void;
  /** The second commit of a comparison was picked. */
  compare(commit: LoggedCommit): void;
  openMenu(commit: LoggedCommit, place: { x: number; y: number }): void;
  /** A few words to show after a commit's subject. */
  remarkOn(commit: LoggedCommit): string | undefined;
}

/** Commits as a list box, with their graph if they have one. Only the rows in sight are drawn. */
export class CommitList extends LitElement {
  static override styles = [panelStyles, labelStyles, commitListStyles];
  static override properties: PropertyDeclarations = {
    // A source changes in place, and is set again to say so.
    source: { attribute: false, hasChanged: () => true },
    labels: { attribute: false },
    selected: { attribute: false },
    highlight: { attribute: false },
  };
  declare source: CommitSource;
  declare labels: RefLabels;
  declare owner: ListOwner;
  /** The ids of the commits that are shown in detail: one, or two that are compared. */
  declare selected: readonly string[];
  /** A text to mark in subjects and names. */
  declare highlight: string;

  private readonly viewport = new Viewport(this, ROW);
  /** The row that the keys have led to. */
  private active: number | undefined;
  /** Set while the active row is to be selected as soon as it has been read. */
  private isSelectionDue = false;
  private drawn: number[] = [];
  private layouts: Layouts = new Map();
  private width = 0;
  private height = 0;
  /** A list that is out of sight has no scroll position of its own. */
  private lastPosition = 0;

  constructor() {
    super();
    new SizeWatcher(this, (size) => this.resize(size));
  }

  override focus(): void {
    this.scroller?.focus();
  }

  /** How far the list is scrolled, in rows. */
  get position(): number {
    this.notePosition();
    return this.lastPosition;
  }

  /** Scrolls to a position in the rows that the list has by now. */
  moveTo(position: number): void {
    this.lastPosition = position;
    this.performUpdate();
    this.scroller?.scrollTo({ top: position * this.viewport.rowHeight });
    this.viewport.measure();
  }

  reveal(row: number): void {
    this.performUpdate();
    this.viewport.reveal(row);
  }

  override willUpdate(changed: PropertyValues): void {
    const isOtherSource = changed.has('source') && changed.get('source') !== this.source;
    if (isOtherSource) this.isSelectionDue = false;
    const hasMoved = changed.has('selected') || isOtherSource;
    const oid = this.selected.at(-1);
    if (!this.isSelectionDue && (hasMoved || (oid && this.source.at(this.active ?? -1)?.oid !== oid)))
      this.active = oid === undefined ? undefined : this.source.rowOf(oid);
  }

  override updated(): void {
    const { drawn, source, active } = this;
    source.want(drawn[0] ?? 0, drawn.at(-1) ?? 0);
    const commit = this.isSelectionDue && active !== undefined && source.at(active);
    if (!commit) return;
    this.isSelectionDue = false;
    this.owner.select(commit);
  }

  override render(): TemplateResult {
    const { source, viewport, active } = this;
    this.drawn = viewport.rows(source.count);
    const rowAt = (at: number): LoggedCommit['graph'] => source.at(at)?.graph;
    this.layouts = layOutRows(rowAt, this.drawn, this.layouts);
    const scale = this.scaleFor([...this.layouts.values()]);
    return html`
      <div
        class="scroller ${viewport.rowHeight === TALL_ROW ? 'narrow' : ''}"
        role="listbox"
        tabindex="0"
        aria-label="Commits, newest first"
        aria-multiselectable="true"
        aria-busy=${source.isBusy}
        aria-activedescendant=${ifDefined(active === undefined ? undefined : `row-${active}`)}
        @keydown=${this.onKey}
        @scroll=${this.notePosition}
        ${ref(viewport.attach)}
      >
        <div role="presentation" style=${styleMap(viewport.extent(source.count))}>
          ${repeat(
            viewport.rows(source.count, active),
            (at) => at,
            (at) => this.row(at, this.layouts.get(at), scale),
          )}
        </div>
      </div>
    `;
  }

  private notePosition(): void {
    if (this.offsetHeight > 0) this.lastPosition = (this.scroller?.scrollTop ?? 0) / this.viewport.rowHeight;
  }

  private get scroller(): HTMLElement | null {
    return this.renderRoot.querySelector('.scroller');
  }

  /** The graph is as wide as the rows in sight need, in steps, so that the text seldom moves while it scrolls. */
  private scaleFor(layouts: readonly RowLayout[]): Scale {
    const needed = Math.max(1, ...layouts.map(columnsIn));
    const isNarrow = this.width < NARROW;
    const room = this.width * (isNarrow ? 0.22 : 0.3);
    const stepped = needed <= 4 ? needed : Math.ceil(needed / 4) * 4;
    const spacing = Math.min(Math.max(Math.floor(room / stepped), 7), isNarrow ? 9 : 13);
    const columns = Math.min(stepped, Math.max(Math.floor(room / spacing), 4));
    return { height: this.viewport.rowHeight, spacing, columns };
  }

  private row(at: number, layout: RowLayout | undefined, scale: Scale): TemplateResult {
    const { source } = this;
    const commit = source.at(at);
    const style = { ...this.viewport.place(at), '--line': colourOfLane(layout?.row.lane ?? 0) };
    return html`
      <div
        id="row-${at}"
        class="row ${at === this.active ? 'active' : ''}"
        role="option"
        style=${styleMap(style)}
        data-oid=${ifDefined(commit?.oid)}
        aria-label=${commit ? this.describe(commit) : 'Loading'}
        aria-selected=${commit !== undefined && this.selected.includes(commit.oid)}
        aria-posinset=${at + 1}
        aria-setsize=${source.isCounted ? source.count : -1}
        @click=${(event: MouseEvent) => commit && this.onClick(event, commit)}
        @contextmenu=${(event: MouseEvent) => commit && this.onContextMenu(event, commit)}
      >
        ${commit && layout ? rowTracks(layout, this.stopKindOf(commit), scale) : nothing}
        ${commit ? this.cells(commit) : html`<span class="pending"></span>`}
      </div>
    `;
  }

  private cells(commit: LoggedCommit): TemplateResult {
    const { oid, author, parents } = commit;
    const subject = visibleLine(commit.subject.slice(0, LONGEST_SUBJECT));
    const remark = this.owner.remarkOn(commit);
    return html`
      <span class="cells">
        <span class="summary">
          ${this.labels.boards(oid, this.width < NARROW ? 1 : 3)}
          <span class="subject clip ${parents.length > 1 ? 'soft' : ''}" title=${subject}
            >${this.marked(subject)}</span
          >
          ${remark ? html`<span class="remark clip">${this.marked(visibleLine(remark))}</span>` : nothing}
        </span>
        <span class="author clip">${this.marked(visibleLine(author.name))}</span>
        <span class="date clip" title=${fullDate(author)}>${briefDate(author)}</span>
        <code class="id">${shortId(oid)}</code>
      </span>
    `;
  }

  private marked(text: string): TemplateResult | string {
    const start = this.highlight ? text.toLowerCase().indexOf(this.highlight.toLowerCase()) : -1;
    if (start < 0) return text;
    const end = start + this.highlight.length;
    return html`${text.slice(0, start)}<mark>${text.slice(start, end)}</mark>${text.slice(end)}`;
  }

  /** All that a row and its part of the graph show, in words. */
  private describe(commit: LoggedCommit): string {
    const { oid, subject, author, parents } = commit;
    const facts = [
      subject.slice(0, LONGEST_SUBJECT),
      ...this.labels.describe(oid),
      `by ${author.name}`,
      briefDate(author),
      shortId(oid),
      parents.length > 1 && `merge of ${parents.map(shortId).join(' and ')}`,
      this.owner.remarkOn(commit),
    ];
    return visibleLine(facts.filter(Boolean).join('; '));
  }

  private stopKindOf({ oid, parents }: LoggedCommit): StopKind {
    if (this.labels.isDetachedAt(oid)) return 'detached';
    if (this.labels.head.oid === oid) return 'head';
    return parents.length > 1 ? 'merge' : 'plain';
  }

  private onClick(event: MouseEvent, commit: LoggedCommit): void {
    this.isSelectionDue = false;
    if (event.ctrlKey || event.metaKey || event.shiftKey) this.owner.compare(commit);
    else this.owner.select(commit);
  }

  private onContextMenu(event: MouseEvent, commit: LoggedCommit): void {
    event.preventDefault();
    this.owner.openMenu(commit, { x: event.clientX, y: event.clientY });
  }

  private onKey(event: KeyboardEvent): void {
    const { source, active } = this;
    const commit = source.at(active ?? -1);
    const asksForMenu =
      ['Enter', 'ContextMenu'].includes(event.key) || (event.key === 'F10' && event.shiftKey);
    if (asksForMenu && commit && active !== undefined) {
      event.preventDefault();
      this.viewport.reveal(active);
      const box = this.renderRoot.querySelector('.active .summary')?.getBoundingClientRect();
      this.owner.openMenu(commit, { x: box?.left ?? 0, y: box?.bottom ?? 0 });
      return;
    }
    if (source.count === 0) return;
    const row = this.viewport.navigate(event, active ?? Math.ceil(this.position) - 1, source.count);
    if (row === undefined) return;
    const reached = source.at(row);
    this.active = row;
    this.isSelectionDue = !(event.shiftKey && reached);
    if (event.shiftKey && reached) this.owner.compare(reached);
    this.requestUpdate();
  }

  /** The details open over the lower part of the list, where the row that was just chosen may be. */
  private keepActiveInSight(height: number): void {
    const { rowHeight } = this.viewport;
    const lowerEdge = ((this.active ?? -Infinity) + 1 - this.position) * rowHeight;
    if (lowerEdge > height && lowerEdge < this.height + rowHeight)
      this.moveTo(this.position + (lowerEdge - height) / rowHeight);
  }

  private resize({ width, height }: DOMRectReadOnly): void {
    if (this.height === 0) this.moveTo(this.lastPosition);
    else if (height > 0 && height < this.height) this.keepActiveInSight(height);
    this.height = height;
    if (width === 0) return;
    const { position } = this;
    const rowHeight = width < NARROW ? TALL_ROW : ROW;
    this.width = width;
    this.requestUpdate();
    if (rowHeight === this.viewport.rowHeight) return;
    this.viewport.rowHeight = rowHeight;
    this.moveTo(position);
  }
}

define('switchyard-commit-list', CommitList);
