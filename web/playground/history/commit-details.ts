import {
  css,
  html,
  LitElement,
  nothing,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import type { DiffedFile, LoggedCommit, Signature } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import '../diff/file-diff.ts';
import '../diff/file-list.ts';
import type { ListedFile } from '../diff/file-list.ts';
import { counted, shortId, visible, visibleLine } from '../text.ts';
import type { Choice } from '../work/action.ts';
import { panelStyles } from '../workbench/panel.ts';
import { fullDate } from './dates.ts';
import { failure, noticeStyles, waiting } from './notices.ts';
import { Reading } from './reading.ts';
import { labelStyles, type RefLabels } from './ref-labels.ts';
import type { ViewState } from './view-state.ts';

const LONGEST_MESSAGE = 20_000;
const MOST_LABELS = 12;
const MOST_PARENTS = 12;

const styles = css`
  .split {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / clamp(240px, 32%, 440px) minmax(0, 1fr);
    min-height: 0;
  }
  .side {
    display: flex;
    flex-direction: column;
    min-height: 0;
    border-right: 1px solid var(--rule);
  }
  .about {
    display: grid;
    flex: 0 1 auto;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    max-height: 60%;
    padding: 10px 12px;
    overflow: auto;
    border-bottom: 1px solid var(--rule);
    outline-offset: -2px;
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .message {
    white-space: pre-wrap;
  }
  .labels {
    flex-wrap: wrap;
  }
  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 3px 10px;
    margin: 0;
  }
  dt {
    color: var(--soft);
  }
  dd {
    margin: 0;
  }
  .link {
    margin-right: 8px;
    color: var(--link);
    text-decoration: underline;
  }
  .heading {
    display: flex;
    gap: 8px;
    align-items: center;
    min-height: 32px;
    padding: 2px 8px 0 12px;
  }
  .heading .caption {
    flex: none;
    margin-right: auto;
  }
  select {
    min-width: 0;
    border: 0;
    background: var(--paper);
    color: var(--soft);
    font-size: 12.5px;
  }
  switchyard-file-list {
    flex: 1;
  }
  @container (width < 600px) {
    .split {
      display: block;
      overflow: auto;
    }
    .side {
      border-right: 0;
      border-bottom: 1px solid var(--rule);
    }
    .about {
      max-height: none;
    }
    switchyard-file-list {
      flex: none;
      max-height: 98px;
    }
    switchyard-diff {
      height: 100%;
    }
  }
`;

/** One commit, or what lies between two: the words, the changed files, and one file's diff. */
class CommitDetails extends LitElement {
  static override styles = [panelStyles, labelStyles, noticeStyles, styles];
  static override properties: PropertyDeclarations = {
    commit: { attribute: false },
    base: { attribute: false },
    labels: { attribute: false },
    path: { attribute: false },
    chosen: { state: true },
    parent: { state: true },
  };
  declare state: ViewState;
  declare commit: LoggedCommit;
  /** The commit that `commit` is compared with, in place of its parent. */
  declare base: LoggedCommit | undefined;
  declare labels: RefLabels;
  /** The file to show first. */
  declare path: string | undefined;
  /** It stays chosen from one commit to the next, where that has it too. */
  declare private chosen: string | undefined;
  /** The parent that a merge is compared with, if not the first. */
  declare private parent: string | undefined;

  private readonly files = new Reading<readonly DiffedFile[]>(this);

  override willUpdate(changed: PropertyValues): void {
    if (changed.has('commit')) this.parent = undefined;
    if (changed.has('commit') || changed.has('path')) this.chosen = this.path ?? this.chosen;
    const { sides } = this;
    this.files.request(JSON.stringify(sides), async (signal) => {
      const { files } = await this.state.work.repo.diff({ ...sides, hunks: false, signal });
      return files;
    });
  }

  override render(): TemplateResult {
    const { value: files, problem, retry } = this.files;
    const file = files?.find(({ path }) => path === this.chosen) ?? files?.[0];
    const comparison = { git: this.state.work.session.git, top: this.state.work.repo.dir, sides: this.sides };
    return html`
      <div class="split">
        <div class="side">
          <div class="about" role="group" aria-label="About" tabindex="0">
            ${this.base ? this.bothEnds(this.base) : this.about()}
          </div>
          <div class="heading">
            <h3 class="caption">${files ? counted(files.length, 'file') : 'Files'}</h3>
            ${this.parentChoice()}
          </div>
          <switchyard-file-list
            label="Changed files"
            ?hidden=${file === undefined}
            .files=${files ?? []}
            .selected=${file?.path}
            @choose=${({ detail }: CustomEvent<ListedFile>) => (this.chosen = detail.path)}
          ></switchyard-file-list>
        </div>
        <switchyard-diff .comparison=${comparison} .file=${file} ?hidden=${file === undefined}>
          ${file ? this.fileButton(file) : nothing}
        </switchyard-diff>
        ${problem ? html`<div>${failure(problem, retry)}</div>` : nothing}
        ${files || problem ? nothing : waiting('Comparing…')}
        ${files?.length === 0 ? html`<p class="empty">No file differs.</p>` : nothing}
      </div>
    `;
  }

  private get sides(): { commit: string } | { from: string; to: string } {
    const from = this.base?.oid ?? this.parent ?? this.commit.parents[0];
    return from === undefined ? { commit: this.commit.oid } : { from, to: this.commit.oid };
  }

  private about(): TemplateResult {
    const { oid, message, author, committer, parents } = this.commit;
    const body = /\n\s*\n([^]*)/.exec(message.slice(0, LONGEST_MESSAGE))?.[1]?.trimEnd();
    const isSame = author.name === committer.name && author.time === committer.time;
    return html`
      ${body ? html`<p class="message" .textContent=${visible(body.replaceAll('\r\n', '\n')) + (message.length > LONGEST_MESSAGE ? '…' : '')}></p>` : nothing}
      ${this.labels.boards(oid, MOST_LABELS)}
      <dl>
        ${person('Author', author)} ${isSame ? nothing : person('Committer', committer)}
        <dt>${parents.length > 1 ? 'Parents' : 'Parent'}</dt>
        <dd>
          ${parents.length > 0 ? parents.slice(0, MOST_PARENTS).map((it) => this.link(it)) : 'None here'}
        </dd>
      </dl>
    `;
  }

  private bothEnds(base: LoggedCommit): TemplateResult {
    const end = (term: string, { oid, subject }: LoggedCommit): TemplateResult =>
      html`<dt>${term}</dt>
        <dd>${this.link(oid)}${visibleLine(subject.slice(0, LONGEST_MESSAGE))}</dd>`;
    return html`<dl>${end('From', base)} ${end('To', this.commit)}</dl>`;
  }

  private link(oid: string): TemplateResult {
    return html`<button class="link" @click=${() => this.state.showCommit(oid)}>
      <code>${shortId(oid)}</code>
    </button>`;
  }

  private parentChoice(): TemplateResult | typeof nothing {
    const { parents } = this.commit;
    if (this.base || parents.length < 2) return nothing;
    const choose = ({ target }: Event): unknown => (this.parent = (target as HTMLSelectElement).value);
    const option = (oid: string, at: number): TemplateResult =>
      html`<option value=${oid} .selected=${oid === (this.parent ?? parents[0])}>
        against parent ${at + 1}, ${shortId(oid)}
      </option>`;
    return html`<select aria-label="Parent to compare with" @change=${choose}>
      ${parents.map(option)}
    </select>`;
  }

  private fileButton({ path, after }: DiffedFile): TemplateResult {
    const { state, commit, sides } = this;
    const { work } = state;
    // A deleted file has its lines in the commit before.
    const holder = after === undefined && 'from' in sides ? sides.from : commit.oid;
    const choices: Choice[] = [
      { label: 'History of this file', choose: () => state.showFile(path, commit.oid, false) },
      { label: 'Blame', choose: () => state.showFile(path, holder, true) },
    ];
    if (work.navigation.has('editor'))
      choices.push({
        label: 'Open in the editor',
        choose: () => work.navigation.show({ panel: 'editor', path }),
      });
    const open = ({ currentTarget }: Event): void =>
      work.menu({ label: 'File', opener: currentTarget as HTMLElement, choices });
    return html`<button class="button" aria-haspopup="menu" @click=${open}>File ${icon('down')}</button>`;
  }
}

function person(role: string, signature: Signature): TemplateResult {
  return html`<dt>${role}</dt>
    <dd>
      <b>${visibleLine(signature.name)}</b> <span class="soft">${visibleLine(signature.email)}</span><br />
      ${fullDate(signature)}
    </dd>`;
}

define('switchyard-commit-details', CommitDetails);
