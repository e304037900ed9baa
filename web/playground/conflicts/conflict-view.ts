import { EditorView } from '@codemirror/view';
import { css, html, nothing, type PropertyDeclarations, type PropertyValues, type TemplateResult } from 'lit';
import type { StatusConflict } from '../../client/index.ts';
import { startOver, takeSide } from '../changes/file-actions.ts';
import { resolving } from '../changes/staging.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { drawSummary } from '../diff/content.ts';
import '../diff/diff-lines.ts';
import { nameSides } from '../editor/conflicts.ts';
import { OpenFile } from '../editor/open-file.ts';
import { baseName, resolvePath } from '../paths.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { problemOf } from '../problem.ts';
import { counted, visible, visibleLine } from '../text.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import { findConflicts, type Conflict } from './markers.ts';
import { NamedSides } from './named-sides.ts';
import { readVersions, type Versions } from './versions.ts';

/** Room above a conflict's first marker, for its buttons. */
const ROOM_ABOVE_PX = 84;
const AFTER_RENAMES =
  'This happens when the two sides rename a file differently, or one has a folder in its place.';
const STORIES: Record<StatusConflict['kind'], (ours: string, theirs: string) => string> = {
  'both-modified': () => 'Both sides changed this file.',
  'both-added': () => 'Both sides added a file of this name.',
  'deleted-by-us': (ours, theirs) => `This file is deleted in ${ours}, and changed or renamed in ${theirs}.`,
  'deleted-by-them': (ours, theirs) =>
    `This file is changed or renamed in ${ours}, and deleted in ${theirs}.`,
  'added-by-us': (ours) => `The file has this name only in ${ours}. ${AFTER_RENAMES}`,
  'added-by-them': (_, theirs) => `The file has this name only in ${theirs}. ${AFTER_RENAMES}`,
  'both-deleted': () =>
    'Each side moved this file to another name. Delete it here, and choose between the new names.',
};

const styles = css`
  :host {
    overflow: auto;
  }
  .bar b {
    flex-basis: 80px;
    font-size: 13.5px;
    outline-offset: 3px;
  }
  .sign {
    padding-inline: 6px;
  }
  .left {
    font-size: 13px;
  }
  .story {
    padding: 8px 12px 0;
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .sides {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 8px;
    padding: 8px 12px 10px;
    border-bottom: 1px solid var(--rule);
  }
  .side {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 10px;
    align-items: center;
    align-content: start;
    padding: 7px 10px;
    border-radius: 8px;
    background: var(--clear-wash);
    font-size: 13px;
    line-height: 1.3;
    overflow-wrap: anywhere;
  }
  .side + .side {
    background: var(--link-wash);
  }
  .who {
    flex-basis: 170px;
  }
  .side .button {
    max-width: 100%;
    white-space: normal;
  }
  .version {
    flex: 1 0 100%;
    min-width: 0;
    padding: 8px;
    border-radius: 6px;
    background: var(--paper);
    text-align: center;
  }
  .version pre {
    max-height: 40vh;
    margin: 6px 0 0;
    overflow: auto;
    font: 12.5px/1.5 var(--mono);
    text-align: start;
  }
  .code,
  switchyard-diff-lines {
    flex: 1 0 140px;
    min-height: 0;
  }
  .alert {
    margin: 6px 12px;
  }
  @container (width < 480px) {
    .bar b {
      flex-basis: 20px;
    }
    .bar {
      column-gap: 4px;
    }
    .folder {
      display: none;
    }
    /* The markers tell it too. */
    .editable .who .soft {
      display: none;
    }
  }
`;

/** One conflicted file: who the sides are, a choice of either, and its text to settle conflict by conflict. */
class ConflictView extends WorkPanel {
  static override styles = [panelStyles, styles];
  static override properties: PropertyDeclarations = { conflict: { attribute: false } };
  declare conflict: StatusConflict;

