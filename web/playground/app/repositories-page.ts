import { css, html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { GitError, type Progress, type StoreUsage } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { problemOf } from '../problem.ts';
import { describeProgress } from '../terminal/paint.ts';
import { formatBytes, shortId, visible, visibleLine } from '../text.ts';
import { FocusKeeper } from '../work/focus.ts';
import { exportRepository } from './export.ts';
import { fileButton } from './file-button.ts';
import { folderPicker } from './folders.ts';
import { pageStyles } from './page-styles.ts';
import { remember } from '../preferences.ts';
import type { Repositories, SavedRepository } from './repositories.ts';
import './rescue-card.ts';
import type { RescueCard } from './rescue-card.ts';

type Section = 'saved' | 'clone' | 'create' | 'import' | 'folder';

const styles = css`
  h1 {
    outline: none;
  }
  li {
    padding: 10px 0;
    border-bottom: 1px solid var(--rule);
  }
  li .grow {
    flex-basis: 90px;
  }
  li b {
    display: block;
    font-size: 16px;
  }
  .ways {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr));
    gap: 16px;
  }
  .ways > :first-child {
    grid-row: span 3;
  }
  .pair {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 10px;
    align-items: end;
  }
  label:not(.button),
  small {
    font-size: 13px;
  }
  small {
    color: var(--soft);
  }
  li [role='alert'] {
    flex-basis: 100%;
    order: 1;
  }
  progress {
    width: 100%;
    accent-color: var(--board);
  }
`;

/** Lists the saved repositories, and adds and removes them. It fires `deleted` after a removal. */
class RepositoriesPage extends LitElement {
  static override styles = [pageStyles, styles];
  static override properties: PropertyDeclarations = {
    repositories: { attribute: false },
    ...Object.fromEntries(
      ['saved', 'busy', 'progress', 'problem', 'doomed'].map((it) => [it, { state: true }]),
    ),
  };
  declare repositories: Repositories;
  declare private saved: { list: readonly SavedRepository[]; usage: StoreUsage } | undefined;
  declare private busy: Section | undefined;
  declare private progress: Progress | undefined;
  declare private problem: { section: Section; text: string } | undefined;
  /** The repository whose deletion waits to be confirmed. */
  declare private doomed: { name: string; warning: string } | undefined;
  private cloning = new AbortController();

  constructor() {
    super();
    const find = (selector: string): HTMLElement | null => this.renderRoot.querySelector(selector);
    new FocusKeeper(this, () => (this.busy ? null : (find('p[role=alert]') ?? find('h1'))));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.reload();
  }

  override render(): TemplateResult {
    return html`
      <div class="page">
        <div>
          <h1 tabindex="-1">Repositories</h1>
          <p class="soft">
            They are kept in this browser, and go nowhere unless you push, export or share them.
          </p>
        </div>
        <section class="card" aria-label="Saved repositories">
          <ul>
            ${this.saved?.list.map((repository) => this.entry(repository))}
          </ul>
          <small role="status"
            >${this.busy === 'saved' && this.progress ? describeProgress(this.progress) : ''}</small
          >
          ${this.saved ? this.usage(this.saved.usage) : nothing} ${this.problemIn('saved')}
        </section>
        <div class="ways">
          ${this.cloneForm()} ${this.folderCard()} ${this.createForm()} ${this.importCard()}
        </div>
        ${this.signInCard()}
        <switchyard-rescue .git=${this.repositories.git} @repaired=${this.reload}></switchyard-rescue>
      </div>
    `;
  }

  private reload(): void {
    void this.attempt('saved', () => Promise.resolve());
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
      this.attempt('saved', async () => {
        await this.repositories.delete(name);
        this.dispatchEvent(new Event('deleted'));
      });
    const isDoomed = this.doomed?.name === name;
    const askToDelete = async (): Promise<void> => {
      this.doomed = { name, warning: await this.repositories.deletionWarning(saved) };
    };
    const unlink = (): unknown => this.attempt('saved', () => this.repositories.folders.forget(name));
    return html`
      <li class="actions">
        <div class="grow">
          <b class="clip">${visibleLine(name)}</b>
          <small>${visibleLine(where)}, ${formatBytes(bytes)}${describeLazy(lazyFiles)}</small>
        </div>
        ${isDoomed ? html`<span class="alert" role="alert">${visibleLine(this.doomed?.warning ?? '')}</span>` : button('Open', () => open(name), 'primary')}
        ${(lazyFiles > 0 || isPartial) && !isDoomed ? button('Download all', () => this.backfill(name)) : nothing}
        ${folder !== undefined && !isDoomed ? button('Disconnect', unlink) : nothing}
        ${isDoomed ? button('Delete for good', remove, 'danger') : button('Export', () => this.export(name))}
        ${button(isDoomed ? 'Keep' : 'Delete', isDoomed ? () => (this.doomed = undefined) : askToDelete)}
      </li>
    `;
  }

  private usage({ storeBytes, undoBytes, quota, persistent }: StoreUsage): TemplateResult {
    const persist = (): unknown =>
      this.attempt('saved', async () => {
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

  private cloneForm(): TemplateResult {
    const { progress } = this;
    const clone = (value: (name: string) => string): Promise<string> => {
      const { signal } = (this.cloning = new AbortController());
      const url = value('url');
      const name = value('name');
      const token = value('token');
      const proxy = value('proxy');
      const onProgress = (it: Progress): void => void (this.progress = it);
      return this.repositories.clone({
        url,
        name,
        username: value('username'),
        token,
        stays: value('stays') !== '',
        proxy,
        shallow: value('shallow') !== '',
        lazy: value('lazy') !== '',
        signal,
        onProgress,
      });
    };
    return html`
      <form class="card" aria-labelledby="clone" @submit=${this.submitting('clone', clone)}>
        <h2 id="clone">Clone</h2>
        <label>URL <input name="url" type="url" required placeholder="https://…/project.git" /></label>
        <label>Name (optional) <input name="name" autocapitalize="off" /></label>
        <div class="pair">
          <label
            >User name (optional) <input name="username" autocapitalize="off" autocomplete="off"
          /></label>
          <label>Token (optional) <input name="token" type="password" autocomplete="off" /></label>
        </div>
        <label><input name="stays" type="checkbox" /> Stay signed in on this device</label>
        <label>CORS proxy (optional) <input name="proxy" type="url" /></label>
        <small
          >Most hosts answer a browser only through a proxy. It sees your token, so use one you trust.</small
        >
        <label><input name="shallow" type="checkbox" /> Only the latest commit</label>
        <label
          ><input name="lazy" type="checkbox" checked /> Download each file when it is first opened</label
        >
        <div class="actions">
          <button class="button primary" ?disabled=${this.busy !== undefined}>Clone</button>
          <button
            class="button"
            type="button"
            ?hidden=${this.busy !== 'clone'}
            @click=${() => this.cloning.abort()}
          >
            Cancel
          </button>
        </div>
        <label ?hidden=${this.busy !== 'clone'}>
          ${progress ? describeProgress(progress) : 'Connecting…'}
          <progress
            max=${progress?.total ?? 1}
            value=${progress?.total ? progress.loaded : nothing}
          ></progress>
        </label>
        ${this.problemIn('clone')}
      </form>
    `;
  }

  private createForm(): TemplateResult {
    const create = (value: (name: string) => string): Promise<string> =>
      this.repositories.create(value('name'), value('sample') ? 'sample' : 'empty');
    return html`
      <form class="card" aria-labelledby="create" @submit=${this.submitting('create', create)}>
        <h2 id="create">Create</h2>
        <label>Name <input name="name" required autocapitalize="off" /></label>
        <label><input name="sample" type="checkbox" /> Fill it with the sample history</label>
        <div class="actions">
          <button class="button primary" ?disabled=${this.busy !== undefined}>Create</button>
        </div>
        ${this.problemIn('create')}
      </form>
    `;
  }

  private importCard(): TemplateResult {
    const { repositories } = this;
    return html`
      <section class="card">
        <h2>Import</h2>
        <p>
          A copy of a project from your disk. If it has a <code>.git</code> folder, its history comes too.
        </p>
        <div class="actions">
          ${fileButton('Import a zip…', '.zip', ([zip]) => this.attempt('import', () => repositories.importZip(zip)))}
          ${fileButton('Import a folder…', 'folder', (files) => this.attempt('import', () => repositories.importFolder(files)))}
          ${fileButton('Import a bundle…', '.bundle', ([bundle]) => this.attempt('import', () => repositories.importBundle(bundle)))}
          <small role="status">${this.busy === 'import' ? 'Importing…' : ''}</small>
        </div>
        ${this.problemIn('import')}
      </section>
    `;
  }

  private folderCard(): TemplateResult {
    const pick = folderPicker();
    const openFolder = (): unknown =>
      this.attempt('folder', async () => {
        const folder = await pick?.({ mode: 'readwrite' }).catch((error: unknown) => {
          if (error instanceof DOMException && error.name === 'AbortError') return undefined;
          throw error;
        });
        return folder && this.repositories.openFolder(folder);
      });
    return html`
      <section class="card">
        <h2>A folder on your disk</h2>
        <p>It is kept in step, both ways: commit here, and git on your disk has the commit.</p>
        <div class="actions">
          <button class="button" ?disabled=${!pick || this.busy !== undefined} @click=${openFolder}>
            Open a folder…
          </button>
          <small role="status">${this.busy === 'folder' ? 'Reading the folder…' : ''}</small>
          <small ?hidden=${pick !== undefined}
            >This browser lets no page write to a folder. Import a copy instead.</small
          >
        </div>
        ${this.problemIn('folder')}
      </section>
    `;
  }

  private signInCard(): TemplateResult | typeof nothing {
    const { signIns } = this.repositories;
    const entry = (url: string): TemplateResult => {
      const signOut = (): void => {
        signIns.forget(url);
        this.requestUpdate();
      };
      return html`<li class="actions">
        <code class="grow clip">${visibleLine(url)}</code>
        <button class="button" aria-label="Sign out of ${visibleLine(url)}" @click=${signOut}>
          Sign out
        </button>
      </li>`;
    };
    if (signIns.stored.length === 0) return nothing;
    return html`<section class="card">
      <h2>Signed in on this device</h2>
      <ul>
        ${signIns.stored.map(entry)}
      </ul>
    </section>`;
  }

  private problemIn(section: Section): TemplateResult | typeof nothing {
    if (this.problem?.section !== section) return nothing;
    return html`<p class="alert" role="alert" tabindex="-1">${visible(this.problem.text)}</p>`;
  }

  private submitting(
    section: Section,
    add: (value: (name: string) => string) => Promise<string>,
  ): (event: Event) => void {
    return (event) => {
      event.preventDefault();
      const data = new FormData(event.target as HTMLFormElement);
      void this.attempt(section, () => add((name) => String(data.get(name) ?? '').trim()));
    };
  }

  private backfill(name: string): Promise<void> {
    const onProgress = (it: Progress): void => void (this.progress = it);
    return this.attempt('saved', () => this.repositories.makeAvailableOffline(name, onProgress));
  }

  private export(name: string): Promise<void> {
    return this.attempt('saved', () => exportRepository(this.renderRoot, this.repositories.git, name));
  }

  /** Does something, and shows its failure in a section. If it gives the name of a repository, that is opened. */
  private async attempt(section: Section, work: () => Promise<unknown>): Promise<void> {
    this.busy = section;
    this.problem = undefined;
    this.progress = undefined;
    this.doomed = undefined;
    try {
      const name = await work();
      if (typeof name === 'string' && this.isConnected) return open(name);
      this.saved = { list: await this.repositories.list(), usage: await this.repositories.git.usage() };
    } catch (error) {
      const code = error instanceof GitError ? error.code : undefined;
      if (code === 'corrupt-store')
        void this.renderRoot.querySelector<RescueCard>('switchyard-rescue')?.check();
      if (code !== 'aborted') this.problem = { section, text: problemOf(error, 'Download all') };
    } finally {
      this.busy = undefined;
    }
  }
}

function open(name: string): void {
  remember('repository', name);
  location.hash = '#/';
}

define('switchyard-repositories', RepositoriesPage);

function describeHead(head: SavedRepository['head']): string {
  if (!head) return 'No repository';
  return head.branch ? `On ${head.branch}` : `Detached at ${shortId(head.oid ?? '')}`;
}

function describeLazy(count: number): string {
  if (count === 0) return '';
  return `, and ${count === 1 ? '1 file' : `${count.toLocaleString('en')} files`} not here yet`;
}
