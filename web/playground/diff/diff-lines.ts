import {
  html,
  LitElement,
  nothing,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import { ref } from 'lit/directives/ref.js';
import type { DiffedFile } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { controls } from '../design/theme.ts';
import { counted, visibleLine } from '../text.ts';
import { Viewport } from '../workbench/viewport.ts';
import {
  isChange,
  numbersOf,
  Rows,
  type Layout,
  type Line,
  type LineNumbers,
  type Section,
} from './diff-rows.ts';
import { LINE_HEIGHT, lineStyles } from './diff-styles.ts';
import { LineText } from './line-text.ts';
import type { Sources } from './read-diff.ts';

const SIGNS = { same: '', removed: '−', added: '+' };

/** Something to do with a hunk, or with chosen lines. */
export interface LineAction {
  /** Such as `Stage`, which makes the buttons "Stage hunk" and "Stage 2 lines". */
  readonly verb: string;
  /** As `KeyboardEvent.key` has them. The first is the one that is shown. */
  readonly keys: readonly string[];
  run(file: DiffedFile, lines: LineNumbers, event: MouseEvent | KeyboardEvent): unknown;
  /** The pointer or the focus has come to one of its buttons. Without lines, it has left. */
  consider(file: DiffedFile, lines: LineNumbers | undefined): unknown;
}

/** The hunks of one file, as a grid that holds the focus itself. With `actions`, its changed lines can be chosen. */
class DiffLines extends LitElement {
  static override styles = [controls, lineStyles];
  static override properties: PropertyDeclarations = {
    file: { attribute: false },
    sections: { attribute: false },
    sources: { attribute: false },
    layout: { attribute: false },
    actions: { attribute: false },
  };
  declare file: DiffedFile;
  /** Those of `file`, from `sectionsOf`. */
  declare sections: readonly Section[];
  declare sources: Sources | undefined;
  declare layout: Layout;
  declare actions: readonly LineAction[];

  private readonly viewport = new Viewport(this, LINE_HEIGHT);
  private rows = new Rows([], 'inline');
  private text = new LineText([]);
  private colourRules = '';
  private chosen = new Set<Line>();
  private cursor = 0;
  /** Side by side, the cell that the cursor is in. Undefined is the whole row. */
  private column: number | undefined;
  /** Where a drag, or a move with Shift, began, what was chosen then, and whether it chooses or lets go. */
  private sweep: { from: number; before: ReadonlySet<Line>; chooses: boolean } | undefined;
  private isDragging = false;

  override focus(): void {
    this.renderRoot.querySelector<HTMLElement>('.scroller')?.focus({ preventScroll: true });
  }

  override willUpdate(changed: PropertyValues): void {
    if (changed.has('file')) {
      this.text = new LineText(this.sections);
      this.chosen = new Set();
      // Without its colours, the diff can still be read.
      this.colour().catch(() => undefined);
    }
    if (changed.has('file') || changed.has('layout')) {
      this.rows = new Rows(this.sections, this.layout);
      this.cursor = Math.max(Math.min(this.cursor, this.rows.length - 1), 0);
      this.column = undefined;
      this.sweep = undefined;
    }
  }

  override render(): TemplateResult {
    const { oldStart = 0, oldCount = 0, newStart = 0, newCount = 0 } = this.file.hunks.at(-1) ?? {};
    const digits = Math.max(String(Math.max(oldStart + oldCount, newStart + newCount)).length, 2);
    const canChoose = this.actions.length > 0;
    return html`
      <style>
        ${this.colourRules}
      </style>
      <div
        class="scroller ${this.layout} ${canChoose ? 'choosable' : ''}"
        style="--digits: ${digits}"
        role="grid"
        tabindex="0"
        aria-label="Changed lines of ${visibleLine(this.file.path)}"
        aria-rowcount=${this.rows.length}
        aria-multiselectable=${canChoose}
        aria-describedby=${canChoose ? 'keys' : nothing}
        aria-activedescendant=${this.viewport.rows(this.rows.length).includes(this.cursor) ? this.cursorId() : nothing}
        @keydown=${this.onKey}
        ${ref(this.viewport.attach)}
      >
        ${this.viewport.flow(this.rows.length, (at) => this.drawRow(at))}
      </div>
      ${canChoose ? this.drawFooter() : nothing}
    `;
  }

  private async colour(): Promise<void> {
    const { file, sources } = this;
    if (sources === undefined) return;
    const isWanted = (): boolean => file === this.file && this.isConnected;
    const { colouringOf, COLOUR_RULES } = await import('./syntax.ts');
    const after = await colouringOf(file.path, sources.after, isWanted);
    const before = await colouringOf(file.path, sources.before, isWanted);
    if (!isWanted()) return;
    this.text = new LineText(this.sections, { before, after });
    this.colourRules = COLOUR_RULES;
    this.requestUpdate();
  }

  private cursorId(): string {
    const isInCell = this.column !== undefined && this.rows.get(this.cursor)?.cells.length === 2;
    return isInCell ? `cell-${this.cursor}-${this.column}` : `row-${this.cursor}`;
  }

  private drawRow(at: number): TemplateResult | undefined {
    const row = this.rows.get(at);
    if (row === undefined) return undefined;
    const id = `row-${at}`;
    return html`<div
      id=${id}
      class="row ${id === this.cursorId() ? 'cursor' : ''}"
      role="row"
      data-row=${at}
      aria-rowindex=${at + 1}
    >
      ${row.cells.length === 0 ? this.drawHeading(row.section, at) : row.cells.map((line, column) => this.drawCell(line, at, column))}
    </div>`;
  }

  private drawHeading({ hunk, lines }: Section, at: number): TemplateResult {
    const { oldStart, oldCount, newStart, newCount, heading } = hunk;
    return html`<div class="heading" role="gridcell">
      <span class="grow clip"
        >@@ -${oldStart},${oldCount} +${newStart},${newCount} @@ ${visibleLine(heading)}</span
      >
      ${this.actions.map((action) => this.drawButton(action, lines, at))}
    </div>`;
  }

  /** A button in the row of a hunk's heading, or else one for the chosen lines. */
  private drawButton(action: LineAction, lines: Iterable<Line>, row?: number): TemplateResult {
    const point = (): unknown => action.consider(this.file, numbersOf(lines));
    const leave = (): unknown => action.consider(this.file, undefined);
    const press = (event: MouseEvent): void => {
      this.cursor = row ?? this.cursor;
      // By the second click of a double one, the next hunk's button may be under the pointer.
      if (event.detail < 2) this.run(action, lines, event);
    };
    const isInRow = row !== undefined;
    return html`<button
      class="button ${!isInRow && action === this.actions[0] ? 'primary' : ''}"
      tabindex=${isInRow ? -1 : 0}
      @click=${press}
      @pointerenter=${point}
      @pointerleave=${leave}
      @focus=${point}
      @blur=${leave}
    >
      ${action.verb} ${isInRow ? 'hunk' : counted(this.chosen.size, 'line')}
    </button>`;
  }

  private drawCell(line: Line | undefined, at: number, column: number): TemplateResult {
    const id = `cell-${at}-${column}`;
    const cursor = id === this.cursorId() ? 'cursor' : '';
    if (line === undefined) return html`<div id=${id} class="cell blank ${cursor}" role="gridcell"></div>`;
    const both = [line.oldNumber, line.newNumber];
    const numbers = this.layout === 'inline' ? both : [both[column]];
    const canChoose = this.actions.length > 0 && isChange(line);
    return html`<div
      id=${id}
      class="cell ${line.kind} ${cursor}"
      role="gridcell"
      aria-selected=${canChoose ? this.chosen.has(line) : nothing}
      @pointerenter=${(event: PointerEvent) => this.onDrag(event, at, column)}
    >
      <span class="gutter" @mousedown=${(event: MouseEvent) => this.onPress(event, at, column)}>
        ${numbers.map((number) => html`<span class="number">${number}</span>`)}
        <span class="sign" aria-hidden="true">${SIGNS[line.kind]}</span>
        <span class="unseen">${isChange(line) ? line.kind : nothing}</span>
      </span>
      <span class="text">${this.text.draw(line)}</span>
    </div>`;
  }

  private drawFooter(): TemplateResult {
    const { size } = this.chosen;
    const keys = this.actions.map(
      ({ verb, keys: [key = ''] }) => html`<span><kbd>${key}</kbd> ${verb.toLowerCase()}</span>`,
    );
    return html`<div class="footer">
      ${size > 0 ? this.actions.map((action) => this.drawButton(action, this.chosen)) : nothing}
      <p id="keys" class="grow soft" ?hidden=${size > 0}>
        <span>Choose lines by their numbers, or with <kbd>Space</kbd></span> ${keys}
        <span><kbd>n</kbd> <kbd>p</kbd> next and previous hunk</span>
      </p>
    </div>`;
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target !== event.currentTarget) return;
    const { key } = event;
    const row = this.viewport.rowAfter(key, this.cursor, this.rows.length);
    const action = this.actions.find(({ keys }) => keys.includes(key));
    if (row !== undefined && event.shiftKey) this.sweepTo(row);
    else if (row !== undefined) this.moveTo(row);
    else if (key === 'n' || key === 'p') this.moveTo(this.nextHeading(key === 'n' ? 1 : -1));
    else if (key === 'ArrowLeft' || key === 'ArrowRight') this.moveAcross(key === 'ArrowLeft' ? 0 : 1);
    else if (key === ' ' && this.actions.length > 0) this.toggle();
    else if (key === 'Escape' && this.chosen.size > 0) this.chosen = new Set();
    else if (action && !event.repeat)
      this.run(action, this.chosen.size > 0 ? this.chosen : this.underCursor(), event);
    else return;
    event.preventDefault();
    if (!action) this.viewport.reveal(this.cursor, key === 'n' || key === 'p' ? 'top' : 'edge');
    this.requestUpdate();
  }

  private onPress(event: MouseEvent, at: number, column: number): void {
    if (event.button !== 0 || this.actions.length === 0) return;
    event.preventDefault();
    this.focus();
    if (event.shiftKey) this.dragTo(at, column);
    else {
      this.cursor = at;
      this.column = this.layout === 'inline' ? undefined : column;
      this.toggle();
    }
    this.isDragging = true;
    addEventListener('mouseup', () => (this.isDragging = false), { once: true });
    this.requestUpdate();
  }

  private onDrag({ buttons }: PointerEvent, at: number, column: number): void {
    if (this.isDragging && buttons === 1) this.dragTo(at, column);
  }

  private dragTo(at: number, column: number): void {
    if (column !== this.column) this.column = undefined;
    this.sweepTo(at);
    this.requestUpdate();
  }

  private moveTo(row: number): void {
    this.cursor = row;
    this.sweep = undefined;
  }

  /** From one side, the way to the other leads through the whole row. */
  private moveAcross(column: number): void {
    if (this.layout === 'inline' || this.column === column) return;
    this.column = this.column === undefined ? column : undefined;
  }

  private nextHeading(step: number): number {
    for (let at = this.cursor + step; this.rows.get(at); at += step)
      if (this.rows.get(at)?.cells.length === 0) return at;
    return this.cursor;
  }

  private toggle(): void {
    const lines = this.changesIn(this.cursor, true);
    const chooses = !lines.some((line) => this.chosen.has(line));
    this.sweep = { from: this.cursor, before: this.chosen, chooses };
    this.choose(lines, this.sweep);
  }

  private sweepTo(row: number): void {
    const sweep = (this.sweep ??= { from: this.cursor, before: this.chosen, chooses: true });
    const lines: Line[] = [];
    for (let at = Math.min(sweep.from, row); at <= Math.max(sweep.from, row); at++)
      lines.push(...this.changesIn(at, false));
    this.cursor = row;
    if (this.actions.length > 0) this.choose(lines, sweep);
  }

  private choose(lines: Line[], { before, chooses }: { before: ReadonlySet<Line>; chooses: boolean }): void {
    this.chosen = new Set(before);
    for (const line of lines) {
      if (chooses) this.chosen.add(line);
      else this.chosen.delete(line);
    }
  }

  private changesIn(at: number, headingMeansHunk: boolean): Line[] {
    const { cells = [], section } = this.rows.get(at) ?? {};
    if (cells.length === 0 && headingMeansHunk) return section?.lines.filter(isChange) ?? [];
    return (this.column === undefined ? cells : [cells[this.column]]).filter(isChange);
  }

  /** The changed lines at the cursor. On a heading or an unchanged line, that is the whole hunk. */
  private underCursor(): readonly Line[] {
    const row = this.rows.get(this.cursor);
    return row?.cells.some(isChange) ? this.changesIn(this.cursor, false) : (row?.section.lines ?? []);
  }

  private run(action: LineAction, lines: Iterable<Line>, event: MouseEvent | KeyboardEvent): void {
    const numbers = numbersOf(lines);
    // The button that was pressed is about to go away.
    this.focus();
    if (numbers.added.length + numbers.removed.length > 0) action.run(this.file, numbers, event);
  }
}

define('switchyard-diff-lines', DiffLines);
