import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { define } from '../design/define.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { visible } from '../text.ts';
import '../work/splitter.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import './commit-list.ts';
import type { CommitList, ListOwner } from './commit-list.ts';
import { openCommitMenu } from './commit-menu.ts';
import { detailsKind, detailsPane } from './details-pane.ts';
import { historyStyles } from './history-styles.ts';
import { fileBar, pinNote, searchBar, shallowNote } from './list-bars.ts';
import { emptyText, remarkOn } from './list-words.ts';
import { failure, noticeStyles, waiting } from './notices.ts';
import { RefLabels } from './ref-labels.ts';
import { ViewState, type Screen } from './view-state.ts';

/** The first screen of history waits for none of these. An element that is in the page already comes to life with its code. */
const CODE = {
  commit: () => import('./commit-details.ts'),
  blame: () => import('./blame-view.ts'),
  rebase: () => import('./rebase-editor.ts'),
};

/** The commits as a graph or a narrowed list, and below them the one that is chosen. */
class HistoryPanel extends WorkPanel implements Screen {
  static override styles = [panelStyles, noticeStyles, historyStyles];

  private readonly requested = new Set<keyof typeof CODE>();
  /** Undefined outside a repository. */
  private shown: { snapshot: Snapshot; labels: RefLabels; state: ViewState } | undefined;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.shown?.state.close();
    this.shown = undefined;
  }

  override focus(): void {
    this.list?.focus();
  }

  override willUpdate(): void {
    if (!this.isConnected || this.hidden) return;
    this.follow(this.session.snapshot);
    const state = this.shown?.state;
    if (state === undefined) return;
    const part = state.rebasing ? 'rebase' : detailsKind(state);
    if (part && !this.requested.has(part)) {
      this.requested.add(part);
      void state.reporting(CODE[part]);
    }
    const { commit, path, blame = false, takesFocus } = this.work.navigation.take('history') ?? {};
    if (path !== undefined) void this.updateComplete.then(() => state.showFile(path, commit, blame));
    else if (commit !== undefined) void this.updateComplete.then(() => state.showInGraph(commit));
    else if (takesFocus) this.moveFocus('list');
  }

  override render(): TemplateResult {
    if (this.shown === undefined) return html`<p class="empty">There is no repository here.</p>`;
    const { state, labels } = this.shown;
    const { notice, rebasing, isExpanded } = state;
    const hasDetails = detailsKind(state) !== undefined;
    const onKey = ({ key, defaultPrevented, target }: KeyboardEvent): void => {
      if (key === 'Escape' && !defaultPrevented && !(target instanceof HTMLInputElement))
        state.closeDetails();
    };
    const splitter = html`<switchyard-splitter
      name="history"
      stacked
      after
      aria-label="Height of the details"
    ></switchyard-splitter>`;
    const rebaseEditor = html`<switchyard-rebase
      .session=${this.session}
      .commit=${rebasing}
      @close=${() => state.closeDetails()}
    ></switchyard-rebase>`;
    return html`
      ${notice ? html`<p class="alert" role="alert">${visible(notice)}</p>` : nothing}
      <div class="browser" ?hidden=${rebasing !== undefined} @keydown=${onKey}>
        <div class="listing" ?hidden=${hasDetails && isExpanded}>
          ${keyed(state, this.listing(state, labels))}
        </div>
        ${hasDetails && !isExpanded ? splitter : nothing} ${detailsPane(state, labels)}
      </div>
      ${rebasing ? rebaseEditor : nothing}
    `;
  }

  redraw(): void {
    this.requestUpdate();
  }

  readPosition(): number {
    return this.list?.position ?? 0;
  }

  restorePosition(position: number): void {
    this.requestUpdate();
    this.performUpdate();
    this.list?.moveTo(position);
  }

  reveal(row: number): void {
    void this.updateComplete.then(() => this.list?.reveal(row));
  }

  moveFocus(to: 'list' | 'file bar'): void {
    const selector = to === 'list' ? 'switchyard-commit-list' : '.back';
    void this.updateComplete.then(() => this.renderRoot.querySelector<HTMLElement>(selector)?.focus());
  }

  private get list(): CommitList | null {
    return this.renderRoot.querySelector('switchyard-commit-list');
  }

  /** Another repository is looked at afresh. */
  private follow(snapshot: Snapshot | undefined): void {
    const { shown } = this;
    if (snapshot === shown?.snapshot) return;
    const kept = snapshot?.top === shown?.snapshot.top ? shown?.state : undefined;
    if (kept === undefined) shown?.state.close();
    this.shown = snapshot && {
      snapshot,
      labels: new RefLabels(snapshot.history.labels, snapshot.head),
      state: kept ?? new ViewState(this.work, this),
    };
    if (snapshot) this.shown?.state.browsing.follow(snapshot);
  }

  private listing(state: ViewState, labels: RefLabels): TemplateResult {
    const { browsing, selection } = state;
    const { source, filter } = browsing;
    const problem = browsing.problem ?? source?.problem;
    const empty = emptyText(browsing);
    const owner: ListOwner = {
      select: (commit) => state.select(commit),
      compare: (commit) => state.compare(commit),
      remarkOn: (commit) => remarkOn(browsing, commit),
      openMenu: (commit, at) => {
        if (!selection.oids.includes(commit.oid)) state.select(commit);
        openCommitMenu(state, commit, { opener: this, at });
      },
    };
    const list = html`<switchyard-commit-list
      class=${source?.count === 0 ? 'bare' : ''}
      .owner=${owner}
      .source=${source}
      .labels=${labels}
      .selected=${selection.oids}
      .highlight=${filter?.kind === 'search' ? filter.text : ''}
    ></switchyard-commit-list>`;
    return html`
      ${filter?.kind === 'file' ? fileBar(state, filter.path, filter.revision) : searchBar(state, () => this.focus())}
      ${pinNote(state)} ${problem ? failure(problem, browsing.retry) : nothing} ${source ? list : nothing}
      ${source || problem ? nothing : waiting('Reading the history…')}
      ${empty ? html`<p class="empty">${empty}</p>` : nothing}
      ${detailsKind(state) ? nothing : shallowNote(state)}
    `;
  }
}

define('switchyard-history', HistoryPanel);
