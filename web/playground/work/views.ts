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
  branches: {
    title: 'Branches',
    load: () => import('../branches/branches-panel.ts'),
    draw: (session, isHidden) =>
      html`<switchyard-branches .session=${session} ?hidden=${isHidden}></switchyard-branches>`,
  },
  search: {
    title: 'Search',
    load: () => import('../search/search-panel.ts'),
    draw: (session, isHidden) =>
      html`<switchyard-search .session=${session} ?hidden=${isHidden}></switchyard-search>`,
  },
};

export const EDITOR: View = {
  title: 'Files',
  load: () => import('../editor/editor-panel.ts'),
  draw: (session, isHidden) =>
    html`<switchyard-editor .session=${session} ?hidden=${isHidden}></switchyard-editor>`,
};

/** The tabs of the layout for work. The files come after the changes and the history. */
export const WORK_TABS: readonly (readonly [name: string, view: View])[] = Object.entries(VIEWS).flatMap(
  (entry) => (entry[0] === 'branches' ? [['editor', EDITOR] as const, entry] : [entry]),
);
