import { css, html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import type { StatusOutcome } from '../../client/index.ts';
import { typedIn } from '../changes/drafts.ts';
import { define } from '../design/define.ts';
import { controls } from '../design/theme.ts';
import { counted, visibleLine } from '../text.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { NamedSides } from './named-sides.ts';
import { stoppedOperation, type Sides } from './sides.ts';
import { abortOf, continueOf, skipOf, wayBack } from './ways-on.ts';

const styles = css`
  :host {
    display: contents;
  }
  section {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 6px 14px;
    align-items: center;
    padding: 7px 12px;
    border: 1px solid var(--caution-lamp);
    border-radius: 10px;
    background: var(--caution-wash);
    font-size: 13.5px;
  }
  section.conflicted {
    border-color: var(--stop);
    background: var(--stop-wash);
  }
  [role='status'] {
    flex-basis: 260px;
    overflow-wrap: anywhere;
  }
  .progress,
  .buttons {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
    align-items: center;
  }
  progress {
    width: 72px;
    accent-color: var(--board);
  }
  @container (width < 540px) {
    [role='status'] {
      flex-basis: 200px;
    }
    progress {
      display: none;
    }
  }
`;

/** While a merge, a rebase or the like has stopped: what it is, how far it has come, and the ways on and back. */
class OperationBar extends WorkPanel {
  static override styles = [controls, styles];
  private readonly sides = new NamedSides(this);

  /** A button that goes away, or is disabled by the next conflict, hands the focus on. */
  protected override update(changed: PropertyValues): void {
    const focused = this.shadowRoot?.activeElement;
    super.update(changed);
    if (!focused || (focused.isConnected && !focused.matches(':disabled'))) return;
    const tab = (this.getRootNode() as ParentNode).querySelector<HTMLElement>(
      '[role=tab][aria-selected=true]',
    );
    (this.renderRoot.querySelector<HTMLElement>('button:enabled') ?? tab)?.focus();
  }

  override render(): TemplateResult | typeof nothing {
    const { work } = this;
    const status = this.session.snapshot?.status;
    const operation = stoppedOperation(status);
    if (status === undefined || (operation === undefined && status.conflicts.length === 0)) return nothing;
    const hasConflicts = status.conflicts.length > 0;
    const sides = this.sides.value;
    const show = {
      label: 'Show conflicts',
      choose: () =>
        work.navigation.show({ panel: 'changes', path: status.conflicts[0]?.path, takesFocus: true }),
    };
    const abort = operation ? abortOf(operation) : wayBack(sides, this.session.past);
    return html`
      <section class=${hasConflicts ? 'conflicted' : ''} aria-label="Under way">
        <p class="grow" role="status">
          <b>${visibleLine(sides?.headline ?? `A ${operation ?? 'command'} has stopped`)}.</b>
          ${nextStep(status, sides)}
          ${sides?.hasAutostash ? `Your uncommitted changes are set aside, and come back when the ${operation ?? 'merge'} ends or is aborted.` : nothing}
        </p>
        ${drawProgress(sides?.progress)}
        <div class="buttons">
          ${hasConflicts && work.navigation.has('changes') ? work.button(show) : nothing}
          ${operation ? work.button(continueOf(operation, typedIn(this.session)), { class: 'button primary', disabled: hasConflicts }) : nothing}
          ${operation && operation !== 'merge' ? work.button(skipOf(operation)) : nothing}
          ${abort ? work.button(abort, { class: 'button danger' }) : nothing}
        </div>
      </section>
    `;
  }
}

function nextStep(status: StatusOutcome, sides: Sides | undefined): string {
  const { length } = status.conflicts;
  if (length === 0 && sides?.isEditing)
    return 'Stopped for you to change this commit. Amend it in Changes, then continue.';
  if (length === 0) return 'Nothing is in conflict. Continue when you are ready.';
  const todo = `Resolve ${counted(length, 'file')}`;
  if (stoppedOperation(status)) return `${todo}, then continue.`;
  if (sides?.cause === 'stash') return `${todo}. The stash stays until you drop it.`;
  return sides?.cause === 'squash' ? `${todo}, then commit.` : `${todo}, or take it back with Undo.`;
}

function drawProgress(rebase: Sides['progress']): TemplateResult | typeof nothing {
  if (rebase === undefined) return nothing;
  return html`<label class="progress">
    Step ${rebase.step} of ${rebase.total} <progress max=${rebase.total} value=${rebase.step}></progress>
  </label>`;
}

define('switchyard-operation', OperationBar);