  private readonly sides = new NamedSides(this);
  private view: EditorView | undefined;
  /** Names the conflict that `file` and `versions` are of. */
  private subject = '';
  private drawn = '';
  /** Undefined unless both sides are regular files. */
  private file: OpenFile | undefined;
  private versions: Versions | undefined;
  private problem: string | undefined;
  private isEditable = false;
  private marked: Conflict[] = [];
  private snapshot: Snapshot | undefined;

  override focus(): void {
    if (this.isEditable && this.marked.length > 0) this.goToConflict(1);
    else this.renderRoot.querySelector<HTMLElement>('.bar b')?.focus();
  }

  override willUpdate(): void {
    const { path, versions } = this.conflict;
    const subject = JSON.stringify([this.work.repo.dir, path, versions]);
    if (subject === this.subject) return;
    this.subject = subject;
    const hasTwoFiles = versions
      .slice(1)
      .every((version) => version?.mode === 0o100644 || version?.mode === 0o100755);
    const place = resolvePath(this.work.repo.dir, path);
    this.file = hasTwoFiles ? new OpenFile(place, this.session, () => this.requestUpdate()) : undefined;
    this.versions = undefined;
    this.problem = undefined;
    this.isEditable = false;
    this.snapshot = undefined;
  }

  protected override update(changed: PropertyValues): void {
    const focused = this.shadowRoot?.activeElement;
    // A second Enter must not settle the next file unseen.
    const isNextFile = this.drawn !== this.subject;
    this.drawn = this.subject;
    super.update(changed);
    if (focused && (isNextFile || !focused.isConnected || focused.closest('[hidden]'))) this.focus();
  }

  override firstUpdated(): void {
    this.view = new EditorView({
      parent: this.renderRoot.querySelector('.code') as HTMLElement,
      root: this.renderRoot as ShadowRoot,
      dispatchTransactions: (transactions, view) => {
        view.update(transactions);
        if (transactions.some(({ docChanged }) => docChanged)) this.countMarkers(view);
      },
    });
  }

  override updated(): void {
    if (this.view === undefined || this.hidden) return;
    if (this.isEditable) nameSides(this.view, this.sides.value);
    if (this.snapshot === this.session.snapshot) return;
    this.snapshot = this.session.snapshot;
    void this.read(this.view);
  }

  override render(): TemplateResult {
    const { conflict, isEditable, versions, work } = this;
    const { ours, theirs, caution } = this.sides.value ?? {};
    const path = visibleLine(conflict.path);
    const story = STORIES[conflict.kind](ours?.name ?? 'ours', theirs?.name ?? 'theirs');
    const whyNot = this.file?.hasText ? 'Its text cannot be edited here. ' : '';
    const advice = isEditable ? '' : `${whyNot}Choose the side to keep.`;
    const problem = this.file?.saveFailure
      ? `This edit is not saved: ${this.file.saveFailure}`
      : (this.problem ?? this.file?.clash);
    const isSettled = isEditable && this.marked.length === 0;
    return html`
      <div class="bar">
        <b class="grow clip" title=${path} tabindex="-1"
          ><span class="folder">${path.slice(0, path.lastIndexOf('/') + 1)}</span>${baseName(path)}</b
        >
        ${isEditable ? this.drawSteps() : nothing}
        ${work.button(resolving(work, [conflict.path]), { class: isSettled ? 'button primary' : 'button' })}
      </div>
      <p class="story">${visibleLine(story)} ${advice} <b>${caution}</b></p>
      <div class="sides ${isEditable ? 'editable' : ''}">
        ${this.drawSide('ours')} ${this.drawSide('theirs')}
      </div>
      ${problem ? html`<p class="alert" role="alert">${visible(problem)}</p>` : nothing}
      <div class="code" ?hidden=${!isEditable}></div>
      ${versions?.change && html`<switchyard-diff-lines .file=${versions.change.file} .sections=${versions.change.sections} .layout=${'inline'} .actions=${[]}></switchyard-diff-lines>`}
    `;
  }

