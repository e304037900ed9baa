import { expect, type Locator, type Page } from '@playwright/test';

/** The History view as a person meets it. */
export class HistoryView {
  readonly root: Locator;
  readonly list: Locator;
  readonly rows: Locator;
  readonly search: Locator;
  readonly count: Locator;
  readonly details: Locator;
  readonly files: Locator;

  constructor(readonly page: Page) {
    this.root = page.locator('switchyard-history');
    this.list = this.root.locator('switchyard-commit-list .scroller');
    this.rows = this.list.locator('[data-oid]');
    this.search = this.root.getByLabel('Search history');
    this.count = this.root.locator('.count[role=status]');
    this.details = this.root.getByRole('region', { name: 'Details' });
    this.files = this.details.getByRole('listbox', { name: 'Changed files' }).getByRole('option');
  }

  async open() {
    await this.page.getByRole('tab', { name: 'History' }).click();
    await this.rows.first().waitFor();
    return this;
  }

  row(subject: string) {
    return this.list.locator(`[aria-label^="${subject};"]`);
  }

  /** The ids of the rows that are drawn. */
  oids() {
    return this.rows.evaluateAll((rows) => rows.map((row) => row.dataset.oid));
  }

  /** Chooses from a commit's menu. */
  async act(subject: string, choice: string) {
    await this.row(subject).click({ button: 'right' });
    await this.page.getByRole('menuitem', { name: choice }).click();
  }

  /** Types a text into the search box, and waits until the search has ended. */
  async find(text: string, timeout?: number) {
    await this.search.fill('');
    await expect(this.count).not.toContainText(/found|…/);
    await this.search.fill(text);
    await expect(this.count).toContainText('found', { timeout });
  }
}
