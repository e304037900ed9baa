import { css, html, type PropertyDeclarations, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { GrepFile, GrepLine } from '../../client/index.ts';
import { partialRemotes } from '../branches/remote-actions.ts';
import { define } from '../design/define.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { problemOf } from '../problem.ts';
import { counted, visible, visibleLine } from '../text.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import { Viewport } from '../workbench/viewport.ts';

const MOST_LINES = 2000;
const PAUSE_MS = 250;
/** How much of a line is shown before its first match, and in all. */
const EXCERPT = { lead: 40, length: 240 };
const SWITCHES = [
  { name: 'matchCase', label: 'Match case', sign: 'Aa' },
  { name: 'wholeWords', label: 'Whole words', sign: 'Word' },
  { name: 'isPattern', label: 'Regular expression', sign: '.*' },
] as const;

/** A matching line, or without one, the heading of its file. */
interface Row {
  readonly file: GrepFile;
  readonly line?: GrepLine;
}

const styles = css`
  .bar input {
    flex: 2 1 200px;
    padding-block: 3px;
  }
  .bar input[name='paths'] {
    flex: 1 1 120px;
  }
  [role='status'] {
    padding: 6px 12px;
    color: var(--soft);
    font-size: 13px;
  }
  [role='option'] {
    position: absolute;
    inset: 0 0 auto;
    display: flex;
    gap: 10px;
    align-items: center;
    padding: 0 12px;
    outline-offset: -2px;
    font-size: 13.5px;
    cursor: pointer;
  }
  [role='option'].file {
    background: var(--wash);
  }
  [role='option']:hover,
  [role='option']:focus {
    background: var(--link-wash);
  }
  .number {
    flex: 0 0 40px;
    text-align: end;
  }
  mark {
    border-radius: 3px;
    background: var(--caution-wash);
    box-shadow: 0 0 0 1px var(--caution-lamp);
    color: inherit;
  }
`;

/** Searches the files of the work tree, and opens what it finds. */
class SearchPanel extends WorkPanel {
  static override styles = [panelStyles, styles];
  static override properties: PropertyDeclarations = Object.fromEntries(
    ['rows', 'summary', 'cursor'].map((name) => [name, { state: true }]),
  );
  declare private rows: readonly Row[] | undefined;
  declare private summary: string | undefined;
  declare private cursor: number | undefined;

  private readonly viewport = new Viewport(this, 26);
  private readonly switches = { matchCase: false, wholeWords: false, isPattern: false };
  private searching = new AbortController();
  private searchedIn: Snapshot | undefined;

  override updated(): void {
    if (this.hidden) return;
    if (this.work.navigation.take('search')) this.input('text')?.focus();
    if (this.searchedIn && this.searchedIn !== this.session.snapshot) void this.search();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.searching.abort();
  }

  override render(): TemplateResult {
    const { rows = [], switches } = this;
    const cursor = Math.min(this.cursor ?? 0, Math.max(rows.length - 1, 0));
    const toggle = ({ name, label, sign }: (typeof SWITCHES)[number]): TemplateResult => {
      const flip = (): void => {
        switches[name] = !switches[name];
        this.requestUpdate();
        this.searchSoon();
      };
      return html`<button
        class="button"
        aria-label=${label}
        title=${label}
        aria-pressed=${switches[name]}
        @click=${flip}
      >
        ${sign}
      </button>`;
    };
    return html`
      <div class="bar" role="search" @input=${this.searchSoon}>
        <input
          name="text"
          type="search"
          aria-label="Search in files"
          placeholder="Search in files"
          spellcheck="false"
          autocapitalize="off"
          @keydown=${this.onFieldKey}
        />
        ${SWITCHES.map(toggle)}
        <input
          name="paths"
          aria-label="Only in"
          placeholder="Only in: src, *.py"
          spellcheck="false"
          autocapitalize="off"
          @keydown=${this.onFieldKey}
        />
      </div>
      <p role="status">${visible(this.summary ?? this.introduction())}</p>
      <div class="scroller" ${ref(this.viewport.attach)}>
        <div
          role="listbox"
          aria-label="Matches"
          ?hidden=${rows.length === 0}
          style=${styleMap(this.viewport.extent(rows.length))}
          @keydown=${(event: KeyboardEvent) => this.onKey(event, cursor)}
        >
          ${repeat(
            this.viewport.rows(rows.length, cursor),
            (at) => at,
            (at) => this.row(rows[at] as Row, at, at === cursor),
          )}
        </div>
      </div>
    `;
  }

  private get isLazy(): boolean {
    const { snapshot } = this.session;
    return snapshot !== undefined && partialRemotes(snapshot).length > 0;
  }

  private introduction(): string {
    if (this.isLazy) return 'Press Enter to search. The files that are not here yet are downloaded first.';
    return 'Searches every file that is not ignored.';
  }

  private row({ file, line }: Row, at: number, isCursor: boolean): TemplateResult {
    const content = line
      ? html`<code class="number soft">${line.number}</code> <code class="clip">${excerptOf(line)}</code>`
      : html`<b class="clip">${visibleLine(file.path)}</b> <span class="soft">${file.count}</span>`;
    return html`<div
      role="option"
      class=${line ? '' : 'file'}
      aria-selected=${isCursor}
      tabindex=${isCursor ? 0 : -1}
      style=${styleMap(this.viewport.place(at))}
      @click=${() => this.open(at)}
    >
      ${content}
    </div>`;
  }

  private input(name: string): HTMLInputElement | null {
    return this.renderRoot.querySelector(`[name=${name}]`);
  }

  private searchSoon(): void {
    // Typing must not start a download of every file.
    if (this.isLazy && this.rows === undefined) return;
    this.searching.abort();
    const { signal } = (this.searching = new AbortController());
    this.cursor = 0;
    setTimeout(() => signal.aborted || void this.search(), PAUSE_MS);
  }

  private async search(): Promise<void> {
    this.searching.abort();
    const { signal } = (this.searching = new AbortController());
    const text = this.input('text')?.value ?? '';
    const paths = (this.input('paths')?.value ?? '').split(',').flatMap((path) => path.trim() || []);
    const { matchCase, wholeWords, isPattern } = this.switches;
    this.searchedIn = text === '' ? undefined : this.session.snapshot;
    this.summary = text === '' ? undefined : 'Searching…';
    if (text === '') return void (this.rows &&= []);

    let found: Row[] = [];
    try {
      const { files, reachedLimit } = await this.work.repo.grep({
        patterns: [text],
        kind: isPattern ? 'perl' : 'fixed',
        ignoreCase: !matchCase,
        wholeWords,
        paths: paths.length > 0 ? paths : undefined,
        untracked: true,
        binary: 'skip',
        limit: MOST_LINES,
        signal,
        onMatches: (batch) => {
          if (signal.aborted) return;
          found = found.concat(
            batch.flatMap((file) => [{ file }, ...file.lines.map((line) => ({ file, line }))]),
          );
          this.rows = found;
        },
      });
      if (signal.aborted) return;
      const total = `${counted(found.length - files.length, 'line')} in ${counted(files.length, 'file')}`;
      this.summary = reachedLimit ? `The first ${total}. There may be more.` : `${total}.`;
    } catch (error) {
      if (signal.aborted) return;
      this.summary = `The search failed: ${problemOf(error)}`;
    }
    this.rows = found;
  }

  private open(at: number): void {
    const row = this.rows?.[at];
    this.cursor = at;
    if (row === undefined || !this.work.navigation.has('editor')) return;
    const line = (row.line ?? row.file.lines[0])?.number;
    this.work.navigation.show({ panel: 'editor', path: row.file.path, line });
  }

  private onFieldKey(event: KeyboardEvent): void {
    if (event.key === 'Enter') void this.search();
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    void this.focusCursor();
  }

  private onKey(event: KeyboardEvent, cursor: number): void {
    if (event.key === 'Enter') {
      event.preventDefault();
      return this.open(cursor);
    }
    const next = this.viewport.navigate(event, cursor, this.rows?.length ?? 0);
    if (next === undefined) return;
    this.cursor = next;
    void this.focusCursor();
  }

  private async focusCursor(): Promise<void> {
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>('[role=option][tabindex="0"]')?.focus();
  }
}

/** The part of a line around its first match, with the matches marked. */
function excerptOf({ text, ranges }: GrepLine): unknown[] {
  const from = Math.max((ranges[0]?.start ?? 0) - EXCERPT.lead, 0);
  const to = Math.min(from + EXCERPT.length, text.endsWith('\r') ? text.length - 1 : text.length);
  const parts: unknown[] = [from > 0 && text.slice(0, from).trim() !== '' ? '…' : ''];
  let at = from;
  for (const { start, end } of ranges.filter((range) => range.start < to)) {
    parts.push(
      visible(text.slice(at, start)),
      html`<mark>${visible(text.slice(start, Math.min(end, to)))}</mark>`,
    );
    at = end;
  }
  return [...parts, visible(text.slice(at, to))];
}

define('switchyard-search', SearchPanel);
