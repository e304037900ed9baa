import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { baseName, isWithin, parentOf, resolvePath } from '../paths.ts';
import { isChanged, type FileState } from '../session/file-states.ts';
import { visibleLine } from '../text.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import { Viewport } from '../workbench/viewport.ts';

/** In a project with more files than this, folders start closed. */
const MOST_OPEN = 40;

/** A file, or without `file`, a folder. */
interface Entry {
  readonly path: string;
  readonly file?: FileState;
}

const styles = css`
  [role='treeitem'] {
    position: absolute;
    inset: 0 0 auto;
    display: flex;
    gap: 2px;
    align-items: center;
    padding-right: 8px;
    outline-offset: -2px;
    font-size: 13.5px;
    cursor: pointer;
  }
  [role='treeitem']:hover {
    background: var(--wash);
  }
  [role='treeitem'][aria-selected='true'] {
    background: var(--link-wash);
    font-weight: 600;
  }
  .icon {
    margin-left: -4px;
  }
  code {
    font-weight: 700;
  }
`;

/** The files of the work tree, by folder. */
class FileTree extends Panel {
  static override styles = [panelStyles, styles];
  static override properties: PropertyDeclarations = { focused: { state: true } };
  declare private focused: number | undefined;

  private readonly viewport = new Viewport(this, 28);
  /** The folders that were opened or closed by hand. */
  private readonly chosen = new Map<string, boolean>();

  override render(): TemplateResult {
    const entries = this.entries();
    const focused = Math.min(this.focused ?? 0, Math.max(entries.length - 1, 0));
    const rows = this.viewport.rows(entries.length, focused);
    return html`
      <div class="scroller" ${ref(this.viewport.attach)}>
        <div
          role="tree"
          aria-label="Files"
          ?hidden=${entries.length === 0}
          style=${styleMap(this.viewport.extent(entries.length))}
          @keydown=${(event: KeyboardEvent) => this.onKey(event, entries, focused)}
        >
          ${repeat(
            rows,
            (at) => entries[at]?.path,
            (at) => this.item(entries[at] as Entry, at, at === focused),
          )}
        </div>
      </div>
    `;
  }

  private item(entry: Entry, at: number, isFocused: boolean): TemplateResult {
    const { path, file } = entry;
    const level = path.split('/').length;
    const [letter, meaning, colour] = file ? markOf(file) : [];
    return html`
      <div
        role="treeitem"
        aria-level=${level}
        aria-expanded=${file ? nothing : this.isOpen(path)}
        aria-selected=${this.absolute(path) === this.session.openPath}
        tabindex=${isFocused ? 0 : -1}
        style=${styleMap({ ...this.viewport.place(at), paddingLeft: `${level * 14 - 2}px` })}
        @click=${() => this.activate(entry, at)}
      >
        ${file ? nothing : icon(this.isOpen(path) ? 'down' : 'right')}
        <span class="clip grow">${visibleLine(baseName(path))}</span>
        ${letter ? html`<code role="img" aria-label=${meaning} title=${meaning} style=${styleMap({ color: colour })}>${letter}</code>` : nothing}
      </div>
    `;
  }

  private entries(): Entry[] {
    const entries: Entry[] = [];
    const listed = new Set<string>(['']);
    /** Lists a folder and those above it, and tells whether its contents are in sight. */
    const enter = (folder: string): boolean => {
      if (folder === '') return true;
      if (!enter(parentOf(folder))) return false;
      if (!listed.has(folder)) entries.push({ path: folder });
      listed.add(folder);
      return this.isOpen(folder);
    };
    for (const file of this.session.snapshot?.files ?? []) {
      if (file.kind !== 'hidden' && enter(parentOf(file.path))) entries.push({ path: file.path, file });
    }
    return entries;
  }

  private isOpen(folder: string): boolean {
    const { snapshot, openPath = '' } = this.session;
    const isSmall = (snapshot?.files.length ?? 0) <= MOST_OPEN;
    return this.chosen.get(folder) ?? (isSmall || isWithin(`${snapshot?.top}/${folder}`, openPath));
  }

  private absolute(path: string): string {
    return resolvePath(this.session.snapshot?.top ?? '/', path);
  }

  private activate({ path, file }: Entry, at: number): void {
    this.focused = at;
    if (file) return this.session.openFile(this.absolute(path));
    this.chosen.set(path, !this.isOpen(path));
    this.requestUpdate();
  }

  private async onKey(event: KeyboardEvent, entries: readonly Entry[], at: number): Promise<void> {
    const entry = entries[at] as Entry;
    const togglesFolder = !entry.file && event.key === (this.isOpen(entry.path) ? 'ArrowLeft' : 'ArrowRight');
    if (event.key === 'Enter' || event.key === ' ' || togglesFolder) {
      event.preventDefault();
      return this.activate(entry, at);
    }
    const next = this.viewport.navigate(event, at, entries.length);
    if (next === undefined) return;
    this.focused = next;
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }
}

function markOf(file: FileState): [letter: string, meaning: string, colour: string] | [] {
  if (file.kind === 'conflicted') return ['!', 'conflicted', 'var(--stop)'];
  if (!isChanged(file)) return [];
  const colour = file.unstaged ? 'var(--caution)' : 'var(--clear)';
  if (file.kind === 'untracked') return ['?', 'untracked', colour];
  if (file.work === undefined) return ['D', 'deleted', colour];
  return file.head === undefined ? ['A', 'added', colour] : ['M', 'modified', colour];
}

define('switchyard-file-tree', FileTree);
