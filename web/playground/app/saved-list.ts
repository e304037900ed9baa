import { html, nothing, type LitElement, type TemplateResult } from 'lit';
import type { StoreUsage } from '../../client/index.ts';
import { describeProgress } from '../terminal/paint.ts';
import { formatBytes, shortId, visibleLine } from '../text.ts';
import { openRepository, type Attempts } from './attempts.ts';
import { exportRepository } from './export.ts';
import type { Repositories, SavedRepository } from './repositories.ts';

/** The card of the Repositories page that lists what is saved, with the room that it takes. */
export class SavedList {
  private saved: { list: readonly SavedRepository[]; usage: StoreUsage } | undefined;
  /** The repository whose deletion waits to be confirmed. */
  private doomed: { name: string; warning: string } | undefined;

  constructor(
    private readonly page: LitElement & { readonly repositories: Repositories },
    private readonly attempts: Attempts,
  ) {}

  async read(): Promise<void> {
    this.saved = { list: await this.repositories.list(), usage: await this.repositories.git.usage() };
  }

  doom(doomed: SavedList['doomed']): void {
    this.doomed = doomed;
    this.page.requestUpdate();
  }

  draw(): TemplateResult {
    const { busy, progress } = this.attempts;
    return html`
      <section class="card" aria-label="Saved repositories">
        <ul>
          ${this.saved?.list.map((repository) => this.entry(repository))}
        </ul>
        <small role="status">${busy === 'saved' && progress ? describeProgress(progress) : ''}</small>
        ${this.saved ? this.usage(this.saved.usage) : nothing} ${this.attempts.problemIn('saved')}
      </section>
    `;
  }

  private get repositories(): Repositories {
    return this.page.repositories;
  }

  private entry(saved: SavedRepository): TemplateResult {
    const { name, bytes, lazyFiles, isPartial, folder, head } = saved;
    const where = describeHead(head) + (folder === undefined ? '' : `, in step with the folder ${folder}`);
    const button = (label: string, act: () => unknown, kind = ''): TemplateResult => html`
      <button class="button ${kind}" aria-label="${label} ${visibleLine(name)}" @click=${act}>
        ${label}
      </button>
    `;
    const remove = (): unknown =>
      this.attempts.run('saved', async () => {
        await this.repositories.delete(name);
        this.page.dispatchEvent(new Event('deleted'));
      });
    const isDoomed = this.doomed?.name === name;
    const askToDelete = async (): Promise<void> => {
      this.doom({ name, warning: await this.repositories.deletionWarning(saved) });
    };
    const unlink = (): unknown => this.attempts.run('saved', () => this.repositories.folders.forget(name));
    return html`
      <li class="actions">
        <div class="grow">
          <b class="clip">${visibleLine(name)}</b>
          <small>${visibleLine(where)}, ${formatBytes(bytes)}${describeLazy(lazyFiles)}</small>
        </div>
        ${isDoomed ? html`<span class="alert" role="alert">${visibleLine(this.doomed?.warning ?? '')}</span>` : button('Open', () => openRepository(name), 'primary')}
        ${(lazyFiles > 0 || isPartial) && !isDoomed ? button('Download all', () => this.backfill(name)) : nothing}
        ${folder !== undefined && !isDoomed ? button('Disconnect', unlink) : nothing}
        ${isDoomed ? button('Delete for good', remove, 'danger') : button('Export', () => this.export(name))}
        ${button(isDoomed ? 'Keep' : 'Delete', isDoomed ? () => this.doom(undefined) : askToDelete)}
      </li>
    `;
  }

  private usage({ storeBytes, undoBytes, quota, persistent }: StoreUsage): TemplateResult {
    const persist = (): unknown =>
      this.attempts.run('saved', async () => {
        if (!(await this.repositories.git.persist()))
          throw new Error('The browser declined. Installing the app may change its mind.');
      });
    return html`
      <div class="actions">
        <small class="grow" style="flex-basis: 240px">
          ${formatBytes(storeBytes)} stored${quota ? `, of ${formatBytes(quota)} allowed` : ''}. Undo history
          takes ${formatBytes(undoBytes)} of it.
          ${persistent ? 'The browser has promised to keep it.' : 'The browser may clear it when the disk is full.'}
        </small>
        <button class="button" ?hidden=${persistent} @click=${persist}>Ask it not to</button>
      </div>
    `;
  }

  private backfill(name: string): Promise<void> {
    return this.attempts.run('saved', () =>
      this.repositories.makeAvailableOffline(name, this.attempts.onProgress),
    );
  }

  private export(name: string): Promise<void> {
    return this.attempts.run('saved', () =>
      exportRepository(this.page.renderRoot, this.repositories.git, name),
    );
  }
}

function describeHead(head: SavedRepository['head']): string {
  if (!head) return 'No repository';
  return head.branch ? `On ${head.branch}` : `Detached at ${shortId(head.oid ?? '')}`;
}

function describeLazy(count: number): string {
  if (count === 0) return '';
  return `, and ${count === 1 ? '1 file' : `${count.toLocaleString('en')} files`} not here yet`;
}
