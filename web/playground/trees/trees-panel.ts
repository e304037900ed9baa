import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { live } from 'lit/directives/live.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import { define } from '../design/define.ts';
import { baseName, resolvePath } from '../paths.ts';
import { isChanged, type FileState } from '../session/file-states.ts';
import type { LastCommand } from '../session/session.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { gitLine } from '../shell/words.ts';
import { counted, shortId, visibleLine } from '../text.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import { Viewport } from '../workbench/viewport.ts';
import { aftermathOf, TREES, withRemoved, type Fate, type Tree } from './aftermath.ts';
import { coverageOf, directoriesOf, toggled } from './cone.ts';
import { treesStyles } from './trees-styles.ts';

const TITLES: Record<Tree, string> = { head: 'HEAD', index: 'Index', work: 'Work tree' };

/** Each file in HEAD, the index and the work tree, side by side. */
class TreesPanel extends Panel {
  static override styles = [panelStyles, treesStyles];
  static override properties: PropertyDeclarations = {
    onlyChanges: { state: true },
    showsCone: { state: true },
  };
  declare private onlyChanges: boolean;
  declare private showsCone: boolean;

  private readonly viewport = new Viewport(this, 33);
  /** What the rest was worked out from. */
  private seen: { snapshot?: Snapshot; command?: LastCommand } = {};
  private fates: ReadonlyMap<string, Fate> = new Map();
  private files: readonly FileState[] = [];
  private directories: readonly string[] | undefined;

  override willUpdate(): void {
    const { snapshot, lastCommand: command } = this.session;
    if (snapshot === this.seen.snapshot && command === this.seen.command) return;
    if (command && command !== this.seen.command) this.fates = aftermathOf(command);
    this.seen = { snapshot, command };
    this.files = withRemoved(snapshot?.files ?? [], this.fates);
    this.directories = undefined;
  }

  override render(): TemplateResult {
    const { snapshot } = this.session;
    if (snapshot === undefined || this.files.length === 0) {
      return html`<p class="empty">
        No files yet. Each will be shown here as HEAD, the index and the work tree have it.
      </p>`;
    }
    return html`
      <div class="bar">
        ${this.showsCone ? this.coneTools(snapshot) : this.tableTools()}
        <button
          class="button"
          aria-pressed=${Boolean(this.showsCone)}
          @click=${() => (this.showsCone = !this.showsCone)}
        >
          Sparse cone
        </button>
      </div>
      ${this.showsCone ? this.cone(snapshot) : this.table(snapshot)}
    `;
  }

  private tableTools(): TemplateResult {
    const tally = new Map<string, number>();
    for (const { kind } of this.fates.values()) tally.set(kind, (tally.get(kind) ?? 0) + 1);
    const summary = [...tally].map(([kind, count]) => `${count.toLocaleString('en')} ${kind}`).join(', ');
    return html`
      <p class="grow clip soft">
        ${summary ? `Last command: ${summary}` : counted(this.files.length, 'file')}
      </p>
      <label>
        <input
          type="checkbox"
          .checked=${this.onlyChanges}
          @change=${() => (this.onlyChanges = !this.onlyChanges)}
        />
        Changes only
      </label>
    `;
  }

  private table({ top }: Snapshot): TemplateResult {
    const { fates, viewport } = this;
    const files = this.onlyChanges
      ? this.files.filter((it) => isChanged(it) || fates.has(it.path))
      : this.files;
    const row = (at: number): TemplateResult => {
      const file = files[at] as FileState;
      const fate = fates.get(file.path);
      const name = visibleLine(file.path);
      const open = (): void => this.session.openFile(resolvePath(top, file.path));
      const canOpen = this.session.onOpenFile !== undefined && file.work !== undefined;
      return html`
        <div
          role="row"
          class="row ${fate?.kind === 'refused' ? 'refused' : ''}"
          aria-rowindex=${at + 2}
          style=${styleMap(viewport.place(at))}
        >
          <div role="rowheader" class="name" title=${name}>
            ${canOpen ? html`<button class="clip" tabindex="-1" @click=${open}>${name}</button>` : html`<span class="clip soft">${name}</span>`}
            ${fate ? html`<span class="fate">${fate.kind}</span>` : nothing}
          </div>
          ${TREES.map((tree) => wagon(file, tree, fate))}
        </div>
      `;
    };
    return html`
      <div class="table" role="table" aria-label="Files in the three trees" aria-rowcount=${files.length + 1}>
        <div role="row" class="row heading caption" aria-rowindex="1">
          ${['File', ...Object.values(TITLES)].map((title) => html`<span role="columnheader">${title}</span>`)}
        </div>
        <div class="scroller" role="rowgroup" tabindex="0" ${ref(viewport.attach)}>
          <div style=${styleMap(viewport.extent(files.length))}>${viewport.rows(files.length).map(row)}</div>
        </div>
      </div>
    `;
  }