  private drawSteps(): TemplateResult {
    const { length } = this.marked;
    const step = (label: string, sign: 'up' | 'down', direction: 1 | -1): TemplateResult =>
      this.work.button(
        { label, choose: () => this.goToConflict(direction) },
        { content: icon(sign), class: 'button sign' },
      );
    return html`
      <span class="left soft" role="status"
        >${length > 0 ? counted(length, 'conflict') : 'No conflicts'} left</span
      >
      ${length > 0 ? [step('Previous conflict', 'up', -1), step('Next conflict', 'down', 1)] : this.work.button(startOver(this.conflict.path))}
    `;
  }

  private drawSide(which: 'ours' | 'theirs'): TemplateResult {
    const side = this.sides.value?.[which];
    const action = takeSide(this.conflict, which);
    const summary = this.versions?.[which];
    const version = summary ? drawSummary(summary, `The picture in ${which}`) : 'No such file';
    const text = this.versions?.texts[which];
    const lines = text
      ? html`<pre role="group" aria-label="The text in ${which}" tabindex="0">
${visible(text.replaceAll('\r\n', '\n'))}</pre>`
      : nothing;
    return html`<div class="side" role="group" aria-label=${which}>
      <p class="who grow">
        <span class="caption">${which}</span> <b>${visibleLine(side?.name ?? '')}</b><br />
        <span class="soft">${visibleLine(side?.role ?? '')}</span>
      </p>
      ${this.work.button(this.isEditable ? { ...action, label: `All ${which}` } : action)}
      ${this.versions && !this.isEditable ? html`<div class="version">${version}${lines}</div>` : nothing}
    </div>`;
  }

  private async read(view: EditorView): Promise<void> {
    const { file, subject, snapshot, conflict } = this;
    const isWanted = (): boolean => subject === this.subject && snapshot === this.snapshot;
    await file?.showIn(view, isWanted);
    if (!isWanted()) return;
    const isNew = !this.isEditable;
    this.isEditable = file !== undefined && file.notice === undefined;
    this.countMarkers(view);
    if (isNew && this.isEditable) await this.scrollToFirst(view);
    if (this.isEditable || this.versions) return;
    try {
      const versions = await readVersions(this.session.git, this.work.repo.dir, conflict);
      if (isWanted()) this.versions = versions;
    } catch (error) {
      if (isWanted()) this.problem = problemOf(error);
    }
    this.requestUpdate();
  }

  /** Leaves the focus and the cursor alone, so that "Next conflict" still starts at the first. */
  private async scrollToFirst(view: EditorView): Promise<void> {
    // The text is hidden until the next update.
    await this.updateComplete;
    const [first] = findConflicts(view.state.doc.iterLines());
    if (first === undefined) return;
    const { from } = view.state.doc.line(first.start);
    view.dispatch({ effects: EditorView.scrollIntoView(from, { y: 'start', yMargin: ROOM_ABOVE_PX }) });
  }

  private countMarkers(view: EditorView): void {
    this.marked = findConflicts(view.state.doc.iterLines());
    this.requestUpdate();
  }

  /** Scrolls to the conflict after or before the cursor, and puts the focus on its first choice. */
  private goToConflict(direction: 1 | -1): void {
    const { view, marked } = this;
    if (view === undefined) return;
    const { doc, selection } = view.state;
    const here = doc.lineAt(selection.main.head).number;
    const next =
      direction > 0
        ? marked.find(({ start }) => start >= here)
        : marked.findLast(({ start }) => start < here - 1);
    const target = next ?? marked.at(direction > 0 ? 0 : -1);
    if (target === undefined) return;
    const marker = doc.line(target.start).from;
    view.dispatch({
      selection: { anchor: doc.line(target.start + 1).from },
      effects: EditorView.scrollIntoView(marker, { y: 'center' }),
    });
    requestAnimationFrame(() => {
      const rows = [...view.contentDOM.querySelectorAll('.choices')];
      rows
        .find((row) => view.posAtDOM(row) === marker)
        ?.querySelector('button')
        ?.focus();
    });
  }
}

define('switchyard-conflict', ConflictView);
