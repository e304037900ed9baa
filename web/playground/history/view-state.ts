import type { LoggedCommit } from '../../client/index.ts';
import { problemOf } from '../problem.ts';
import { shortId } from '../text.ts';
import type { Work } from '../work/work.ts';
import { Browsing, type Filter, type ListPlace } from './browsing.ts';
import type { SearchField } from './lookups.ts';
import { Selection } from './selection.ts';

/** How long typing must pause before a search starts. */
const PAUSE_MS = 150;

/** What the state needs of the panel that draws it. */
export interface Screen extends ListPlace {
  redraw(): void;
  /** These wait until the panel is drawn. */
  reveal(row: number): void;
  moveFocus(to: 'list' | 'file bar'): void;
}

/** Where a person is in the history of one repository, and the ways to go elsewhere. */
export class ViewState {
  readonly browsing: Browsing;
  readonly selection: Selection;
  /** What is in the search box. */
  query = '';
  field: SearchField = 'anything';
  /** Whether a file's history shows the lines of the chosen version, rather than its changes. */
  isBlaming = false;
  /** Whether the details take the list's room too. */
  isExpanded = false;
  /** The commit from which an interactive rebase is being planned. */
  rebasing: LoggedCommit | undefined;
  /** Why the last step failed. */
  notice: string | undefined;

  private searchTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly work: Work,
    private readonly screen: Screen,
  ) {
    this.browsing = new Browsing(work.session.git, screen, () => screen.redraw());
    this.selection = new Selection(() => screen.redraw());
  }

  change(changes: Partial<Pick<ViewState, 'isBlaming' | 'isExpanded' | 'rebasing' | 'notice'>>): void {
    Object.assign(this, changes);
    this.screen.redraw();
  }

  search(query: string, field: SearchField): void {
    const text = query.trim();
    const start = (): void => this.browsing.setFilter(text ? { kind: 'search', text, field } : undefined);
    this.query = query;
    this.field = field;
    clearTimeout(this.searchTimer);
    this.searchTimer = setTimeout(start, text ? PAUSE_MS : 0);
  }

  select(commit: LoggedCommit): void {
    this.notice = undefined;
    this.selection.select(commit);
  }

  compare(commit: LoggedCommit): void {
    this.isBlaming = false;
    this.selection.extend(commit);
  }

  /** Compares each commit that is chosen with this one, until undefined is passed. */
  pin(commit: LoggedCommit | undefined): void {
    this.change({ isBlaming: false, isExpanded: false });
    this.selection.pin(commit);
    this.screen.moveFocus('list');
  }

  /** Selects a commit, and scrolls to it if it is listed. */
  showCommit(revision: string): void {
    this.isBlaming = false;
    void this.reporting(async () => {
      const commit = await this.browsing.commit(revision);
      if (commit === undefined) return;
      this.select(commit);
      this.screen.moveFocus('list');
      const row = await this.browsing.find(commit.oid);
      if (row !== undefined && this.selection.commit === commit) this.screen.reveal(row);
    });
  }

  showInGraph(revision: string): void {
    this.setFilter(undefined);
    this.showCommit(revision);
  }

  showFile(path: string, revision: string | undefined, isBlaming: boolean): void {
    this.setFilter({ kind: 'file', path, revision });
    this.selection.clear();
    this.change({ isBlaming, isExpanded: false });
    this.screen.moveFocus('file bar');
  }

  leaveFile(): void {
    this.setFilter(undefined);
    this.screen.moveFocus('list');
  }

  /** Blames a file as it was before a commit changed it. */
  blameBefore(oid: string, path: string): void {
    void this.reporting(async () => {
      const { files } = await this.work.repo.diff({ commit: oid, hunks: false });
      const parent = (await this.browsing.commit(oid))?.parents[0];
      const before = files.find((file) => file.path === path)?.before;
      if (before === undefined || parent === undefined)
        throw new Error(`The history of this file starts at ${shortId(oid)}, so it has no earlier lines.`);
      this.showFile(before.path, parent, true);
    });
  }

  /** Leaves only the list in sight. */
  closeDetails(): void {
    this.change({ isBlaming: false, isExpanded: false, rebasing: undefined, notice: undefined });
    this.selection.clear();
    this.screen.moveFocus('list');
  }

  async reporting(task: () => Promise<unknown>): Promise<void> {
    try {
      await task();
    } catch (error) {
      this.change({ notice: problemOf(error) });
    }
  }

  close(): void {
    clearTimeout(this.searchTimer);
    this.browsing.close();
  }

  /** Puts a filter in the place of the search. */
  private setFilter(filter: Filter | undefined): void {
    clearTimeout(this.searchTimer);
    this.query = '';
    this.change({ isBlaming: false, notice: undefined });
    this.browsing.setFilter(filter);
  }
}
