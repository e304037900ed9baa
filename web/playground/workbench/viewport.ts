import { html, type ReactiveController, type ReactiveControllerHost, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { RowHeights } from './row-heights.ts';

/** Rows drawn beyond each edge, so that quick scrolling shows no gap. */
const MARGIN = 6;

/** Where a row is scrolled to: the middle if it is out of sight, the nearer edge if so, or the top in any case. */
type Alignment = 'middle' | 'edge' | 'top';

/**
 * Tells which rows of a long list are in sight, so that only those are drawn. A host lays rows of one height out
 * itself, with `rows`, `place` and `extent`. Or it leaves that to `flow`, whose rows may be of any height.
 */
export class Viewport implements ReactiveController {
  private scroller: HTMLElement | undefined;
  private top = 0;
  private height = 0;
  private readonly heights: RowHeights;
  /** How many rows the list has, if `flow` draws it. */
  private flowCount: number | undefined;
  /** In a flow, a row's true place is known only once it is drawn. */
  private toReveal: { row: number; alignment: Alignment } | undefined;
  private readonly observer = new ResizeObserver(() => this.measure());

  constructor(
    private readonly host: ReactiveControllerHost,
    rowHeight: number,
  ) {
    this.heights = new RowHeights(rowHeight);
    host.addController(this);
  }

  get rowHeight(): number {
    return this.heights.usual;
  }

  set rowHeight(height: number) {
    this.heights.usual = height;
  }

  /** For Lit's `ref`, on the element that scrolls. */
  readonly attach = (element: Element | undefined): void => {
    this.observer.disconnect();
    this.scroller = element as HTMLElement | undefined;
    if (element === undefined) return;
    this.observer.observe(element, { box: 'border-box' });
    element.addEventListener('scroll', this.measure, { passive: true });
  };

  /** The numbers of the rows to draw, out of `count`. `focused` is among them, as it would else lose the focus. */
  rows(count: number, focused?: number): number[] {
    const { heights, height } = this;
    const top = Math.min(this.top, heights.topOf(count) - height);
    const first = Math.max(heights.rowAt(top, count) - MARGIN, 0);
    const end = Math.min(heights.rowAt(Math.max(top, 0) + height, count) + 1 + MARGIN, count);
    const rows = Array.from({ length: end - first }, (_, at) => first + at);
    if (focused === undefined || focused >= count || rows.includes(focused)) return rows;
    return focused < first ? [focused, ...rows] : [...rows, focused];
  }

  /** The style that puts a row in its place. */
  place(row: number): Record<string, string> {
    return { height: `${this.rowHeight}px`, transform: `translateY(${row * this.rowHeight}px)` };
  }

  /** The style of the element that holds `count` rows. */
  extent(count: number): Record<string, string> {
    return { position: 'relative', height: `${count * this.rowHeight}px` };
  }

  /** The rows in sight, one below the other. Each must have its number as `data-row`, and is measured once drawn. */
  flow(count: number, drawRow: (row: number) => unknown): TemplateResult {
    const rows = this.rows(count);
    this.flowCount = count;
    const [first = 0] = rows;
    const above = this.heights.topOf(first);
    const below = this.heights.topOf(count) - this.heights.topOf(first + rows.length);
    return html`<div role="presentation" style="padding: ${above}px 0 ${below}px; overflow-anchor: none">
      ${repeat(rows, (row) => row, drawRow)}
    </div>`;
  }

  /** Scrolls a row into sight. */
  reveal(row: number, alignment: Alignment = 'middle'): void {
    this.toReveal = { row, alignment };
    this.scrollTo(row, alignment);
  }

  /** The row that an arrow, a page key, Home or End leads to. Undefined for any other key. */
  rowAfter(key: string, row: number, count: number): number | undefined {
    const page = Math.max(Math.floor(this.height / this.rowHeight) - 1, 1);
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -count, End: count }[key];
    return step === undefined ? undefined : Math.max(Math.min(row + step, count - 1), 0);
  }

  /** As `rowAfter`, and the row is then in sight. */
  navigate(event: KeyboardEvent, row: number, count: number): number | undefined {
    const next = this.rowAfter(event.key, row, count);
    if (next === undefined || count === 0) return undefined;
    event.preventDefault();
    this.reveal(next);
    return next;
  }

  /** Reads the scroll position, without waiting for its event. */
  readonly measure = (): void => {
    this.top = this.scroller?.scrollTop ?? 0;
    this.height = this.scroller?.clientHeight ?? 0;
    this.host.requestUpdate();
  };

  hostUpdated(): void {
    const { scroller, flowCount, toReveal } = this;
    if (flowCount === undefined || !scroller?.clientHeight) return;
    const hasChanged = this.learnHeights(scroller, flowCount);
    if (toReveal) this.scrollTo(toReveal.row, toReveal.alignment);
    if (hasChanged || scroller.clientHeight !== this.height) this.measure();
    else this.toReveal = undefined;
  }

  private scrollTo(row: number, alignment: Alignment): void {
    const { scroller, heights } = this;
    if (!scroller?.clientHeight) return;
    const { scrollTop, clientHeight } = scroller;
    const atTop = heights.topOf(row);
    const atBottom = heights.topOf(row + 1) - clientHeight;
    const nearest = Math.min(Math.max(scrollTop, atBottom), atTop);
    if (alignment !== 'top' && nearest === scrollTop) return;
    scroller.scrollTop = { top: atTop, edge: nearest, middle: (atTop + atBottom) / 2 }[alignment];
    if (scroller.scrollTop !== scrollTop) this.measure();
  }

  /** Learns the heights of the rows that are drawn, and keeps the top row in its place. True if any was new. */
  private learnHeights(scroller: HTMLElement, count: number): boolean {
    const topRow = this.heights.rowAt(scroller.scrollTop, count);
    let shift = 0;
    let hasChanged = false;
    for (const element of scroller.querySelectorAll<HTMLElement>('[data-row]')) {
      const row = Number(element.dataset.row);
      const growth = this.heights.learn(row, element.offsetHeight);
      if (row < topRow) shift += growth;
      hasChanged ||= growth !== 0;
    }
    if (shift !== 0) scroller.scrollTop += shift;
    return hasChanged;
  }
}
