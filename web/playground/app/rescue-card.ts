import { css, html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import type { Git, StoreDamage } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { messageOf, visible, visibleLine } from '../text.ts';
import { download } from './download.ts';
import { pageStyles } from './page-styles.ts';

const MOST_LISTED = 200;

const styles = css`
  ul {
    max-height: 240px;
    overflow: auto;
    overflow-wrap: anywhere;
  }
`;

/** Checks the store, names what is damaged, exports the rest, and repairs. It fires `repaired` after that. */
class RescueCard extends LitElement {
  static override styles = [pageStyles, styles];
  static override properties: PropertyDeclarations = {
    git: { attribute: false },
    ...Object.fromEntries(['damage', 'isRepaired', 'isBusy', 'problem'].map((it) => [it, { state: true }])),
  };
  declare git: Git;
  declare private damage: StoreDamage | undefined;
  declare private isRepaired: boolean;
  declare private isBusy: boolean;
  declare private problem: string | undefined;

  check(): Promise<void> {
    return this.attempt(async () => {
      this.damage = await this.git.checkStore();
      this.isRepaired = false;
    });
  }

  override render(): TemplateResult {
    const { damage } = this;
    const isDamaged = damage !== undefined && !isSound(damage);
    const needsRepair = isDamaged && !this.isRepaired;
    const button = (label: string, act: () => unknown, kind = ''): TemplateResult =>
      html`<button class="button ${kind}" ?disabled=${this.isBusy} @click=${act}>${label}</button>`;
    return html`
      <section class="card" aria-labelledby="rescue">
        <h2 id="rescue">Rescue</h2>
        <p aria-live="polite">${this.summary()}</p>
        ${isDamaged ? listOf(damage) : nothing}
        <div class="actions">
          ${needsRepair && !damage.listingsLost ? button('Save all that is whole', () => this.save(), 'primary') : nothing}
          ${needsRepair ? button('Repair', () => this.repair()) : button('Check for damage', () => this.check())}
        </div>
        ${this.problem ? html`<p class="alert" role="alert">${visible(this.problem)}</p>` : nothing}
      </section>
    `;
  }

  private summary(): unknown {
    const { damage } = this;
    if (damage === undefined)
      return 'A crash or a failing disk can damage what a browser stores. A check reads all of it.';
    if (isSound(damage)) return 'Nothing is damaged.';
    if (!this.isRepaired)
      return 'What is listed here is damaged. Repairing removes it, so that you can go on.';
    return html`What is listed here is gone. In a repository, <code>git reset</code> rebuilds the index,
      <code>git restore</code> brings back committed files, and <code>git fsck</code> tells whether history is
      missing.`;
  }

  private save(): Promise<void> {
    return this.attempt(async () =>
      download('rescued.zip', await this.git.exportZip({ dir: '/', damaged: 'skip' })),
    );
  }

  private repair(): Promise<void> {
    return this.attempt(async () => {
      this.damage = await this.git.repairStore();
      this.isRepaired = true;
      this.dispatchEvent(new Event('repaired'));
    });
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    this.isBusy = true;
    this.problem = undefined;
    try {
      await work();
    } catch (error) {
      this.problem = messageOf(error);
    } finally {
      this.isBusy = false;
    }
  }
}

function isSound({ files, commands, listingsLost }: StoreDamage): boolean {
  return files.length === 0 && commands.length === 0 && !listingsLost;
}

function listOf({ files, commands, listingsLost }: StoreDamage): TemplateResult {
  const lines = [...files, ...commands.map((label) => `The undo of “${label}”`)];
  if (listingsLost) {
    lines.unshift(
      'The listings of some folders. Files may be missing or out of date, and stray folders go to lost+found.',
    );
  }
  const rest = lines.splice(MOST_LISTED);
  if (rest.length > 0) lines.push(`and ${rest.length} more`);
  return html`<ul tabindex="0" aria-label="Damage">
    ${lines.map((line) => html`<li>${visibleLine(line)}</li>`)}
  </ul>`;
}

define('switchyard-rescue', RescueCard);

export type { RescueCard };
