/** The cards of the Repositories page that add a repository. */
import { html, nothing, type TemplateResult } from 'lit';
import { describeProgress } from '../terminal/paint.ts';
import type { Attempts } from './attempts.ts';
import { fileButton } from './file-button.ts';
import { folderPicker } from './folders.ts';
import type { Repositories } from './repositories.ts';

export function cloneForm(repositories: Repositories, attempts: Attempts): TemplateResult {
  const { progress } = attempts;
  const clone = (value: (name: string) => string): Promise<string> => {
    const url = value('url');
    const name = value('name');
    const token = value('token');
    const proxy = value('proxy');
    return repositories.clone({
      url,
      name,
      username: value('username'),
      token,
      stays: value('stays') !== '',
      proxy,
      shallow: value('shallow') !== '',
      lazy: value('lazy') !== '',
      signal: attempts.newSignal(),
      onProgress: attempts.onProgress,
    });
  };
  return html`
    <form class="card" aria-labelledby="clone" @submit=${attempts.submitting('clone', clone)}>
      <h2 id="clone">Clone</h2>
      <label>URL <input name="url" type="url" required placeholder="https://…/project.git" /></label>
      <label>Name (optional) <input name="name" autocapitalize="off" /></label>
      <div class="pair">
        <label>User name (optional) <input name="username" autocapitalize="off" autocomplete="off" /></label>
        <label>Token (optional) <input name="token" type="password" autocomplete="off" /></label>
      </div>
      <label><input name="stays" type="checkbox" /> Stay signed in on this device</label>
      <label>CORS proxy (optional) <input name="proxy" type="url" /></label>
      <small
        >Most hosts answer a browser only through a proxy. It sees your token, so use one you trust.</small
      >
      <label><input name="shallow" type="checkbox" /> Only the latest commit</label>
      <label><input name="lazy" type="checkbox" checked /> Download each file when it is first opened</label>
      <div class="actions">
        <button class="button primary" ?disabled=${attempts.busy !== undefined}>Clone</button>
        <button
          class="button"
          type="button"
          ?hidden=${attempts.busy !== 'clone'}
          @click=${() => attempts.cancel()}
        >
          Cancel
        </button>
      </div>
      <label ?hidden=${attempts.busy !== 'clone'}>
        ${progress ? describeProgress(progress) : 'Connecting…'}
        <progress max=${progress?.total ?? 1} value=${progress?.total ? progress.loaded : nothing}></progress>
      </label>
      ${attempts.problemIn('clone')}
    </form>
  `;
}

export function createForm(repositories: Repositories, attempts: Attempts): TemplateResult {
  const create = (value: (name: string) => string): Promise<string> =>
    repositories.create(value('name'), value('sample') ? 'sample' : 'empty');
  return html`
    <form class="card" aria-labelledby="create" @submit=${attempts.submitting('create', create)}>
      <h2 id="create">Create</h2>
      <label>Name <input name="name" required autocapitalize="off" /></label>
      <label><input name="sample" type="checkbox" /> Fill it with the sample history</label>
      <div class="actions">
        <button class="button primary" ?disabled=${attempts.busy !== undefined}>Create</button>
      </div>
      ${attempts.problemIn('create')}
    </form>
  `;
}

export function importCard(repositories: Repositories, attempts: Attempts): TemplateResult {
  return html`
    <section class="card">
      <h2>Import</h2>
      <p>A copy of a project from your disk. If it has a <code>.git</code> folder, its history comes too.</p>
      <div class="actions">
        ${fileButton('Import a zip…', '.zip', ([zip]) => attempts.run('import', () => repositories.importZip(zip)))}
        ${fileButton('Import a folder…', 'folder', (files) => attempts.run('import', () => repositories.importFolder(files)))}
        ${fileButton('Import a bundle…', '.bundle', ([bundle]) => attempts.run('import', () => repositories.importBundle(bundle)))}
        <small role="status">${attempts.busy === 'import' ? 'Importing…' : ''}</small>
      </div>
      ${attempts.problemIn('import')}
    </section>
  `;
}

export function folderCard(repositories: Repositories, attempts: Attempts): TemplateResult {
  const pick = folderPicker();
  const openFolder = (): unknown =>
    attempts.run('folder', async () => {
      const folder = await pick?.({ mode: 'readwrite' }).catch((error: unknown) => {
        if (error instanceof DOMException && error.name === 'AbortError') return undefined;
        throw error;
      });
      return folder && repositories.openFolder(folder);
    });
  return html`
    <section class="card">
      <h2>A folder on your disk</h2>
      <p>It is kept in step, both ways: commit here, and git on your disk has the commit.</p>
      <div class="actions">
        <button class="button" ?disabled=${!pick || attempts.busy !== undefined} @click=${openFolder}>
          Open a folder…
        </button>
        <small role="status">${attempts.busy === 'folder' ? 'Reading the folder…' : ''}</small>
        <small ?hidden=${pick !== undefined}
          >This browser lets no page write to a folder. Import a copy instead.</small
        >
      </div>
      ${attempts.problemIn('folder')}
    </section>
  `;
}
