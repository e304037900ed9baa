import { css, html, nothing, type PropertyDeclarations } from 'lit';
import { makeAvailableOffline, partialRemotes } from '../branches/remote-actions.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { controls } from '../design/theme.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { visibleLine } from '../text.ts';
import { WorkPanel } from '../work/work-panel.ts';
import type { FolderLink } from './folder-link.ts';
import { showFolder } from './folder-dialog.ts';
import { countUnpushed, describeLocalWork } from './safekeeping.ts';

const styles = css`
  :host {
    display: flex;
    flex: none;
    gap: 6px;
  }
  .button {
    min-height: 32px;
  }
  .quiet {
    border-color: transparent;
    background: none;
    color: var(--soft);
  }
  .local .icon {
    color: var(--caution);
  }
  .trouble {
    border-color: var(--caution-lamp);
    background: var(--caution-wash);
  }
  @container (width < 1000px) {
    .word {
      display: none;
    }
    .button {
      padding-inline: 7px;
    }
  }
`;

/** Says where the work is kept: only here, on a server too, or in a folder. It offers to complete a lazy clone. */
class KeepingNote extends WorkPanel {
  static override styles = [controls, styles];
  static override properties: PropertyDeclarations = {
    folder: { attribute: false },
    stored: { state: true },
  };
  declare folder: FolderLink | undefined;
  declare private stored: { commits: number; stashes: number } | undefined;
  private readFor: Snapshot | undefined;
  /** Counting commits takes a walk, which is made again only when a ref has moved. */
  private unpushed: { refs: string; count: Promise<number> } | undefined;
  private hasAskedToPersist = false;

  protected override listen(redraw: () => void): (() => void)[] {
    return [...super.listen(redraw), ...(this.folder ? [this.folder.listeners.add(redraw)] : [])];
  }

  override willUpdate(): void {
    const { snapshot } = this.session;
    if (snapshot === undefined || snapshot === this.readFor) return;
    this.readFor = snapshot;
    // A repository that cannot be read is reported by the views.
    this.read(snapshot).catch(() => (this.stored = undefined));
  }

  override render(): unknown {
    const { snapshot } = this.session;
    if (snapshot === undefined) return nothing;
    const content = html`${icon('download')}<span class="word">Make available offline</span>`;
    const offline =
      partialRemotes(snapshot).length > 0 && this.work.button(makeAvailableOffline(snapshot), { content });
    return html`${offline || nothing} ${this.folder ? this.folderNote(this.folder) : this.serverNote()}`;
  }

  private get localWork(): string | undefined {
    const { changes = [], conflicts = [], untracked = [] } = this.session.snapshot?.status ?? {};
    const files = changes.length + conflicts.length + untracked.length;
    return describeLocalWork({ commits: 0, stashes: 0, ...this.stored, files });
  }

  private serverNote(): unknown {
    const { localWork } = this;
    if (localWork === undefined) return nothing;
    const label = `Only in this browser: ${localWork}`;
    const content = html`${icon('warning')}<span class="word">Only in this browser</span>`;
    return this.work.button(
      { label, choose: () => this.explain(localWork) },
      { content, class: 'button quiet local' },
    );
  }

  private folderNote(folder: FolderLink): unknown {
    const label = folder.trouble ?? `In step with ${folder.name}`;
    const content = html`${icon('folder')}<span class="word">${visibleLine(label)}</span>`;
    const look = { content, class: folder.trouble ? 'button trouble' : 'button quiet' };
    return this.work.button({ label, choose: () => showFolder(this.work, folder) }, look);
  }

  private async read(snapshot: Snapshot): Promise<void> {
    const { git } = this.session;
    const { head, history, remotes, top } = snapshot;
    const refs = JSON.stringify([head.oid, history.labels, remotes]);
    if (refs !== this.unpushed?.refs) this.unpushed = { refs, count: countUnpushed(git, top) };
    const [commits, stashes] = await Promise.all([this.unpushed.count, git.repo(top).stash.list()]);
    if (snapshot !== this.readFor) return;
    this.stored = { commits, stashes: stashes.length };
    // Some browsers put this question to the person, so it waits until there is something to lose.
    if (this.localWork === undefined || this.hasAskedToPersist) return;
    this.hasAskedToPersist = true;
    await git.persist();
  }

  private async explain(localWork: string): Promise<void> {
    const { persistent } = await this.session.git.usage();
    const risk = persistent
      ? 'The browser has promised to keep it, but clearing this site’s data removes it.'
      : 'The browser may clear it when the disk is full, or after a long time without a visit. Installing the app makes that less likely.';
    const content = html`
      <p>No server is known to have ${localWork}.</p>
      <p>${risk}</p>
      <p>For a second copy, commit and push, or export the repository on the Repositories page.</p>
    `;
    await this.work.ask({ title: 'Only in this browser', content, buttons: [], dismiss: 'Close' });
  }
}

define('switchyard-keeping-note', KeepingNote);
