import { html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { define } from '../design/define.ts';
import { loadFonts } from '../design/fonts.ts';
import { icon } from '../design/icons.ts';
import { controls, theme, THEMES, type Theme } from '../design/theme.ts';
import { capture } from '../element/capture.ts';
import '../index.ts';
import type { Session } from '../session/session.ts';
import { messageOf, visibleLine } from '../text.ts';
import { appStyles } from './app-styles.ts';
import { askForCredentials, dialogStyles, offerLink } from './dialogs.ts';
import { keepOffline } from './offline.ts';
import { remember, remembered } from '../preferences.ts';
import { isDamage, Repositories, SANDBOX } from './repositories.ts';
import { routeOf, type Route } from './routes.ts';
import './welcome.ts';
import { Workspace } from './workspace.ts';

/** The whole app: a header, and the page that the URL's fragment names. */
class App extends LitElement {
  static override styles = [theme, controls, appStyles, dialogStyles];
  static override properties: PropertyDeclarations = {
    theme: { reflect: true },
    ...Object.fromEntries(
      ['route', 'repositories', 'opened', 'problem', 'upgrade'].map((it) => [it, { state: true }]),
    ),
  };
  declare theme: Theme;
  declare private route: Route;
  declare private repositories: Repositories | undefined;
  /** The open repository. It lasts while other pages are looked at, and so does its terminal. */
  declare private opened: Workspace | undefined;
  declare private problem: string | undefined;
  declare private upgrade: (() => void) | undefined;
  private opening: Promise<Repositories> | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    void loadFonts();
    this.theme = THEMES.find((it) => it === remembered('theme')) ?? 'auto';
    addEventListener('hashchange', () => void this.navigate());
    addEventListener('keydown', (event) => this.route.page === 'workspace' && this.opened?.onKey(event));
    void this.navigate()
      .then(() => keepOffline((upgrade) => (this.upgrade = upgrade)))
      .catch((error: unknown) => console.warn(`Switchyard will not work offline: ${messageOf(error)}`));
  }

  override render(): TemplateResult {
    const { page } = this.route;
    const name = this.session?.shell.home.slice(1) ?? remembered('repository') ?? SANDBOX;
    const link = (fragment: string, label: string, isCurrent: boolean): TemplateResult =>
      html`<a class="clip" href=${fragment} aria-current=${isCurrent ? 'page' : nothing}>${label}</a>`;
    return html`
      <header>
        <a class="brand" href="#/" aria-label="Switchyard">
          <img src="icon.svg" alt="" width="32" height="32" /><span class="word">Switchyard</span>
        </a>
        <nav>
          ${link('#/', name === SANDBOX ? 'Sandbox' : visibleLine(name), page === 'workspace')}
          ${link('#/lessons', 'Lessons', ['lessons', 'lesson', 'author'].includes(page))}
          ${link('#/repositories', 'Repositories', page === 'repositories')}
        </nav>
        <button class="button update" ?hidden=${!this.upgrade} @click=${this.upgrade}>Update</button>
        <button class="button" aria-label="Share" @click=${this.share}>
          ${icon('link')}<span class="word">Share</span>
        </button>
        <button class="button" aria-label="Theme: ${this.theme}" @click=${this.nextTheme}>
          ${icon('contrast')}<span class="word">Theme: ${this.theme}</span>
        </button>
      </header>
      <main>
        ${this.workspace()} ${this.page()}
        ${page === 'workspace' && name === SANDBOX ? html`<switchyard-welcome .session=${this.session}></switchyard-welcome>` : nothing}
      </main>
    `;
  }

  private get session(): Session | undefined {
    return this.opened?.session;
  }

  private workspace(): unknown {
    const { opened } = this;
    return opened ? keyed(opened, opened.draw(this.theme, this.route.page !== 'workspace')) : nothing;
  }

  private page(): unknown {
    const { route, repositories } = this;
    const waiting = html`<switchyard-placeholder
      theme=${this.theme}
      .problem=${this.problem}
    ></switchyard-placeholder>`;
    switch (route.page) {
      case 'workspace':
        return this.session ? nothing : waiting;
      case 'repositories':
        return repositories
          ? html`<switchyard-repositories
              .repositories=${repositories}
              @deleted=${this.closeWorkspace}
            ></switchyard-repositories>`
          : waiting;
      case 'lessons':
        return html`<switchyard-lessons></switchyard-lessons>`;
      case 'author':
        return html`<switchyard-authoring theme=${this.theme}></switchyard-authoring>`;
      case 'lesson':
      case 'shared':
      case 'course':
        return keyed(
          route,
          html`<switchyard-scenario theme=${this.theme} .route=${route}></switchyard-scenario>`,
        );
    }
  }

  private async navigate(): Promise<void> {
    const { page } = (this.route = routeOf(location.hash));
    // While another repository opens, the last one must not be shown in its place.
    const wanted = remembered('repository');
    if (page === 'workspace' && wanted !== undefined && wanted !== this.opened?.name) this.closeWorkspace();
    if (page === 'lessons') await import('./lessons-page.ts');
    if (page === 'author') await import('./authoring/authoring-page.ts');
    if (['lesson', 'shared', 'course'].includes(page)) await import('./scenario-page.ts');
    if (page === 'repositories') await import('./repositories-page.ts');
    // A lesson or a share link never so much as opens the store of saved repositories.
    if (page !== 'workspace' && page !== 'repositories') return;
    try {
      this.opening ??= Repositories.open((url, username) =>
        askForCredentials(this.renderRoot, url, username),
      );
      this.repositories = await this.opening;
      if (page === 'workspace') await this.openWorkspace(this.repositories);
    } catch (error) {
      if (isDamage(error)) return location.replace('#/repositories');
      this.opening = undefined;
      this.problem = `The saved repositories cannot be opened: ${messageOf(error)}`;
    }
  }

  private async openWorkspace(repositories: Repositories): Promise<void> {
    const names = await repositories.names();
    const known = [remembered('repository'), SANDBOX, names[0]].find((it) => it && names.includes(it));
    const name = known ?? (await repositories.create(SANDBOX, 'sample'));
    if (this.opened?.name === name) return;
    this.closeWorkspace();
    const opened = await Workspace.open(repositories, name, () => {
      this.closeWorkspace();
      void this.navigate();
    });
    // Another may have been opened meanwhile.
    this.closeWorkspace();
    this.opened = opened;
  }

  private closeWorkspace(): void {
    this.session?.close();
    this.opened = undefined;
  }

  private nextTheme(): void {
    this.theme = THEMES[THEMES.indexOf(this.theme) + 1] ?? THEMES[0];
    remember('theme', this.theme);
  }

  private share(): Promise<void> {
    const { session } = this;
    if (this.route.page !== 'workspace' || session === undefined) {
      return offerLink(
        this.renderRoot,
        'This link opens this page, without your work on it.',
        Promise.resolve(location.href),
      );
    }
    const about =
      'This link holds the repository as it is now, with its reflog and your uncommitted changes. ' +
      'Whoever opens it gets a copy to play with. Nothing is uploaded.';
    return offerLink(this.renderRoot, about, linkTo(session));
  }
}

async function linkTo({ git, shell, snapshot }: Session): Promise<string> {
  const { fragmentOf } = await import('../element/share-link.ts');
  const fragment = await fragmentOf({ capture: await capture(git, snapshot?.top ?? shell.home) });
  return new URL(fragment, location.href).href;
}

define('switchyard-app', App);
