import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { icon } from '../design/icons.ts';
import { shortId, visibleLine } from '../text.ts';
import { SCOPES } from './graph-range.ts';
import { countText } from './list-words.ts';
import { SEARCH_FIELDS } from './lookups.ts';
import type { ViewState } from './view-state.ts';

const DEEPEN = 500;

export function searchBar(state: ViewState, focusList: () => void): TemplateResult {
  const { browsing, field } = state;
  const onInput = ({ target }: Event): void => state.search((target as HTMLInputElement).value, state.field);
  const onKey = (event: KeyboardEvent): void => {
    if (event.isComposing || !['ArrowDown', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    focusList();
  };
  return html`
    <div class="bar tools">
      <input
        type="search"
        aria-label="Search history"
        placeholder="Search message, author, path or id"
        autocapitalize="off"
        spellcheck="false"
        .value=${live(state.query)}
        @input=${onInput}
        @keydown=${onKey}
      />
      ${browsing.filter ? chooser('Where to look', SEARCH_FIELDS, field, (it) => state.search(state.query, it)) : nothing}
      <span class="count soft grow clip ${browsing.filter ? 'filtered' : ''}" role="status"
        >${countText(browsing)}</span
      >
      ${chooser('Commits to show', SCOPES, browsing.scope, (scope) => browsing.setScope(scope))}
      <button
        class="button"
        aria-label="Go to HEAD"
        title="Go to HEAD"
        @click=${() => state.showInGraph('HEAD')}
      >
        ${icon('engine')}<span class="word">HEAD</span>
      </button>
    </div>
  `;
}

export function fileBar(state: ViewState, path: string, revision: string | undefined): TemplateResult {
  const { isBlaming } = state;
  return html`
    <div class="bar">
      <button class="button back" aria-label="All history" @click=${() => state.leaveFile()}>
        ${icon('left')}<span class="word">All history</span>
      </button>
      <h2 class="grow clip" title=${visibleLine(path)}>
        ${visibleLine(path)}
        ${revision ? html`<code class="soft">up to ${shortId(revision)}</code>` : nothing}
      </h2>
      <span class="count soft word" role="status">${countText(state.browsing)}</span>
      <button
        class="button"
        aria-pressed=${isBlaming}
        @click=${() => state.change({ isBlaming: !isBlaming })}
      >
        Blame
      </button>
    </div>
  `;
}

export function pinNote(state: ViewState): TemplateResult | typeof nothing {
  const { pinned } = state.selection;
  if (pinned === undefined) return nothing;
  return html`
    <div class="bar note">
      <p class="grow" role="status">Choose a commit to compare with <code>${shortId(pinned.oid)}</code>.</p>
      <button class="button" @click=${() => state.pin(undefined)}>Stop comparing</button>
    </div>
  `;
}

export function shallowNote({ browsing, work }: ViewState): TemplateResult | typeof nothing {
  if (!browsing.graph?.range.shallow.length) return nothing;
  const fetch = (label: string, option: string): TemplateResult =>
    work.button(
      { label, argv: ['fetch', option], about: 'Downloads older commits.' },
      { disabled: work.isBusy },
    );
  return html`
    <div class="bar note last">
      <p class="grow">This clone is shallow: its older commits are still on the server.</p>
      ${fetch(`Go back ${DEEPEN} more`, `--deepen=${DEEPEN}`)} ${fetch('Get all history', '--unshallow')}
    </div>
  `;
}

/** A drop-down list. `names` gives each value its words. */
function chooser<Value extends string>(
  label: string,
  names: Record<Value, string>,
  chosen: Value,
  choose: (value: Value) => void,
): TemplateResult {
  const option = ([value, name]: [string, unknown]): TemplateResult =>
    html`<option value=${value} .selected=${value === chosen}>${name}</option>`;
  const onChange = ({ target }: Event): void => choose((target as HTMLSelectElement).value as Value);
  return html`<select aria-label=${label} @change=${onChange}>
    ${Object.entries(names).map(option)}
  </select>`;
}