  private coneTools({ sparse }: Snapshot): TemplateResult {
    return html`
      <p class="grow clip soft">Tick the folders to have in the work tree.</p>
      ${sparse.mode === 'off' ? nothing : this.commandButton('Show all', 'git sparse-checkout disable')}
    `;
  }

  private cone({ sparse, files, top }: Snapshot): TemplateResult {
    const all = (this.directories ??= directoriesOf(
      files.filter((it) => it.kind !== 'untracked').map((it) => it.path),
    ));
    if (sparse.mode === 'patterns')
      return html`<p class="empty">This checkout is sparse by patterns, not by folders.</p>`;
    if (all.length === 0)
      return html`<p class="empty">There are no folders, and files at the top are never hidden.</p>`;
    const cone = sparse.mode === 'cone' ? sparse.paths : all.filter((it) => !it.includes('/'));
    const toggle = async (directory: string): Promise<void> => {
      const next = toggled(cone, directory, all);
      const where = this.session.shell.cwd === top ? [] : ['-C', top];
      const unusual = next.some((it) => /^[-!]|[*?[\]\\]/.test(it)) ? ['--skip-checks', '--'] : [];
      await this.session.enter(gitLine(...where, 'sparse-checkout', 'set', ...unusual, ...next));
    };
    const row = (at: number): TemplateResult => {
      const directory = all[at] ?? '';
      const coverage = coverageOf(cone, directory);
      const paddingLeft = `${directory.split('/').length * 20 - 8}px`;
      return html`
        <label class="directory" style=${styleMap({ ...this.viewport.place(at), paddingLeft })}>
          <input
            type="checkbox"
            .checked=${live(coverage === 'whole')}
            .indeterminate=${live(coverage === 'part')}
            @change=${() => toggle(directory)}
          />
          <span class="clip">${visibleLine(baseName(directory))}/</span>
        </label>
      `;
    };
    return html`
      <div class="scroller" role="group" aria-label="Folders in the cone" ${ref(this.viewport.attach)}>
        <div style=${styleMap(this.viewport.extent(all.length))}>
          ${repeat(this.viewport.rows(all.length), (at) => all[at], row)}
        </div>
      </div>
    `;
  }
}

/** One version of a file. Equal versions have the same id, and are drawn coupled. */
function wagon(file: FileState, tree: Tree, fate: Fate | undefined): TemplateResult {
  const version = file[tree];
  const conflicted = file.kind === 'conflicted' && tree !== 'head';
  const differs = { head: false, index: file.staged, work: file.unstaged }[tree];
  const classes = {
    wagon: true,
    conflicted,
    absent: version === undefined && !conflicted,
    staged: tree !== 'head' && file.staged && !(tree === 'work' && (differs || version === undefined)),
    unstaged: tree === 'work' && differs,
    coupled: tree !== 'head' && !differs && version !== undefined,
    fresh: fate?.trees.includes(tree) ?? false,
  };
  const meaning = differs && !conflicted ? { head: '', index: 'staged', work: 'not staged' }[tree] : '';
  return html`
    <div role="cell" class=${classMap(classes)} title=${meaning || nothing}>
      ${textOf(file, tree)}<span class="unseen">${meaning}</span>
    </div>
  `;
}

function textOf(file: FileState, tree: Tree): string {
  const version = file[tree];
  if (file.kind === 'conflicted' && tree === 'index') return 'conflict';
  if (file.kind === 'hidden' && tree === 'work') return 'hidden';
  if (version === undefined) return 'absent';
  return shortId(version) || (file.kind === 'untracked' ? 'new' : 'edited');
}

define('switchyard-trees', TreesPanel);
