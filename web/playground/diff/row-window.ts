import { html, type ReactiveController, type ReactiveControllerHost, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';

/** Rows this far out of sight are drawn too, so that a quick scroll shows no gap. */
const MARGIN_PX = 240;

type Host = ReactiveControllerHost & { readonly renderRoot: ParentNode };

/**
 * Draws only those rows of a long list that are in sight. The host puts `draw()` into an element of the class
 * `scroller`, and gives each row its index as `data-row`. A row has the usual height until it is drawn and measured.
 */
export class RowWindow implements ReactiveController {
  private heights = new Float32Array(0);
  /** Where each row begins, and then where the last one ends. */
  private tops = new Float64Array(1);
  private first = 0;
  private end = 0;
  private scroller: HTMLElement | null = null;
  private toReveal: number | undefined;
  private revealsAtTop = false;
  private readonly resizes = new ResizeObserver(() => requestAnimationFrame(() => this.host.requestUpdate()));

  constructor(
    private readonly host: Host,
    private readonly usualHeight: number,
  ) {
    host.addController(this);
  }

  /** How many rows Page Down moves by. */
  get pageSize(): number {
    return Math.max(Math.floor((this.scroller?.clientHeight ?? 0) / this.usualHeight) - 1, 1);
  }

  isDrawn(row: number): boolean {
    return row >= this.first && row < this.end;
  }

  /** Scrolls a row into sight with the next update: by as little as will do, or to the top. */
  reveal(row: number, atTop = false): void {
    this.revealsAtTop = atTop;
    this.toReveal = row;
    this.host.requestUpdate();
  }

  /** Call this before each update, with the number of rows. */
  prepare(count: number): void {
    if (count !== this.heights.length) {
      const known = this.heights.subarray(0, count);
      this.heights = new Float32Array(count).fill(this.usualHeight);
      this.heights.set(known);
      this.addUp();
    }
    const { first, end } = this.inSight();
    this.first = first;
    this.end = end;
  }

  draw(drawRow: (row: number) => unknown): TemplateResult {
    const rows = Array.from({ length: this.end - this.first }, (_, at) => this.first + at);
    const above = this.topOf(this.first);
    const below = this.topOf(this.heights.length) - this.topOf(this.end);
    return html`<div role="presentation" style="padding: ${above}px 0 ${below}px; overflow-anchor: none">
      ${repeat(rows, (row) => row, drawRow)}
    </div>`;
  }

  hostConnected(): void {
    this.host.requestUpdate();
  }

  hostDisconnected(): void {
    this.resizes.disconnect();
    this.scroller = null;
  }

  hostUpdated(): void {
    const scroller = this.host.renderRoot.querySelector<HTMLElement>('.scroller');
    if (scroller === null) return;
    if (scroller !== this.scroller) {
      this.scroller = scroller;
      this.resizes.observe(scroller);
      scroller.addEventListener('scroll', this.redrawIfMoved, { passive: true });
    }
    if (scroller.clientHeight === 0) return;
    this.measure(scroller);
    if (this.toReveal !== undefined) scroller.scrollTop = this.wantedTop();
    this.toReveal = undefined;
    this.redrawIfMoved();
  }

  private readonly redrawIfMoved = (): void => {
    const { first, end } = this.inSight();
    if (first !== this.first || end !== this.end) this.host.requestUpdate();
  };

  /** Learns the true heights of the rows that are drawn, and keeps the top row in its place. */
  private measure(scroller: HTMLElement): void {
    const topRow = this.rowAt(scroller.scrollTop);
    let shift = 0;
    let hasChanged = false;
    for (const element of scroller.querySelectorAll<HTMLElement>('[data-row]')) {
      const row = Number(element.dataset.row);
      const growth = element.offsetHeight - (this.heights[row] ?? 0);
      if (growth === 0) continue;
      this.heights[row] = element.offsetHeight;
      if (row < topRow) shift += growth;
      hasChanged = true;
    }
    if (hasChanged) this.addUp();
    if (shift !== 0) scroller.scrollTop += shift;
  }

  private addUp(): void {
    this.tops = new Float64Array(this.heights.length + 1);
    for (let row = 0; row < this.heights.length; row++)
      this.tops[row + 1] = this.topOf(row) + (this.heights[row] ?? 0);
  }

  /** The scroll position that the next update should have. */
  private wantedTop(): number {
    const { scrollTop = 0, clientHeight = 0 } = this.scroller ?? {};
    const top = Math.min(scrollTop, Math.max(this.topOf(this.heights.length) - clientHeight, 0));
    if (this.toReveal === undefined) return top;
    if (this.revealsAtTop) return this.topOf(this.toReveal);
    return Math.min(Math.max(top, this.topOf(this.toReveal + 1) - clientHeight), this.topOf(this.toReveal));
  }

  private inSight(): { first: number; end: number } {
    const top = this.wantedTop();
    const bottom = top + (this.scroller?.clientHeight ?? 0);
    const end = Math.min(this.rowAt(bottom + MARGIN_PX) + 1, this.heights.length);
    return { first: this.rowAt(top - MARGIN_PX), end };
  }

  private topOf(row: number): number {
    return this.tops[row] ?? 0;
  }

  private rowAt(offset: number): number {
    let low = 0;
    let high = this.heights.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.topOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** The row that an arrow, a page key, Home or End leads to. Undefined for any other key. */
export function rowAfterKey(key: string, row: number, count: number, pageSize: number): number | undefined {
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: pageSize,
    PageUp: -pageSize,
    End: Infinity,
    Home: -Infinity,
  };
  const step = steps[key];
  return step === undefined ? undefined : Math.max(Math.min(row + step, count - 1), 0);
}
