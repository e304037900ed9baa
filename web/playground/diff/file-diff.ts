import {
  html,
  LitElement,
  nothing,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { DiffedFile } from '../../client/index.ts';
import { remember, remembered } from '../preferences.ts';
import { define } from '../design/define.ts';
import { SizeWatcher } from '../design/size-watcher.ts';
import { controls } from '../design/theme.ts';
import { problemOf } from '../problem.ts';
import { visible, visibleLine } from '../text.ts';
import { drawSummary, type Summary } from './content.ts';
import './diff-lines.ts';
import type { LineAction } from './diff-lines.ts';
import { sectionsOf, type Section } from './diff-rows.ts';
import { fileStyles } from './diff-styles.ts';
import type { ListedFile } from './file-list.ts';
import { findFile, readDiff, type Comparison, type FileDiff, type Reading } from './read-diff.ts';

/** In less room than this, two columns of code cannot be read. */
const SIDE_BY_SIDE_PX = 560;

/** How one file differs between two states of a repository. Its children, such as buttons, go into its top bar. */
export class FileDiffView extends LitElement {
  static override styles = [controls, fileStyles];
  static override properties: PropertyDeclarations = {
    comparison: { attribute: false },
    file: { attribute: false },
    version: { attribute: false },
    actions: { attribute: false },
    reading: { state: true },
    isNarrow: { state: true },
    isSideBySide: { state: true },
  };
  declare comparison: Comparison | undefined;
  declare file: ListedFile | undefined;
  /** Where the index or the work tree is compared: any value that changes when they may have. */
  declare version: unknown;
  declare actions: readonly LineAction[];
  declare private reading: Reading;
  declare private isNarrow: boolean;
  declare private isSideBySide: boolean;

  /** Names the file that is asked for, with its comparison. */
  private subject = '';
  /** `source` names all that `diff` was made from. `diff` is undefined if nothing differs. */
  private shown:
    | { subject: string; source?: string; diff?: FileDiff; sections?: readonly Section[]; problem?: string }
    | undefined;
  private isLoading = false;
  private isStale = false;

  constructor() {
    super();
    this.actions = [];
    this.reading = { wholeFile: false, ignoreSpaces: false, evenIfLarge: false };
    new SizeWatcher(this, ({ width }) =>
      requestAnimationFrame(() => (this.isNarrow = width > 0 && width < SIDE_BY_SIDE_PX)),
    );
  }

  /** Moves the focus to the lines, or to the file's name if it has none. */
  override focus(): void {
    const find = (selector: string): HTMLElement | null => this.renderRoot.querySelector(selector);
    (find('switchyard-diff-lines') ?? find('.title'))?.focus();
  }

  override willUpdate(changed: PropertyValues): void {
    const { comparison, file } = this;
    const subject = JSON.stringify([comparison?.top, comparison?.sides, file?.path, file?.before?.path]);
    const isNew = subject !== this.subject;
    this.subject = subject;
    if (isNew) {
      this.reading = { ...this.reading, evenIfLarge: false };
      this.isSideBySide = remembered('diff-layout') === 'side-by-side';
    }
    if (isNew || changed.has('version') || changed.has('reading')) void this.load();
  }

  protected override update(changed: PropertyValues): void {
    const focused = this.shadowRoot?.activeElement;
    super.update(changed);
    // New lines are drawn in an update of their own, which must come first.
    if (focused && !focused.isConnected)
      queueMicrotask(() => void this.updateComplete.then(() => this.focus()));
  }

  override render(): TemplateResult | typeof nothing {
    if (this.file === undefined) return nothing;
    const { diff, subject } = this.shown ?? {};
    const isCurrent = subject === this.subject;
    const path = visibleLine(this.file.path);
    const name = /[^/]+\/?$/.exec(path)?.[0] ?? path;
    return html`
      <div class="bar">
        <p class="title" tabindex="-1">
          <span class="path" title=${path}
            ><span class="folder clip soft">${path.slice(0, -name.length)}</span
            ><b class="clip">${name}</b></span
          >
          ${isCurrent && diff ? drawCounts(diff.file) : nothing}
        </p>
        ${diff?.file.hunks.length || this.reading.ignoreSpaces ? this.drawToggles(diff) : nothing}
        <slot></slot>
      </div>
      ${this.drawBody(isCurrent)}
    `;
  }

  private drawToggles(diff: FileDiff | undefined): TemplateResult[] {
    const { reading, isSideBySide } = this;
    const toggle = (label: string, isOn: boolean, flip: () => unknown): TemplateResult =>
      html`<button class="toggle" aria-pressed=${isOn} @click=${flip}>${label}</button>`;
    const flipReading = (name: keyof Reading) => () =>
      (this.reading = { ...reading, [name]: !reading[name] });
    const flipLayout = (): void => {
      this.isSideBySide = !isSideBySide;
      remember('diff-layout', isSideBySide ? 'inline' : 'side-by-side');
    };
    if (diff && !hasTwoSides(diff.file) && !reading.ignoreSpaces) return [];
    return [
      toggle('Whole file', reading.wholeFile, flipReading('wholeFile')),
      toggle('Ignore spaces', reading.ignoreSpaces, flipReading('ignoreSpaces')),
      ...(this.isNarrow ? [] : [toggle('Side by side', isSideBySide, flipLayout)]),
    ];
  }

  /** While the next file is read, the last one stays, with nothing to press, so that the view does not flash. */
  private drawBody(isCurrent: boolean): TemplateResult {
    if (this.shown === undefined) return html`<p class="empty">Comparing…</p>`;
    const { diff, sections, problem, subject } = this.shown;
    if (problem !== undefined) return html`<p class="alert" role="alert">${visible(problem)}</p>`;
    // Of all untracked folders, git lists only a repository as a whole.
    if (diff === undefined && this.file?.path.endsWith('/'))
      return html`<p class="empty">
        This folder is a repository of its own. Staging it records only its commit.
      </p>`;
    if (diff === undefined) return html`<p class="empty">Nothing differs in this file.</p>`;
    const { file, notes, summaries, isHeldBack, isExact } = diff;
    const showAnyway = (): unknown => (this.reading = { ...this.reading, evenIfLarge: true });
    const lines = html`<switchyard-diff-lines
      class=${isCurrent ? '' : 'outdated'}
      .file=${file}
      .sections=${sections}
      .sources=${diff.sources}
      .layout=${this.isSideBySide && !this.isNarrow && hasTwoSides(file) ? 'side-by-side' : 'inline'}
      .actions=${isExact && isCurrent ? this.actions : []}
    ></switchyard-diff-lines>`;
    return html`
      <p class="notes" ?hidden=${notes.length === 0}>
        ${visibleLine(notes.join(' '))}
        ${isHeldBack ? html`<button class="button" @click=${showAnyway}>Show its lines</button>` : nothing}
      </p>
      ${
        summaries &&
        html`<div class="summaries" role="group" aria-label="Before and after" tabindex="0">
          ${drawSide('Before', summaries.before)} ${drawSide('After', summaries.after)}
        </div>`
      }
      ${file.hunks.length > 0 ? keyed(subject, lines) : nothing}
    `;
  }

  /** Reads one file at a time, so that an arrow key held down in a list queues no work. */
  private async load(): Promise<void> {
    this.isStale = true;
    if (this.isLoading) return;
    this.isLoading = true;
    while (this.isStale) {
      this.isStale = false;
      const { subject } = this;
      const shown = await this.read().catch((error: unknown) => ({ subject, problem: problemOf(error) }));
      if (subject !== this.subject) continue;
      this.shown = shown;
      this.requestUpdate();
    }
    this.isLoading = false;
  }

  private async read(): Promise<FileDiffView['shown']> {
    const { comparison, file, reading, subject, shown } = this;
    if (comparison === undefined || file === undefined) return undefined;
    const found = await findFile(comparison, file);
    const source = JSON.stringify([subject, found, reading]);
    if (source === shown?.source) return shown;
    const diff = found && (await readDiff(comparison, found, reading));
    return { subject, source, diff, sections: await sectionsOf(diff?.file.hunks ?? []) };
  }
}

function hasTwoSides({ before, after }: DiffedFile): boolean {
  return before !== undefined && after !== undefined;
}

function drawCounts({ hunks }: DiffedFile): TemplateResult | typeof nothing {
  const counts = { ' ': 0, '+': 0, '-': 0 };
  for (const { lines } of hunks) for (const { kind } of lines) counts[kind]++;
  if (hunks.length === 0) return nothing;
  return html`<span class="count"><ins>+${counts['+']}</ins> <del>−${counts['-']}</del></span>`;
}

function drawSide(side: string, summary: Summary | undefined): TemplateResult | typeof nothing {
  if (summary === undefined) return nothing;
  return html`<div class="summary ${side.toLowerCase()}">
    <p class="caption">${side}</p>
    ${drawSummary(summary, `The picture ${side.toLowerCase()}`)}
  </div>`;
}

define('switchyard-diff', FileDiffView);
