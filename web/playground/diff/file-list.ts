import {
  css,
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
import { baseName, parentOf } from '../paths.ts';
import { visibleLine } from '../text.ts';
import { Viewport } from '../workbench/viewport.ts';

export const ROW_HEIGHT = 28;
const LETTERS = {
  added: 'A',
  copied: 'C',
  deleted: 'D',
  modified: 'M',
  renamed: 'R',
  'type-changed': 'T',
  unmerged: '!',
  untracked: 'U',
};

/** A file in a list of changes. A `DiffedFile` is one. */
export interface ListedFile {
  readonly path: string;
  readonly status: DiffedFile['status'] | 'untracked';
  /** Where a renamed or copied file came from. */
  readonly before?: { readonly path: string } | undefined;
}

/** Something to do with the marked files: by a key, or by a sign that each row shows under the pointer. */
export interface FileAction {
  /** With its key, as `Stage (Space)`. */
  readonly label: string;
  readonly icon: TemplateResult;
  /** As `KeyboardEvent.key` has them. */
  readonly keys: readonly string[];
  run(files: ListedFile[], event: MouseEvent | KeyboardEvent): unknown;
  /** The pointer has come to its sign. Without files, it has left. */
  consider(files: ListedFile[] | undefined): unknown;
}

const styles = css`
  :host {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
    outline: none;
  }
  .file {
    display: flex;
    gap: 7px;
    align-items: center;
    height: ${ROW_HEIGHT}px;
    padding: 0 6px 0 12px;
    font-size: 13.5px;
    cursor: pointer;
    user-select: none;
  }
  .file:hover {
    background: var(--wash);
  }
  .file[aria-selected='true'] {
    background: var(--link-wash);
  }
  .scroller:focus-visible .current,
  .scroller:focus-visible:not(:has(.current)) {
    outline: 2px solid var(--link);
    outline-offset: -2px;
  }
  .letter {
    flex: none;
    width: 12px;
    color: var(--caution);
    font: 700 12px var(--mono);
    text-align: center;
  }
  .added .letter,
  .untracked .letter {
    color: var(--clear);
  }
  .deleted .letter,
  .unmerged .letter {
    color: var(--stop);
  }
  .renamed .letter,
  .copied .letter {
    color: var(--link);
  }
  .deleted .name {
    text-decoration: line-through;
  }
  .folder {
    font-size: 12px;
  }
  .action {
    display: none;
    flex: none;
    padding: 4px;
    margin-inline: -2px;
    border-radius: 5px;
  }
  .file:hover .action,
  .file[aria-selected='true'] .action {
    display: flex;
  }
  .action:hover {
    background: var(--raised);
    box-shadow: 0 0 0 1px var(--rule);
  }
`;

/**
 * Changed files, of which only those in sight are drawn. The list itself holds the focus, so no row takes it along.
 * When a person moves to a file, it sends `choose`, with the file as `detail`. The owner answers by setting `selected`.
 */
export class FileList extends LitElement {
  static override styles = [controls, styles];
  static override properties: PropertyDeclarations = {
    files: { attribute: false },
    selected: { attribute: false },
    actions: { attribute: false },
    label: {},
  };
  declare files: readonly ListedFile[];
  /** The path of the file that is shown. */
  declare selected: string | undefined;
  /** With actions, several files can be marked, with Shift and Ctrl. */
  declare actions: readonly FileAction[];
  declare label: string;

  private readonly viewport = new Viewport(this, ROW_HEIGHT);
  /** The row of `selected`, or -1. */
  private current = -1;
  /** The files that an action takes, when they are more than the selected one. */
  private marked = new Set<string>();
  private anchor: string | undefined;

  constructor() {
    super();
    this.files = [];
    this.actions = [];
    this.label = 'Changed files';
  }

  override focus(): void {
    this.renderRoot.querySelector<HTMLElement>('.scroller')?.focus();
  }

  override willUpdate(changed: PropertyValues): void {
    if (changed.has('files') || changed.has('selected')) {
      this.current = this.rowOf(this.selected);
      if (!this.marked.has(this.selected ?? '')) this.marked.clear();
    }
    if (changed.has('selected') && this.current >= 0) this.viewport.reveal(this.current, 'edge');
  }

  override render(): TemplateResult {
    const keys = this.actions.map(({ label }) => `${label}.`);
    return html`<div
      class="scroller"
      role="listbox"
      tabindex="0"
      aria-label=${this.label}
      aria-description=${keys.join(' ') || nothing}
      aria-multiselectable=${this.actions.length > 0}
      aria-activedescendant=${this.viewport.rows(this.files.length).includes(this.current) ? `row-${this.current}` : nothing}
      @keydown=${this.onKey}
      ${ref(this.viewport.attach)}
    >
      ${this.viewport.flow(this.files.length, (row) => this.drawFile(row))}
    </div>`;
  }

  private drawFile(row: number): TemplateResult | undefined {
    const file = this.files[row];
    if (file === undefined) return undefined;
    const { path, status, before } = file;
    const origin = before && before.path !== path ? ` from ${before.path}` : '';
    const description = visibleLine(`${path}, ${status.replace('-', ' ')}${origin}`);
    const drawAction = (action: FileAction): TemplateResult => {
      const run = (event: MouseEvent): void => {
        event.stopPropagation();
        // By the second click of a double one, the next file may be under the pointer.
        if (event.detail < 2) action.run(this.targets(file), event);
      };
      return html`<span
        class="action"
        title=${action.label}
        @click=${run}
        @pointerenter=${() => action.consider(this.targets(file))}
        @pointerleave=${() => action.consider(undefined)}
        >${action.icon}</span
      >`;
    };
    return html`<div
      id="row-${row}"
      data-row=${row}
      class="file ${status} ${row === this.current ? 'current' : ''}"
      role="option"
      title=${description}
      aria-label=${description}
      aria-selected=${row === this.current || this.marked.has(path)}
      aria-posinset=${row + 1}
      aria-setsize=${this.files.length}
      @click=${(event: MouseEvent) => this.moveTo(row, event.shiftKey, event.ctrlKey || event.metaKey)}
    >
      <span class="letter">${LETTERS[status]}</span>
      <bdi class="name clip">${visibleLine(baseName(path))}</bdi>
      <bdi class="folder soft grow clip">${visibleLine(parentOf(path.replace(/\/$/, '')))}</bdi>
      ${this.actions.map(drawAction)}
    </div>`;
  }

  private onKey(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const hasCommandKey = event.ctrlKey || event.metaKey;
    const file = this.files[this.current];
    const row = this.viewport.rowAfter(key, this.current, this.files.length);
    const action = this.actions.find(({ keys }) => keys.includes(key));
    if (event.altKey || (hasCommandKey && (key !== 'a' || this.actions.length === 0))) return;
    if (hasCommandKey) {
      this.moveTo(Math.max(this.current, 0));
      this.marked = new Set(this.files.map(({ path }) => path));
    } else if (row !== undefined) this.moveTo(row, shiftKey);
    else if (action && file && !event.repeat) action.run(this.targets(file), event);
    else if (key === 'Enter' || key === ' ') this.moveTo(Math.max(this.current, 0));
    else return;
    event.preventDefault();
  }

  private moveTo(row: number, extend = false, toggle = false): void {
    let file = this.files[row];
    if (file === undefined) return;
    const canMark = this.actions.length > 0 && this.selected !== undefined;
    if (canMark && extend) {
      const anchor = this.marked.size > 0 ? Math.max(this.rowOf(this.anchor), 0) : Math.max(this.current, 0);
      const range = this.files.slice(Math.min(anchor, row), Math.max(anchor, row) + 1);
      this.anchor = this.files[anchor]?.path;
      this.marked = new Set(range.map(({ path }) => path));
    } else if (canMark && toggle) {
      this.marked.add(this.selected ?? '');
      if (this.marked.delete(file.path)) file = this.files.find(({ path }) => this.marked.has(path)) ?? file;
      else this.marked.add(file.path);
      this.anchor = file.path;
    } else this.marked.clear();
    this.viewport.reveal(row, 'edge');
    this.requestUpdate();
    this.dispatchEvent(new CustomEvent('choose', { detail: file }));
  }

  /** The marked files if `file` is among them, or else `file` alone. */
  private targets(file: ListedFile): ListedFile[] {
    return this.marked.has(file.path) ? this.files.filter(({ path }) => this.marked.has(path)) : [file];
  }

  private rowOf(path: string | undefined): number {
    return this.files.findIndex((file) => file.path === path);
  }
}

define('switchyard-file-list', FileList);
