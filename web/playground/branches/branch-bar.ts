import { css, html, nothing, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { controls } from '../design/theme.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { shortId, visibleLine } from '../text.ts';
import type { Choice } from '../work/action.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { shortRef } from './branch-actions.ts';
import { publishSomewhere } from './forms.ts';
import { fetchFrom, homeRemote, publish, pull, push } from './remote-actions.ts';
import { openSwitcher } from './switcher.ts';

const styles = css`
  :host {
    display: flex;
    gap: 6px;
    align-items: center;
    min-width: 0;
  }
  .button {
    min-height: 32px;
  }
  .switcher {
    flex: 0 1 auto;
    min-width: 0;
    max-width: 300px;
    font-size: 14px;
  }
  .switcher.detached {
    border-color: var(--caution-lamp);
    background: var(--caution-wash);
  }
  .count {
    padding: 0 6px;
    border-radius: 9px;
    background: var(--board);
    color: var(--on-board);
    font-size: 12px;
  }
  @container (width < 560px) {
    .word {
      display: none;
    }
    .button {
      padding-inline: 8px;
    }
    .switcher {
      margin-right: auto;
    }
  }
`;

/** The current branch, which opens the switcher, and the ways to bring it in step with its remote. */
class BranchBar extends WorkPanel {
  static override styles = [controls, styles];

  override render(): unknown {
    const { snapshot } = this.session;
    if (snapshot === undefined) return nothing;
    const { branch, oid = '' } = snapshot.head;
    const rebased = snapshot.operation?.branch;
    const name = visibleLine(branch ?? (rebased ? `Rebasing ${rebased}` : `Detached at ${shortId(oid)}`));
    const remote = homeRemote(snapshot);
    return html`
      <button
        class="button switcher ${branch ? '' : 'detached'}"
        aria-label="Switch branch: ${name}"
        aria-haspopup="dialog"
        @click=${() => openSwitcher(this.work)}
      >
        ${icon('branch')}<span class="clip">${name}</span>${icon('down')}
      </button>
      ${remote === undefined ? nothing : this.transfer(fetchFrom(remote), 'fetch')}
      ${branch !== undefined && oid !== '' ? this.exchange(snapshot, branch) : nothing}
    `;
  }

  private exchange(snapshot: Snapshot, branch: string): TemplateResult {
    const tracking = snapshot.status?.tracking;
    if (tracking === undefined || tracking.gone) {
      const [only, another] = snapshot.remotes;
      const ask = { label: 'Publish branch', choose: () => publishSomewhere(this.work, branch) };
      return this.transfer(only && !another ? publish(branch, only.name) : ask, 'push');
    }
    const { ahead, behind, upstream } = tracking;
    return html`
      ${this.transfer(pull(snapshot), 'pull', behind)} ${this.transfer(push(snapshot), 'push', ahead)}
      <span class="unseen">${ahead} ahead of ${visibleLine(shortRef(upstream))}, and ${behind} behind</span>
    `;
  }

  private transfer(choice: Choice, picture: 'fetch' | 'pull' | 'push', count = 0): TemplateResult {
    const badge = count > 0 ? html`<span class="count">${count.toLocaleString('en')}</span>` : nothing;
    const content = html`${icon(picture)}<span class="word">${choice.label}</span>${badge}`;
    return this.work.button(choice, { content });
  }
}

define('switchyard-branch-bar', BranchBar);
