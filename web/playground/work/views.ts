import { html, type TemplateResult } from 'lit';
import type { Session } from '../session/session.ts';

export interface View {
  readonly title: string;
  /** Fetches the code that defines its element. */
  load(): Promise<unknown>;
  /** A view that is out of sight stays in the page, with `hidden`. It should then read nothing. */
  draw(session: Session, isHidden: boolean): TemplateResult;
}

/** The views for work, in the order of their tabs. Each name is also one for the element's `panels`. */
export const VIEWS: Readonly<Record<string, View>> = {
  // What is not committed yet.
  changes: {
    title: 'Changes',
    load: () => import('../changes/changes-panel.ts'),
    draw: (session, isHidden) =>
      html`<switchyard-changes .session=${session} ?hidden=${isHidden}></switchyard-changes>`,
  },

  // What has been committed.
  history: {
    title: 'History',
    load: () => import('../history/history-panel.ts'),
    draw: (session, isHidden) =>
      html`<switchyard-history .session=${session} ?hidden=${isHidden}></switchyard-history>`,
  },

  // The ways through it.
};

export const EDITOR: View = {
  title: 'Files',
  load: () => import('../editor/editor-panel.ts'),
  draw: (session, isHidden) =>
    html`<switchyard-editor .session=${session} ?hidden=${isHidden}></switchyard-editor>`,
};
