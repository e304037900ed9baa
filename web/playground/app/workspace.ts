import { html, type TemplateResult } from 'lit';
import type { FolderLink } from '../desk/folder-link.ts';
import { shortcutOf, type ShortcutName } from '../desk/shortcuts.ts';
import { restoreDrafts } from '../editor/drafts.ts';
import { PANELS } from '../lessons/lesson.ts';
import type { Session } from '../session/session.ts';
import { messageOf } from '../text.ts';
import type { Choice } from '../work/action.ts';
import { VIEWS } from '../work/views.ts';
import { workOf } from '../work/work.ts';
import { AppSession } from './app-session.ts';
import { remember, remembered } from '../preferences.ts';
import type { Repositories } from './repositories.ts';

type Layout = 'work' | 'teaching';

const ALL_PANELS = [...PANELS, ...Object.keys(VIEWS)];

/** The repository that is open in the app: its session, its layout and its shortcuts. */
export class Workspace {
  private constructor(
    readonly name: string,
    readonly session: Session,
    private readonly layout: Layout,
    private readonly folder: FolderLink | undefined,
    private readonly reopen: () => void,
  ) {}

  /** `reopen` is called when the person chooses the other layout. */
  static async open(repositories: Repositories, name: string, reopen: () => void): Promise<Workspace> {
    const { git } = repositories;
    const isSample = await repositories.isSample(name);
    const chosen = remembered(`layout:${name}`) ?? (isSample ? 'teaching' : 'work');
    const layout = chosen === 'work' ? 'work' : 'teaching';
    const session = new AppSession(git, `/${name}`);
    workOf(session).asksForIdentity = !isSample;
    if (layout === 'work') session.detail = { graph: false, trees: false };
    // A draft that cannot be stored stays where it is, for the next visit.
    await restoreDrafts(git).catch((error: unknown) =>
      console.warn(`An unsaved edit is still unsaved: ${messageOf(error)}`),
    );
    const [folder] = await Promise.all([
      repositories.folders.linkOf(name),
      session.refresh(),
      layout === 'work' && import('../desk/desk.ts'),
    ]);
    void folder?.connect('as-it-is');
    if (layout === 'work') rememberOpenFile(session, name);
    return new Workspace(name, session, layout, folder, reopen);
  }

  draw(theme: string, isHidden: boolean): TemplateResult {
    const { session, folder, perform } = this;
    if (this.layout === 'work')
      return html`<switchyard-desk
        ?hidden=${isHidden}
        theme=${theme}
        .session=${session}
        .folder=${folder}
        .perform=${perform}
      ></switchyard-desk>`;
    return html`<switchyard-workbench
      ?hidden=${isHidden}
      theme=${theme}
      .session=${session}
      .panels=${ALL_PANELS}
      takesFocus
    ></switchyard-workbench>`;
  }

  onKey(event: KeyboardEvent): void {
    const name = shortcutOf(event);
    const isInDialog = event.composedPath().some((it) => it instanceof HTMLDialogElement);
    if (name === undefined || isInDialog || this.session.pendingEdit) return;
    event.preventDefault();
    this.perform(name);
  }

  private readonly perform = (name: ShortcutName): void => {
    void import('../desk/commands.ts').then(({ perform }) =>
      perform(name, workOf(this.session), this.ownCommands()),
    );
  };

  private ownCommands(): Choice[] {
    const isAtWork = this.layout === 'work';
    const changeLayout = (): void => {
      remember(`layout:${this.name}`, isAtWork ? 'teaching' : 'work');
      this.reopen();
    };
    return [
      { label: isAtWork ? 'Use the layout for teaching' : 'Use the layout for work', choose: changeLayout },
      { label: 'Open another repository…', choose: () => (location.hash = '#/repositories') },
    ];
  }
}

function rememberOpenFile(session: Session, name: string): void {
  let known = (session.openPath = remembered(`file:${name}`) || undefined);
  session.subscribe(() => {
    if (session.openPath === known) return;
    known = session.openPath;
    remember(`file:${name}`, known ?? '');
  });
}
