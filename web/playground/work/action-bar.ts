import { css, html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import type { PastCommand, Progress } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { hintForApp } from '../problem.ts';
import { counted, formatBytes, visible, visibleLine } from '../text.ts';
import { panelStyles } from '../workbench/panel.ts';
import { lineOf, type Failure } from './action.ts';
import type { EndedAction, RunningAction } from './actions.ts';
import { focusedElement, isUsable } from './focus.ts';
import { timeTravel } from './time-travel.ts';
import { WorkPanel } from './work-panel.ts';

const MOST_PATHS = 20;
const ENDINGS = {
  done: '',
  conflicts: ': stopped at a conflict',
  failed: ': failed',
  cancelled: ': cancelled',
};

const styles = css`
  :host {
    flex: none;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--paper);
    font-size: 13.5px;
  }
  .row,
  .said {
    display: flex;
    gap: 6px 10px;
    align-items: center;
  }
  .row {
    gap: 6px;
    height: 40px;
    padding: 0 6px 0 12px;
  }
  .said b {
    flex: 0 0 auto;
    max-width: 60%;
  }
  .lamp {
    flex: none;
    width: 9px;
    height: 9px;
    border-radius: 50%;
    background: var(--clear);
  }
  .lamp:is(.caution, .conflicts, .cancelled) {
    background: var(--caution-lamp);
  }
  .lamp:is(.stop, .failed) {
    background: var(--stop);
  }
  progress {
    flex: none;
    width: 90px;
    accent-color: var(--board);
  }
  .trouble {
    display: grid;
    gap: 6px;
    max-height: 38vh;
    padding: 10px 12px;
    overflow: auto;
    border-radius: 9px 9px 0 0;
    outline-offset: -2px;
    background: var(--stop-wash);
    overflow-wrap: anywhere;
  }
  .trouble.mild {
    background: var(--caution-wash);
  }
  .trouble p {
    white-space: pre-wrap;
  }
  .ways {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }
  @container (width < 600px) {
    .word {
      display: none;
    }
    .said {
      gap: 6px;
    }
    progress {
      width: 40px;
    }
  }
`;

const pastStyles = css`
  ol {
    max-height: 50vh;
    overflow: auto;
  }
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 10px;
    padding: 6px 2px;
    border-top: 1px solid var(--rule);
    font-size: 13.5px;
  }
  li b {
    display: block;
  }
  .undone code {
    text-decoration: line-through;
  }
`;

/** Shows what an action would do, how far it has come, and the line that it ran, with Undo. */
class ActionBar extends WorkPanel {
  static override styles = [panelStyles, styles];
  /** The last action whose ways out have been given the focus. */
  private offered: EndedAction | undefined;
  /** What had the focus before that. */
  private origin: HTMLElement | undefined;

  protected override listen(redraw: () => void): (() => void)[] {
    return [...super.listen(redraw), this.work.actions.listeners.add(redraw)];
  }

  protected override update(changed: PropertyValues): void {
    const focused = this.shadowRoot?.activeElement as HTMLElement | null;
    super.update(changed);
    if (focused && (!focused.isConnected || focused.matches(':disabled'))) this.handFocusOn(focused);
    this.offerWaysOut();
  }

  /** From a way out, the focus goes back to where it came from. From Undo or Redo, it stays in their row. */
  private handFocusOn(from: HTMLElement): void {
    const neighbour = this.renderRoot.querySelector<HTMLElement>('.row > button:last-child');
    (!from.isConnected && isUsable(this.origin) ? this.origin : neighbour)?.focus();
  }

  /** Puts the focus one Tab before the ways out, so that a second Enter takes none unseen. Typing is not disturbed. */
  private offerWaysOut(): void {
    const { last } = this.work.actions;
    if (last === undefined || last === this.offered || last.waysOut.length === 0) return;
    this.offered = last;
    const focused = focusedElement();
    if (!focused?.matches('button')) return;
    this.origin = focused;
    this.renderRoot.querySelector<HTMLElement>('.trouble')?.focus();
  }

  override render(): TemplateResult {
    const { running, last } = this.work.actions;
    const past = this.session.snapshot?.past ?? [];
    const undoable = past.find(({ state }) => state !== 'undone');
    const travel = (direction: 'undo' | 'redo', isPossible: boolean): TemplateResult => {
      const action = timeTravel(direction);
      const content = html`${icon(direction)}<span class="word">${action.label}</span>`;
      return this.work.button(action, { content, disabled: !isPossible });
    };
    const latest = running.at(-1);
    return html`
      <section aria-label="Actions">
        ${last ? this.trouble(last) : nothing}
        <div class="row">
          ${latest ? this.progress(latest) : this.prospect()}
          <div
            class="said grow"
            role="status"
            ?hidden=${latest !== undefined || this.work.actions.considered !== undefined}
          >
            ${latest ? nothing : this.outcome(undoable)}
          </div>
          ${travel('undo', undoable?.state === 'done')} ${travel('redo', past[0]?.state === 'undone')}
          <button
            class="button"
            aria-label="Past actions"
            title="Past actions"
            @click=${() => this.showPast(past)}
          >
            ${icon('clock')}
          </button>
        </div>
      </section>
    `;
  }

  private progress({ action, progress, cancel }: RunningAction): TemplateResult {
    const share = progress?.total ? progress.loaded / progress.total : nothing;
    return html`
      <div class="said grow">
        <progress aria-label=${action.label} value=${share}></progress>
        <b class="clip">${visibleLine(action.label)}</b>
        <span class="clip soft">${visibleLine(progress ? progressText(progress) : lineOf(action))}</span>
      </div>
      <button class="button" @click=${cancel}>Cancel</button>
    `;
  }

  private prospect(): unknown {
    const { considered } = this.work.actions;
    if (considered === undefined) return nothing;
    const { action, prospect } = considered;
    return html`
      <div class="said grow" role="note" aria-label="Preview">
        <i class="lamp ${prospect.signal}"></i>
        <span class="clip"
          >${visibleLine(prospect.text)} <code class="soft">${visibleLine(lineOf(action))}</code></span
        >
      </div>
    `;
  }

  private outcome(newest: PastCommand | undefined): TemplateResult {
    const { last } = this.work.actions;
    const said = last
      ? { label: last.action.label, line: lineOf(last.action) }
      : newest && this.session.pastLines.describe(newest);
    if (said === undefined)
      return html`<span class="clip soft"
        >Point at a button to see what it would do. Shift-click for the details.</span
      >`;
    const ended = last?.result.ended ?? 'done';
    const { line = '' } = said;
    const isFinal = ended === 'done' && newest?.state === 'irreversible' && line.startsWith('git push');
    return html`
      <i class="lamp ${ended}"></i>
      ${said.label ? html`<b class="clip">${visibleLine(said.label)}${ENDINGS[ended]}</b>` : nothing}
      <span class="clip soft" title=${visibleLine(line)}>
        <code>${visibleLine(line)}</code> ${isFinal ? '· A push cannot be undone.' : nothing}
      </span>
    `;
  }

  private trouble({ action, result, warnings, waysOut }: EndedAction): unknown {
    const failure = result.ended === 'failed' ? result.failure : undefined;
    if (failure === undefined && warnings.length === 0) return nothing;
    return html`
      <div class="trouble ${failure ? '' : 'mild'}" role="alert" tabindex="-1">
        ${failure ? failureView({ ...failure, hint: action.advice?.(failure) ?? failure.hint }) : nothing}
        ${warnings.length > 0 ? html`<p>${visible(warnings.slice(0, MOST_PATHS).join('\n'))}</p>` : nothing}
        <div class="ways">
          ${waysOut.map((choice) => this.work.button(choice))}
          <button class="button" @click=${() => this.work.actions.dismiss()}>Dismiss</button>
        </div>
      </div>
    `;
  }

  private showPast(past: readonly PastCommand[]): void {
    const entry = (command: PastCommand): TemplateResult => {
      const { label, line } = this.session.pastLines.describe(command);
      const remark = { done: '', undone: 'undone · ', irreversible: 'cannot be undone · ' }[command.state];
      const time = new Date(command.time).toLocaleString(undefined, {
        dateStyle: 'short',
        timeStyle: 'short',
      });
      return html`<li class=${command.state}>
        <span
          >${label ? html`<b>${visibleLine(label)}</b>` : nothing}${line ? html`<code>${visibleLine(line)}</code>` : nothing}</span
        >
        <span class="soft">${remark}${time}</span>
      </li>`;
    };
    const content =
      past.length > 0
        ? html`<ol tabindex="0" aria-label="Newest first">
            ${past.map(entry)}
          </ol>`
        : html`<p>Nothing has been done in this repository yet.</p>`;
    void this.work.ask({ title: 'Past actions', content, buttons: [], dismiss: 'Close', styles: pastStyles });
  }
}

function failureView({ message, hint, paths }: Failure): TemplateResult {
  const unnamed = paths.filter((path) => !message.includes(path));
  const left = unnamed.length - MOST_PATHS;
  const lines = message.split('\n');
  return html`
    <p><b>${visible(lines.slice(0, MOST_PATHS).join('\n'))}${lines.length > MOST_PATHS ? '\n…' : ''}</b></p>
    <ul ?hidden=${unnamed.length === 0}>
      ${unnamed.slice(0, MOST_PATHS).map((path) => html`<li><code>${visibleLine(path)}</code></li>`)}
      ${left > 0 ? html`<li>and ${counted(left, 'other file')}</li>` : nothing}
    </ul>
    ${hint ? html`<p>${visible(hintForApp(hint))}</p>` : nothing}
  `;
}

function progressText({ phase, loaded, total, unit }: Progress): string {
  const amount = (count: number): string =>
    unit === 'bytes' ? formatBytes(count) : count.toLocaleString('en');
  return `${phase}: ${amount(loaded)}${total ? ` of ${amount(total)}` : ''}`;
}

define('switchyard-action-bar', ActionBar);
