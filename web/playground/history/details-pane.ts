import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../design/icons.ts';
import { shortId, visibleLine } from '../text.ts';
import { openCommitMenu } from './commit-menu.ts';
import type { RefLabels } from './ref-labels.ts';
import type { ViewState } from './view-state.ts';

const LONGEST_TITLE = 1000;

/** Which element the pane below the list holds, if it is there. */
export function detailsKind({ browsing, isBlaming, selection }: ViewState): 'blame' | 'commit' | undefined {
  if (browsing.filter?.kind === 'file' && isBlaming) return 'blame';
  return selection.commit && 'commit';
}

/** The pane below the list: a commit, a comparison, or a file's blame. */
export function detailsPane(state: ViewState, labels: RefLabels): TemplateResult | typeof nothing {
  const { work, selection } = state;
  const { commit, comparison } = selection;
  const { filter } = state.browsing;
  const file = filter?.kind === 'file' ? filter : undefined;
  const path = file && (commit?.file?.path ?? file.path);
  if (detailsKind(state) === 'blame') {
    const revision = commit?.oid ?? file?.revision;
    const lines = html`<switchyard-blame
      .state=${state}
      .target=${{ path, revision }}
      .snapshot=${work.session.snapshot}
    ></switchyard-blame>`;
    return pane(
      state,
      `Blame of ${path} ${revision ? `at ${shortId(revision)}` : 'in the work tree'}`,
      nothing,
      lines,
    );
  }
  if (commit === undefined) return nothing;

  const body = html`<switchyard-commit-details
    .state=${state}
    .commit=${comparison?.to ?? commit}
    .base=${comparison?.from}
    .labels=${labels}
    .path=${path}
  ></switchyard-commit-details>`;
  if (comparison) {
    const title = `Changes from ${shortId(comparison.from.oid)} to ${shortId(comparison.to.oid)}`;
    return pane(
      state,
      title,
      html`<button class="button" @click=${() => selection.swap()}>Swap</button>`,
      body,
    );
  }
  const openMenu = ({ currentTarget }: Event): void =>
    openCommitMenu(state, commit, { opener: currentTarget as HTMLElement });
  const buttons = html`<code class="soft word" title=${commit.oid}>${shortId(commit.oid)}</code>
    <button class="button" aria-haspopup="menu" @click=${openMenu}>Actions ${icon('down')}</button>`;
  return pane(state, commit.subject.slice(0, LONGEST_TITLE) || 'No message', buttons, body);
}

function pane(state: ViewState, title: string, buttons: unknown, body: TemplateResult): TemplateResult {
  const { isExpanded } = state;
  const sign = (label: string, name: Parameters<typeof icon>[0], press: () => void): TemplateResult =>
    html`<button class="button square" aria-label=${label} title=${label} @click=${press}>
      ${icon(name)}
    </button>`;
  const resize = (): void => state.change({ isExpanded: !isExpanded });
  return html`
    <section class="details ${isExpanded ? 'expanded' : ''}" aria-label="Details">
      <div class="bar">
        <h2 class="grow" title=${visibleLine(title)}>${visibleLine(title)}</h2>
        ${buttons}
        ${isExpanded ? sign('Show the commits', 'shrink', resize) : sign('Enlarge', 'enlarge', resize)}
        ${sign('Close details', 'close', () => state.closeDetails())}
      </div>
      ${body}
    </section>
  `;
}
