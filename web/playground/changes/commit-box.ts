import { css, html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { PastCommand } from '../../client/index.ts';
import { commitTyped, readPreparedMessage } from '../conflicts/prepared-message.ts';
import { stoppedOperation } from '../conflicts/sides.ts';
import { continueOf } from '../conflicts/ways-on.ts';
import { define } from '../design/define.ts';
import { controls } from '../design/theme.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { counted, visibleLine } from '../text.ts';
import type { Action } from '../work/action.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { Drafts, typedIn, type Purpose } from './drafts.ts';

const styles = css`
  :host {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 10px 12px;
  }
  textarea {
    min-height: var(--message-height, 76px);
    max-height: 30vh;
    padding: 6px 9px;
    border: 1px solid var(--soft);
    border-radius: 6px;
    background: var(--raised);
    color: inherit;
    font: 13.5px/1.4 var(--sans);
    field-sizing: content;
    resize: none;
  }
  textarea::placeholder {
    color: var(--soft);
  }
  .foot {
    display: flex;
    gap: 8px;
    align-items: center;
    justify-content: space-between;
    font-size: 13px;
  }
  label {
    display: flex;
    gap: 4px;
    align-items: center;
    min-height: 24px;
  }
  .button {
    padding-inline: 18px;
  }
  #state {
    font-size: 12.5px;
    line-height: 1.3;
    overflow-wrap: anywhere;
  }
  .caution {
    color: var(--caution);
  }
  @container (width < 540px) {
    textarea {
      grid-column: span 2;
    }
    #state {
      align-self: center;
    }
    .foot {
      grid-column: 2;
    }
  }
`;

/** The message for the next commit, and the button that makes it. */
class CommitBox extends WorkPanel {
  static override styles = [controls, styles];

  /** The messages that a text starts from: HEAD's, and the one that a merge or a pick has prepared. */
  private starts = { new: '', amend: '', prepared: '' };
  private snapshot: Snapshot | undefined;
  private past: readonly PastCommand[] | undefined;
  private isCommitting = false;

  override focus(): void {
    this.renderRoot.querySelector('textarea')?.focus();
  }

  protected override listen(redraw: () => void): (() => void)[] {
    addEventListener('storage', redraw);
    return [
      this.session.subscribe(() => this.followUndo()),
      ...super.listen(redraw),
      () => removeEventListener('storage', redraw),
    ];
  }

  override willUpdate(): void {
    this.followUndo();
    const { snapshot } = this.session;
    if (snapshot && snapshot !== this.snapshot && !this.hidden) void this.readStarts(snapshot);
  }

  override render(): TemplateResult {
    const drafts = new Drafts(this.session);
    const purpose = this.purpose(drafts);
    const from = this.starts[purpose];
    const message = drafts.text(purpose, from);
    const obstacle = this.obstacle(purpose, message);
    const action = this.commit(drafts, purpose, message);
    const commit = (): unknown => obstacle === undefined && this.work.run(action);
    const type = ({ target }: InputEvent): void => {
      drafts.keep(purpose, from, (target as HTMLTextAreaElement).value);
      this.requestUpdate();
    };
    const amend = ({ target }: Event): void => {
      drafts.isAmending = (target as HTMLInputElement).checked;
      this.requestUpdate();
    };
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || event.repeat) return;
      event.preventDefault();
      commit();
    };
    const isPushed = purpose === 'amend' && this.isHeadPushed();
    return html`
      <textarea
        aria-label="Commit message"
        aria-describedby="state"
        aria-keyshortcuts="Control+Enter"
        placeholder="Commit message"
        rows="2"
        .value=${live(message)}
        @input=${type}
        @keydown=${onKey}
      ></textarea>
      <p id="state" class=${isPushed ? 'caution' : 'soft'}>
        ${obstacle ?? this.outlook(purpose)}
        ${isPushed ? 'It is pushed already, so the next push must be forced.' : ''}
      </p>
      <div class="foot">
        <label>
          <input
            type="checkbox"
            .checked=${live(purpose === 'amend')}
            ?disabled=${!this.canAmend()}
            @change=${amend}
          />
          Amend
        </label>
        ${this.work.button(action, { class: 'button primary', disabled: obstacle !== undefined })}
      </div>
    `;
  }

  /** Only a history that is newly read counts, as another tab may have acted on a later one. */
  private followUndo(): void {
    if (this.past === this.session.past) return;
    this.past = this.session.past;
    new Drafts(this.session).followUndo();
  }

  private commit(drafts: Drafts, purpose: Purpose, message: string): Action {
    const amend = purpose === 'amend';
    const from = this.starts[purpose];
    const plain: Action = {
      label: 'Commit',
      argv: ['commit', ...(amend ? ['--amend'] : []), '-m', message.trimEnd()],
      call: ({ dir }, options, git) => commitTyped(git, dir, { ...options, message, amend }),
    };
    const action = this.isRebasesCommit()
      ? { ...continueOf('rebase', typedIn(this.session)), label: 'Commit and continue' }
      : plain;
    return {
      ...action,
      call: async (repo, options, git) => {
        this.isCommitting = true;
        this.focus();
        this.requestUpdate();
        await action.call?.(repo, options, git);
      },
      after: ({ ended }) => {
        this.isCommitting = false;
        if (ended === 'done') drafts.markSent(purpose, from, message);
        this.requestUpdate();
      },
    };
  }

  private purpose(drafts: Drafts): Purpose {
    if (drafts.isAmending && this.canAmend()) return 'amend';
    return this.starts.prepared === '' ? 'new' : 'prepared';
  }

  /** Whether a rebase has stopped before a commit. Only the rebase keeps its author, and melds it as the list says. */
  private isRebasesCommit(): boolean {
    return this.starts.prepared !== '' && stoppedOperation(this.session.snapshot?.status) === 'rebase';
  }

  private canAmend(): boolean {
    if (this.isRebasesCommit()) return false;
    const { head, status } = this.session.snapshot ?? {};
    const operation = stoppedOperation(status);
    return head?.oid !== undefined && operation !== 'merge' && operation !== 'cherry-pick';
  }

  private isHeadPushed(): boolean {
    const tracking = this.session.snapshot?.status?.tracking;
    return tracking !== undefined && !tracking.gone && tracking.ahead === 0;
  }

  private stagedCount(): number {
    return this.session.snapshot?.status?.changes.filter(({ staged }) => staged).length ?? 0;
  }

  /** Why there can be no commit yet. */
  private obstacle(purpose: Purpose, message: string): string | undefined {
    const status = this.session.snapshot?.status;
    if (this.isCommitting) return 'Committing…';
    if (status?.conflicts.length) return 'Resolve the conflicts first.';
    const mayBeEmpty = purpose === 'amend' || stoppedOperation(status) === 'merge';
    if (this.stagedCount() === 0 && !mayBeEmpty) return 'Nothing is staged yet.';
    return message.trim() === '' ? 'Write a message that says why.' : undefined;
  }

  private outlook(purpose: Purpose): string {
    if (purpose === 'amend') return 'Replaces the last commit.';
    if (this.isRebasesCommit())
      return `Commits ${counted(this.stagedCount(), 'file')}, and goes on with the rebase.`;
    const branch = this.session.snapshot?.head.branch;
    return `Commits ${counted(this.stagedCount(), 'file')} ${branch ? `to ${visibleLine(branch)}` : 'on no branch'}.`;
  }

  private async readStarts(snapshot: Snapshot): Promise<void> {
    this.snapshot = snapshot;
    const { top, head } = snapshot;
    try {
      const [last, prepared] = await Promise.all([
        head.oid ? this.work.repo.object.readCommit({ revision: head.oid }) : undefined,
        readPreparedMessage(this.session.git, top),
      ]);
      if (snapshot !== this.snapshot) return;
      this.starts = {
        new: '',
        amend: prepared.listed?.text ?? last?.message.trimEnd() ?? '',
        prepared: prepared.text,
      };
      this.requestUpdate();
    } catch {
      // The repository has gone or is damaged, which the next snapshot tells.
    }
  }
}

define('switchyard-commit-box', CommitBox);
