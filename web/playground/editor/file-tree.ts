import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { StatusOutcome } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { baseName, isWithin, parentOf, resolvePath } from '../paths.ts';
import { listLooseFiles } from '../session/loose-files.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { visibleLine } from '../text.ts';
import { listFiles } from '../work/file-list.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import { Viewport } from '../workbench/viewport.ts';

/** In a project with more files than this, folders start closed. */
const MOST_OPEN = 40;

interface Entry {
  readonly path: string;
  readonly isFile: boolean;
}

type Mark = readonly [letter: string, meaning: string, colour: string];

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
    color: var(--soft);
  }
  code {
    font-weight: 700;
  }
`;

/** The files of the work tree, or outside a repository those of the current directory, by folder. */
class FileTree extends WorkPanel {
  static override styles = [panelStyles, styles];
  static override properties: PropertyDeclarations = { focused: { state: true } };
  declare private focused: number | undefined;

  private readonly viewport = new Viewport(this, 28);
  /** The folders that were opened or closed by hand. */
  private readonly chosen = new Map<string, boolean>();

  /** The snapshot that was listed. Outside a repository it is the undo history, which is as often new. */
  private readFor: object | undefined;
  /** The directory that the paths start from. */
  private top = '/';
  private revealed: string | undefined;
  private fileCount = 0;
  /** What each folder holds, its folders first. The top is the empty path. */
  private contents = new Map<string, Entry[]>();
  private marks = new Map<string, Mark>();

  override willUpdate(): void {
    const { snapshot, past } = this.session;
    if (this.hidden || (snapshot ?? past) === this.readFor) return;
    this.readFor = snapshot ?? past;
    void this.read(snapshot);
  }

  /** Scrolls to a file that was opened from elsewhere. */
  override updated(): void {
    const { openPath } = this.session;
    if (this.hidden || openPath === this.revealed) return;
    const row = this.entries().findIndex(({ path }) => this.absolute(path) === openPath);
    if (row < 0) return;
    this.revealed = openPath;
    this.viewport.reveal(row);
  }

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
    const { path, isFile } = entry;
    const level = path.split('/').length;
    const [letter, meaning, colour] = this.marks.get(path) ?? [];
    return html`
      <div
        role="treeitem"
        aria-level=${level}
        aria-expanded=${isFile ? nothing : this.isOpen(path)}
        aria-selected=${this.absolute(path) === this.session.openPath}
        tabindex=${isFocused ? 0 : -1}
        style=${styleMap({ ...this.viewport.place(at), paddingLeft: `${level * 14 - 2}px` })}
        @click=${() => this.activate(entry, at)}
      >
        ${isFile ? nothing : icon(this.isOpen(path) ? 'down' : 'right')}
        <span class="clip grow">${visibleLine(baseName(path))}</span>
        ${letter ? html`<code role="img" aria-label=${meaning} title=${meaning} style=${styleMap({ color: colour })}>${letter}</code>` : nothing}
      </div>
    `;
  }

  private async read(snapshot: Snapshot | undefined): Promise<void> {
    const { readFor } = this;
    const { git, shell } = this.session;
    const top = snapshot?.top ?? shell.cwd;
    const listing = snapshot ? listFiles(git, snapshot) : listLooseFiles(git.fs.promises, top);
    // An index that cannot be read fails the snapshot too, which is reported.
    const paths = await listing.catch(() => []);
    if (readFor !== this.readFor) return;
    this.top = top;
    this.fileCount = paths.length;
    this.contents = byFolder(paths);
    this.marks = marksOf(snapshot?.status);
    this.requestUpdate();
  }

  /** The rows that are in sight in a folder, with those of its open folders. */
  private entries(folder = ''): Entry[] {
    return (this.contents.get(folder) ?? []).flatMap((entry) =>
      !entry.isFile && this.isOpen(entry.path) ? [entry, ...this.entries(entry.path)] : entry,
    );
  }

  private isOpen(folder: string): boolean {
    const { openPath = '' } = this.session;
    const isSmall = this.fileCount <= MOST_OPEN;
    return this.chosen.get(folder) ?? (isSmall || isWithin(this.absolute(folder), openPath));
  }

  private absolute(path: string): string {
    return resolvePath(this.top, path);
  }

  private activate({ path, isFile }: Entry, at: number): void {
    this.focused = at;
    if (isFile) return this.work.navigation.show({ panel: 'editor', path });
    this.chosen.set(path, !this.isOpen(path));
    this.requestUpdate();
  }

  private async onKey(event: KeyboardEvent, entries: readonly Entry[], at: number): Promise<void> {
    const entry = entries[at] as Entry;
    const togglesFolder =
      !entry.isFile && event.key === (this.isOpen(entry.path) ? 'ArrowLeft' : 'ArrowRight');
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

/** A path that ends with a slash is a folder, and comes before what it holds. */
function byFolder(paths: readonly string[]): Map<string, Entry[]> {
  const contents = new Map<string, Entry[]>([['', []]]);
  const add = (entry: Entry): void => {
    const folder = parentOf(entry.path);
    if (!contents.has(folder)) add({ path: folder, isFile: false });
    if (!entry.isFile) contents.set(entry.path, []);
    contents.get(folder)?.push(entry);
  };
  for (const path of paths) add({ path: path.replace(/\/$/, ''), isFile: !path.endsWith('/') });
  for (const entries of contents.values()) entries.sort((a, b) => Number(a.isFile) - Number(b.isFile));
  return contents;
}

function marksOf(status: StatusOutcome | undefined): Map<string, Mark> {
  const marks = new Map<string, Mark>();
  for (const { path, unstaged, head, from } of status?.changes ?? []) {
    const colour = unstaged ? 'var(--caution)' : 'var(--clear)';
    if (unstaged === 'deleted') marks.set(path, ['D', 'deleted', colour]);
    else if (from !== undefined) marks.set(path, ['R', 'renamed', colour]);
    else marks.set(path, head === undefined ? ['A', 'added', colour] : ['M', 'modified', colour]);
  }
  for (const path of status?.untracked ?? []) marks.set(path, ['?', 'untracked', 'var(--caution)']);
  for (const { path } of status?.conflicts ?? []) marks.set(path, ['!', 'conflicted', 'var(--stop)']);
  return marks;
}

define('switchyard-file-tree', FileTree);
