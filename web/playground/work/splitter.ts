import { css, LitElement, type PropertyDeclarations } from 'lit';
import { remember, remembered } from '../preferences.ts';
import { define } from '../design/define.ts';

const STEP = 24;
/** Neither side gets smaller than this. */
const LEAST = 100;

/**
 * The line between two panes, which is dragged or moved with the arrow keys. It sets `--<name>-size` on its parent, in
 * pixels, to the size that the pane before it should have, or with `after`, the one after it. It remembers that.
 */
class Splitter extends LitElement {
  static override styles = css`
    :host {
      position: relative;
      z-index: 2;
      flex: none;
      width: 1px;
      background: var(--rule);
      cursor: col-resize;
      touch-action: none;
    }
    :host([stacked]) {
      width: auto;
      height: 1px;
      cursor: row-resize;
    }
    :host::after {
      position: absolute;
      inset: 0 -4px;
      content: '';
    }
    :host([stacked])::after {
      inset: -4px 0;
    }
    :host(:hover),
    :host(:focus-visible) {
      outline: 1px solid var(--link);
      background: var(--link);
    }
  `;
  static override properties: PropertyDeclarations = {
    name: {},
    stacked: { type: Boolean },
    sizesNext: { type: Boolean, attribute: 'after' },
  };
  declare name: string;
  /** Whether the panes are above each other. */
  declare stacked: boolean;
  declare sizesNext: boolean;

  override firstUpdated(): void {
    this.role = 'separator';
    this.tabIndex = 0;
    this.ariaOrientation = this.stacked ? 'horizontal' : 'vertical';
    this.ariaValueNow = '50';
    this.apply(Number(remembered(`size:${this.name}`)) || undefined);
    this.addEventListener('focus', () => this.describe());
    this.addEventListener('pointerdown', this.drag);
    this.addEventListener('keydown', this.onKey);
    this.addEventListener('dblclick', () => this.resize(undefined));
  }

  private get size(): number {
    return this.extentOf(this.sizesNext ? this.nextElementSibling : this.previousElementSibling);
  }

  private get room(): number {
    return this.extentOf(this.nextElementSibling) + this.extentOf(this.previousElementSibling);
  }

  private extentOf(pane: Element | null): number {
    return pane?.getBoundingClientRect()[this.stacked ? 'height' : 'width'] ?? 0;
  }

  private drag(start: PointerEvent): void {
    const { size } = this;
    const axis = this.stacked ? 'clientY' : 'clientX';
    const dragging = new AbortController();
    const move = (event: PointerEvent): void => this.moveBy(event[axis] - start[axis], size);
    start.preventDefault();
    this.setPointerCapture(start.pointerId);
    this.addEventListener('pointermove', move, { signal: dragging.signal });
    this.addEventListener('lostpointercapture', () => dragging.abort(), { once: true });
  }

  private onKey(event: KeyboardEvent): void {
    const arrows = this.stacked
      ? { ArrowUp: -STEP, ArrowDown: STEP }
      : { ArrowLeft: -STEP, ArrowRight: STEP };
    const distances: Record<string, number | undefined> = { ...arrows, Home: -Infinity, End: Infinity };
    const distance = distances[event.key];
    if (event.key === 'Enter') this.resize(undefined);
    if (distance === undefined) return;
    event.preventDefault();
    this.moveBy(distance, this.size);
  }

  private moveBy(distance: number, from: number): void {
    const wanted = this.sizesNext ? from - distance : from + distance;
    this.resize(Math.round(Math.max(Math.min(wanted, this.room - LEAST), LEAST)));
  }

  /** Undefined goes back to the layout's own size. */
  private resize(size: number | undefined): void {
    remember(`size:${this.name}`, String(size ?? ''));
    this.apply(size);
    this.describe();
  }

  private apply(size: number | undefined): void {
    // A size from a larger window must leave room for the other pane.
    const value = size === undefined ? '' : `min(${size}px, 100% - ${LEAST}px)`;
    this.parentElement?.style.setProperty(`--${this.name}-size`, value);
  }

  private describe(): void {
    this.ariaValueNow = String(Math.round((100 * this.size) / (this.room || 1)));
  }
}

define('switchyard-splitter', Splitter);
