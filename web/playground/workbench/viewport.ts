import type { ReactiveControllerHost } from 'lit';

/** Rows drawn beyond each edge, so that quick scrolling shows no gap. */
const MARGIN = 6;

/** Tells which rows of a long list are in sight, so that only those are drawn. */
export class Viewport {
  private scroller: HTMLElement | undefined;
  private top = 0;
  private height = 0;
  private readonly observer = new ResizeObserver(() => this.measure());

  constructor(
    private readonly host: ReactiveControllerHost,
    public rowHeight: number,
  ) {}

  /** For Lit's `ref`, on the element that scrolls. */
  readonly attach = (element: Element | undefined): void => {
    this.observer.disconnect();
    this.scroller = element as HTMLElement | undefined;
    if (element === undefined) return;
    this.observer.observe(element);
    element.addEventListener('scroll', this.measure, { passive: true });
  };

  /** The numbers of the rows to draw, out of `count`. `focused` is among them, as it would else lose the focus. */
  rows(count: number, focused?: number): number[] {
    const last = Math.min(Math.ceil((this.top + this.height) / this.rowHeight) + MARGIN, count);
    const first = Math.max(last - Math.ceil(this.height / this.rowHeight) - 2 * MARGIN, 0);
    const rows = Array.from({ length: last - first }, (_, at) => first + at);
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

  /** Scrolls a row into sight, if it is not. */
  reveal(row: number): void {
    const { scroller, rowHeight } = this;
    if (!scroller?.clientHeight) return;
    const offset = row * rowHeight - scroller.scrollTop;
    if (offset >= 0 && offset + rowHeight <= scroller.clientHeight) return;
    scroller.scrollTop = (row + 0.5) * rowHeight - scroller.clientHeight / 2;
    this.measure();
  }

  /** The row that a key leads to from `row`, which is then in sight. Undefined for any other key. */
  navigate(event: KeyboardEvent, row: number, count: number): number | undefined {
    const page = Math.floor(this.height / this.rowHeight);
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -count, End: count }[
      event.key
    ];
    if (step === undefined) return undefined;
    event.preventDefault();
    const next = Math.min(Math.max(row + step, 0), count - 1);
    this.reveal(next);
    return next;
  }

  /** Reads the scroll position, without waiting for its event. */
  readonly measure = (): void => {
    this.top = this.scroller?.scrollTop ?? 0;
    this.height = this.scroller?.clientHeight ?? 0;
    this.host.requestUpdate();
  };
}
